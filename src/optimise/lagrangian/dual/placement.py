"""Where the breakpoints go: evenly up to some budget, or graded in a geometric progression."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import accumulate

from ..revenue import PairRevenues
from .breakpoints import Breakpoints

Placement = Callable[[int], Breakpoints]
"""Gives a grid of at most so many breakpoints."""

_WIDEST = 80
"""A graded grid spans at most so many doublings."""


def placements(revenues: PairRevenues) -> list[Placement]:
    """An even grid over all budgets and, if most are far below the highest, some alternatives."""
    stakes: Counter[int] = Counter()
    for pair, best in revenues.best.items():
        stakes[revenues.best_distance(pair)] += best
    tops = sorted((steps[0][0], revenues.best[pair]) for pair, steps in revenues.curves.items())
    below = list(accumulate(best for _, best in tops))

    def quantile(percent: int) -> int:
        return tops[bisect_left(below, revenues.total * percent // 100)][0]

    reaches = [tops[-1][0]]
    for budget in map(quantile, (98, 80, 60, 40)):
        if 4 * budget <= reaches[-1]:
            reaches.append(budget)
    graded: list[Placement] = [partial(_graded, quantile(2), quantile(99))] if reaches[1:] else []
    if 100 * quantile(40) < quantile(80):
        return graded
    return [*(partial(_even, revenues, stakes, reach) for reach in reaches), *graded]


def _even(revenues: PairRevenues, stakes: Counter[int], reach: int, count: int) -> Breakpoints:
    """The last breakpoint but one is at or past `reach`.

    Nothing is lost on a budget at a breakpoint, so the step is a multiple of the budgets' common
    divisor. It may be a little longer than it must be, if that suits the pairs' best distances.
    """
    budgets = (budget for steps in revenues.curves.values() for budget, _ in steps)
    divisor = math.gcd(*(budget for budget in budgets if budget <= reach))
    least = -(-reach // (divisor * (count - 2)))
    heavy = stakes.most_common(100)

    def loss(step: int) -> Fraction:
        hits = sum(stake * (2 * (price % step) - step) ** 2 for price, stake in heavy)
        return step * (2 * sum(stake for _, stake in heavy) - Fraction(hits, step**2))

    step = min((divisor * n for n in range(least, least + min(least // 3, 8) + 1)), key=loss)
    return Breakpoints(step, tuple(range(-(-reach // step) + 2)))


def _graded(low: int, high: int, count: int) -> Breakpoints:
    """From well under `low` to past `high`, each is about the same multiple of the last."""
    last = high.bit_length() + 1
    first = max(low.bit_length() - 3, last - _WIDEST, 0)
    shift, found = max(first - 4, 0), {0}
    for point in range(count - 1):
        doublings, rest = divmod(point * (last - first), count - 2)
        found.add(((count - 2 + rest) << (first - shift + doublings)) // (count - 2))
    return Breakpoints(1 << shift, tuple(sorted(found)))
