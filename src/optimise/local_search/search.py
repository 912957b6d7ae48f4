"""The search for good prices in floating point: several ascents, then annealing, in lanes."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import count

import numpy as np

from ...model.instance import Prices
from .annealing import Annealed, Cooling, anneal, load_kernel
from .arrays import Floats, Indices
from .ascent import Ascent, ascend
from .effort import Effort
from .market import Lane, Market
from .rounding import snapped

LANES = 2
"""Unless more jobs are asked for. So the result does not depend on the number of cores."""
ASCENT_STEPS = 300, 2000
"""The fewest steps, for a small network, and the most."""
MOST_ROUNDS = 8
"""Of ascents. A small network gets fewer, since the walk serves it better."""
CLIMBING = 0.35
"""The ascents get at most this share of the effort."""
RUGGED_CLIMBING, RUGGED_STEPS, RUGGED_BLURS = 0.8, (300, 600), (0.3, 0.1, 0.5)
"""A rugged market does better with more and shorter ascents, most of which start more blurred."""
SHORT_STEP = 2e-3
PATIENCE = 5
"""Ascents from the best prices end after so many rounds in a row without a gain."""
REGION = 100
WHOLE = 600
"""A network of up to so many edges is sometimes annealed in one piece, and a small one always."""
WIDE = 1e4
"""Where budgets differ by this factor, it pays to start afresh from low prices."""
_GOLDEN = (math.sqrt(5) - 1) / 2


class Search:
    """Holds the best prices so far. The lanes meet after every round, so no race affects them."""

    def __init__(
        self, market: Market, single_price: Prices, bound: Fraction, seed: int, jobs: int = LANES
    ) -> None:
        self.market = market
        self._jobs, self._lanes = jobs, [market.lane() for _ in range(max(jobs, LANES))]
        self.bound = bound
        """A revenue that cannot be beaten. The search ends on reaching it."""
        flat = market.in_units(single_price)
        self.prices, self.revenue = flat, market.revenue(flat)
        self._work = 0.0
        self._flat = float(np.median(flat))
        self._rng = np.random.default_rng([abs(seed), int(seed < 0)])

    def climb(self, effort: Effort) -> None:
        """Ascend from about the best single price, and from one that nearly every row can pay.

        A rugged market then gets more ascents from the best prices, for as long as they gain.
        """
        market, lanes, rugged = self.market, self._lanes, self.market.is_rugged
        effort = effort.part((RUGGED_CLIMBING if rugged else CLIMBING) * effort.seconds)
        steps = np.clip(10 * market.edges, *(RUGGED_STEPS if rugged else ASCENT_STEPS))
        seconds = min(effort.seconds / (4 if rugged else 1), float(steps) * market.step_seconds)
        _, paid = market.payments(market.journeys(np.ones(market.edges)))
        per_edge, worth = market.budgets / np.maximum(paid, 1), market.budgets * market.counts
        low = float(np.quantile(per_edge, 0.05, weights=worth, method="inverted_cdf"))

        def afresh(lane: Lane, number: int, rng: np.random.Generator) -> Floats:
            level = low if number % 4 in (1, 2) or not self._flat else self._flat
            start = level * rng.lognormal(0, 0.02 if number < 4 else 0.7, market.edges)
            ascent = Ascent(number % 2 == 1, *([RUGGED_BLURS[number % 3], 2] if rugged else []))
            return snapped(market, ascend(market, lane, start, ascent, effort.part(seconds)))

        def again(best: Floats, lane: Lane, number: int, rng: np.random.Generator) -> Floats:
            # An edge that is so dear that nobody takes it has no gradient, so the dearest fall.
            most = np.quantile(best, rng.uniform(0.35, 0.95))
            start = np.minimum(best, most) + 0.02 * (self._flat or low)
            ascent = Ascent(rng.random() < 0.5, 0.02 * 10 ** rng.random() ** 2, rng.uniform(2, 6))
            return snapped(market, ascend(market, lane, start, ascent, effort.part(seconds / 2)))

        def gains(run: Callable[[Lane, int, np.random.Generator], Floats], number: int) -> bool:
            before, rngs = self.revenue, self._rng.spawn(len(lanes))
            for prices in pool.map(run, lanes, count(number * len(lanes)), rngs):
                self._offer(prices)
            return self.revenue > before * (1 + 1e-4)

        # Short steps only fight over the interpreter's lock, with each other and with the bound.
        threads = 1 if rugged and market.step_seconds < SHORT_STEP else self._jobs
        with ThreadPoolExecutor(threads) as pool:
            for number in range(min(MOST_ROUNDS, 1 + market.edges // (10 if rugged else 25))):
                ahead = effort.spent(self._work + seconds / 2)
                if self._finished or ahead >= (0.35 if rugged and number else 1):
                    break
                gains(afresh, number)
                self._work += seconds
            failures = 0
            while rugged and failures < PATIENCE and not self._finished:
                if effort.spent(self._work + seconds / 4) == 1:
                    break
                failures = 0 if gains(partial(again, self.prices), 0) else failures + 1
                self._work += seconds / 2

    def anneal(self, effort: Effort) -> None:
        """Anneal regions of the best prices, a region a lane, with what is left of `effort`."""
        market, lanes, rounds = self.market, self._lanes, count()
        if not self._finished and effort.spent(0) < 1:
            load_kernel(market, effort)

        def run(cooling: Cooling, lane: Lane, edges: Indices, rng: np.random.Generator) -> Annealed:
            return anneal(market, lane, self.prices, edges, cooling, effort, rng)

        with ThreadPoolExecutor(self._jobs) as pool:
            while not self._finished and effort.spent(self._work) < 1:
                regions, cooling = self._plan(next(rounds), effort.seconds)
                done = list(
                    pool.map(partial(run, cooling), lanes, regions, self._rng.spawn(len(lanes)))
                )
                self._work += max(each.seconds for each in done) + 2 * market.revenue_seconds
                self._merge(*sorted(done, key=lambda annealed: -annealed.gain))

    def _plan(self, number: int, seconds: float) -> tuple[list[Indices], Cooling]:
        """Regions and a cooling for one round. They vary, as no one choice suits every market."""
        market, rng, edges, lanes = self.market, self._rng, self.market.edges, len(self._lanes)
        wide = market.ceiling > WIDE * market.budgets.min()
        if edges <= WHOLE and rng.random() < REGION / edges:
            hottest = min(2, 0.2 + 50 / edges)
            heat, sweeps = 0.1 * (hottest / 0.1) ** rng.random(), round(100 * 15 ** rng.random())
            cooling = Cooling(heat, sweeps, seconds / 5)
            if rng.random() < (0.7 if wide else min(0.4, 15 / edges)):
                cooling = Cooling(0.3, sweeps, seconds / 5, math.ceil(sweeps / (20 + 2 * edges)))
            return [np.arange(edges)] * lanes, cooling
        cooling = Cooling(rng.uniform(0.1, 0.3), 100, 0.25, int(wide and rng.random() < 0.2))
        # Scattered edges move price over long distances, but concern nearly every buyer.
        if rng.random() < min(0.25, 100 / edges):
            return [rng.choice(edges, REGION, replace=False) for _ in range(lanes)], cooling
        starts = (int((number * _GOLDEN + lane) / lanes * edges) for lane in range(lanes))
        return [market.nearby(start % edges, REGION) for start in starts], cooling

    def _merge(self, best: Annealed, *others: Annealed) -> None:
        """Take the best lane's changes, and those of each other lane if they go together."""
        start, merged, revenue = self.prices, best.prices, self.revenue + best.gain
        for other in others:
            self._offer(both := np.where(merged != start, merged, other.prices))
            if self.revenue > revenue * (1 + 1e-12):
                merged, revenue = both, self.revenue
        if merged is best.prices:
            self._offer(merged)

    def _offer(self, prices: Floats) -> None:
        revenue = self.market.revenue(prices)
        if revenue >= self.revenue * (1 - 1e-14):
            self.prices, self.revenue = prices, revenue

    @property
    def _finished(self) -> bool:
        return self.revenue * (1 + 1e-14) >= self.bound / self.market.worth
