"""The promises of `best_prices`."""

import math
import time
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings

import cactoll
from cactoll.bounds import pair_bound
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.grading.strategies import instances
from cactoll.model.instance import Instance
from cactoll.model.problem import Problem
from cactoll.reference.algorithm import solve_by_paper
from cactoll.reference.single_price import best_single_price
from cactoll.search import best
from cactoll.search.best import best_prices
from tests.search.markets import routes_of
from tests.support import CASES, DATA, load_case, needs_data, numbered

MEDIUM = random_instance(30, 60).instance


@pytest.fixture
def plain_bound(monkeypatch):
    """Saves the time that the tight bound takes."""
    monkeypatch.setattr(best, "tight_bound", lambda instance, **_: pair_bound(instance))


@pytest.fixture
def brief(monkeypatch, plain_bound):
    monkeypatch.setattr(best, "default_seconds", lambda market: 0.08)


def assert_sound(instance, found, step=None):
    routes = routes_of(instance)
    assert all(price >= 0 and (step is None or price % step == 0) for price in found.prices)
    assert found.revenue == routes.revenue(found.prices) <= found.upper_bound
    assert found.revenue >= routes.revenue(best_single_price(routes, step=step))
    assert not list(bound_violations(instance, found.bound_proof, found.upper_bound))


def scaled(instance, budgets, counts):
    rows = (replace(b, budget=b.budget * budgets, count=b.count * counts) for b in instance.buyers)
    return replace(instance, buyers=tuple(rows))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_known_cases_are_solved(path, plain_bound):
    instance, optimum = load_case(path)
    assert best_prices(instance).revenue == optimum


