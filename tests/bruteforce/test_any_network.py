"""The engines on networks that are no cactus, with every field of an edge, and with a step."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cactoll
from cactoll.bruteforce import legs
from cactoll.bruteforce.claims import Finished, Found
from cactoll.bruteforce.idle import without_idle_prices
from cactoll.bruteforce.market import Market
from cactoll.bruteforce.optimise import ENGINES, optimise
from cactoll.generators.networks import family_instance
from cactoll.generators.small import small_instance
from cactoll.grading import instances, networks, prices
from cactoll.model.instance import Instance
from cactoll.model.problem import FixedDistance, Problem
from tests.support import ROAD_CASES, load_case

every_engine = pytest.mark.parametrize("engine", ENGINES)
SOLVERS = ("ortools", "z3")


def earned(instance, prices):
    """By the public evaluator, which shares no code with the engines and enforces the limits."""
    return cactoll.evaluate(instance, prices=prices).revenue


def optimum(problem, engine):
    answer = optimise(problem, engine)
    assert (answer.status, answer.engine, answer.notices) == ("optimal", engine, ()), problem
    assert earned(problem.instance, answer.prices) == answer.revenue == answer.upper_bound
    assert not (problem.step and any(price % problem.step for price in answer.prices))
    return answer.revenue


def roads(*edges, buyers):
    return Instance.of([{"u": u, "v": v, **terms} for u, v, terms in edges], buyers)


@pytest.mark.parametrize(
    ("case", "engine"),
    [
        pytest.param(case, engine, id=f"{case.stem}-{engine}")
        for case in ROAD_CASES
        for engine in (ENGINES if len(load_case(case)[0].edges) <= 6 else SOLVERS)
    ],
)
def test_known_optima_are_found(case, engine):
    instance, known = load_case(case)
    assert optimum(Problem(instance), engine) == known


@pytest.mark.parametrize("count", [30, pytest.param(1000, marks=pytest.mark.deep)])
def test_all_engines_agree(count):
    for seed in range(count):
        problem = Problem(small_instance(3 + seed % 3, 4, seed, fields=seed % 5 > 0))
        assert len({optimum(problem, engine) for engine in ENGINES}) == 1, seed


@pytest.mark.parametrize("count", [6, pytest.param(300, marks=pytest.mark.deep)])
def test_the_solvers_agree_on_larger_networks(count):
    for seed in range(count):
        problem = Problem(small_instance(9, 7, seed, fields=seed % 3 > 0))
        assert len({optimum(problem, engine) for engine in SOLVERS}) == 1, seed


@settings(max_examples=settings().max_examples // 2)
@given(st.data())
def test_the_solvers_agree_and_no_prices_beat_them(data):
    instance = data.draw(instances(networks(max_edges=5)))
    instance = replace(instance, buyers=instance.buyers[:5])
    first, second = (optimise(Problem(instance), engine) for engine in SOLVERS)
    assert first.status == second.status == "optimal"
    assert earned(instance, first.prices) == first.revenue == second.revenue
    assert earned(instance, data.draw(prices(instance))) <= first.revenue


@pytest.mark.parametrize("count", [16, pytest.param(400, marks=pytest.mark.deep)])
def test_mazes_give_what_listed_paths_give(monkeypatch, count):
    """The solvers run in this process, where nothing may be listed. The worker lists all."""
    monkeypatch.setattr(legs, "MOST_PATHS", 0)
    mazes = 0
    for seed in range(count):
        instance = small_instance(6, 4, seed, fields=seed % 4 > 0)
        problem = Problem(instance, step=Fraction(2) if seed % 8 == 4 else None)
        expected, market = optimum(problem, "ortools"), Market(problem)
        mazes += any(isinstance(leg, legs.Maze) for route in market.routes for leg in route)
        for engine in SOLVERS:
            claims, module = [], import_module(ENGINES[engine].module, "cactoll.bruteforce")
            ending = module.search(market, None, claims.append, math.inf)
            assert isinstance(ending, Finished)
            assert ending.revenue == pytest.approx(expected, rel=1e-7, abs=1e-7)
            last = [claim.prices for claim in claims if isinstance(claim, Found)][-1]
            assert earned(instance, without_idle_prices(market, last)) == expected, (seed, engine)
    assert 2 * mazes > count


def test_a_trip_with_thousands_of_paths_is_solved_or_referred_to_the_solvers():
    grid = family_instance(40, 0, "grid").instance
    problem = Problem(Instance.of(grid, [("0", "24", 7), ("0", "1", 3)]))
    assert [optimum(problem, engine) for engine in SOLVERS] == [10, 10]
    for step in (None, Fraction(1)):
        answer = optimise(replace(problem, step=step), "enumeration")
        assert answer.status == "limit"
        assert 'Use "ortools" or "z3"' in answer.notices[0]


@pytest.mark.parametrize("engine", SOLVERS)
@pytest.mark.parametrize("family", ["grid", "roads"])
def test_a_planted_optimum_is_found(engine, family):
    planted = family_instance(10, 8, family, "planted", seed=1)
    assert optimum(Problem(planted.instance), engine) == planted.optimum


def test_revenue_agrees_with_the_public_evaluator():
    for seed in range(60):
        instance, rng = small_instance(4 + seed % 12, 12, seed, fields=True), random.Random(seed)
        market = Market(Problem(instance))
        tolls = tuple(
            min(low + Fraction(rng.randint(0, 8), 1 + seed % 2), 99 if high is None else high)
            for low, high in zip(market.lows, market.highs, strict=True)
        )
        assert market.revenue(tolls) == earned(instance, tolls) <= market.pair_bound()
        assert earned(instance, without_idle_prices(market, tolls)) >= earned(instance, tolls)
        assert market.allows(market.flat_prices())


@pytest.mark.parametrize("count", [10, pytest.param(100, marks=pytest.mark.deep)])
def test_with_a_step_all_engines_find_the_best_of_its_multiples(count):
    tried = 0
    for seed in range(count):
        instance, step = small_instance(3, 5, seed, fields=seed % 3 > 0), Fraction(7 + seed % 2, 2)
        beyond = max(buyer.budget for buyer in instance.buyers) // step + 2
        multiples = [
            [n * step for n in range(beyond + 2) if instance.terms_of(edge).allows(n * step)]
            for edge in range(3)
        ]
        if all(multiples):
            tried += 1
            market = Market(Problem(instance))
            best = max(map(market.revenue, product(*multiples)))
            assert {optimum(Problem(instance, step=step), engine) for engine in ENGINES} == {best}
    assert 2 * tried > count


@every_engine
def test_a_step_may_just_fit_the_limits_and_is_refused_where_it_does_not(engine):
    instance = roads(("a", "b", {"min_price": "1.1", "max_price": "1.5"}), buyers=[("a", "b", 9)])
    for step, revenue in (("1.5", "1.5"), ("1.1", "1.1"), ("0.2", "1.4")):
        assert optimum(Problem(instance, step=Fraction(step)), engine) == Fraction(revenue)
    with pytest.raises(cactoll.InputError, match=r'no multiple of 1 .* 1\.1 .* 1\.5, .* "a" - "b"'):
        optimise(Problem(instance, step=Fraction(1)), engine)
    with pytest.raises(cactoll.InputError, match="more than 0"):
        optimise(Problem(instance, step=Fraction(0)), engine)


def test_z3_takes_over_and_is_named_where_a_step_is_too_fine_for_floating_point():
    instance = roads((0, 1, {}), buyers=[(0, 1, "1/3")])
    answer = optimise(Problem(instance, step=Fraction(1, 10**9)), "ortools")
    assert (answer.engine, answer.status) == ("z3", "optimal")
    assert answer.revenue == Fraction(333_333_333, 10**9)


@every_engine
def test_conditions_count_fixed_costs_directions_and_limits(engine):
    toll = {"fixed_cost": 2, "max_price": 5, "one_way": True}
    instance = roads((0, 1, toll), buyers=[(0, 1, 20)])
    assert optimum(Problem(instance, {}, (FixedDistance(0, 1, Fraction(6)),)), engine) == 4
    for problem in (
        Problem(instance, {0: Fraction(6)}),
        Problem(instance, {0: Fraction(3)}, step=Fraction(2)),
        *(Problem(instance, {}, (FixedDistance(0, 1, Fraction(n)),)) for n in (1, 8)),
        Problem(instance, {}, (FixedDistance(1, 0, Fraction(6)),)),
    ):
        assert optimise(problem, engine).status == "infeasible"


def test_a_start_is_kept_if_it_is_allowed():
    instance = roads((0, 1, {"max_price": 9}), (1, 2, {}), buyers=[(0, 1, 10), (1, 2, 1)])
    starts = [(Fraction(first), Fraction(1)) for first in (9, 10)]
    assert [optimise(Problem(instance), "z3", 0, start).revenue for start in starts] == [10, 9]
