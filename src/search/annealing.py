"""Cooling the walk in one region."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numpy as np

from .effort import Effort
from .market import Market
from .network import Floats, Indices
from .region import region_of

STAGES = 6
COLDEST = 0.02
LONGEST_STAGE = 0.1
"""The work, in seconds, between two looks at the clock."""


@dataclass(frozen=True)
class Cooling:
    heat: float
    """The loss that a step takes readily at first, in units of a typical row's worth."""
    sweeps: int
    """Steps for each edge."""
    seconds: float
    """Fewer steps are taken if they would be more work than this."""
    restarts: int = 0
    """If not 0, the steps are shared among so many coolings, each from fresh prices."""


@dataclass(frozen=True)
class Annealed:
    prices: Floats
    gain: float
    seconds: float
    """The work done."""


def load_kernel(market: Market, effort: Effort) -> None:
    """Wait, while `effort` lasts, for the walk to load. The first run has to compile it."""

    def load() -> None:
        from .walk import walk

        region = region_of(market, np.zeros(market.edges), np.arange(1))
        walk(region, np.zeros(1), 0, 0, 0, False, np.random.default_rng(0))

    pool = ThreadPoolExecutor(1)
    loading = pool.submit(load)
    pool.shutdown(wait=False)
    while effort.spent(0) < 1 and wait([loading], 0.02).not_done:
        pass


def anneal(
    market: Market,
    prices: Floats,
    edges: Indices,
    cooling: Cooling,
    effort: Effort,
    rng: np.random.Generator,
) -> Annealed:
    """The best prices seen while `edges` cool and the others stay.

    The last stage is cold and starts from the best so far, which takes it to a corner.
    """
    from .walk import walk

    region = region_of(market, prices, edges)
    worth = region.rows["worth"]
    seconds = 1e-3 + 3e-5 * len(edges) + 3e-8 * len(market.budgets) + 6e-8 * market.edges
    seconds += 2e-9 * region.uses.size + 3e-7 * len(worth) + 1e-7 * len(region.links)
    if not worth.any():
        return Annealed(prices, 0, seconds)
    typical = float((worth**2).sum() / worth.sum())
    step_seconds = 1e-6 + 1e-8 * len(region.fixed) + 2e-9 * (len(region.links) + len(worth))
    steps = min(cooling.sweeps * len(edges), cooling.seconds / step_seconds)
    runs = max(1, cooling.restarts)
    stages = max(STAGES, math.ceil(steps * step_seconds / runs / LONGEST_STAGE))
    stage_steps = math.ceil(steps / runs / stages)
    # A short walk has no time to make up for what heat loses.
    heat = cooling.heat * min(1, steps / (50 * len(edges)))
    temperatures = [*np.geomspace(heat, min(COLDEST, heat / 5), stages - 1), 0] * runs

    current, best, before, _ = walk(region, prices[edges], 0, 0, 0, market.on_grid, rng)
    record = before
    for stage, temperature in enumerate([*temperatures, 0]):
        if effort.spent(0) == 1:
            break
        if stage == len(temperatures):
            current = best
        elif cooling.restarts and stage % stages == 0:
            current = _fresh_prices(market, len(edges), rng)
        readily, at_most = typical * max(temperature, 1e-13), typical * 5 * (1 + temperature)
        current, peak, revenue, work = walk(
            region, current, stage_steps, readily, at_most, market.on_grid, rng
        )
        seconds += work
        if revenue >= record:
            best, record = peak, revenue
    result = prices.copy()
    result[edges] = best
    return Annealed(result, record - before, seconds)


def _fresh_prices(market: Market, size: int, rng: np.random.Generator) -> Floats:
    """Zero but for a few budgets: to charge a rich buyer on a cycle takes two edges at once."""
    prices, few = np.zeros(size), rng.integers(5)
    prices[rng.integers(size, size=few)] = rng.choice(market.budgets, few)
    return prices
