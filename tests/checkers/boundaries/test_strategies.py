"""The limits of the grids, the strategies, and the prices that implement them."""

from fractions import Fraction

import pytest

from cactoll.checkers.on_skeleton.approximate import fragment_markets
from cactoll.checkers.on_skeleton.grids import Grid, Grids, grids_of
from tests.checkers.boundaries.support import (
    SOLUTION,
    TINY,
    altered,
    amended,
    judged,
    level_of,
    middle_priced,
    on_and_past,
    priced,
    witness,
)
from tests.checkers.faults import ring_of
from tests.checkers.runs import amounts, get

SQUARE = [[range(4)], [[0, 3], [1, 2]]]
PENTAGON = [[range(5)], [[1, 2, 3], [0, 4]], [[0, 4], [1, 2], [3]]]
INTERVALS = ("levels", 1, "skeleton_solution", "strategies", 0, "outer_extensions")


def square(first, second, lower, upper):
    """The buyer's own fragment is dear, so she takes its outer extension of two edges.

    P is the powers of two from 2^-12 to 4, and P′ those from 2^-12 to 16.
    """
    outer = [(("1", "3"), lower, upper), (("1", "3"), 4, 8)]
    instance = ring_of(4, [(1, 3, 1)])
    return priced(instance, SQUARE, (4, first, second, 4), 1, outer)


def pentagon(first, second, lower, upper):
    """An outer extension whose first segment has two edges. In 32nds, P has 5 and P′ has 25."""
    first, second, lower, upper = (Fraction(n) / 32 for n in (first, second, lower, upper))
    outer = [(("1", "4"), "25/8", "25/4"), (("1", "4"), lower, upper)]
    instance = ring_of(5, [(2, 4, 1)])
    return priced(instance, PENTAGON, (5, first / 2, first / 2, second, 0), 1, outer)


@pytest.mark.parametrize(
    ("counts", "anchor", "n", "halvings"),
    [
        ((1, 0), 3, 1, 14),
        ((1, TINY), 3, 1 + TINY, 15),
        ((2, 2), 3, 4, 16),
        (("1/2", "3/2"), Fraction(3, 2), 4, 16),
    ],
)
def test_the_grids_reach_down_to_the_first_value_that_is_small_enough(counts, anchor, n, halvings):
    run = middle_priced([(0, 4, 3, counts[0]), (0, 4, 1, counts[1])], 0, 0)
    inner, outer = Grid(Fraction(12), halvings), Grid(Fraction(48), halvings + 2)
    assert grids_of(level_of(*run)) == Grids(3, anchor, Fraction(3, 1024) / n, inner, outer)


@on_and_past
def test_a_segments_length_is_in_p(past, status):
    least, greatest = Fraction(1, 2**12), 4
    for length in (least / 2**past, greatest * 2**past, 1 + past * TINY, 1 - past * TINY):
        assert judged("strategies", *middle_priced([(2, 0, 1)], 0, length)).status == status


@on_and_past
def test_an_interval_is_two_neighbours_in_p_prime(past, status):
    least, greatest, step = Fraction(1, 2**12), 16 * 2**past, past * TINY
    for bounds in ((0, least / 2**past), (greatest / 2, greatest), (1 - step, 2), (1 + step, 2)):
        assert judged("strategies", *square(1, 1, *bounds)).status == status


@pytest.mark.parametrize("ends", [("0", "3"), ("2", "3")])
def test_a_segment_and_an_outer_extension_have_their_true_ends(ends):
    run = altered(middle_priced([(2, 0, 1)], 1, 2), (*SOLUTION, "segments", 0, "ends"), ends)
    assert witness("strategies", *run)["actual"] == ["1", "3"]
    run = altered(square(1, 1, 1, 2), (*INTERVALS, 0, "ends"), ends)
    assert witness("strategies", *run)["actual"] == [["1", "3"]]


@pytest.mark.parametrize(("count", "assigned"), [(1, (0,)), (0, (0, 1))])
def test_the_skeleton_buyers_are_assigned_and_no_others(count, assigned):
    run = middle_priced([(2, 0, 1), (2, 0, 1, count)], 1, 2)
    wrong = altered(run, (*SOLUTION, "strategies", 0, "buyers"), assigned)
    assert witness("strategies", *wrong)["buyer"] == 1


def test_without_a_solution_a_buyer_goes_to_the_first_fragment_that_can_have_her():
    level = level_of(*amended(square(1, 1, 1, 2), 1, skeleton_solution=None), 1)
    assert [market.fragment for market in fragment_markets(level)] == [0]


@pytest.mark.parametrize(
    ("lengths", "interval", "status"),
    [
        ((20, 5), (12.5, 25), "passed"),
        ((20, 5), (25, 50), "failed"),
        ((20, 10), (12.5, 25), "failed"),
        ((20, 10), (25, 50), "passed"),
        ((0, 0), (0, 0), "passed"),
        ((0, 0), (0, "25/4096"), "failed"),
        ((0, "5/1024"), (0, "25/4096"), "passed"),
        ((0, "5/1024"), (0, 0), "failed"),
    ],
)
def test_an_outer_length_is_above_its_lower_end_and_at_most_its_upper(lengths, interval, status):
    assert judged("valid-combination", *pentagon(*lengths, *interval)).status == status


@on_and_past
@pytest.mark.parametrize("sign", [1, -1])
def test_the_prices_are_the_chosen_option_and_each_option_has_the_length(sign, past, status):
    run, step = middle_priced([(2, 0, 1)], 1, 2), sign * past * TINY
    for path, prices in (
        (("prices",), (0, 1 + step, 1 - step, 0)),
        (("prices",), (abs(step), 1, 1, 0)),
        (("segments", 0, "options", 3), (1, 1 + step)),
    ):
        changed = altered(run, (*SOLUTION, *path), amounts(*prices))
        assert judged("implements-strategies", *changed).status == status


@on_and_past
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("name", "path"), [("scores", ("strategies", 0, "score")), ("skeleton-revenue", ("revenue",))]
)
def test_a_stated_amount_is_exact(name, path, sign, past, status):
    run = middle_priced([(2, 0, 1)], 1, 2)
    assert get(run[1], (*SOLUTION, *path)) == 0
    stated = Fraction(1) + sign * past * TINY
    assert judged(name, *altered(run, (*SOLUTION, *path), stated)).status == status


@pytest.mark.parametrize(
    ("lengths", "assumed", "ratio"),
    [
        (("1/4", "1/4"), "1/2", 1),
        (("1/2", "1/4"), "1/2", None),
        (("1/4", "1/4"), 1, Fraction(1, 2)),
        (("1/4", "1/8"), 1, None),
        ((0, 0), 1, None),
    ],
)
def test_an_approximate_cost_is_from_the_true_cost_to_twice_that(lengths, assumed, ratio):
    check = judged("overpricing", *square(*lengths, Fraction(assumed) / 2, assumed))
    assert (check.status, check.ratio) == ("passed" if ratio else "failed", ratio)
