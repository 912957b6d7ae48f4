"""Cooling schedules for the walk, and the choice of the edges that it may change."""

import numpy as np

from .effort import Effort
from .market import Market
from .network import Floats, Indices
from .region import region_of

WHOLE = 200
"""Networks with at most so many edges are annealed in one piece."""
REGION = 100
"""Larger ones are annealed so many edges at a time."""
STAGES = 10


def choose_edges(market: Market, rng: np.random.Generator) -> Indices:
    """The whole of a small network, or else a stretch in depth-first order."""
    if market.edges <= WHOLE:
        return np.arange(market.edges)
    return np.sort((rng.integers(market.edges) + np.arange(REGION)) % market.edges)


def anneal(
    market: Market, prices: Floats, heat: float, effort: Effort, rng: np.random.Generator
) -> tuple[Floats, float]:
    """Prices that earn at least as much, and the work done.

    `heat` is the loss that a step takes readily at first, in units of a typical row's worth.
    """
    from .walk import walk

    edges = choose_edges(market, rng)
    region = region_of(market, prices, edges)
    work = 1e-4 * len(edges) / 3 + 1e-7 * (len(market.budgets) + market.edges)
    work += 2e-9 * region.uses.size + 3e-7 * len(region.room)
    if not region.worth.any():
        return prices, work
    typical = float((region.worth**2).sum() / region.worth.sum())
    sweeps = 30 if market.edges <= WHOLE else 10
    steps = min(sweeps * len(edges), int(5e7 / (20 * len(region.fixed) + 1000)) + 1)
    result, current, best, record = prices.copy(), prices[edges], prices[edges], -1.0
    for temperature in (*np.geomspace(heat, min(0.02, heat / 5), STAGES - 2), 0, 0):
        if effort.spent(0) == 1:
            break
        if not temperature:
            current = result[edges]
        revenue, done = walk(
            region,
            current,
            best,
            np.eye(len(edges)),
            steps,
            typical * max(temperature, 1e-13),
            typical * (5 + 5 * temperature),
            market.ceiling,
            market.on_grid,
            int(rng.integers(2**31)),
            0.1,
        )
        work += 2e-9 * done
        if revenue >= record:
            result[edges], record = best, revenue
    return result, work
