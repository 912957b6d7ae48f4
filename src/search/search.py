"""The search for good prices in floating point: several ascents, then annealing, on two threads."""

import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import count

import numpy as np

from ..model.instance import Prices
from .annealing import Annealed, Cooling, anneal, load_kernel
from .ascent import ascend, step_seconds
from .effort import Effort
from .market import Market
from .network import Floats, Indices
from .rounding import snapped

LANES = 2
"""Fixed, so that the result does not depend on the number of cores."""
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


def default_seconds(market: Market) -> float:
    """The work that each lane does if there is no time limit."""
    size = market.edges * math.sqrt(len(market.budgets))
    return min(0.05 + size / 300, 2 + size**0.45 / 38)


class Search:
    """Holds the best prices so far. The lanes meet after every round, so no race affects them."""

    def __init__(self, market: Market, single_price: Prices, bound: Fraction, seed: int) -> None:
        self.market = market
        self.bound = bound
        """A revenue that cannot be beaten. The search ends on reaching it."""
        flat = market.in_units(single_price)
        self.prices, self.revenue = flat, market.revenue(flat)
        self._work = 0.0
        self._flat = float(flat.max())
        self._rng = np.random.default_rng([abs(seed), int(seed < 0)])

    def climb(self, effort: Effort) -> None:
        """Ascend from about the best single price, and from one that nearly every row can pay."""
        market, effort = self.market, effort.part(CLIMBING * effort.seconds)
        steps = np.clip(10 * market.edges, *ASCENT_STEPS)
        seconds = min(effort.seconds, float(steps) * step_seconds(market))
        per_edge = market.budgets / market.costs(np.ones(market.edges))
        worth = market.budgets * market.counts
        low = float(np.quantile(per_edge, 0.05, weights=worth, method="inverted_cdf"))

        def lane(number: int, rng: np.random.Generator) -> Floats:
            level = low if number % 4 in (1, 2) or not self._flat else self._flat
            start = level * rng.lognormal(0, 0.02 if number < 4 else 0.7, market.edges)
            return snapped(market, ascend(market, start, number % 2 == 1, effort.part(seconds)))

        with ThreadPoolExecutor(LANES) as pool:
            for number in range(min(MOST_ROUNDS, 1 + market.edges // 25)):
                if self._finished or effort.spent(self._work + seconds / 2) == 1:
                    break
                for prices in pool.map(lane, count(number * LANES), self._rng.spawn(LANES)):
                    self._offer(prices)
                self._work += seconds

    def anneal(self, effort: Effort) -> None:
        """Anneal regions of the best prices, a region a lane, with what is left of `effort`."""
        market, rounds = self.market, count()
        if not self._finished and effort.spent(0) < 1:
            load_kernel(market, effort)

        def lane(cooling: Cooling, edges: Indices, rng: np.random.Generator) -> Annealed:
            return anneal(market, self.prices, edges, cooling, effort, rng)

        with ThreadPoolExecutor(LANES) as pool:
            while not self._finished and effort.spent(self._work) < 1:
                regions, cooling = self._plan(next(rounds), effort.seconds)
                one, other = pool.map(partial(lane, cooling), regions, self._rng.spawn(LANES))
                self._work += max(one.seconds, other.seconds) + step_seconds(market) / 2
                self._merge(*sorted((one, other), key=lambda annealed: -annealed.gain))

    def _plan(self, number: int, seconds: float) -> tuple[list[Indices], Cooling]:
        """Regions and a cooling for one round. They vary, as no one choice suits every market."""
        market, rng, edges = self.market, self._rng, self.market.edges
        wide = market.ceiling > WIDE * market.budgets.min()
        if edges <= WHOLE and rng.random() < REGION / edges:
            hottest = min(2, 0.2 + 50 / edges)
            heat, sweeps = 0.1 * (hottest / 0.1) ** rng.random(), round(100 * 15 ** rng.random())
            cooling = Cooling(heat, sweeps, seconds / 5)
            if rng.random() < (0.7 if wide else min(0.4, 15 / edges)):
                cooling = Cooling(0.3, sweeps, seconds / 5, math.ceil(sweeps / (20 + 2 * edges)))
            return [np.arange(edges)] * LANES, cooling
        cooling = Cooling(rng.uniform(0.1, 0.3), 100, 0.25, int(wide and rng.random() < 0.2))
        # Scattered edges move price over long distances, but concern nearly every buyer.
        if rng.random() < min(0.25, 100 / edges):
            return [rng.choice(edges, REGION, replace=False) for _ in range(LANES)], cooling
        starts = (int((number * _GOLDEN + lane) / LANES * edges) for lane in range(LANES))
        return [np.arange(start, start + REGION) % edges for start in starts], cooling

    def _merge(self, better: Annealed, worse: Annealed) -> None:
        """Take both lanes' changes if they go together, and else the better lane's."""
        alone = self.revenue + better.gain
        self._offer(np.where(better.prices != self.prices, better.prices, worse.prices))
        if self.revenue <= alone * (1 + 1e-12):
            self._offer(better.prices)

    def _offer(self, prices: Floats) -> None:
        revenue = self.market.revenue(prices)
        if revenue >= self.revenue * (1 - 1e-14):
            self.prices, self.revenue = prices, revenue

    @property
    def _finished(self) -> bool:
        return self.revenue * (1 + 1e-14) >= self.bound / self.market.worth
