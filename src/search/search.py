"""The search for good prices in floating point: several ascents, then annealing, in lanes."""

import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import count

import numpy as np

from ..model.instance import Prices
from .annealing import Annealed, Cooling, anneal, load_kernel
from .arrays import Floats, Indices
from .ascent import ascend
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
        """Ascend from about the best single price, and from one that nearly every row can pay."""
        market, effort = self.market, effort.part(CLIMBING * effort.seconds)
        lanes, steps = self._lanes, np.clip(10 * market.edges, *ASCENT_STEPS)
        seconds = min(effort.seconds, float(steps) * market.step_seconds)
        per_edge = market.budgets / np.maximum(
            market.payments(market.journeys(np.ones(market.edges)))[1], 1
        )
        worth = market.budgets * market.counts
        low = float(np.quantile(per_edge, 0.05, weights=worth, method="inverted_cdf"))

        def run(lane: Lane, number: int, rng: np.random.Generator) -> Floats:
            level = low if number % 4 in (1, 2) or not self._flat else self._flat
            start = level * rng.lognormal(0, 0.02 if number < 4 else 0.7, market.edges)
            return snapped(
                market, ascend(market, lane, start, number % 2 == 1, effort.part(seconds))
            )

        with ThreadPoolExecutor(self._jobs) as pool:
            for number in range(min(MOST_ROUNDS, 1 + market.edges // 25)):
                if self._finished or effort.spent(self._work + seconds / 2) == 1:
                    break
                for prices in pool.map(
                    run, lanes, count(number * len(lanes)), self._rng.spawn(len(lanes))
                ):
                    self._offer(prices)
                self._work += seconds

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
