"""The search for good prices in floating point: several ascents, then annealing, on two threads."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from .annealing import WHOLE, anneal
from .ascent import ascend, step_seconds
from .effort import Effort
from .market import Market
from .network import Floats
from .rounding import snapped

LANES = 2
"""Fixed, so that the result does not depend on the number of cores."""


def default_seconds(market: Market) -> float:
    """The work that each lane does if there is no time limit."""
    size = market.edges * math.sqrt(len(market.budgets))
    return min(0.1 + size / 500, 3 + math.sqrt(size) / 60)


class Search:
    """Holds the best prices so far. Lanes meet after every round, so no race affects them."""

    def __init__(self, market: Market, start: Floats, goal: float, seed: int) -> None:
        self.market, self.goal = market, goal
        self.prices, self.revenue = start, market.revenue(start)
        self.done = 0.0
        self._flat = float(start.max())
        self._rng = np.random.default_rng([abs(seed), seed < 0])
        self._starts: list[Floats] = []

    @property
    def finished(self) -> bool:
        return self.revenue >= self.goal * (1 - 1e-13)

    def offer(self, prices: Floats) -> float:
        revenue = self.market.revenue(prices)
        if revenue >= self.revenue:
            self.prices, self.revenue = prices, revenue
        return revenue

    def climb(self, effort: Effort) -> None:
        market = self.market
        seconds = min(effort.seconds, 2000 * step_seconds(market))

        def lane(rng: np.random.Generator) -> Floats:
            start = self._flat * np.exp(rng.normal(0, 0.05, market.edges))
            return snapped(market, ascend(market, start, 0.1, effort.part(seconds), rng))

        with ThreadPoolExecutor(LANES) as pool:
            for _ in range(round(effort.seconds / seconds)):
                if self.finished or effort.spent(0) == 1:
                    break
                for prices in pool.map(lane, self._rng.spawn(LANES)):
                    self.offer(prices)

    def anneal(self, effort: Effort) -> None:
        market, work = self.market, 0.0

        def lane(rng: np.random.Generator) -> tuple[Floats, float]:
            heat = 0.05 * (40 if market.edges <= WHOLE else 6) ** rng.random()
            return anneal(market, self.prices, heat, effort, rng)

        with ThreadPoolExecutor(LANES) as pool:
            while not self.finished and (spent := effort.spent(work)) < 1:
                self.done = spent
                before = self.prices
                (one, one_work), (other, other_work) = pool.map(lane, self._rng.spawn(LANES))
                work += max(one_work, other_work) + 2 * step_seconds(market)
                for prices in (one, other, np.where(one != before, one, other)):
                    self.offer(prices)
