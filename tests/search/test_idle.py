"""Edges that no paying buyer uses."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from cactoll.grading import strategies
from cactoll.search.idle import price_idle_edges
from tests.search.markets import routes_of
from tests.support import numbered


def tidied(edges, buyers, prices):
    return price_idle_edges(routes_of(numbered(edges, buyers)), tuple(map(Fraction, prices)))


def test_an_idle_bridge_gets_the_median_price():
    path = [(v, v + 1) for v in range(5)]
    assert tidied(path, [(0, 3, 100)], [1, 5, 9, 10**9, 0]) == (1, 5, 9, 5, 5)


def test_an_idle_edge_of_a_cycle_offers_no_short_cut():
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    assert tidied(square, [(0, 3, 6)], [1, 2, 3, 10**9]) == (1, 2, 3, 6)


@given(strategies.instances(), st.data())
def test_no_revenue_is_lost(instance, data):
    routes, prices = routes_of(instance), data.draw(strategies.prices(instance))
    assert routes.revenue(price_idle_edges(routes, prices)) >= routes.revenue(prices)
