"""The floating-point view of an instance agrees with the exact one."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.grading.strategies import instances
from cactoll.search.market import has_demand
from tests.search.markets import exactly, market_of, routes_of, whole_prices
from tests.support import numbered


@given(instances(min_buyers=2, wide=False), st.integers(0, 99))
def test_revenue_is_the_exact_revenue(instance, seed):
    routes = routes_of(instance)
    assume(has_demand(routes, None))
    market = market_of(instance)
    prices = whole_prices(market, seed, most=4)
    expected = routes.revenue(exactly(market, prices))
    assert market.revenue(prices) * market.worth == pytest.approx(float(expected))


@pytest.mark.parametrize("family", FAMILIES)
def test_loads_are_the_gradient_of_weighted_costs(family):
    market = market_of(random_instance(30, 60, family).instance)
    rng = np.random.default_rng(0)
    prices, weights = rng.random(market.edges), rng.normal(size=len(market.trips.source))
    routing = market.routing(prices)
    nudged = [market.routing(prices + nudge).costs for nudge in 1e-7 * np.eye(market.edges)]
    slopes = (np.array(nudged) - routing.costs) @ weights / 1e-7
    assert routing.loads(weights) == pytest.approx(slopes, abs=1e-6)


def test_a_small_price_behind_a_huge_one_is_not_lost():
    market = market_of(numbered([(0, 1), (1, 2)], [(0, 1, 10**20), (1, 2, 3, 10**20)]))
    assert market.costs(market.in_units((10**20, Fraction(3)))).tolist() == [1e20, 3]


def test_budgets_are_whole_in_their_common_measure():
    market = market_of(numbered([(0, 1)], [(0, 1, "1.95"), (1, 0, "3.6"), (0, 1, "3.6", 2)]))
    assert market.unit == Fraction("0.15")
    assert market.budgets.tolist() == [13, 24]
    assert market.counts[1] == pytest.approx(3 * market.counts[0])


@pytest.mark.parametrize("row", [(0, 0, 5), (0, 2, 5), (0, 1, 0), (0, 1, 5, 0), (0, 1, "0.9")])
def test_a_buyer_who_cannot_pay_a_step_is_no_demand(row):
    assert not has_demand(routes_of(numbered([(0, 1), (2, 3)], [row])), Fraction(1))
