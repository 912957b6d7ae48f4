"""Where the knots go: evenly up to some budget, or ever further apart."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import accumulate

from ..demand import Demand
from .grid import Grid

Scale = Callable[[int], Grid]
"""Gives a grid of at most so many knots."""

_WIDEST = 80
"""A graded grid spans at most so many doublings."""


def scales(demand: Demand) -> list[Scale]:
    """An even grid over all budgets and, if most are far below the highest, some alternatives."""
    stakes: Counter[int] = Counter()
    for pair, best in demand.best.items():
        stakes[demand.best_price(pair)] += best
    tops = sorted((steps[0][0], demand.best[pair]) for pair, steps in demand.steps.items())
    below = list(accumulate(revenue for _, revenue in tops))

    def quantile(percent: int) -> int:
        return tops[bisect_left(below, demand.total * percent // 100)][0]

    reaches = [tops[-1][0]]
    for budget in map(quantile, (98, 80, 60, 40)):
        if 4 * budget <= reaches[-1]:
            reaches.append(budget)
    graded: list[Scale] = [partial(_graded, quantile(2), quantile(99))] if reaches[1:] else []
    if 100 * quantile(40) < quantile(80):
        return graded
    return [*(partial(_even, demand, stakes, reach) for reach in reaches), *graded]


def _even(demand: Demand, stakes: Counter[int], reach: int, knots: int) -> Grid:
    """The last knot but one is at or past `reach`.

    Nothing is lost on a budget at a knot, so the step is a multiple of the budgets' common divisor,
    and may be a little longer than it must if that brings knots nearer to the best prices.
    """
    budgets = (budget for steps in demand.steps.values() for budget, _ in steps)
    divisor = math.gcd(*(budget for budget in budgets if budget <= reach))
    least = -(-reach // (divisor * (knots - 2)))
    heavy = stakes.most_common(100)

    def loss(step: int) -> Fraction:
        hits = sum(stake * (2 * (price % step) - step) ** 2 for price, stake in heavy)
        return step * (2 * sum(stake for _, stake in heavy) - Fraction(hits, step**2))

    step = min((divisor * n for n in range(least, least + min(least // 3, 8) + 1)), key=loss)
    return Grid(step, tuple(range(-(-reach // step) + 2)))


def _graded(low: int, high: int, knots: int) -> Grid:
    """From well under `low` to past `high`, each knot is about the same multiple of the last."""
    last = high.bit_length() + 1
    first = max(low.bit_length() - 3, last - _WIDEST, 0)
    shift, found = max(first - 4, 0), {0}
    for knot in range(knots - 1):
        doublings, rest = divmod(knot * (last - first), knots - 2)
        found.add(((knots - 2 + rest) << (first - shift + doublings)) // (knots - 2))
    return Grid(1 << shift, tuple(sorted(found)))
