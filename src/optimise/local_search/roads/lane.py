"""The ascent's slopes and the walk on any network, both from a pool of paths that keeps growing."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..arrays import Floats, Indices, totals
from ..market import Journeys, Market, Slope, Walked, Walker
from .network import Network, Paths
from .pool import Pool
from .walk import Choices, walk

LEARNING = 8
"""The ascent looks for new paths once in so many steps."""
FEW_PATHS = 2000
ASCENT_PATHS, WALK_PATHS = 3, 6
"""The pool holds a few paths, and so many more for each trip."""
CHECKING = 3.0
"""The walk's work between two looks at the true paths, as a multiple of the work of one look."""
PROBES, SPREAD = 2, 0.3
"""Each walk first learns the paths under so many random discounts, of about this share."""


class RoadLane:
    def __init__(self, market: Market, network: Network) -> None:
        self._market, self._network = market, network
        self._trips = len(network.bases)
        self._budgets = np.zeros(self._trips)
        np.maximum.at(self._budgets, market.trip, market.budgets)
        self._known: Pool | None = None
        rows = np.arange(len(market.trip))
        self._rows = market.grouped(rows, np.zeros(len(rows)), market.trip, self._trips)

    @staticmethod
    def step_seconds(market: Market, network: Network) -> float:
        size = (ASCENT_PATHS * len(network.bases) + 500) * (25 + 0.7 * math.sqrt(market.edges))
        return 1.5e-4 + 3e-8 * len(market.budgets) + 2e-9 * size + network.seconds / LEARNING

    def _pool(self, prices: Floats) -> Pool:
        self._known = self._known or Pool(self._network, prices)
        return self._known

    def slope(self, prices: Floats, blur: float, step: int) -> Slope:
        """A trip spreads over its paths by a softmax. With fixed costs, a move gains or loses."""
        pool, true = self._pool(prices), None
        if step % LEARNING == 0:
            pool.prune(prices, self._budgets, FEW_PATHS + ASCENT_PATHS * self._trips)
            true = pool.learn(prices)
        trip, uses, _, borne = pool.paths
        weights, softness = pool.weights(prices), blur * self._budgets
        costs = pool.least(weights)
        shares = np.exp(np.maximum((costs[trip] - weights) / softness[trip], -40))
        shares /= totals(trip, shares, self._trips)[trip]
        mean = totals(trip, shares * borne, self._trips) if self._network.has_fixed_costs else None

        def gradient(pull: Floats, crowds: Callable[[], Floats]) -> Floats:
            by_path = pull[trip]
            if mean is not None:
                by_path += (crowds() / softness)[trip] * (borne - mean[trip])
            return np.asarray((shares * by_path) @ uses)

        depths = partial(self._market.depths, prices)
        return Slope(true or Journeys(costs, mean), true is not None, gradient, depths)

    def walker(self, prices: Floats, edges: Indices, rng: np.random.Generator) -> Walker:
        market, pool = self._market, self._pool(prices)
        pool.prune(prices, self._budgets, FEW_PATHS + WALK_PATHS * self._trips)
        # The walk can draw a buyer to a path only if the pool has it.
        for _ in range(PROBES):
            probe = prices.copy()
            probe[edges] = np.minimum(prices[edges], np.median(prices) * 3) * rng.lognormal(
                -SPREAD, SPREAD, len(edges)
            )
            pool.learn(market.allowed(probe))
        rows, (_, uses, _, _) = self._rows[1], pool.paths
        concerned = uses[:, edges].nnz / len(edges)
        checked = _CheckedWalk(market, self._network, pool, self._rows, prices, edges, rng)
        step = 1e-6 + 5e-9 * len(edges) + 5e-8 * concerned
        set_up = (1 + PROBES) * checked.look_seconds
        return Walker(checked.walk, rows["worth"], set_up, step)


class _CheckedWalk:
    """Walks a little way under the pool, looks at the true paths, and goes on."""

    def __init__(
        self,
        market: Market,
        network: Network,
        pool: Pool,
        rows: tuple[Indices, Floats],
        prices: Floats,
        edges: Indices,
        rng: np.random.Generator,
    ) -> None:
        self._market, self._network, self._pool, self._rows = market, network, pool, rows
        self._prices, self._edges, self._rng = prices.copy(), edges, rng
        self._lines = np.eye(len(edges))
        self._choices: tuple[Paths, Choices] | None = None

    @property
    def look_seconds(self) -> float:
        return 3e-4 + self._network.seconds + 1e-8 * int(self._pool.paths.uses.nnz)

    def walk(self, start: Floats, steps: int, heat: float, depth: float, most: float) -> Walked:
        market, current, seconds = self._market, start, self.look_seconds
        best, record = start, (level := self._look(start))
        self._lines = np.eye(len(start))
        while steps > 0 and seconds < most + self.look_seconds:
            work = CHECKING * self.look_seconds
            lap = walk(
                self._region(),
                current,
                self._lines,
                steps,
                work,
                heat,
                depth,
                market.on_grid,
                self._rng,
            )
            steps -= lap.steps
            seconds += lap.seconds + self.look_seconds
            if lap.record > record * (1 + 1e-12) and (lap.best != lap.last).any():
                seconds += self.look_seconds
                if (revenue := self._look(lap.best)) > record:
                    best, record = lap.best, revenue
            revenue = self._look(lap.last)
            if revenue >= record:
                best, record = lap.last, revenue
            # A lap that lived off paths missing from the pool is taken back.
            if revenue >= min(level, lap.revenue) - heat:
                current, level = lap.last, revenue
        return Walked(current, best, record, seconds)

    def _look(self, free: Floats) -> float:
        self._prices[self._edges] = free
        return self._market.earned(self._pool.learn(self._prices))

    def _region(self) -> Choices:
        paths, edges = self._pool.paths, self._edges
        if self._choices is None or self._choices[0] is not paths:
            held = self._prices.copy()
            held[edges] = 0
            by_path = paths.uses[:, edges]
            by_edge = by_path.tocsc()
            indices = (
                by_path.indptr.astype(np.int32, copy=False),
                by_path.indices.astype(np.int32, copy=False),
                by_edge.indptr.astype(np.int32, copy=False),
                by_edge.indices.astype(np.int32, copy=False),
            )
            self._choices = (
                paths,
                Choices(
                    self._pool.start,
                    paths.trip,
                    self._pool.weights(held),
                    paths.borne,
                    *indices,
                    *self._rows,
                    self._market.lowest[edges],
                    self._market.highest[edges],
                ),
            )
        return self._choices[1]
