"""Place labels so that none covers a line, a vertex or another label. labels.js does it on zoom."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

CELL = 2
FREE, LINE, TAKEN = range(3)
BESIDE = (0, 180, 30, -30, 150, -150)
AROUND = (*BESIDE, 60, -60, 120, -120, 90, -90)


@dataclass(frozen=True)
class Label:
    """A box of `size` pixels that belongs `gap` away from `anchor`, best towards `side`."""

    anchor: complex
    side: complex
    gap: float
    size: complex
    turns: Sequence[int] = AROUND
    """The other sides that it may take, in degrees from `side`."""

    def centres(self) -> Iterator[complex]:
        for gap in (self.gap, self.gap + 4):
            for turn in self.turns:
                way = self.side * cmath.rect(1, math.radians(turn))
                across, down = (max(-1, min(1, 2 * part)) for part in (way.real, way.imag))
                offset = complex(across * self.size.real, down * self.size.imag) / 2
                yield self.anchor + gap * way + offset


class Canvas:
    """Which pixels of a picture are taken."""

    def __init__(self, size: complex) -> None:
        self._taken = np.zeros((int(size.real / CELL), int(size.imag / CELL)), dtype=np.uint8)

    def take(self, centre: complex, size: complex, what: int = TAKEN) -> None:
        self._taken[self._cells(centre, size)] = what

    def take_line(self, line: Sequence[complex], width: float, what: int = LINE) -> None:
        for a, b in pairwise(line):
            steps = math.ceil(abs(b - a) / 4)
            for step in range(steps):
                self.take(a + (b - a) * step / steps, complex(width, width) * 0.7, what)

    def place(self, label: Label, tolerated: int = FREE) -> complex | None:
        """Take the first free spot for `label` and return its centre, or None if there is none."""
        for centre in label.centres():
            columns, rows = cells = self._cells(centre, label.size)
            width, height = self._taken.shape
            inside = (
                0 < columns.start < columns.stop < width and 0 < rows.start < rows.stop < height
            )
            if inside and self._taken[cells].max() <= tolerated:
                self._taken[cells] = TAKEN
                return centre
        return None

    @staticmethod
    def _cells(centre: complex, size: complex) -> tuple[slice, slice]:
        low, high = (centre - size / 2) / CELL, (centre + size / 2) / CELL
        return (
            slice(max(0, int(low.real)), max(0, int(high.real) + 1)),
            slice(max(0, int(low.imag)), max(0, int(high.imag) + 1)),
        )
