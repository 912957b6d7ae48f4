"""Regions, and the walk in them."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.search.annealing import Cooling, anneal
from cactoll.search.region import region_of
from cactoll.search.walk import walk
from tests.search.markets import counted, market_of, whole_prices
from tests.support import CASES, load_case

COOLING = Cooling(heat=1, sweeps=1000, seconds=1)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("free", [1, 7, 40])
def test_a_region_gains_what_the_whole_market_gains(family, free):
    market, rng = market_of(random_instance(40, 120, family).instance), np.random.default_rng(0)
    before = whole_prices(market, free)
    edges = rng.choice(market.edges, free, replace=False)
    region = region_of(market, before, edges)
    after = before.copy()
    after[edges] = rng.random(free) * 10
    old, new = (walk(region, prices[edges], 0, 0, 0, False, rng)[2] for prices in (before, after))
    assert new - old == pytest.approx(market.revenue(after) - market.revenue(before), abs=1e-9)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("step", [None, Fraction(3)])
def test_a_cold_walk_never_goes_down(family, step):
    """So the line search's account of route changes and budgets is the true one."""
    market = market_of(random_instance(15, 60, family).instance, step)
    prices, rng = whole_prices(market, 0), np.random.default_rng(0)
    region = region_of(market, prices, np.arange(market.edges))
    revenues = [market.revenue(prices)]
    for _ in range(40):
        prices = walk(region, prices, 10, 1e-13, np.inf, market.on_grid, rng)[0]
        revenues.append(market.revenue(prices))
        assert prices.min() >= 0
        assert step is None or (prices == np.rint(prices)).all()
    assert np.diff(revenues).min() > -1e-6
    assert revenues[-1] > 1.1 * revenues[0]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_annealing_from_zero_finds_the_known_optimum(path):
    instance, optimum = load_case(path)
    market, rng = market_of(instance), np.random.default_rng(0)
    prices = np.zeros(market.edges)
    for _ in range(5):
        prices = anneal(market, prices, np.arange(market.edges), COOLING, counted(1), rng).prices
    assert market.revenue(prices) * market.worth == pytest.approx(float(optimum))


def test_the_kernel_loads_where_no_cache_can_be_written():
    script = (
        "from numba.core.caching import CacheImpl\n"
        "CacheImpl._locator_classes = []\n"
        "from cactoll.search.walk import _walk\n"
        "assert _walk.stats.cache_path is None"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.deep
def test_the_kernel_keeps_within_its_arrays(tmp_path):
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "pytest", __file__, "-k", "region or cold or optimum"]
    subprocess.run(command, env=checked, check=True)
