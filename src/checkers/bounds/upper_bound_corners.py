"""The most that a relation can collect. It does so where two of its three lengths are at knots."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import product

from ...model.bound import Relation

_BITS = 30
"""A place between knots is rounded to so many binary digits, whichever way raises the charge.

With `MAX_CHARGE`, that keeps 64-bit integers from overflowing.
"""
_AT_ONCE = 2**18


def collected(relations: Sequence[Relation], knots: Sequence[int]) -> int:
    """The largest total of each relation's three charges, in units, summed over the relations."""
    if not relations:
        return 0
    import numpy as np

    total, size = 0, len(knots)
    for is_least in False, True:
        group = [r for r in relations if (r.kind in ("cycle", "either", "separator")) == is_least]
        first, second, third, down, up = np.array(list(_corners(knots, is_least))).T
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


def _corners(knots: Sequence[int], is_least: bool) -> Iterator[tuple[int, int, int, int, int]]:
    """Three places in the tables of x, y and z laid end to end, and a share past the third."""
    x, y, z = 0, len(knots), 2 * len(knots)
    for (i, a), (j, b) in product(enumerate(knots), repeat=2):
        yield x + i, y + j, *_place(z, knots, min(a, b) if is_least else a + b)
        # Here z is at b and one part at a. If the other is at a knot too, that is yielded above.
        if not is_least and a < b and (rest := _place(x, knots, b - a))[2]:
            yield y + i, z + j, *rest
            yield x + i, z + j, *_place(y, knots, b - a)


def _place(table: int, knots: Sequence[int], length: int) -> tuple[int, int, int]:
    """The entry at or before `length`, and the share of the way to the next, down and up."""
    after = bisect_right(knots, length)
    if after == len(knots):
        return table + after - 1, 0, 0
    share, rest = divmod((length - knots[after - 1]) << _BITS, knots[after] - knots[after - 1])
    return table + after - 1, share, share + bool(rest)
