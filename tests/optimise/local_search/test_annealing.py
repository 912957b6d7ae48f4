"""Regions, and the walk in them."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from cactoll.generators.choices import FAMILIES
from cactoll.generators.networks import family_instance
from cactoll.optimise.local_search.annealing import Cooling, anneal
from cactoll.optimise.local_search.market import Journeys
from cactoll.optimise.local_search.roads.network import DISLIKE
from cactoll.optimise.local_search.roads.walk import walk as roads_walk
from tests.optimise.local_search.markets import counted, market_of, whole_prices
from tests.support import CASES, ROAD_CASES, load_case

COOLING = Cooling(heat=1, sweeps=1000, seconds=1)


@pytest.mark.parametrize("family", [*FAMILIES, "grid", "roads"])
@pytest.mark.parametrize("free", [1, 7, 40])
def test_a_region_gains_what_the_whole_market_gains(family, free):
    market, rng = market_of(family_instance(40, 120, family).instance), np.random.default_rng(0)
    before = whole_prices(market, free)
    edges = rng.choice(market.edges, min(free, market.edges), replace=False)
    walk = market.lane().walker(before, edges, rng).walk
    after = before.copy()
    after[edges] = rng.random(len(edges)) * 10
    after = market.allowed(after)
    old, new = (walk(prices[edges], 0, 0, 0, 0).revenue for prices in (before, after))
    assert new - old == pytest.approx(market.revenue(after) - market.revenue(before), abs=1e-9)


@pytest.mark.parametrize("family", [*FAMILIES, "grid", "roads"])
@pytest.mark.parametrize("step", [None, Fraction(1, 2)])
def test_a_cold_walk_never_goes_down(family, step):
    """So the line search's account of route changes and budgets is the true one."""
    market = market_of(family_instance(15, 60, family).instance, step)
    prices, rng = whole_prices(market, 0), np.random.default_rng(0)
    walk = market.lane().walker(prices, np.arange(market.edges), rng).walk
    revenues = [market.revenue(prices)]
    for _ in range(40):
        prices = walk(prices, 10, 1e-13, np.inf, 1).last
        revenues.append(market.revenue(prices))
        assert prices == pytest.approx(market.allowed(prices))
        assert step is None or (prices == np.rint(prices)).all()
    assert np.diff(revenues).min() > -1e-6
    assert revenues[-1] > 1.1 * revenues[0]


@pytest.mark.parametrize("path", CASES + ROAD_CASES, ids=lambda path: path.stem)
def test_annealing_from_zero_finds_the_known_optimum(path):
    instance, optimum = load_case(path)
    market, rng = market_of(instance), np.random.default_rng(0)
    prices, lane, edges = market.lowest, market.lane(), np.arange(market.edges)
    for _ in range(5):
        prices = anneal(market, lane, prices, edges, COOLING, counted(1), rng).prices
    assert market.revenue(prices) * market.worth == pytest.approx(float(optimum))


@pytest.mark.parametrize("family", ["grid", "roads"])
@pytest.mark.parametrize("step", [None, Fraction(1, 2)])
def test_under_a_pool_every_cold_step_gains_what_it_counts(family, step):
    """The checked walk takes back a loss, so this looks at the line search without it."""
    market = market_of(family_instance(24, 60, family).instance, step)
    prices, rng, edges = whole_prices(market, 0), np.random.default_rng(0), np.arange(market.edges)
    checked = market.lane().walker(prices, edges, rng).walk.__self__
    choices, pool, lines, revenues = checked._region(), checked._pool, np.eye(market.edges), []
    for _ in range(150):
        lap = roads_walk(choices, prices, lines, 3, 1, 1e-13, np.inf, market.on_grid, rng)
        prices, weights = lap.last, pool.weights(lap.last)
        cheapest = np.lexsort((weights, pool.paths.trip))[pool.start[:-1]]
        borne = pool.paths.borne[cheapest]
        revenues.append(market.earned(Journeys(weights[cheapest] - DISLIKE * borne, borne)))
        assert lap.revenue == pytest.approx(revenues[-1])
    assert np.diff(revenues).min() > -1e-6
    assert revenues[-1] > 1.1 * revenues[0]


@pytest.mark.deep
def test_the_kernel_keeps_within_its_arrays(tmp_path):
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "pytest", __file__, "-k", "region or cold or optimum"]
    subprocess.run(command, env=checked, check=True)
