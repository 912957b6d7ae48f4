"""Iterated local search (Lourenço, Martin and Stützle, 2003), then large-neighbourhood annealing.

Workers run in synchronous rounds and meet after each, so no race can affect the result.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import count

import numpy as np
from numpy.random import Generator

from ...model.instance import Prices
from ...model.limits import Limits
from ...model.numbers import to_integers
from ..arrays import Floats, Indices
from ..budget import Budget
from ..router import Router
from .annealing import Annealed, Cooling, anneal
from .ascent import Ascent, ascend
from .cactus.model import CactusModel
from .model import RevenueModel, Worker, least_payment
from .rounding import snapped

_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
_GIL_BOUND = 2e-3
"""Steps with less work than this are mostly Python, and gain nothing from threads."""


def model_of(router: Router, limits: Limits, budget: Budget) -> RevenueModel | None:
    """None if the prices make no difference, since nobody can pay or none is free to change.

    Long runs of searches, now and in the model, raise `OutOfTime` once `budget` has expired.
    """
    demand, enough = router.demand, least_payment(router, limits)
    pairs = list(demand.curves)
    fixed_costs: list[int | None] = [0] * len(pairs)
    if router.has_fixed_costs or demand.directed:
        weights, _ = to_integers(router.fixed_costs, demand.budget_scale)
        fixed_costs = router.distances(weights, pairs, budget)
    least_fixed = {
        pair: fixed
        for pair, fixed in zip(pairs, fixed_costs, strict=True)
        if fixed is not None and demand.curves[pair][0].budget - fixed >= enough
    }
    if not least_fixed or limits.lowest == limits.highest:
        return None
    if router.cactus and not router.has_fixed_costs:
        return CactusModel(router, router.cactus, limits, least_fixed)
    from .general.model import GeneralModel  # These load Numba.
    from .general.worker import GeneralWorker

    model = GeneralModel(router, limits, least_fixed, budget)
    model.worker = partial(GeneralWorker, model)
    return model


class LocalSearch:
    """Holds the best prices so far. Each phase yields after every round."""

    def __init__(
        self, model: RevenueModel, uniform: Prices, bound: Fraction, seed: int, jobs: int
    ) -> None:
        self.model, self._params, self._jobs = model, model.params, jobs
        self._workers = [model.worker() for _ in range(max(jobs, model.params.workers))]
        self.bound = bound
        """A revenue that cannot be beaten. The search ends on reaching it."""
        self.prices = model.in_units(uniform)
        self.revenue = model.revenue(self.prices)
        self._uniform_price = float(np.median(self.prices))
        self._work = 0.0
        self._rng = np.random.default_rng([abs(seed), int(seed < 0)])

    def ascend(self, budget: Budget, given: Prices | None = None) -> Iterator[None]:
        """Ascents from any `given` prices, from fresh ones, and then from the best, perturbed."""
        model, params, workers = self.model, self._params, self._workers
        budget = budget.part(params.ascent_share * budget.size)
        steps = float(np.clip(10 * model.edges, *params.ascent_steps))
        work = min(budget.size / (4 if params.patience else 1), steps * model.ascent_step_work)
        _, hops = model.payments(model.pair_costs(np.ones(model.edges)))
        per_edge, worth = model.budgets / np.maximum(hops, 1), model.budgets * model.counts
        low = np.quantile(per_edge, params.low_quantile, weights=worth, method="inverted_cdf")
        level = self._uniform_price or low

        def ascent(start: Floats, smoothing: float, multiple: float, rng: Generator) -> Ascent:
            if model.router.has_fixed_costs:
                multiple = _log_uniform(params.fixed_cost_path_smoothing, rng.random()) / smoothing
            return Ascent(start, smoothing, multiple)

        def fresh(number: int, rng: Generator) -> Ascent:
            noise = rng.lognormal(0, params.start_noise[number >= 4], model.edges)
            smoothing = params.first_smoothings[number % len(params.first_smoothings)]
            start = (low if number % 4 in (1, 2) else level) * noise
            return ascent(start, smoothing, params.path_smoothing[0], rng)

        def near(prices: Floats, _: int, rng: Generator) -> Ascent:
            start = prices + params.start_noise[0] * level
            smoothing = _log_uniform(params.restart_smoothing, rng.random() ** 2)
            return ascent(start, smoothing, rng.uniform(*params.path_smoothing), rng)

        def perturbed(number: int, rng: Generator) -> Ascent:
            cap = np.quantile(self.prices, rng.uniform(*params.restart_cap))
            return near(np.minimum(self.prices, cap), number, rng)

        def gains(plan: Callable[[int, Generator], Ascent], work: float) -> bool:
            def run(worker: Worker, ascent: Ascent) -> Floats:
                return snapped(model, ascend(model, worker, ascent, budget.part(work)), budget)

            rngs, before = self._rng.spawn(len(workers)), self.revenue
            for prices in pool.map(run, workers, [plan(next(numbers), rng) for rng in rngs]):
                self._offer(prices)
            self._work += work
            return self.revenue > before * (1 + params.least_gain)

        numbers, failures = count(), 0
        is_gil_bound = params.patience and model.ascent_step_work < _GIL_BOUND
        with ThreadPoolExecutor(1 if is_gil_bound else self._jobs) as pool:
            if given is not None:
                self._offer(start := model.allowed(model.in_units(given)))
                gains(partial(near, start), work / 2)
                numbers = count()
            for done in range(min(params.fresh_rounds, 1 + model.edges // params.edges_per_round)):
                ahead = budget.used(self._work + work / 2)
                if self._is_optimal or ahead >= (params.fresh_share if done else 1):
                    break
                gains(fresh, work)
                yield
            while failures < params.patience and not self._is_optimal:
                if budget.is_spent(self._work + work / 4):
                    break
                failures = 0 if gains(perturbed, work / 2) else failures + 1
                yield

    def anneal(self, budget: Budget) -> Iterator[None]:
        """Anneal regions of the best prices, one for each worker, with what is left of `budget`."""
        model, workers, rounds = self.model, self._workers, count()

        def run(worker: Worker, cooling: Cooling) -> Annealed:
            return anneal(model, worker, self.prices, cooling, budget)

        with ThreadPoolExecutor(self._jobs) as pool:
            while not self._is_optimal and not budget.is_spent(self._work):
                regions, cooling = self._plan(next(rounds), budget.size)
                coolings = map(cooling, regions, self._rng.spawn(len(workers)))
                done = list(pool.map(run, workers, coolings))
                self._work += max(each.work for each in done) + 2 * model.evaluation_work
                self._merge(*sorted(done, key=lambda annealed: -annealed.gain))
                yield

    def _plan(self, number: int, work: float) -> tuple[list[Indices], partial[Cooling]]:
        """Regions and a cooling for one round. They vary, as no one choice suits every instance."""
        model, params, rng, workers = self.model, self._params, self._rng, len(self._workers)
        edges, size = model.edges, params.region_edges
        (cool, warm), few = params.temperature, params.sweeps[0]
        is_wide = model.ceiling > params.wide_budgets * model.budgets.min()
        if edges <= params.whole_edges and rng.random() < size / edges:
            hottest = min(2, 0.2 + 50 / edges)  # A small network can recover from more.
            temperature = _log_uniform((cool, hottest), rng.random())
            sweeps = round(_log_uniform(params.sweeps, rng.random()))
            restarts = 0
            if rng.random() < (0.7 if is_wide else min(0.4, 15 / edges)):
                temperature, restarts = warm, math.ceil(sweeps / (20 + 2 * edges))
            cooling = partial(Cooling, temperature, sweeps, work / 5, restarts)
            return [np.arange(edges)] * workers, cooling
        temperature, restarts = rng.uniform(cool, warm), int(is_wide and rng.random() < 0.2)
        cooling = partial(Cooling, temperature, few, params.region_work, restarts)
        # Scattered edges move price over long distances, but concern nearly every buyer.
        if rng.random() < min(0.25, size / edges):
            return [rng.choice(edges, size, replace=False) for _ in range(workers)], cooling
        starts = (int((number * _GOLDEN_RATIO + n) / workers * edges) for n in range(workers))
        return [model.nearby(start % edges, size) for start in starts], cooling

    def _merge(self, best: Annealed, *others: Annealed) -> None:
        """Take the best worker's changes, and those of each other one if they go together."""
        start, merged, revenue = self.prices, best.prices, self.revenue + best.gain
        for other in others:
            self._offer(both := np.where(merged != start, merged, other.prices))
            if self.revenue > revenue * (1 + 1e-12):
                merged, revenue = both, self.revenue
        if merged is best.prices:
            self._offer(merged)

    def _offer(self, prices: Floats) -> None:
        revenue = self.model.revenue(prices)
        if revenue >= self.revenue * (1 - 1e-14):
            self.prices, self.revenue = prices, revenue

    @property
    def _is_optimal(self) -> bool:
        return self.revenue * (1 + 1e-14) >= self.bound / self.model.worth


def _log_uniform(ends: tuple[float, float], share: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** share)