@pytest.mark.parametrize("step", [None, Fraction(1, 3)])
def test_the_search_is_sound_on_any_instance(step, brief, monkeypatch):
    monkeypatch.setattr(best, "TINY_EDGES", -1)

    @settings(max_examples=settings().max_examples // 2)
    @given(instances())
    def check(instance):
        assert_sound(instance, best_prices(instance, step=step), step)

    check()


@pytest.mark.parametrize(
    "instance",
    [
        Instance.of([]),
        numbered([(0, 1)]),
        numbered([(0, 1), (2, 3)], [(0, 0, 5), (0, 3, 5), (0, 1, 0), (0, 1, 5, 0)]),
    ],
)
def test_without_demand_everything_is_zero(instance):
    found = best_prices(instance)
    assert not any((*found.prices, found.revenue, found.upper_bound, found.notices))


def test_equal_arguments_give_equal_results_with_a_checked_bound():
    instance = random_instance(12, 20).instance
    found = best_prices(instance, seed=-3)
    assert found == best_prices(instance, seed=-3)
    assert found.upper_bound < pair_bound(instance)[0]
    assert_sound(instance, found)


def test_regions_of_a_large_network_repeat_too(monkeypatch, plain_bound):
    monkeypatch.setattr(best, "default_seconds", lambda market: 0.3)
    instance = random_instance(700, 900).instance
    found = best_prices(instance)
    assert found == best_prices(instance)
    assert_sound(instance, found)


@pytest.mark.parametrize(("budgets", "counts"), [(-390, 390), (390, -390), (390, 390)])
def test_the_scale_of_the_amounts_does_not_matter(budgets, counts, brief):
    factors = Fraction(10) ** budgets, Fraction(10) ** counts
    found = best_prices(scaled(MEDIUM, *factors))
    assert found.revenue / math.prod(factors) == pytest.approx(best_prices(MEDIUM).revenue, 0.02)


@pytest.mark.parametrize("power", [1, 2])
def test_each_order_of_magnitude_is_served(power, brief):
    path = [(v, v + 1) for v in range(14)]
    rows = [(v, v + 1, 7 * 10 ** (power * v), 10 ** (power * (13 - v))) for v in range(14)]
    found = best_prices(numbered(path, rows))
    assert found.revenue >= found.upper_bound * Fraction(999, 1000)


def test_a_range_too_wide_for_floats_still_gives_sound_prices(brief):
    path = [(v, v + 1) for v in range(14)]
    scales = [Fraction(10) ** (60 * v - 390) for v in range(14)]
    instance = numbered(path, [(v, v + 1, scale, 1 / scale) for v, scale in enumerate(scales)])
    found = best_prices(instance)
    assert_sound(instance, found)
    assert found.revenue > 2


@pytest.mark.parametrize("family", FAMILIES)
def test_a_planted_optimum_is_found(family, plain_bound):
    planted = random_instance(40, 200, family, "planted")
    assert best_prices(planted.instance).revenue == planted.optimum


@pytest.mark.parametrize("family", ["tree", "ring", "chain"])
@pytest.mark.parametrize("tiny_edges", [0, best.TINY_EDGES])
def test_a_step_gives_the_optimum_on_its_grid(family, tiny_edges, brief, monkeypatch):
    monkeypatch.setattr(best, "TINY_EDGES", tiny_edges)
    instance, step = random_instance(5, 10, family).instance, Fraction(45, 2)
    grid = product([step * multiple for multiple in range(6)], repeat=5)
    found = best_prices(instance, step=step)
    assert found.revenue == max(map(routes_of(instance).revenue, grid))
    assert_sound(instance, found, step)


def test_a_step_above_every_budget_earns_nothing_and_says_so(plain_bound):
    found = best_prices(MEDIUM, step=Fraction(101))
    assert found.revenue == 0
    assert "promises nothing with a step" in found.notices[0]


def test_the_papers_method_runs_if_the_bound_shows_too_little(monkeypatch, plain_bound):
    monkeypatch.setattr(best, "GUARANTEE", 1)
    monkeypatch.setattr(best._Run, "search", lambda run, pool: None)
    monkeypatch.setattr(best, "best_single_price", lambda routes, step: (Fraction(0),) * 30)
    assert best_prices(MEDIUM).revenue >= solve_by_paper(MEDIUM).revenue > 0


def test_a_time_limit_is_spent(plain_bound):
    start = time.monotonic()
    found = best_prices(MEDIUM, time_limit=0.6)
    assert time.monotonic() - start > 0.3
    assert "time limit of 0.6 s" in found.notices[0]
    assert_sound(MEDIUM, found)


def test_a_limit_that_has_passed_gives_the_best_single_price():
    assert_sound(MEDIUM, best_prices(MEDIUM, time_limit=1e-9))


def test_meeting_the_bound_ends_a_long_limit():
    planted = random_instance(15, 40, "tree", "planted")
    found = best_prices(planted.instance, time_limit=1e6)
    assert (found.revenue, found.notices) == (planted.optimum, ())


@pytest.mark.parametrize("calls", [1, 5])
def test_ctrl_c_returns_the_best_prices_so_far(calls):
    seen = []

    def progress(stage, done):
        seen.append(done)
        if len(seen) == calls:
            raise KeyboardInterrupt

    found = best_prices(MEDIUM, time_limit=1e6, progress=progress)
    assert found.notices == ("interrupted: these are the best prices found so far",)
    assert_sound(MEDIUM, found)


@needs_data
@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("ap68_2007", "341268.45"),
        pytest.param("bart_2016_10", "1448322.50", marks=pytest.mark.deep),
        pytest.param("bart_2023_05", "570889.82", marks=pytest.mark.deep),
    ],
)
def test_real_networks_earn_the_best_known_revenue(name, known, plain_bound):
    instance = cactoll.read_instance(DATA / name / "edges.csv", DATA / name / "buyers.csv")
    assert best_prices(instance).revenue >= Fraction(known)


@pytest.mark.deep
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("model", BUDGET_MODELS)
def test_small_instances_come_near_the_exact_optimum(family, model, plain_bound):
    instance = random_instance(10, 14, family, model, seed=7).instance
    optimum = optimise(Problem(instance))
    assert optimum.status == "optimal"
    assert best_prices(instance).revenue >= optimum.revenue * Fraction(995, 1000)
