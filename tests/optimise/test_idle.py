"""Edges that no paying buyer uses."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from cactoll.grading import strategies
from cactoll.model.limits import Limits
from cactoll.optimise.budget import Budget
from cactoll.optimise.idle import price_idle_edges
from cactoll.optimise.router import Router
from tests.support import numbered


def tidied(edges, buyers, prices):
    instance = numbered(edges, buyers)
    router, limits = Router(instance), Limits.of(instance)
    bills = router.bills(tuple(map(Fraction, prices)))
    return price_idle_edges(router, limits, bills, Budget()).prices


def test_an_idle_bridge_gets_the_median_price():
    path = [(v, v + 1) for v in range(5)]
    assert tidied(path, [(0, 3, 100)], [1, 5, 9, 10**9, 0]) == (1, 5, 9, 5, 5)


def test_an_idle_edge_of_a_cycle_offers_no_short_cut():
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    assert tidied(square, [(0, 3, 6)], [1, 2, 3, 10**9]) == (1, 2, 3, 6)


def test_an_idle_edge_of_any_network_costs_no_more_than_the_way_round():
    diamond = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]
    assert tidied(diamond, [(0, 3, 6)], [1, 2, 3, 10**9, 10**9]) == (1, 2, 3, 6, 3)


@given(strategies.instances() | strategies.instances(strategies.networks()), st.data())
def test_no_revenue_is_lost(instance, data):
    router, prices = Router(instance), data.draw(strategies.prices(instance))
    tidy = price_idle_edges(router, Limits.of(instance), router.bills(prices), Budget()).prices
    assert router.revenue(tidy) >= router.revenue(prices)
    assert all(terms.allows(price) for terms, price in zip(instance.terms, tidy, strict=False))
