"""What all checkers share takes in every row, edge and condition."""

from fractions import Fraction

import pytest

from cactoll.checkers.common.graphs import Graph
from cactoll.checkers.common.market import Market
from cactoll.checkers.common.optima import Best
from cactoll.checkers.off_skeleton.rooted import Rooted
from cactoll.model.buyer import Buyer
from cactoll.model.instance import Instance
from cactoll.model.problem import FixedDistance, Problem
from cactoll.model.terms import PLAIN, Terms
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts
from tests.support import numbered


def road(second_edge, *buyers):
    """A path of two edges. The first has a price of at most 1."""
    terms = Terms(max_price=Fraction(1)), second_edge
    return Instance((0, 1, 2), ((0, 1), (1, 2)), buyers, terms=terms)


def unlimited(source, target):
    return Buyer(source, target, Fraction(1), unlimited=True)


def test_every_unlimited_row_pays_and_may_be_underfunded():
    market = Market.of(road(Terms(max_price=Fraction(5)), unlimited(0, 1), unlimited(1, 2)))
    assert market.revenue(amounts(1, 5)) == 6
    assert list(market.underfunded()) == [(1, 5)]


@pytest.mark.parametrize(("terms", "revenue"), [(PLAIN, 1), (Terms(one_way=True), 0)])
def test_a_later_edge_may_be_one_way(terms, revenue):
    assert Market.of(road(terms, Buyer(2, 1, Fraction(1)))).revenue(amounts(0, 1)) == revenue


@pytest.mark.parametrize(("price", "lower"), [(2, 3), (3, 0)])
def test_prices_are_evidence_only_if_they_meet_the_second_condition_too(price, lower):
    buyer, (one, two) = Buyer(0, 2, Fraction(9)), amounts(1, 2)
    distances = FixedDistance(0, 1, one, (0,)), FixedDistance(2, 1, two, (1,))
    for problem in (
        Problem(road(Terms(max_price=two), buyer)),
        Problem(road(PLAIN, buyer), {0: one, 1: two}),
        Problem(road(PLAIN, buyer), fixed_distances=distances),
    ):
        best = Best("OPT", 2, Fraction(9), lambda p=problem: p, lambda: [amounts(1, price)])
        best.guess()
        assert best.lower == lower


def rooted(instance, fixed=()):
    depths = {vertex: Fraction(depth) for vertex, depth in fixed}
    return Rooted(Graph(instance.edges), 0, instance.buyers, instance.names, depths)


def test_every_fixed_depth_binds_the_optimum_the_prices_and_the_optimiser():
    problem = rooted(path_of(2, [(0, 2, 5)]), [(1, 1), (2, 2)])
    assert problem.optimum == 2
    assert next(problem.check_optimal(amounts(1, 4))).witness["vertex"] == "2"
    assert problem._problem().fixed_distances == (FixedDistance(0, 1, 1), FixedDistance(0, 2, 2))


def test_a_later_crowd_cannot_outbid_a_fixed_depth():
    assert rooted(path_of(2, [(0, 2, 1), (0, 1, 5, 100)]), [(2, 1)]).optimum == 101


def test_each_cycle_below_the_root_has_its_own_optimum():
    triangles = [(0, 1), (1, 2), (2, 3), (3, 1), (1, 4), (4, 5), (5, 1)]
    assert rooted(numbered(triangles, [(0, 2, 1), (0, 4, 2)])).optimum == 3
