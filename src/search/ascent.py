"""Gradient ascent on a smoothed revenue, which sharpens as it goes."""

import numpy as np

from .effort import Effort
from .market import Market
from .network import Floats, Network, totals

FIRST_BLUR, LAST_BLUR = 0.1, 1e-4


def step_seconds(market: Market) -> float:
    """The work of one step."""
    return 1.5e-4 + 9e-8 * len(market.budgets) + 1e-7 * market.edges


def ascend(market: Market, start: Floats, shift_vertices: bool, effort: Effort) -> Floats:
    """The best real prices on the way up from `start`, which must be positive.

    A row buys with a probability that falls from 1 to 0 as her cost passes her budget. The blur is
    the share of the budget over which it falls. Each price moves in proportion to itself plus its
    start, so it can grow through many orders of magnitude, and can leave zero.

    On a long path, neighbouring edges have nearly the same gradient, and their difference is found
    slowly. `shift_vertices` adds steps that move price from one side of a vertex to the other.
    """
    by_edge, by_vertex = _Adam(market.edges), _Adam(len(market.network.top))
    prices, best, record, steps = start, start, 0.0, 0
    while (spent := effort.spent(steps * step_seconds(market))) < 1:
        steps += 1
        routing = market.routing(prices)
        costs = routing.costs[market.trip]
        shares = costs / market.budgets
        revenue = (market.counts * costs * (shares <= 1)).sum()
        if revenue > record:
            best, record = prices, revenue

        sharpening = (LAST_BLUR / FIRST_BLUR) ** (spent**1.5)
        blur = FIRST_BLUR * sharpening
        buying = 1 / (1 + np.exp(np.clip((shares - 1) / blur, -40, 200)))
        pull = market.counts * buying * (1 - shares * (1 - buying) / blur)
        gradient = routing.loads(totals(market.trip, pull, len(routing.costs)))
        pace = min(0.1 * sharpening**0.7, 3 * blur)
        change = pace * (prices + start) * by_edge.direction(gradient * start)
        if shift_vertices:
            shift = _shift(
                market.network, routing.depths, prices, gradient * start.max(), by_vertex
            )
            change += 0.1 * sharpening**0.5 * shift
        prices = np.clip(prices + change, 0, market.ceiling)
    return best


class _Adam:
    """Kingma and Ba's rule: the mean of recent gradients, over their root mean square."""

    def __init__(self, size: int) -> None:
        self._mean, self._square, self._steps = np.zeros(size), np.zeros(size), 0

    def direction(self, gradient: Floats) -> Floats:
        self._steps += 1
        gradient = np.clip(gradient, -1e100, 1e100)
        self._mean += 0.1 * (gradient - self._mean)
        self._square += max(0.01, 1 / self._steps) * (gradient**2 - self._square)
        return self._mean / (np.sqrt(self._square) + 1e-100)


def _shift(
    network: Network, depths: Floats, prices: Floats, gradient: Floats, adam: _Adam
) -> Floats:
    """The change in prices when each vertex's depth moves by about its cheapest edge's price."""
    tail, head, vertices = network.tail, network.head, len(depths)
    downhill = np.where(depths[head] >= depths[tail], 1.0, -1.0)
    pull = downhill * gradient
    reach = np.full(vertices, np.inf)
    np.minimum.at(reach, head, prices)
    np.minimum.at(reach, tail, prices)
    pulls = totals(head, pull, vertices) - totals(tail, pull, vertices)
    moves = reach * adam.direction(pulls)
    return np.asarray(downhill * (moves[head] - moves[tail]))
