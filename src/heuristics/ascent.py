"""Gradient ascent on a smoothed revenue, which sharpens as it goes."""

import numpy as np

from .effort import Effort
from .market import Market
from .network import Floats

FINAL_BLUR = 1e-4


def step_seconds(market: Market) -> float:
    """The work of one step."""
    return 1e-4 + 6e-8 * len(market.budgets) + 1e-7 * market.edges


def ascend(
    market: Market, start: Floats, blur: float, effort: Effort, rng: np.random.Generator
) -> Floats:
    """The best real prices on the way up from `start`, which must be positive.

    A row buys with a probability that falls from 1 to 0 as her cost passes her budget, over a
    share `blur` of the budget at first. The steps are Adam's, on the logarithms of the prices, so
    prices stay positive and every order of magnitude is treated alike.
    """
    logs = np.log(start)
    lowest, highest = np.log(market.budgets.min() / market.edges) - 12, np.log(market.ceiling)
    momentum, variance = np.zeros(market.edges), np.zeros(market.edges)
    best, record, steps = start, 0.0, 0
    while (spent := effort.spent(steps * step_seconds(market))) < 1:
        steps += 1
        sharpening = (FINAL_BLUR / blur) ** spent
        prices = np.exp(logs)
        routing = market.routing(prices)
        costs = routing.costs[market.trip]
        shares = costs / market.budgets
        revenue = (market.counts * costs * (shares <= 1)).sum()
        if revenue > record:
            best, record = prices, revenue

        width = blur * sharpening
        buying = 1 / (1 + np.exp(np.clip((shares - 1) / width, -40, 200)))
        pull = market.counts * buying * (1 - shares * (1 - buying) / width)
        gradient = prices * routing.loads(np.bincount(market.trip, pull))
        momentum += 0.1 * (gradient - momentum)
        variance += max(0.01, 1 / steps) * (gradient**2 - variance)
        logs += 0.1 * sharpening**0.7 * momentum / (np.sqrt(variance) + 1e-150)
        np.clip(logs, lowest, highest, out=logs)
    return best
