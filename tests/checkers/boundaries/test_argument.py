"""The limits of the reasons that a skeleton solution gives for its share."""

from fractions import Fraction

import pytest

from tests.checkers.boundaries.support import (
    TINY,
    judged,
    middle_priced,
    on_and_past,
    priced,
    witness,
)
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts

CROSSING = [(0, 4, "3/2", "2/3"), (0, 4, 1, "1/2")]
"""They pay 1 at the best length in P, which is 3/2, and would pay 7/6 at a length of 1."""
INSIDE = (2, 0, "1/3", "2/5")


@on_and_past
def test_the_revenue_is_a_2048th_of_the_budgets(past, status):
    run = middle_priced([(2, 0, 3, "2/5")], Fraction(3, 2048) - past * TINY, 6)
    assert judged("search-argument", *run).status == status


def test_a_rival_that_scores_more_refutes_a_best_combination():
    found = witness("search-argument", *middle_priced(CROSSING, 0, "3/4", "exhaustive"))
    assert amounts(found["score"], *found["lengths"], found["their_score_at_least"]) == amounts(
        "7/8", "3/2", 1
    )


@on_and_past
def test_a_rival_may_score_as_much(past, status):
    buyers = [(0, 4, 2), (0, 4, "3/2", 1 - past * TINY)]
    assert judged("search-argument", *middle_priced(buyers, 0, 1, "exhaustive")).status == status


@pytest.mark.parametrize(("short", "status"), [(0, "passed"), (TINY, "skipped")])
def test_a_combination_is_best_if_no_options_could_lift_a_rival_above_it(short, status):
    run = middle_priced([*CROSSING, INSIDE], Fraction(1, 3) - short, "3/2", "exhaustive")
    assert judged("search-argument", *run).status == status


def test_among_many_rivals_those_that_change_one_length_are_tried():
    instance = path_of(2, [(0, 1, 1, 2**200), (1, 2, 2, 2**200)])
    found = witness("search-argument", *priced(instance, [[[0, 1]]], (0, 2), argument="exhaustive"))
    assert amounts(*found["lengths"])[1:] == (2,)


def one_edge(rows, lengths, budget, price):
    """P has that many lengths. One row has a budget of 1, and the many others have `budget`."""
    count = Fraction(2 ** (lengths - 12) - 1, rows - 1)
    instance = path_of(1, [(0, 1, 1), *[(0, 1, budget, count)] * (rows - 1)])
    return priced(instance, [[[0]]], [price], argument="exhaustive")


@pytest.mark.parametrize(
    ("rows", "lengths", "status"), [(999, 41, "passed"), (220, 182, "skipped")]
)
def test_rivals_are_listed_while_the_work_allows(rows, lengths, status):
    # Beside the first, 40 rivals of size 1,000 make 40,000, and 181 of size 221 make 40,001.
    assert judged("search-argument", *one_edge(rows, lengths, "3/4", "1/2")).status == status


def test_a_score_that_meets_the_pair_bound_needs_no_rivals():
    assert judged("search-argument", *one_edge(220, 182, 1, 1)).status == "passed"
