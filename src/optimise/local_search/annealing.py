"""Cooling the walk in one region."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Indices
from .effort import Effort
from .market import Lane, Market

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
    pool = ThreadPoolExecutor(1)
    loading = pool.submit(market.load_walk)
    pool.shutdown(wait=False)
    while effort.spent(0) < 1 and wait([loading], 0.02).not_done:
        pass


def anneal(
    market: Market,
    lane: Lane,
    prices: Floats,
    edges: Indices,
    cooling: Cooling,
    effort: Effort,
    rng: np.random.Generator,
) -> Annealed:
    """The best prices seen while `edges` cool and the others stay.

    The last stage is cold and starts from the best so far, which takes it to a corner.
    """
    walk, worth, seconds, step_seconds = lane.walker(prices, edges, rng)
    if not worth.any():
        return Annealed(prices, 0, seconds)
    typical = float((worth**2).sum() / worth.sum())
    steps = min(cooling.sweeps * len(edges), cooling.seconds / step_seconds)
    runs = max(1, cooling.restarts)
    stages = max(STAGES, math.ceil(steps * step_seconds / runs / LONGEST_STAGE))
    stage_steps = math.ceil(steps / runs / stages)
    stage_seconds = cooling.seconds / runs / stages
    # A short walk has no time to make up for what heat loses.
    heat = cooling.heat * min(1, steps / (50 * len(edges)))
    temperatures = [*np.geomspace(heat, min(COLDEST, heat / 5), stages - 1), 0] * runs

    current, best, before, _ = walk(prices[edges], 0, 0, 0, 0)
    record = before
    for stage, temperature in enumerate([*temperatures, 0]):
        if effort.spent(0) == 1:
            break
        if stage == len(temperatures):
            current = best
        elif cooling.restarts and stage % stages == 0:
            current = _fresh_prices(market, edges, rng)
        readily, at_most = typical * max(temperature, 1e-13), typical * 5 * (1 + temperature)
        current, peak, revenue, work = walk(current, stage_steps, readily, at_most, stage_seconds)
        seconds += work
        if revenue >= record:
            best, record = peak, revenue
    result = prices.copy()
    result[edges] = best
    return Annealed(result, record - before, seconds)


def _fresh_prices(market: Market, edges: Indices, rng: np.random.Generator) -> Floats:
    """The lowest but for a few budgets: to charge a rich buyer on a cycle takes two edges."""
    size, few = len(edges), rng.integers(5)
    prices = np.zeros(size)
    prices[rng.integers(size, size=few)] = rng.choice(market.budgets, few)
    return np.clip(np.floor(prices), market.lowest[edges], market.highest[edges])
