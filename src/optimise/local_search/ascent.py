"""Gradient ascent on a smoothed revenue, which sharpens as it goes."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from .arrays import Floats, totals
from .effort import Effort
from .market import Lane, Market

LAST_BLUR = 1e-4


@dataclass(frozen=True)
class Ascent:
    shift_vertices: bool
    """Adds steps that move price from one side of a vertex to the other. On a long path,
    neighbouring edges have nearly the same gradient, and their difference is found slowly."""
    blur: float = 0.1
    """At first. A row buys with a probability that falls from 1 to 0 as her cost passes her budget.
    The blur is the share of the budget over which it falls."""
    hesitation: float = 1.0
    """The blur of her choice between paths, as a multiple of that. A cactus has none."""


def ascend(market: Market, lane: Lane, start: Floats, ascent: Ascent, effort: Effort) -> Floats:
    """The best real prices on the way up from `start`, which must be positive.

    Each price moves in proportion to itself plus its start, so it can grow through many orders of
    magnitude, and can leave zero.
    """
    by_edge, by_vertex = _Adam(), _Adam()
    prices = best = np.clip(start, market.lowest, market.in_units(market.limits.highest))
    record, steps = 0.0, 0
    while (spent := effort.spent(steps * market.step_seconds)) < 1:
        sharpening = (LAST_BLUR / ascent.blur) ** (spent**1.5)
        blur = ascent.blur * sharpening
        slope = lane.slope(prices, ascent.hesitation * blur, steps)
        steps += 1
        costs, paid = market.payments(slope.journeys)
        shares = costs / market.reach
        if slope.is_true and (revenue := (market.counts * paid * (shares <= 1)).sum()) > record:
            best, record = prices, revenue

        buying = 1 / (1 + np.exp(np.clip((shares - 1) / blur, -40, 200)))
        crowds = market.counts * buying
        stake = shares if paid is costs else paid / market.reach
        pull, trips = crowds * (1 - stake * (1 - buying) / blur), len(slope.journeys.costs)
        gradient = slope.gradient(
            totals(market.trip, pull, trips), partial(totals, market.trip, crowds, trips)
        )
        pace = min(0.1 * sharpening**0.7, 3 * blur)
        change = pace * (prices + start) * by_edge.direction(gradient * start)
        if ascent.shift_vertices:
            shift = _shift(market, slope.depths(), prices, gradient * start.max(), by_vertex)
            change += 0.1 * sharpening**0.5 * shift
        prices = market.allowed(prices + change)
    return best


class _Adam:
    """Kingma and Ba's rule: the mean of recent gradients, over their root mean square."""

    def __init__(self) -> None:
        self._mean, self._square, self._steps = np.zeros(1), np.zeros(1), 0

    def direction(self, gradient: Floats) -> Floats:
        self._steps += 1
        gradient = np.clip(gradient, -1e100, 1e100)
        self._mean = self._mean + 0.1 * (gradient - self._mean)
        self._square = self._square + max(0.01, 1 / self._steps) * (gradient**2 - self._square)
        return self._mean / (np.sqrt(self._square) + 1e-100)


def _shift(market: Market, depths: Floats, prices: Floats, gradient: Floats, adam: _Adam) -> Floats:
    """The change in prices when each vertex's depth moves by about its cheapest edge's price."""
    tail, head, vertices = market.tail, market.head, len(depths)
    downhill = np.where(depths[head] >= depths[tail], 1.0, -1.0)
    pull = downhill * gradient
    reach = np.full(vertices, market.ceiling)
    np.minimum.at(reach, head, prices)
    np.minimum.at(reach, tail, prices)
    pulls = totals(head, pull, vertices) - totals(tail, pull, vertices)
    moves = reach * adam.direction(pulls)
    return np.asarray(downhill * (moves[head] - moves[tail]))
