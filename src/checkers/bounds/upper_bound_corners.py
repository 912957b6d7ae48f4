"""A constraint's subproblem, whose maximum has two of the three lengths at breakpoints."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import product

from ...model.bound import Relation

_BITS = 30
"""A place between breakpoints is rounded to so many bits, whichever way raises the multiplier.

With `MAX_MULTIPLIER`, that keeps 64-bit integers from overflowing.
"""
_AT_ONCE = 2**18


def constraint_maxima(relations: Sequence[Relation], grid: Sequence[int]) -> int:
    """The largest total of each constraint's three multipliers, in units, summed."""
    if not relations:
        return 0
    import numpy as np

    total, size = 0, len(grid)
    for is_least in False, True:
        group = [r for r in relations if (r.kind in ("cycle", "either", "separator")) == is_least]
        first, second, third, down, up = np.array(list(_corners(grid, is_least))).T
        between = up.nonzero()[0]
        batch = _AT_ONCE // len(first)
        for start in range(0, len(group), batch):
            some = group[start : start + batch]
            tables = np.array([(*r.x, *r.y, *r.z) for r in some], np.int64)
            detours = [r.kind == "detour" for r in some]
            tables[detours, 2 * size :] = np.maximum.accumulate(tables[detours, 2 * size :], axis=1)
            totals = tables[:, first] + tables[:, second] + tables[:, third]
            rise = tables[:, third[between] + 1] - tables[:, third[between]]
            totals[:, between] -= -np.maximum(rise * down[between], rise * up[between]) >> _BITS
            total += sum(totals.max(axis=1).tolist())
    return total


def _corners(grid: Sequence[int], is_least: bool) -> Iterator[tuple[int, int, int, int, int]]:
    """Three places in the tables of x, y and z laid end to end, and a share past the third."""
    x, y, z = 0, len(grid), 2 * len(grid)
    for (i, a), (j, b) in product(enumerate(grid), repeat=2):
        yield x + i, y + j, *_place(z, grid, min(a, b) if is_least else a + b)
        # Here z is at b and one part at a. If the other is at a breakpoint, see above.
        if not is_least and a < b and (rest := _place(x, grid, b - a))[2]:
            yield y + i, z + j, *rest
            yield x + i, z + j, *_place(y, grid, b - a)


def _place(table: int, grid: Sequence[int], length: int) -> tuple[int, int, int]:
    """The entry at or before `length`, and the share of the way to the next, down and up."""
    after = bisect_right(grid, length)
    if after == len(grid):
        return table + after - 1, 0, 0
    share, rest = divmod((length - grid[after - 1]) << _BITS, grid[after] - grid[after - 1])
    return table + after - 1, share, share + bool(rest)
