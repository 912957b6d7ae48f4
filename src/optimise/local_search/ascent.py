"""Graduated optimisation: projected gradient ascent on a smoothed revenue that sharpens as it goes.

"Buys if the cost is within her budget" becomes a logistic function, as in a logit model of demand.
The steps follow Adam (Kingma and Ba, 2015).
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, totals
from ..budget import Budget
from .model import RevenueModel, Worker


class Ascent(NamedTuple):
    start: Floats
    """Positive prices."""
    smoothing: float
    """At first: the share of her budget over which a buyer's chance of buying falls from 1 to 0."""
    path_smoothing: float
    """That of her choice among paths, as a multiple of `smoothing`. A cactus has none."""


def ascend(model: RevenueModel, worker: Worker, ascent: Ascent, budget: Budget) -> Floats:
    """The best real prices on the way up, which takes the whole of `budget`.

    Each price moves in proportion to itself plus its start, so it can grow through many orders of
    magnitude, and can leave zero.
    """
    params, start = model.params, ascent.start
    by_pair = partial(totals, model.pair, size=len(model.pairs))
    mean = square = np.zeros(1)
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
        gradient = linear.gradient(by_pair(by_cost), partial(by_pair, buyers))
        gradient = np.minimum(np.maximum(gradient * start, -1e100), 1e100)
        mean = mean + 0.1 * (gradient - mean)
        square = square + max(0.01, 1 / steps) * (gradient**2 - square)
        step_size = min(params.step_size * sharpening**0.7, 3 * smoothing)
        change = step_size * (prices + start) * (mean / (np.sqrt(square) + 1e-100))
        prices = model.allowed(prices + change)
    return best
