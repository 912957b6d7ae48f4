"""Breakpoints of the piecewise-linear multipliers, and the corners of a constraint's subproblem."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

SHARE_BITS = 30
"""A place between two breakpoints is held to this many binary digits, as the format prescribes."""


class Corners(NamedTuple):
    """Values of x, y and z. Row 3 * k + role stands for one of the three at breakpoint k."""

    whole: NDArray[np.intp]
    """Three rows for each corner with all three at breakpoints."""
    split: NDArray[np.intp]
    """The other corners, whose last length lies between its row's breakpoint and the next."""
    shares: NDArray[np.int64]
    past: NDArray[np.float32]
    """For each of those, how far between: in `SHARE_BITS` rounded down and up, and as a float."""


class Batch(NamedTuple):
    """The constraints from `first` up to `end`, which have one form."""

    first: int
    end: int
    corners: Corners
    is_inequality: bool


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

    def corners(self, is_minimum: bool) -> Corners:
        """Those of z = min(x, y), or else of z = x + y: wherever two lengths are at breakpoints."""
        whole: list[tuple[int, int, int]] = []
        split: list[tuple[int, int, int]] = []
        places = []
        for (i, a), (j, b) in product(enumerate(self.points), repeat=2):
            point, past, width = self.locate(min(a, b) if is_minimum else a + b)
            (split if past else whole).append((3 * i, 3 * j + 1, 3 * point + 2))
            places += [(past, width)] if past else []
            point, past, width = self.locate(max(b - a, 0))
            if past and not is_minimum:
                split += (3 * i, 3 * j + 2, 3 * point + 1), (3 * i + 1, 3 * j + 2, 3 * point)
                places += [(past, width)] * 2
        rounded = [((n << SHARE_BITS) // d, -((-n << SHARE_BITS) // d)) for n, d in places]
        shares = np.array(rounded, np.int64).reshape(-1, 2)
        rows = np.array(whole, np.intp), np.array(split, np.intp).reshape(-1, 3)
        return Corners(*rows, shares, (shares[:, 0] / 2**SHARE_BITS).astype(np.float32))
