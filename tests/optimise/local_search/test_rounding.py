"""Floats become short exact prices, and nobody is lost on the way."""

from fractions import Fraction

import numpy as np
import pytest

from cactoll.generators.choices import FAMILIES
from cactoll.generators.networks import family_instance
from cactoll.model.instance import Instance
from cactoll.optimise.budget import Budget
from cactoll.optimise.local_search.rounding import LOSS, exact_prices, snapped
from cactoll.optimise.router import Router
from tests.optimise.local_search.models import model_of
from tests.support import numbered


def made_exact(instance, prices, step=None):
    model = model_of(instance, step)
    return exact_prices(model, model.in_units(tuple(map(Fraction, prices))), Budget()).prices


def test_a_vertex_comes_out_as_small_fractions():
    star = numbered([(0, 1), (0, 2), (0, 3)], [(1, 2, 1), (1, 3, 1), (2, 3, 1)])
    assert made_exact(star, [0.5 + 1e-12, 0.5 - 1e-12, 0.5]) == (Fraction(1, 2),) * 3


def test_prices_at_no_vertex_become_short_decimals():
    path = numbered([(0, 1), (1, 2)], [(0, 1, "3.6"), (1, 2, 5)])
    first, second = made_exact(path, [3.6 - 1e-13, np.pi * 1.23456])
    assert first == Fraction("3.6")
    assert 10**5 % second.denominator == 0


@pytest.mark.parametrize("step", [None, Fraction(1)])
def test_a_tie_that_floats_cannot_see_loses_no_buyer(step):
    rich = 10**30
    path = numbered([(0, 1), (1, 2)], [(0, 2, rich), (1, 2, 1, rich)])
    prices = made_exact(path, [rich, 1], step)
    assert Router(path).revenue(prices) > 2 * rich * (1 - 2 * LOSS)
    assert step is None or all(price.denominator == 1 for price in prices)


@pytest.mark.parametrize("family", [*FAMILIES, "grid", "roads"])
@pytest.mark.parametrize("model", ["uniform", "wide"])
def test_arbitrary_prices_keep_their_revenue(family, model):
    instance = family_instance(30, 90, family, model).instance
    model = model_of(instance)
    prices = np.random.default_rng(0).choice(model.budgets, model.edges) / 37.123456789
    prices = model.allowed(prices)
    earned = exact_prices(model, prices, Budget()).revenue
    assert earned >= (model.revenue(prices) - 1e-13) * model.worth * (1 - 2 * LOSS)


def test_a_tie_with_a_free_road_stays_the_sellers_at_no_short_vertex():
    first, second, free = "1.234567890123456", "2.718281828459045", "9.141592653589793"
    edges = [(0, 1, {"fixed_cost": first}), (1, 2, {"fixed_cost": second})]
    roads = Instance.of([*edges, (0, 2, {"fixed_cost": free, "max_price": 0})], [(0, 2, 50)])
    room = Fraction(free) - Fraction(first) - Fraction(second)
    prices = made_exact(roads, [room / 3, room * 2 / 3, 0])
    assert room * (1 - LOSS) <= Router(roads).revenue(prices) <= room


def test_a_step_above_every_price_of_a_long_path_keeps_its_total():
    path = numbered([(v, v + 1) for v in range(1000)], [(0, 1000, 100)])
    prices = snapped(model_of(path, Fraction(1)), np.full(1000, 0.1), Budget())
    assert set(prices) == {0, 1}
    assert prices.sum() == 100
