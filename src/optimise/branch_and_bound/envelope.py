"""The concave envelope of an origin-destination pair's revenue, as a function of its cost."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from ..demand import DemandStep
from .simplex import Concave

FINE = 100
"""Heights and slopes are this many times the revenue, so that slopes can be whole."""


def envelope(
    steps: Sequence[DemandStep], least: int, most: int, fixed: int, offset: int
) -> Concave:
    """For costs from `least` to `most`, of which `fixed` is not paid. It is shifted by `offset`.

    Slopes are rounded so as to raise the curve away from its peak. Where no budget lies inside
    the range there is nothing to round, and the curve is the revenue.
    """
    sales = {most: 0}
    for budget, sold, _ in steps:
        if budget >= least:
            sales[min(budget, most)] = sold
    sales[least] = max(sales.values())
    hull: list[tuple[int, int]] = []
    for x in sorted(sales):
        y = sales[x] * (x - fixed) * FINE
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((x, y))

    ends = {}
    for (x0, y0), (x1, y1) in pairwise(hull):
        slope = abs(y1 - y0) // (x1 - x0)
        ends[slope if y1 > y0 else -slope] = x1
    breakpoints = [least, *ends.values()]
    rises = [slope * (x1 - x0) for slope, (x0, x1) in zip(ends, pairwise(breakpoints), strict=True)]
    start = max(y for _, y in hull) - sum(rise for rise in rises if rise > 0)
    heights = accumulate(rises, initial=start)
    return Concave(tuple(x - offset for x in breakpoints), tuple(ends), tuple(heights))
