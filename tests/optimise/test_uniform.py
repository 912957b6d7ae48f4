"""The best single price on any network."""

from fractions import Fraction

import pytest
from hypothesis import given

import cactoll
from cactoll.generators.networks import family_instance
from cactoll.generators.small import small_instance
from cactoll.grading import instances, networks
from cactoll.model.limits import Limits
from cactoll.optimise import uniform
from cactoll.optimise.budget import Budget
from cactoll.optimise.router import Router


def uniform_revenue(instance, step=None):
    return cactoll.solve(instance, method="uniform", step=step).revenue


@pytest.mark.parametrize("fields", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_no_multiple_of_a_step_earns_more(seed, fields):
    instance, step = small_instance(8, 8, seed, fields=fields), Fraction(1, 2)
    router, limits = Router(instance), Limits.of(instance, step)
    top = int(max(buyer.budget for buyer in instance.buyers) / step) + 2
    best = max(router.revenue(limits.single(step * multiple)) for multiple in range(top))
    assert uniform_revenue(instance) >= uniform_revenue(instance, step) == best


@given(instances(networks(terms=False)))
def test_the_parametric_search_agrees_with_counting_edges(instance):
    router, limits = Router(instance), Limits.of(instance)
    swept = limits.single(
        uniform._by_parametric_search(uniform._SinglePrice(router, limits), Budget())
    )
    assert router.revenue(swept) == uniform_revenue(instance)


def test_the_best_price_can_be_a_tie_with_a_free_road():
    free = (0, 3, {"fixed_cost": 10, "max_price": 0})
    roads = cactoll.Instance.of([(0, 1), (1, 2), (2, 3), free], [(0, 3, "unlimited")])
    assert cactoll.solve(roads, method="uniform").prices == (*[Fraction(10, 3)] * 3, 0)


def test_a_path_that_is_cheapest_at_one_price_alone_counts():
    """At a price of 2 three paths cost 8, and only the middle one has no fixed cost."""
    steep = [(0, 1, {"fixed_cost": 4}), (1, 3)]
    middle = [(0, 2, {"min_price": 6, "max_price": 6}), (2, 3)]
    flat = [(0, 3, {"fixed_cost": 8, "max_price": 0})]
    assert uniform_revenue(cactoll.Instance.of(steep + middle + flat, [(0, 3, 9)])) == 8


def test_a_network_too_large_for_the_parametric_search_is_sampled_and_says_so(monkeypatch):
    instance = family_instance(60, 120, "roads").instance
    swept = cactoll.solve(instance, method="uniform")
    monkeypatch.setattr(uniform, "PARAMS", uniform.UniformParams(parametric_work=0))
    sampled = cactoll.solve(instance, method="uniform")
    assert (swept.notices, sampled.notices) == ((), (uniform.SAMPLED,))
    assert swept.revenue * Fraction(97, 100) <= sampled.revenue <= swept.revenue
