"""Breakpoints of the piecewise-linear multipliers, and the corners of a constraint's subproblem."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

SHARE_BITS = 30
"""A place between two breakpoints is held to this many binary digits, as the format prescribes."""


@dataclass(frozen=True)
class Corners:
    """Values of x, y and z. Row 3 * k + role stands for one of the three at breakpoint k."""

    whole: NDArray[np.intp]
    """Three rows for each corner with all three at breakpoints."""
    split: NDArray[np.intp]
    """The other corners, whose last length lies between its row's breakpoint and the next."""
    shares: NDArray[np.int64]
    """For each of those: how far between, rounded down and up."""

    def __len__(self) -> int:
        return len(self.whole) + len(self.split)


@dataclass(frozen=True)
class Breakpoints:
    """Breakpoint k is at `multiples[k]` times `step`, in the demand table's units of budget."""

    step: int
    multiples: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.multiples)

    @cached_property
    def is_even(self) -> bool:
        return self.multiples[-1] == len(self) - 1

    @cached_property
    def points(self) -> list[int]:
        return [multiple * self.step for multiple in self.multiples]

    def floor(self, steps: int) -> int:
        """The last breakpoint that is at most so many steps from 0."""
        return bisect_right(self.multiples, steps) - 1

    def locate(self, length: int) -> tuple[int, int, int]:
        """The breakpoint at or before `length`, how far past it that is, and the next gap."""
        points = self.points
        point = bisect_right(points, length) - 1
        if point + 1 == len(points):
            return point, 0, 1
        return point, length - points[point], points[point + 1] - points[point]

    @cached_property
    def sums(self) -> Corners:
        """The corners of z = x + y: wherever two of the three are at breakpoints."""
        if self.is_even:
            return self._on_breakpoints(np.add)
        whole: list[tuple[int, int, int]] = []
        split: list[tuple[int, int, int]] = []
        shares = []
        for (i, a), (j, b) in product(enumerate(self.points), repeat=2):
            point, past, width = self.locate(a + b)
            (split if past else whole).append((3 * i, 3 * j + 1, 3 * point + 2))
            shares += [_share(past, width)] if past else []
            point, past, width = self.locate(max(b - a, 0))
            if past:
                split += (3 * i, 3 * j + 2, 3 * point + 1), (3 * i + 1, 3 * j + 2, 3 * point)
                shares += [_share(past, width)] * 2
        return Corners(
            np.array(whole, np.intp),
            np.array(split, np.intp).reshape(-1, 3),
            np.array(shares, np.int64).reshape(-1, 2),
        )

    @cached_property
    def minima(self) -> Corners:
        """The corners of z = min(x, y)."""
        return self._on_breakpoints(np.minimum)

    def _on_breakpoints(self, operation: np.ufunc) -> Corners:
        x, y = np.divmod(np.arange(len(self) ** 2), len(self))
        z = np.minimum(operation(x, y), len(self) - 1)
        whole = np.column_stack((3 * x, 3 * y + 1, 3 * z + 2))
        return Corners(whole, np.empty((0, 3), np.intp), np.empty((0, 2), np.int64))


def _share(past: int, width: int) -> tuple[int, int]:
    return (past << SHARE_BITS) // width, -((-past << SHARE_BITS) // width)
