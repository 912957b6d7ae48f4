"""Where the breakpoints go: evenly up to some budget, or graded in a geometric progression."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from itertools import accumulate

from ..params import PARAMS
from ..revenue import PairRevenues
from .breakpoints import Breakpoints

Placement = Callable[[int], Breakpoints]
"""Gives a grid of at most so many breakpoints."""

_WIDEST = 80
"""A graded grid spans at most so many doublings."""


def placement(revenues: PairRevenues) -> Placement:
    """Even breakpoints, short of any outliers, unless the budgets span too many scales."""
    tops = sorted((steps[0][0], revenues.best[pair]) for pair, steps in revenues.curves.items())
    below = list(accumulate(best for _, best in tops))

    def quantile(percent: int) -> int:
        return tops[bisect_left(below, revenues.total * percent // 100)][0]

    if quantile(98) >= PARAMS.graded_ratio * quantile(40):
        return partial(_graded, quantile(2), quantile(99))
    reach = tops[-1][0] if tops[-1][0] < PARAMS.outlier_ratio * quantile(98) else quantile(98)
    # Nothing is lost on a budget at a breakpoint, so the step is a multiple of their divisor.
    divisor = math.gcd(*(b for steps in revenues.curves.values() for b, _ in steps if b <= reach))
    return partial(_even, divisor, reach)


def _even(divisor: int, reach: int, count: int) -> Breakpoints:
    """The last breakpoint but one is at or past `reach`."""
    step = divisor * -(-reach // (divisor * (count - 2)))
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
