"""Knots, and the corners at which three charges can reach their largest total."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

SHARE_BITS = 30
"""A place between two knots is held to this many binary digits, as the format prescribes."""


@dataclass(frozen=True)
class Corners:
    """Values of x, y and z. Row 3 * knot + role stands for one of the three at that knot."""

    whole: NDArray[np.intp]
    """Three rows for each corner with all three at knots."""
    split: NDArray[np.intp]
    """The other corners, whose last length lies between its row's knot and the next."""
    shares: NDArray[np.int64]
    """For each of those: how far between, rounded down and up."""

    def __len__(self) -> int:
        return len(self.whole) + len(self.split)


@dataclass(frozen=True)
class Grid:
    """Knot k is the length `knots[k]` times `step`, in the demand's whole units of budget."""

    step: int
    knots: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.knots)

    @cached_property
    def is_even(self) -> bool:
        return self.knots[-1] == len(self) - 1

    @cached_property
    def points(self) -> list[int]:
        return [knot * self.step for knot in self.knots]

    def floor(self, steps: int) -> int:
        """The last knot that is at most so many steps from 0."""
        return bisect_right(self.knots, steps) - 1

    def locate(self, length: int) -> tuple[int, int, int]:
        """The knot at or before `length`, how far past it that is, and how far the next knot is."""
        points = self.points
        knot = bisect_right(points, length) - 1
        if knot + 1 == len(points):
            return knot, 0, 1
        return knot, length - points[knot], points[knot + 1] - points[knot]

    @cached_property
    def sums(self) -> Corners:
        """The corners of z = x + y: wherever two of the three are at knots."""
        if self.is_even:
            return self._on_knots(np.add)
        whole: list[tuple[int, int, int]] = []
        split: list[tuple[int, int, int]] = []
        shares = []
        for (i, a), (j, b) in product(enumerate(self.points), repeat=2):
            knot, past, width = self.locate(a + b)
            (split if past else whole).append((3 * i, 3 * j + 1, 3 * knot + 2))
            shares += [_share(past, width)] if past else []
            knot, past, width = self.locate(max(b - a, 0))
            if past:
                split += (3 * i, 3 * j + 2, 3 * knot + 1), (3 * i + 1, 3 * j + 2, 3 * knot)
                shares += [_share(past, width)] * 2
        return Corners(
            np.array(whole, np.intp),
            np.array(split, np.intp).reshape(-1, 3),
            np.array(shares, np.int64).reshape(-1, 2),
        )

    @cached_property
    def minima(self) -> Corners:
        """The corners of z = min(x, y)."""
        return self._on_knots(np.minimum)

    def _on_knots(self, law: np.ufunc) -> Corners:
        x, y = np.divmod(np.arange(len(self) ** 2), len(self))
        z = np.minimum(law(x, y), len(self) - 1)
        whole = np.column_stack((3 * x, 3 * y + 1, 3 * z + 2))
        return Corners(whole, np.empty((0, 3), np.intp), np.empty((0, 2), np.int64))


def _share(past: int, width: int) -> tuple[int, int]:
    return (past << SHARE_BITS) // width, -((-past << SHARE_BITS) // width)
