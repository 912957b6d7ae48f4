"""The floating-point view of an instance agrees with the exact one."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.generators.networks import family_instance
from cactoll.grading.strategies import instances, networks
from cactoll.model.instance import Instance
from tests.optimise.local_search.models import exactly, model_of, whole_prices
from tests.support import numbered


@given(
    instances(min_buyers=2, wide=False) | instances(networks(), min_buyers=2, wide=False),
    st.integers(0, 99),
)
def test_revenue_is_the_exact_revenue(instance, seed):
    assume(model := model_of(instance))
    prices = whole_prices(model, seed, most=4)
    expected = model.router.revenue(exactly(model, prices))
    assert model.revenue(prices) * model.worth == pytest.approx(float(expected))


@pytest.mark.parametrize("family", FAMILIES)
def test_loads_are_the_gradient_of_weighted_costs(family):
    model = model_of(random_instance(30, 60, family).instance)
    rng = np.random.default_rng(0)
    prices, weights = rng.random(model.edges), rng.normal(size=len(model.pairs))
    sums = model.sums(prices)
    nudged = [model.sums(prices + nudge).costs for nudge in 1e-7 * np.eye(model.edges)]
    slopes = (np.array(nudged) - sums.costs) @ weights / 1e-7
    assert sums.loads(weights) == pytest.approx(slopes, abs=1e-6)


@pytest.mark.parametrize("family", ["grid", "roads"])
def test_an_unsmoothed_gradient_on_any_network_is_that_of_weighted_costs(family):
    model, rng = model_of(family_instance(30, 60, family).instance), np.random.default_rng(0)
    prices, weights = 1 + rng.random(model.edges), rng.normal(size=len(model.pairs))
    nudged = [model.pair_costs(prices + nudge).total for nudge in 1e-5 * np.eye(model.edges)]
    slopes = (np.array(nudged) - model.pair_costs(prices).total) @ weights / 1e-5
    gradient = model.worker().linearise(prices, 1e-9, 0).gradient(weights, lambda: 0 * weights)
    assert gradient == pytest.approx(slopes, abs=1e-4)


def test_a_smoothed_gradient_warns_of_a_free_road_just_above_the_toll_road():
    free = {"u": 0, "v": 1, "fixed_cost": 10, "max_price": 0}
    model = model_of(Instance.of([(0, 1), free], [(0, 1, 20)]))
    worker, one = model.worker(), np.ones(1)

    def gradient(price):
        return worker.linearise(model.floats([Fraction(price)]), 0.01, 0).gradient(
            one, lambda: one
        )[0]

    assert gradient(11) < 1e-3  # Here the worker learns of the free road.
    assert gradient(5) == pytest.approx(1)
    assert gradient("9.9") < 0


def test_a_small_price_behind_a_huge_one_is_not_lost():
    model = model_of(numbered([(0, 1), (1, 2)], [(0, 1, 10**20), (1, 2, 3, 10**20)]))
    assert model.pair_costs(model.in_units((10**20, Fraction(3)))).total.tolist() == [1e20, 3]


def test_budgets_are_whole_in_their_common_measure():
    model = model_of(numbered([(0, 1)], [(0, 1, "1.95"), (1, 0, "3.6"), (0, 1, "3.6", 2)]))
    assert model.unit == Fraction("0.15")
    assert model.budgets.tolist() == [24, 13]
    assert model.counts[0] == pytest.approx(3 * model.counts[1])


@pytest.mark.parametrize("row", [(0, 0, 5), (0, 2, 5), (0, 1, 0), (0, 1, 5, 0), (0, 1, "0.9")])
def test_a_buyer_who_cannot_pay_a_step_is_no_demand(row):
    assert model_of(numbered([(0, 1), (2, 3)], [row]), Fraction(1)) is None
