"""Every stage keeps to the one budget, shown on clocks that the tests move, and says so truly."""

from fractions import Fraction
from importlib import import_module

import pytest

import cactoll
from cactoll.generators.networks import family_instance
from cactoll.model.instance import Instance
from cactoll.model.limits import Limits
from cactoll.optimise import uniform
from cactoll.optimise.budget import OVERTIME, Budget, OutOfTime
from cactoll.optimise.kernels import Kernel
from cactoll.optimise.lagrangian import pair_bound
from cactoll.optimise.router import Router
from cactoll.optimise.shortest_paths import compiled, dijkstra
from tests.optimise.test_budget import FakeClock
from tests.support import numbered

CACTUS = family_instance(40, 80, "mixed").instance
ROADS = family_instance(120, 120, "roads").instance
GRID = family_instance(40, 80, "grid").instance


@pytest.fixture(scope="module")
def _compiled():
    """Or a ticking clock would run out while Numba compiles."""
    for family in "mixed", "grid":
        cactoll.solve(family_instance(32, 8, family).instance)


@pytest.fixture
def clock(monkeypatch):
    """The clock of the budgets that `solve` makes."""
    clock, of = FakeClock(), Budget.of
    monkeypatch.setattr(Budget, "of", lambda seconds: of(seconds, clock))
    return clock


def is_checked(result):
    return cactoll.check(result.instance, certificate=result.certificate, strict=True).ok


@pytest.mark.usefixtures("_compiled")
@pytest.mark.parametrize("instance", [CACTUS, ROADS, GRID], ids=["cactus", "roads", "grid"])
@pytest.mark.parametrize("readings", [1, 30, 1000])
def test_wherever_the_limit_falls_the_work_ends_with_a_checked_result(instance, readings, clock):
    clock.tick, start = 5 / readings, clock.now
    result = cactoll.solve(instance, time_limit=5)
    # Unwinding, and a last sample of single prices, read the clock too.
    assert 4 <= clock.now - start <= 5 + OVERTIME + 150 * clock.tick
    assert result.notices[-1] == "stopped at the time limit of 5 s with the best prices found"
    assert result.revenue > 0
    assert is_checked(result)


def test_a_limit_that_was_not_reached_is_not_blamed(clock):
    """Floats take these prices for optimal, so the search ends with a gap and time to spare."""
    path = [(v, v + 1) for v in range(120)]
    rows = [*((u, v, 10**30) for u, v in path), (0, 2, 10**30, "1e-25")]
    result = cactoll.solve(numbered(path, rows), time_limit=30)
    assert result.revenue < result.upper_bound
    assert not result.notices


def test_a_limit_eaten_by_the_first_compilation_is_explained(clock, monkeypatch):
    def compile_for_ever(kernel, budget, *arguments):
        clock.now += 5
        budget.note_compiling(clock.now - 5)
        raise OutOfTime

    monkeypatch.setattr(Kernel, "__call__", compile_for_ever)
    clock.tick = 0.01
    result = cactoll.solve(CACTUS, time_limit=5)
    assert "compiling with Numba took 5.0 s of the time limit" in result.notices[-1]
    assert result.revenue >= cactoll.solve(CACTUS, method="uniform").revenue
    assert is_checked(result)


def test_uniform_samples_when_time_is_short_and_says_so(clock):
    best = cactoll.solve(ROADS, method="uniform")
    clock.tick = 1
    hurried = cactoll.solve(ROADS, method="uniform", time_limit=1)
    assert (best.notices, hurried.notices) == ((), (uniform.SAMPLED,))
    assert best.revenue * Fraction(9, 10) < hurried.revenue <= best.revenue


def test_the_papers_method_gives_up_at_the_limit(clock):
    clock.tick = 1
    with pytest.raises(cactoll.LimitError, match="met the limit of 3 s"):
        cactoll.solve(CACTUS, method="paper", time_limit=3)


@pytest.mark.parametrize("price", [1, 10**40], ids=["compiled", "too heavy for floats"])
def test_a_long_evaluation_ends_with_the_budget(price, monkeypatch):
    monkeypatch.setattr(dijkstra, "LARGE", 0)
    monkeypatch.setattr(compiled, "_ARCS_BETWEEN_CHECKS", 0)
    with pytest.raises(OutOfTime):
        Router(GRID).bills(Limits.of(GRID).single(Fraction(price)), Budget.of(0))


def test_the_pair_bound_does_without_the_ranges_if_time_is_up(monkeypatch):
    road = Instance.of([{"u": 0, "v": 1, "fixed_cost": 1}], [(0, 1, 3)])
    monkeypatch.setattr(dijkstra, "LARGE", 0)
    monkeypatch.setattr(compiled, "exact_paths", lambda *_: None)
    assert (pair_bound(road)[0], pair_bound(road, Budget.of(0))[0]) == (2, 3)


@pytest.mark.parametrize("engine", [None, "z3"])
def test_exact_asks_no_engine_whose_set_up_would_pass_the_limit(engine, clock, monkeypatch):
    api = import_module("cactoll.api.exact")
    monkeypatch.setattr(api, "_SET_UP_SECONDS", 1)
    monkeypatch.delattr(api, "optimise")
    result = cactoll.exact(family_instance(300, 40, "grid").instance, engine=engine, time_limit=5)
    assert result.status == "limit"
    assert result.revenue > 0
    assert is_checked(result)
