"""Column generation inside the search: gradients and walks under a pool of paths that grows."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.random import Generator

from ...arrays import Floats, Indices, totals
from ...budget import Budget
from ..model import Linearisation, Neighbourhood, PairCosts, Stage, WalkResult
from ..pivoting import plan_walk
from .model import GeneralModel
from .pool import PathPool
from .walk import WORK_UNIT, PathRegion, take_walk


class GeneralWorker:
    """Each worker has a pool of its own."""

    def __init__(self, model: GeneralModel) -> None:
        self._model, self._pairs = model, len(model.pairs)
        self._highest_budgets = np.zeros(self._pairs)
        np.maximum.at(self._highest_budgets, model.pair, model.budgets)
        self._pool: PathPool | None = None
        steps = np.arange(len(model.pair))
        self._demand = model.demand_curves(steps, np.zeros(len(steps)), model.pair, self._pairs)

    def _pruned_pool(self, prices: Floats, paths_per_pair: int) -> PathPool:
        self._pool = self._pool or PathPool(self._model, prices)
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
        has_fixed_costs = self._model.router.has_fixed_costs
        weights, scale = pool.weights(prices), smoothing * self._highest_budgets
        costs = pool.least(weights)
        shares = np.exp(np.maximum((costs[pair] - weights) / scale[pair], -40))
        shares /= totals(pair, shares, pairs)[pair]
        mean_fixed = totals(pair, shares * fixed, pairs) if has_fixed_costs else None

        def gradient(by_cost: Floats, buyers: Callable[[], Floats]) -> Floats:
            by_path = by_cost[pair]
            if mean_fixed is not None:
                by_path += (buyers() / scale)[pair] * (fixed - mean_fixed[pair])
            return np.asarray(by_edge @ (shares * by_path))

        return Linearisation(exact or PairCosts(costs, mean_fixed), bool(exact), gradient)

    def neighbourhood(self, prices: Floats, edges: Indices, rng: Generator) -> Neighbourhood:
        """Its walk goes a little way under the pool, generates paths to check that, and goes on."""
        model, params, prices = self._model, self._model.params, prices.copy()
        pool, discount = self._pruned_pool(prices, params.paths_per_pair[1]), params.probe_discount
        # The walk can draw a buyer to a path only if the pool has it.
        for _ in range(params.probes):
            probe, capped = prices.copy(), np.minimum(prices[edges], np.median(prices) * 3)
            probe[edges] = capped * rng.lognormal(-discount, discount, len(edges))
            pool.generate(model.allowed(probe))
        check_work = 3e-4 + model.evaluation_work + 1e-8 * int(pool.paths.uses.nnz)
        leg_units = params.walk_between_checks * check_work / WORK_UNIT
        # The pool only grows here, so its size tells whether it has changed.
        region = lru_cache(1)(lambda size: self._region(pool, prices, edges))

        def checked(free: Floats) -> float:
            prices[edges] = free
            return model.earned(pool.generate(prices))

        def onwards(start: Floats, stage: Stage, budget: Budget) -> WalkResult:
            current, steps, work, basis = start, stage.steps, check_work, np.eye(len(start))
            best, record = start, (level := checked(start))
            while steps > 0 and not budget.is_spent(work - check_work):
                leg = stage._replace(steps=min(steps, math.ceil(leg_units / 1e3)))
                walk, paths = plan_walk(current, basis, leg, model.on_grid, rng), pool.start[-1]
                last, peak, taken, done = take_walk(budget, region(paths), walk, leg_units)
                steps, work = steps - taken, work + 1e-4 + WORK_UNIT * done + check_work
                if peak > record * (1 + 1e-12) and (walk.best != walk.prices).any():
                    work += check_work
                    if (revenue := checked(walk.best)) > record:
                        best, record = walk.best, revenue
                if (revenue := checked(walk.prices)) >= record:
                    best, record = walk.prices, revenue
                # A gain that came only from paths missing in the pool is taken back.
                if revenue >= min(level, last) - stage.temperature:
                    current, level = walk.prices, revenue
            return WalkResult(current, best, record, work)

        step = 1e-6 + 5e-9 * len(edges) + 5e-8 * pool.paths.uses[:, edges].nnz / len(edges)
        set_up = (1 + params.probes) * check_work
        return Neighbourhood(onwards, self._demand[1]["worth"], set_up, step)

    def _region(self, pool: PathPool, prices: Floats, edges: Indices) -> PathRegion:
        held, by_path = prices.copy(), pool.paths.uses[:, edges]
        held[edges], by_edge = 0, by_path.tocsc()
        sparse = by_path.indptr, by_path.indices, by_edge.indptr, by_edge.indices
        paths = pool.start, pool.paths.pair, pool.weights(held), pool.paths.fixed
        limits = self._model.lowest[edges], self._model.highest[edges]
        indices = (each.astype(np.int32, copy=False) for each in sparse)
        return PathRegion._make((*paths, *indices, *self._demand, *limits))
