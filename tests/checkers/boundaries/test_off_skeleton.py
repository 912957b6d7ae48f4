"""The limits of the claims about rooted instances and the colouring."""

from fractions import Fraction

import pytest

from cactoll.checkers.common.cactus import Cactus
from cactoll.checkers.common.graphs import Graph
from cactoll.checkers.off_skeleton.non_skeleton import non_skeleton_ceiling
from cactoll.checkers.off_skeleton.rooted import Rooted
from cactoll.checkers.off_skeleton.rooted_optimum import rooted_optimum
from cactoll.checkers.steps import check_rooted
from cactoll.model.certificate import NonSkeletonSolution, RootedSolution
from tests.checkers.boundaries.support import (
    MIDDLE,
    TINY,
    amended,
    judged,
    level_of,
    on_and_past,
    witness,
)
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, by_name, foreign
from tests.support import numbered


def coloured(toll, representative="1"):
    """A third of a buyer, with a budget of 4, meets one toll off the skeleton."""
    instance = path_of(4, [(2, 0, 4, "1/3")])
    components = (
        RootedSolution((0,), representative, amounts(toll), Fraction(0)),
        RootedSolution((3,), "3", amounts(0), Fraction(0)),
    )
    solution = NonSkeletonSolution(components, (0,), Fraction(0))
    return amended((instance, foreign(instance, MIDDLE)), non_skeleton_solution=solution)


@pytest.mark.parametrize("claimed", ["0", "2"])
def test_a_component_is_listed_with_its_own_representative(claimed):
    assert witness("representatives", *coloured(1, claimed))["actual"] == "1"


@on_and_past
def test_the_chosen_colouring_earns_a_quarter(past, status):
    assert judged("non-skeleton-share", *coloured(1 - past * TINY)).status == status


@on_and_past
def test_a_random_colouring_earns_a_quarter(past, status):
    # The toll is charged under half of the colourings, if she can afford it.
    for toll in (2 - past * TINY, 4 + past * TINY):
        assert judged("colouring-expectation", *coloured(toll)).status == status
    assert judged("colouring-expectation", *coloured(3)).ratio == Fraction(3, 8)


@pytest.mark.parametrize(
    ("buyers", "ceiling"),
    [([(0, 4, 4)], 4), ([(0, 2, 1), (1, 2, 2), (0, 4, 0)], 2)],
)
def test_the_ceiling_is_the_lesser_of_the_pair_bound_and_the_rooted_optima(buyers, ceiling):
    instance = path_of(4, buyers)
    certificate = foreign(instance, [[range(4)], [[0, 1], [2, 3]]])
    run = amended((instance, certificate), buyers=tuple(range(len(buyers))))
    assert non_skeleton_ceiling(level_of(*run)) == ceiling
    assert non_skeleton_ceiling(level_of(*run, 1)) == 0


def test_a_rooted_instance_without_buyers_earns_nothing():
    assert Rooted(Graph([(0, 1)]), 0, (), ("0", "1")).optimum == 0


def test_a_rooted_problem_is_sized_by_edges_times_buyers():
    instance = path_of(3, [(0, 1, 1), (0, 2, 1)])
    rooted = Rooted(Graph(instance.edges), 0, instance.buyers, instance.names)
    (question,) = rooted.check_optimal(amounts(1, 0, 0))
    assert [best.size for best in question.optima] == [6]


def rooted_status(instance, prices, fixed=None):
    return by_name(check_rooted(instance, 0, amounts(*prices), fixed))["rooted-optimum"].status


@on_and_past
def test_a_fixed_depth_is_met_exactly(past, status):
    for depth in (1 - past * TINY, 1 + past * TINY):
        assert rooted_status(path_of(1), [depth], {1: 1}) == status


@on_and_past
@pytest.mark.parametrize("budget", [Fraction(2, 7), 2**62, 2**64])
def test_rooted_prices_earn_all_of_the_optimum(budget, past, status):
    for price in (budget - past * TINY, budget + past * TINY):
        assert rooted_status(path_of(1, [(0, 1, budget, "2/3")]), [price]) == status


@pytest.mark.parametrize(("budget", "count"), [(0, 2**64), (2**64, 0)])
def test_a_huge_amount_is_exact_though_its_product_is_zero(budget, count):
    assert rooted_status(path_of(1, [(0, 1, budget, count)]), [0]) == "passed"


def test_the_penalties_of_several_fixed_depths_do_not_overflow():
    instance = path_of(4, [(0, 1, 2**61 - 2)])
    assert rooted_status(instance, (1, 0, 0, 0), dict.fromkeys((2, 3, 4), 1)) == "passed"


def test_two_parallel_edges_are_a_cycle_below_the_root():
    instance = numbered([(0, 1), (1, 2), (1, 2)], [(0, 1, 3), (0, 2, 2)])
    assert rooted_optimum(Cactus(3, instance.edges), 0, instance.buyers, {}) == 4
