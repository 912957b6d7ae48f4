"""The checks of a level's prices reach every buyer, segment and outer extension of a fragment."""

from fractions import Fraction
from functools import reduce

import pytest

from cactoll.checkers.on_skeleton.approximate import fragment_markets
from cactoll.checkers.on_skeleton.argument import _score_bounds
from cactoll.checkers.on_skeleton.involvement import outlooks
from cactoll.checkers.on_skeleton.options import _problem, fragment_optima
from cactoll.model.certificate import FragmentStrategy, RoundingWitness
from cactoll.model.problem import FixedDistance
from tests.checkers.boundaries.support import (
    SOLUTION,
    altered,
    judged,
    level_of,
    middle_priced,
    priced,
    with_options,
    witness,
)
from tests.checkers.faults import path_of, ring_of
from tests.checkers.later_items.support import STRATEGIES, bow_tie, union
from tests.checkers.runs import amounts, foreign
from tests.support import numbered

PRESCRIBED = [(3, 0), (0, 3), ("3/2", "3/2")]


def two_segments(last_option):
    """One fragment with two segments of length 3. A poor buyer leaves each by its outer end."""
    instance = path_of(6, [(2, 0, 1), (4, 6, 1)])
    run = priced(instance, [[range(6)], [[0], [1, 2], [3, 4], [5]]], (0, 3, 0, 3, 0, 0))
    return with_options(with_options(run, [*PRESCRIBED, (1, 2)]), [*PRESCRIBED, last_option], 1)


def cyclic_segment(buyers):
    """A square from vertex 1 to vertex 3, of length 6."""
    instance = numbered([(0, 1), (1, 2), (2, 3), (3, 4), (4, 1), (3, 5)], buyers)
    return priced(instance, [[range(6)], [[0], [1, 2, 3, 4], [5]]], (0, 6, 0, 0, 6, 0))


def test_a_later_segment_has_the_best_pivot():
    assert judged("segment-options", *two_segments((2, 1))).status == "passed"
    assert witness("segment-options", *two_segments((1, 2)))["segment"] == 1


def test_the_mean_score_is_exact_whichever_option_has_the_finest_price():
    (outlook,) = outlooks(level_of(*two_segments(("7/3", "2/3"))))
    assert outlook.expected == (1 + Fraction(2, 3)) / 4


@pytest.mark.parametrize(
    "run",
    [
        lambda: two_segments((2, 1)),
        lambda: cyclic_segment([(2, 0, 1), (5, 4, 1)]),
        lambda: middle_priced([(2, 0, 2), (2, 4, 2)], 0, "1/2"),
    ],
    ids=["segments", "ends of a cycle", "rich buyers"],
)
def test_a_fragments_ceiling_has_1_from_each_of_two(run):
    ((_, best),) = fragment_optima(level_of(*run()))
    assert best.upper == 2


def test_each_cyclic_segment_has_its_own_rooted_instances():
    run = union(cyclic_segment([(2, 0, 1)]), cyclic_segment([(2, 0, 1), (5, 4, 1)]))
    assert [best.upper for _, best in fragment_optima(level_of(*run))] == [1, 2]


def test_a_fragments_problem_fixes_the_length_of_each_segment():
    level = level_of(*two_segments((2, 1)))
    fixed = _problem(level, *fragment_markets(level)).fixed_distances
    assert fixed == (FixedDistance(0, 2, 3, (0, 1)), FixedDistance(2, 4, 3, (2, 3)))


def test_a_later_edge_off_the_skeleton_is_free():
    run = altered(middle_priced([(2, 0, 1)], 1, 2), (*SOLUTION, "prices", 3), Fraction(1))
    assert witness("implements-strategies", *run)["edge"] == 3


def test_a_later_buyer_takes_a_later_outer_extension():
    assert judged("scores", *bow_tie()).status == "passed"
    assert judged("overpricing", *bow_tie()).status == "passed"
    assert witness("overpricing", *bow_tie(assumed="9/32"))["buyer"] == 1


@pytest.mark.parametrize(("fragment", "extension"), [(0, 1), (2, 0)])
def test_a_later_interval_is_of_p_prime(fragment, extension):
    upper = (*STRATEGIES, fragment, "outer_extensions", extension, "upper")
    found = witness("strategies", *altered(bow_tie(), upper, Fraction(1)))
    assert (found["fragment"], found["ends"]) == (fragment, ["3", "4"])


def test_a_later_fragment_lacks_the_second_end_of_its_second_buyer():
    instance = path_of(4, [(2, 3, 1), (2, 1, 1)])
    run = priced(instance, [[range(4)], [[0, 1], [2, 3]]], (0, 0, 0, 0), 1)
    strategies = tuple(FragmentStrategy(rows, (), Fraction(0)) for rows in ((), (0, 1)))
    found = witness("strategies", *altered(run, STRATEGIES, strategies))
    assert (found["buyer"], found["fragment"], found["representatives"]) == (1, 1, ["2", "1"])


def test_without_a_solution_each_buyer_goes_to_the_first_fragment_that_can_have_her():
    edge, square = path_of(1), ring_of(4, [(1, 3, 1), (1, 2, 1)])
    runs = [(edge, foreign(edge, [[[0]], [[0]]]))] * 7
    last = square, foreign(square, [[range(4)], [[0, 3], [1, 2]]])
    level = level_of(*reduce(lambda run, before: union(before, run), runs, last), 1)
    assert {market.fragment: market.rows for market in fragment_markets(level)} == {
        7: (0,),
        8: (1,),
    }


@pytest.mark.parametrize(
    ("check", "stages"),
    [("rounding", [(1, 1), (0, 1), (0, 0)]), ("approximate-revenue", [(1, 1), (1, 1), (0, 1)])],
)
def test_a_buyer_keeps_half_her_cost_though_the_one_before_bought_nothing(check, stages):
    run = middle_priced([(2, 4, "1/4"), (2, 0, 1)], 1, 2)
    rounding = RoundingWitness(*(amounts(0, *prices, 0) for prices in stages))
    assert witness(check, *altered(run, (*SOLUTION, "rounding"), rounding))["buyer"] == 1


def test_a_rivals_score_is_bounded_over_all_fragments_and_both_ends_of_a_trip():
    first = middle_priced([(0, 4, 1)], 0, 0)
    second = cyclic_segment([(0, 5, 3), (0, 2, "1/2")])
    assert _score_bounds(level_of(*union(first, second)), amounts(1, 2)) == amounts(3, "7/2")


@pytest.mark.parametrize(
    ("buyers", "rival"),
    [([(0, 1, 2), (1, 2, 1)], 1), ([(0, 1, 1), (1, 2, 1), (0, 2, 2)], 2)],
    ids=["the second length", "both lengths"],
)
def test_among_many_rivals_one_that_wins_changes(buyers, rival):
    instance = path_of(2, [(*buyer, 2**200) for buyer in buyers])
    found = witness("search-argument", *priced(instance, [[[0, 1]]], (2, 0), argument="exhaustive"))
    assert sum(new != old for new, old in zip(found["lengths"], "20", strict=True)) == rival


def test_a_score_that_meets_the_first_fragments_bound_still_has_rivals():
    best, poor = (
        priced(path_of(1, [(0, 1, 1)]), [[[0]]], [p], argument="exhaustive") for p in "10"
    )
    assert witness("search-argument", *union(best, poor))["score"] == "1"
