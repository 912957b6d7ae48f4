"""The promises of the method `best`."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product
from unittest.mock import patch

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import cactoll
from cactoll import solve
from cactoll.bruteforce.optimise import optimise
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.generators.networks import family_instance
from cactoll.generators.small import small_instance
from cactoll.grading.strategies import instances, networks
from cactoll.model.bound import BoundProof
from cactoll.model.errors import InputError
from cactoll.model.instance import Instance
from cactoll.model.limits import Limits
from cactoll.model.problem import Problem
from cactoll.optimise import best
from cactoll.optimise.branch_and_bound import prove
from cactoll.optimise.lagrangian import bound, pair_bound
from cactoll.optimise.local_search.model import RevenueModel
from cactoll.optimise.router import Router
from cactoll.reference.algorithm import solve_by_paper
from tests.support import CASES, DATA, ROAD_CASES, load_case, needs_data, numbered

MEDIUM = random_instance(30, 60).instance


@pytest.fixture
def plain_bound(monkeypatch):
    """Saves the time that the tight bound takes."""
    monkeypatch.setattr(
        best, "lagrangian_bound", lambda pairs, *_: (pairs.pair_bound, BoundProof())
    )


@pytest.fixture
def brief(monkeypatch, plain_bound, unproved):
    monkeypatch.setattr(RevenueModel, "default_work", 0.08)


@pytest.fixture
def unproved(monkeypatch):
    """Leaves small instances to the search."""
    monkeypatch.setattr(best, "prove", lambda *_, **__: None)


def assert_sound(instance, found, step=None):
    assert all(price >= 0 and (step is None or price % step == 0) for price in found.prices)
    assert found.revenue >= cactoll.solve(instance, method="uniform", step=step).revenue
    assert cactoll.check(instance, certificate=found.certificate, strict=True).ok


def scaled(instance, budgets, counts):
    rows = (replace(b, budget=b.budget * budgets, count=b.count * counts) for b in instance.buyers)
    return replace(instance, buyers=tuple(rows))


@pytest.mark.parametrize("path", CASES + ROAD_CASES, ids=lambda path: path.stem)
def test_the_known_cases_are_solved_and_proved(path):
    instance, optimum = load_case(path)
    found = solve(instance)
    assert found.revenue == found.upper_bound == optimum
    assert_sound(instance, found)


@pytest.mark.parametrize("step", [None, Fraction(1, 3)])
def test_the_search_is_sound_on_any_instance(step, brief):
    @settings(max_examples=settings().max_examples // 2)
    @given(instances() | instances(networks()))
    def check(instance):
        try:
            Limits.of(instance, step)
        except InputError:
            reject()
        assert_sound(instance, solve(instance, step=step), step)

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
    found = solve(instance)
    assert not any((*found.prices, found.revenue, found.upper_bound))


def test_equal_arguments_give_equal_results_with_a_checked_bound(unproved):
    instance = random_instance(12, 20).instance
    found = solve(instance, seed=-3)
    assert found == solve(instance, seed=-3)
    assert found.upper_bound < pair_bound(instance)[0]
    assert_sound(instance, found)


@pytest.mark.parametrize("family", ["mixed", "grid"])
def test_regions_of_a_large_network_repeat_too(family, monkeypatch, plain_bound):
    monkeypatch.setattr(RevenueModel, "default_work", 0.35)
    instance = family_instance(700, 300, family).instance
    found = solve(instance)
    assert found == solve(instance, jobs=1)
    assert_sound(instance, found)


@pytest.mark.parametrize(("budgets", "counts"), [(-390, 390), (390, -390), (390, 390)])
def test_the_scale_of_the_amounts_does_not_matter(budgets, counts, brief):
    factors = Fraction(10) ** budgets, Fraction(10) ** counts
    found = solve(scaled(MEDIUM, *factors))
    assert found.revenue / math.prod(factors) == pytest.approx(solve(MEDIUM).revenue, 0.02)


@pytest.mark.parametrize("power", [1, 2])
def test_each_order_of_magnitude_is_served(power, brief):
    path = [(v, v + 1) for v in range(14)]
    rows = [(v, v + 1, 7 * 10 ** (power * v), 10 ** (power * (13 - v))) for v in range(14)]
    found = solve(numbered(path, rows))
    assert found.revenue >= found.upper_bound * Fraction(999, 1000)


def test_a_range_too_wide_for_floats_still_gives_sound_prices(brief):
    path = [(v, v + 1) for v in range(14)]
    scales = [Fraction(10) ** (60 * v - 390) for v in range(14)]
    instance = numbered(path, [(v, v + 1, scale, 1 / scale) for v, scale in enumerate(scales)])
    found = solve(instance)
    assert_sound(instance, found)
    assert found.revenue > 2


@pytest.mark.parametrize("family", FAMILIES)
def test_a_planted_optimum_is_found(family, plain_bound, unproved):
    planted = random_instance(40, 200, family, "planted")
    assert solve(planted.instance).revenue == planted.optimum


@pytest.mark.parametrize("family", ["tree", "ring", "chain"])
@pytest.mark.parametrize("only", ["brief", "plain_bound"])
def test_a_step_gives_the_optimum_on_its_grid(family, only, request):
    request.getfixturevalue(only)
    instance, step = random_instance(5, 10, family).instance, Fraction(45, 2)
    grid = product([step * multiple for multiple in range(6)], repeat=5)
    found = solve(instance, step=step)
    assert found.revenue == max(map(Router(instance).revenue, grid))
    assert_sound(instance, found, step)


def test_a_step_above_every_budget_earns_nothing_and_says_so(brief):
    found = solve(MEDIUM, step=Fraction(101))
    assert found.revenue == 0
    assert "promises nothing with a step" in found.notices[0]


def test_the_papers_method_runs_if_the_bound_shows_too_little(monkeypatch, brief):
    monkeypatch.setattr(best, "GUARANTEE", 1)
    monkeypatch.setattr(best.Best, "_search", lambda *_: None)
    monkeypatch.setattr(best, "single_price", lambda router, limits, budget: (limits.lowest, True))
    assert solve(MEDIUM).revenue >= solve_by_paper(MEDIUM).revenue > 0


def test_more_jobs_repeat_too(brief):
    found = solve(MEDIUM, jobs=3)
    assert found == solve(MEDIUM, jobs=3)
    assert_sound(MEDIUM, found)


@pytest.mark.parametrize("step", [None, Fraction(2)])
def test_a_cactus_keeps_to_its_limits(step, brief):
    limited = Instance.of(MEDIUM, min_price="3.5", max_price=15)
    found = solve(limited, step=step)
    assert (min(found.prices), max(found.prices)) == ((4, 14) if step else (3.5, 15))
    assert_sound(limited, found, step)


@pytest.mark.parametrize("fields", [False, True])
def test_the_search_alone_comes_near_the_optimum_of_any_network(fields, brief):
    for seed in range(4):
        instance = small_instance(10, 10, seed, fields=fields)
        assert solve(instance).revenue >= prove(instance).bound * Fraction(97, 100)


def test_a_limit_that_has_passed_gives_the_best_single_price():
    assert_sound(MEDIUM, solve(MEDIUM, time_limit=1e-9))


def test_meeting_the_bound_ends_a_long_limit():
    planted = random_instance(15, 40, "tree", "planted")
    found = solve(planted.instance, time_limit=1e6)
    assert (found.revenue, found.notices) == (planted.optimum, ())


@pytest.mark.parametrize("calls", [1, 5])
def test_ctrl_c_returns_the_best_prices_so_far(calls):
    seen = []

    def progress(stage, done):
        seen.append(done)
        if len(seen) == calls:
            raise KeyboardInterrupt

    found = solve(MEDIUM, time_limit=1e6, progress=progress)
    assert found.notices == ("interrupted: these are the best prices found so far",)
    assert found.interrupted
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
    assert solve(instance).revenue >= Fraction(known)


@pytest.mark.deep
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("model", BUDGET_MODELS)
def test_small_instances_come_near_the_exact_optimum(family, model, plain_bound, unproved):
    instance = random_instance(10, 14, family, model, seed=7).instance
    optimum = optimise(Problem(instance))
    assert optimum.status == "optimal"
    assert solve(instance).revenue >= optimum.revenue * Fraction(995, 1000)


@pytest.mark.parametrize("method", ["best", "uniform", "paper"])
def test_the_order_of_the_buyer_rows_does_not_matter(method, monkeypatch):
    monkeypatch.setattr(RevenueModel, "default_work", 0.02)
    monkeypatch.setattr(bound, "default_work", lambda *_: 0.02)
    plain = instances(min_buyers=3, wide=False)

    @settings(max_examples=settings().max_examples // 4)
    @given(plain if method == "paper" else plain | instances(networks(), min_buyers=3), st.data())
    def check(instance, data):
        shuffled = replace(instance, buyers=tuple(data.draw(st.permutations(instance.buyers))))
        with patch.object(best, "is_small", return_value=data.draw(st.booleans())):
            one, other = (solve(each, method=method) for each in (instance, shuffled))
        assert (one.prices, one.upper_bound) == (other.prices, other.upper_bound)

    check()


@pytest.mark.parametrize("family", ["mixed", "grid", "roads"])
def test_nor_does_it_where_the_search_is_far_from_the_optimum(family, monkeypatch, unproved):
    monkeypatch.setattr(RevenueModel, "default_work", 0.05)
    monkeypatch.setattr(bound, "default_work", lambda *_: 0.05)
    instance = family_instance(60, 150, family).instance
    one, other = solve(instance), solve(replace(instance, buyers=instance.buyers[::-1]))
    assert (one.prices, one.upper_bound) == (other.prices, other.upper_bound)


@pytest.mark.parametrize("options", [{"time_limit": 1e-9}, {}], ids=["no time", "brief"])
@pytest.mark.parametrize("family", ["chain", "roads"])
def test_given_prices_are_never_lost(family, options, brief):
    planted = family_instance(60, 150, family, "planted")
    assert solve(planted.instance, start=planted.prices, **options).revenue == planted.optimum


def test_poor_given_prices_are_improved(brief):
    found = solve(MEDIUM, start=[10**400] * 30)
    assert found.revenue > solve(MEDIUM, method="uniform").revenue
    assert_sound(MEDIUM, found)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": [1]}, "start: expected 2, one for each distinct edge"),
        ({"start": [1, 9]}, r"start\[1\]: 9 is above the max_price of edge"),
        ({"start": [1, "1.5"], "step": 1}, r"start\[1\]: 1.5, .* is no multiple of the step 1"),
        ({"start": [1, 1], "method": "uniform"}, 'start: the method "uniform" cannot begin'),
    ],
)
def test_given_prices_that_cannot_be_returned_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(Instance.of([(0, 1), (1, 2)], [(0, 2, 5)], max_price=5), **options)


def test_an_error_on_the_bounds_thread_is_raised_and_not_logged(monkeypatch, caplog, unproved):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(best, "lagrangian_bound", fail)
    with pytest.raises(MemoryError):
        solve(MEDIUM, time_limit=1e6)
    assert not caplog.records
