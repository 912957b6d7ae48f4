"""Column generation inside the search: gradients and walks under a pool of paths that grows."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...arrays import Floats, Indices, Records, totals
from ...budget import Budget
from ..model import Linearisation, Neighbourhood, PairCosts, RevenueModel, WalkResult
from .oracle import PathColumns, PathOracle
from .pool import PathPool
from .walk import PathRegion, walk


class GeneralWorker:
    """Each worker has a pool of its own."""

    def __init__(self, model: RevenueModel, oracle: PathOracle) -> None:
        self._model, self._oracle, self._pairs = model, oracle, len(model.pairs)
        self._highest_budgets = np.zeros(self._pairs)
        np.maximum.at(self._highest_budgets, model.pair, model.budgets)
        self._pool: PathPool | None = None
        steps = np.arange(len(model.pair))
        self._demand = model.demand_curves(steps, np.zeros(len(steps)), model.pair, self._pairs)

    def _pruned_pool(self, prices: Floats, paths_per_pair: int) -> PathPool:
        self._pool = self._pool or PathPool(self._oracle, prices)
        most = self._model.params.pool_paths + paths_per_pair * self._pairs
        self._pool.prune(prices, self._highest_budgets, most)
        return self._pool

    def linearise(self, prices: Floats, smoothing: float, step: int) -> Linearisation:
        """A pair spreads over its paths by a logit model, so a change of path has a gradient."""
        params, pool, exact = self._model.params, self._pool, None
        if pool is None or step % params.generation_interval == 0:
            pool = self._pruned_pool(prices, params.paths_per_pair[0])
            exact = pool.generate(prices)
        (pair, _, _, fixed), by_edge, pairs = pool.paths, pool.by_edge, self._pairs
        weights, scale = pool.weights(prices), smoothing * self._highest_budgets
        costs = pool.least(weights)
        shares = np.exp(np.maximum((costs[pair] - weights) / scale[pair], -40))
        shares /= totals(pair, shares, pairs)[pair]
        mean_fixed = totals(pair, shares * fixed, pairs) if self._oracle.has_fixed_costs else None

        def gradient(by_cost: Floats, buyers: Callable[[], Floats]) -> Floats:
            by_path = by_cost[pair]
            if mean_fixed is not None:
                by_path += (buyers() / scale)[pair] * (fixed - mean_fixed[pair])
            return np.asarray(by_edge @ (shares * by_path))

        depths = partial(self._model.depths, prices)
        return Linearisation(exact or PairCosts(costs, mean_fixed), bool(exact), gradient, depths)

    def neighbourhood(
        self, prices: Floats, edges: Indices, rng: np.random.Generator
    ) -> Neighbourhood:
        model, params = self._model, self._model.params
        pool, discount = self._pruned_pool(prices, params.paths_per_pair[1]), params.probe_discount
        # The walk can draw a buyer to a path only if the pool has it.
        for _ in range(params.probes):
            probe, capped = prices.copy(), np.minimum(prices[edges], np.median(prices) * 3)
            probe[edges] = capped * rng.lognormal(-discount, discount, len(edges))
            pool.generate(model.allowed(probe))
        checked = _CheckedWalk(model, self._oracle, pool, self._demand, prices, edges, rng)
        step = 1e-6 + 5e-9 * len(edges) + 5e-8 * pool.paths.uses[:, edges].nnz / len(edges)
        set_up = (1 + params.probes) * checked.check_work
        return Neighbourhood(checked.walk, self._demand[1]["worth"], set_up, step)


class _CheckedWalk:
    """Walks a little way under the pool, checks the revenue by generating paths, and goes on."""

    def __init__(
        self,
        model: RevenueModel,
        oracle: PathOracle,
        pool: PathPool,
        demand: tuple[Indices, Records],
        prices: Floats,
        edges: Indices,
        rng: np.random.Generator,
    ) -> None:
        self._model, self._oracle, self._pool, self._demand = model, oracle, pool, demand
        self._prices, self._edges, self._rng = prices.copy(), edges, rng
        self._cached: tuple[PathColumns, PathRegion] | None = None

    @property
    def check_work(self) -> float:
        return 3e-4 + self._oracle.work + 1e-8 * int(self._pool.paths.uses.nnz)

    def walk(
        self, start: Floats, steps: int, temperature: float, depth: float, budget: Budget
    ) -> WalkResult:
        """The work of a step is hard to foretell, so this also ends with that of `budget`."""
        model, current, work, basis = self._model, start, self.check_work, np.eye(len(start))
        best, record = start, (level := self._revenue(start))
        while steps > 0 and not budget.is_spent(work - self.check_work):
            part = budget.with_work(model.params.walk_between_checks * self.check_work)
            moves = steps, temperature, depth, model.on_grid, self._rng
            leg, expected, taken = walk(self._region(), current, basis, *moves, part)
            steps -= taken
            work += leg.work + self.check_work
            if leg.revenue > record * (1 + 1e-12) and (leg.best != leg.last).any():
                work += self.check_work
                if (revenue := self._revenue(leg.best)) > record:
                    best, record = leg.best, revenue
            revenue = self._revenue(leg.last)
            if revenue >= record:
                best, record = leg.last, revenue
            # A gain that came only from paths missing in the pool is taken back.
            if revenue >= min(level, expected) - temperature:
                current, level = leg.last, revenue
        return WalkResult(current, best, record, work)

    def _revenue(self, free: Floats) -> float:
        self._prices[self._edges] = free
        return self._model.earned(self._pool.generate(self._prices))

    def _region(self) -> PathRegion:
        pool, paths, edges = self._pool, self._pool.paths, self._edges
        if self._cached is None or self._cached[0] is not paths:
            held = self._prices.copy()
            held[edges] = 0
            by_path = paths.uses[:, edges]
            by_edge = by_path.tocsc()
            region = PathRegion(
                pool.start,
                paths.pair,
                pool.weights(held),
                paths.fixed,
                by_path.indptr.astype(np.int32, copy=False),
                by_path.indices.astype(np.int32, copy=False),
                by_edge.indptr.astype(np.int32, copy=False),
                by_edge.indices.astype(np.int32, copy=False),
                *self._demand,
                self._model.lowest[edges],
                self._model.highest[edges],
            )
            self._cached = paths, region
        return self._cached[1]
