"""The limits in what all checkers share: blocks, witnesses, and optima known between bounds."""

from fractions import Fraction
from itertools import product

import pytest

from cactoll.checkers.common.cactus import Cactus, Trips
from cactoll.checkers.common.findings import Share, Undecided, Violation, share, violation
from cactoll.checkers.common.graphs import Graph, trail
from cactoll.checkers.common.market import Market
from cactoll.checkers.common.optima import Best, best_revenue, promise
from cactoll.model.problem import FixedDistance, Optimum, Problem
from tests.checkers import naive
from tests.checkers.boundaries.support import TINY
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts


def test_a_cycle_has_two_edges_or_more():
    blocks = Cactus(3, [(0, 1), (1, 2), (1, 2)]).blocks
    assert [block.is_cycle for block in blocks] == [False, True]


@pytest.mark.parametrize("root", range(4))
def test_any_vertex_may_lie_on_either_side_of_a_cycle(root):
    edges, weights = [(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 4, 5]
    pairs = list(product(range(4), repeat=2))
    due = [naive.cost(dict(enumerate(edges)), weights, *pair) for pair in pairs]
    assert Trips(Cactus(4, edges, [root]), pairs).costs(weights) == due


def test_a_trail_leads_all_the_way_to_the_source():
    assert trail(Graph(path_of(3).edges).flood([0]), 3) == [3, 2, 1, 0]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_witness_has_an_integer_as_text_once_a_double_could_round_it(sign):
    exact, inexact = sign * 2**53, sign * (2**53 + 1)
    assert violation("", both=(exact, inexact)).witness["both"] == [exact, str(inexact)]


def test_a_share_is_at_most_one():
    assert share(1 + TINY, Fraction(1)) == share(Fraction(1), Fraction(1)) == [Share(Fraction(1))]
    assert share(1 - TINY, Fraction(1)) == [Share(1 - TINY)]


def best_of(*guesses, **conditions):
    """The optimum is 6, and is said to be at most 8."""
    problem = Problem(path_of(2, [(0, 2, 6)]), **conditions)
    return Best("OPT", 2, Fraction(8), lambda: problem, lambda: [amounts(*g) for g in guesses])


def test_nothing_is_known_of_an_optimum_at_first():
    best = best_of()
    assert (best.lower, best.prices, best.asked, best.out_of_time) == (0, None, False, False)


def test_an_optimum_is_sized_by_edges_times_buyers():
    assert best_revenue("OPT", Market.of(path_of(3, [(0, 1, 1), (0, 2, 1)]))).size == 6


def test_prices_that_earn_nothing_are_evidence_too():
    best = best_of((0, 0))
    best.guess()
    assert best.prices == (0, 0)


@pytest.mark.parametrize("step", [-TINY, 0, TINY])
def test_only_prices_that_meet_the_conditions_are_evidence(step):
    for best in (
        best_of((5, -abs(step))),
        best_of((2 + step, 3), fixed_prices={0: Fraction(2)}),
        best_of((2 + step, 3), fixed_distances=(FixedDistance(0, 1, Fraction(2)),)),
    ):
        best.guess()
        assert best.lower == (0 if step else 5)


@pytest.mark.parametrize(
    ("bound", "arithmetic", "upper", "obstacle"),
    [
        (6, "exact", 6, "did not bear checking"),
        (6 - TINY, "exact", 8, "did not bear checking"),
        (9, "exact", 8, "did not bear checking"),
        (6, "floating-point", 8, "floating point"),
    ],
)
def test_an_upper_bound_is_taken_if_exact_and_not_beaten(bound, arithmetic, upper, obstacle):
    best = best_of((3, 3))
    best.ask(lambda _: Optimum("optimal", None, Fraction(0), Fraction(bound), arithmetic))
    assert best.upper == upper
    assert obstacle in best.obstacle


@pytest.mark.parametrize(
    ("earned", "kind"), [(4, Share), (4 - TINY, Undecided), (3, Undecided), (3 - TINY, Violation)]
)
def test_a_promise_is_proved_by_the_upper_bound_and_refuted_by_the_lower(earned, kind):
    best = best_of((3, 3))
    (finding,) = promise("it", Fraction(earned), 2, best).verdict()
    assert isinstance(finding, kind)
    assert (best.prices is None) == (kind is Share), "guesses are made only if they are needed"
