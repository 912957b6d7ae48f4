"""Regions, and the walk in them."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from cactoll.generators.choices import FAMILIES
from cactoll.generators.networks import family_instance
from cactoll.optimise.budget import Budget
from cactoll.optimise.local_search.annealing import Cooling, anneal
from cactoll.optimise.local_search.general.model import TIE_BREAK
from cactoll.optimise.local_search.general.walk import take_walk
from cactoll.optimise.local_search.model import PairCosts, Stage
from cactoll.optimise.local_search.pivoting import plan_walk
from tests.optimise.local_search.models import model_of, whole_prices
from tests.support import CASES, ROAD_CASES, load_case

SECOND = Budget(work=1)


@pytest.mark.parametrize("family", [*FAMILIES, "grid", "roads"])
@pytest.mark.parametrize("free", [1, 7, 40])
def test_a_region_gains_what_the_whole_network_gains(family, free):
    model, rng = model_of(family_instance(40, 120, family).instance), np.random.default_rng(0)
    before = whole_prices(model, free)
    edges = rng.choice(model.edges, min(free, model.edges), replace=False)
    walk = model.worker().neighbourhood(before, edges, rng).walk
    after = before.copy()
    after[edges] = rng.random(len(edges)) * 10
    after = model.allowed(after)
    old, new = (walk(prices[edges], Stage(0, 0, 0), SECOND).revenue for prices in (before, after))
    assert new - old == pytest.approx(model.revenue(after) - model.revenue(before), abs=1e-9)


@pytest.mark.parametrize("family", [*FAMILIES, "grid", "roads"])
@pytest.mark.parametrize("step", [None, Fraction(1, 2)])
def test_a_cold_walk_never_goes_down(family, step):
    """So the line search's account of route changes and budgets is the true one."""
    model = model_of(family_instance(15, 60, family).instance, step)
    prices, rng = whole_prices(model, 0), np.random.default_rng(0)
    walk = model.worker().neighbourhood(prices, np.arange(model.edges), rng).walk
    revenues = [model.revenue(prices)]
    for _ in range(40):
        prices = walk(prices, Stage(10, 1e-13, np.inf), SECOND).last
        revenues.append(model.revenue(prices))
        assert prices == pytest.approx(model.allowed(prices))
        assert step is None or (prices == np.rint(prices)).all()
    assert np.diff(revenues).min() > -1e-6
    assert revenues[-1] > 1.1 * revenues[0]


@pytest.mark.parametrize("path", CASES + ROAD_CASES, ids=lambda path: path.stem)
def test_annealing_from_zero_finds_the_known_optimum(path):
    instance, optimum = load_case(path)
    model, rng = model_of(instance), np.random.default_rng(0)
    prices, worker, edges = model.lowest, model.worker(), np.arange(model.edges)
    for _ in range(5):
        prices = anneal(model, worker, prices, Cooling(1, 1000, 1, 0, edges, rng), SECOND).prices
    assert model.revenue(prices) * model.worth == pytest.approx(float(optimum))


@pytest.mark.parametrize("family", ["grid", "roads"])
@pytest.mark.parametrize("step", [None, Fraction(1, 2)])
def test_under_a_pool_every_cold_step_gains_what_it_counts(family, step):
    """The checked walk takes back a loss, so this looks at the line search without it."""
    model = model_of(family_instance(24, 60, family).instance, step)
    prices, rng, edges = whole_prices(model, 0), np.random.default_rng(0), np.arange(model.edges)
    worker = model.worker()
    worker.neighbourhood(prices, edges, rng)
    pool, basis, revenues = worker._pool, np.eye(model.edges), []
    region = worker._region(pool, prices, edges)
    for _ in range(150):
        walk = plan_walk(prices, basis, Stage(3, 1e-13, np.inf), model.on_grid, rng)
        revenue, *_ = take_walk(SECOND, region, walk, np.inf)
        prices, weights = walk.prices, pool.weights(walk.prices)
        cheapest = np.lexsort((weights, pool.paths.pair))[pool.start[:-1]]
        fixed = pool.paths.fixed[cheapest]
        revenues.append(model.earned(PairCosts(weights[cheapest] - TIE_BREAK * fixed, fixed)))
        assert revenue == pytest.approx(revenues[-1])
    assert np.diff(revenues).min() > -1e-6
    assert revenues[-1] > 1.1 * revenues[0]


@pytest.mark.deep
def test_the_kernel_keeps_within_its_arrays(tmp_path):
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "pytest", __file__, "-k", "region or cold or optimum"]
    subprocess.run(command, env=checked, check=True)
