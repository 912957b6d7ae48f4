"""Graduated optimisation: projected gradient ascent on a smoothed revenue that sharpens as it goes.

"Buys if the cost is within her budget" becomes a logistic function, as in a logit model of demand.
The steps follow Adam (Kingma and Ba, 2015).
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, totals
from ..budget import Budget
from .model import RevenueModel, Worker


@dataclass(frozen=True)
class Ascent:
    start: Floats
    """Positive prices."""
    shifts_vertices: bool
    """Adds steps that move price from one side of a vertex to the other. On a long path,
    neighbouring edges have nearly the same gradient, and their difference is found slowly."""
    smoothing: float
    """At first: the share of her budget over which a buyer's chance of buying falls from 1 to 0."""
    path_smoothing: float
    """That of her choice among paths, as a multiple of `smoothing`. A cactus has none."""


def ascend(model: RevenueModel, worker: Worker, ascent: Ascent, budget: Budget) -> Floats:
    """The best real prices on the way up, which takes the whole of `budget`.

    Each price moves in proportion to itself plus its start, so it can grow through many orders of
    magnitude, and can leave zero.
    """
    params, start, pairs = model.params, ascent.start, len(model.pairs)
    by_edge, by_vertex = _Adam(), _Adam()
    prices = best = np.clip(start, model.lowest, model.max_prices)
    record, steps = 0.0, 0
    while (used := budget.used(steps * model.ascent_step_work)) < 1:
        sharpening = (params.last_smoothing / ascent.smoothing) ** (used**1.5)
        smoothing = ascent.smoothing * sharpening
        linear = worker.linearise(prices, ascent.path_smoothing * smoothing, steps)
        steps += 1
        costs, paid = model.payments(linear.costs)
        shares = costs / model.binding_budgets
        if linear.is_exact and (revenue := (model.counts * paid * (shares <= 1)).sum()) > record:
            best, record = prices, revenue

        buying = 1 / (1 + np.exp(np.minimum((shares - 1) / smoothing, 200)))
        buyers = model.counts * buying
        paid_shares = shares if paid is costs else paid / model.binding_budgets
        by_cost = buyers * (1 - paid_shares * (1 - buying) / smoothing)
        gradient = linear.gradient(
            totals(model.pair, by_cost, pairs), partial(totals, model.pair, buyers, pairs)
        )
        step_size = min(params.step_size * sharpening**0.7, 3 * smoothing)
        change = step_size * (prices + start) * by_edge.direction(gradient * start)
        if ascent.shifts_vertices:
            shift = _shift(model, linear.depths(), prices, gradient * start.max(), by_vertex)
            change += params.step_size * sharpening**0.5 * shift
        prices = model.allowed(prices + change)
    return best


class _Adam:
    """The mean of recent gradients, over their root mean square."""

    def __init__(self) -> None:
        self._mean, self._square, self._steps = np.zeros(1), np.zeros(1), 0

    def direction(self, gradient: Floats) -> Floats:
        self._steps += 1
        gradient = np.minimum(np.maximum(gradient, -1e100), 1e100)
        self._mean = self._mean + 0.1 * (gradient - self._mean)
        self._square = self._square + max(0.01, 1 / self._steps) * (gradient**2 - self._square)
        return self._mean / (np.sqrt(self._square) + 1e-100)


def _shift(
    model: RevenueModel, depths: Floats, prices: Floats, gradient: Floats, adam: _Adam
) -> Floats:
    """The change in prices when each vertex's depth moves by about its cheapest edge's price."""
    tail, head, vertices = model.tail, model.head, len(depths)
    outwards = np.where(depths[head] >= depths[tail], 1.0, -1.0)
    signed = outwards * gradient
    cheapest = np.full(vertices, model.ceiling)
    np.minimum.at(cheapest, head, prices)
    np.minimum.at(cheapest, tail, prices)
    by_depth = totals(head, signed, vertices) - totals(tail, signed, vertices)
    moves = cheapest * adam.direction(by_depth)
    return np.asarray(outwards * (moves[head] - moves[tail]))
