"""Floats become short exact prices, and nobody is lost on the way."""

from fractions import Fraction

import numpy as np
import pytest

from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.search.rounding import LOSS, exact_prices, snapped
from tests.search.markets import market_of, routes_of
from tests.support import numbered


def made_exact(instance, prices, step=None):
    market = market_of(instance, step)
    return exact_prices(routes_of(instance), market, market.in_units(tuple(map(Fraction, prices))))


def test_a_corner_comes_out_as_small_fractions():
    star = numbered([(0, 1), (0, 2), (0, 3)], [(1, 2, 1), (1, 3, 1), (2, 3, 1)])
    assert made_exact(star, [0.5 + 1e-12, 0.5 - 1e-12, 0.5]) == (Fraction(1, 2),) * 3


def test_prices_at_no_corner_become_short_decimals():
    path = numbered([(0, 1), (1, 2)], [(0, 1, "3.6"), (1, 2, 5)])
    first, second = made_exact(path, [3.6 - 1e-13, np.pi * 1.23456])
    assert first == Fraction("3.6")
    assert 10**5 % second.denominator == 0


@pytest.mark.parametrize("step", [None, Fraction(1)])
def test_a_tie_that_floats_cannot_see_loses_no_buyer(step):
    rich = 10**30
    path = numbered([(0, 1), (1, 2)], [(0, 2, rich), (1, 2, 1, rich)])
    prices = made_exact(path, [rich, 1], step)
    assert routes_of(path).revenue(prices) > 2 * rich * (1 - 2 * LOSS)
    assert step is None or all(price.denominator == 1 for price in prices)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("model", ["uniform", "wide"])
def test_arbitrary_prices_keep_their_revenue(family, model):
    instance = random_instance(30, 90, family, model).instance
    market, routes = market_of(instance), routes_of(instance)
    prices = np.random.default_rng(0).choice(market.budgets, market.edges) / 37.123456789
    earned = routes.revenue(exact_prices(routes, market, prices))
    assert earned >= market.revenue(prices) * market.worth * (1 - 2 * LOSS)


def test_a_step_above_every_price_of_a_long_path_keeps_its_total():
    path = numbered([(v, v + 1) for v in range(1000)], [(0, 1000, 100)])
    prices = snapped(market_of(path, Fraction(1)), np.full(1000, 0.1))
    assert set(prices) == {0, 1}
    assert prices.sum() == 100
