"""The sets P and P′ of lengths, as docs/reference/certificate.md defines them."""

import math
from dataclasses import dataclass
from fractions import Fraction

from ..common.claims import LevelClaims, once_per_level


@dataclass(frozen=True)
class Grid:
    """Zero, and `top` / 2^t for t = 0 … `halvings`."""

    top: Fraction
    halvings: int

    @property
    def least(self) -> Fraction:
        """The least positive value."""
        return self.top / (1 << self.halvings)

    def values(self) -> list[Fraction]:
        return [Fraction(0), *(self.top / (1 << t) for t in range(self.halvings, -1, -1))]

    def __contains__(self, length: Fraction) -> bool:
        return length >= 0 and self.floor(length) == length

    def floor(self, length: Fraction) -> Fraction:
        """The greatest value that is at most `length`, which is not negative."""
        if not length or (t := _ceil_log2(self.top / length)) > self.halvings:
            return Fraction(0)
        return self.top / (1 << t)

    def interval(self, length: Fraction) -> tuple[Fraction, Fraction]:
        """The consecutive values with lower < `length` ≤ upper, or two zeros for a length of 0."""
        floor = self.floor(length)
        if floor == length:
            return self.floor(length / 2), length
        return floor, 2 * floor or self.least


@dataclass(frozen=True)
class Grids:
    """What a level's skeleton buyers determine."""

    richest: Fraction
    """The paper's b_max."""
    anchor: Fraction
    slack: Fraction
    """b_max / (1024 n): what rounding may take from a buyer's cost, beyond half of it."""
    inner: Grid
    """P."""
    outer: Grid
    """P′."""


@once_per_level
def grids_of(level: LevelClaims) -> Grids:
    """Defined on a level that has skeleton buyers."""
    buyers = [level.instance.buyers[row] for row in level.skeleton_buyers]
    richest, count = max((buyer.budget, buyer.count) for buyer in buyers)
    unit = min(count, Fraction(1))
    n, m = sum(buyer.count for buyer in buyers) / unit, len(level.instance.edges)
    return Grids(
        richest,
        richest * unit,
        richest / (1024 * n),
        Grid(m * richest, _ceil_log2(1024 * m**2 * n)),
        Grid(m**2 * richest, _ceil_log2(1024 * m**3 * n)),
    )


def _ceil_log2(number: Fraction) -> int:
    """The least t ≥ 0 with 2^t ≥ `number`, which is positive."""
    return (math.ceil(number) - 1).bit_length()
