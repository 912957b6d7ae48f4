"""Rigid parts of a drawing, and how to fan them out round a vertex.

Points are complex numbers, and the unit is the length of an edge that has all the room it wants.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.complex128]
Reals: TypeAlias = NDArray[np.float64]

CLEARANCE = 0.4
"""How far a part keeps from the boundary of the region that it is given."""


def plane(points: Points) -> Reals:
    return np.stack([points.real, points.imag], axis=-1)


@dataclass(frozen=True)
class Sketch:
    """Edges as polylines. Each is a run of `points` that carry the same number in `edges`."""

    points: Points
    edges: NDArray[np.int64]

    def moved(self, shift: complex, turn: complex = 1) -> "Sketch":
        """Multiplied by `turn`, then shifted."""
        return Sketch(self.points * turn + shift, self.edges)


def stroke(edge: int, points: Points | Sequence[complex]) -> Sketch:
    return Sketch(np.asarray(points, dtype=np.complex128), np.full(len(points), edge))


NOTHING = stroke(0, ())


def join(sketches: Sequence[Sketch]) -> Sketch:
    parts = (NOTHING, *sketches)
    return Sketch(
        np.concatenate([part.points for part in parts]),
        np.concatenate([part.edges for part in parts]),
    )


@dataclass(frozen=True)
class Stem:
    """An edge at the top vertex of a branch, listed from that vertex."""

    edge: int
    points: Points
    slack: int
    """A straight line from the top may replace the points before this one."""
    returns: bool = False
    """Whether it closes a cycle, and so runs towards the top."""


@dataclass(frozen=True)
class Branch:
    """A block and everything below it. Its top vertex is at 0, and it grows to the right."""

    stems: tuple[Stem, ...]
    body: Sketch

    @cached_property
    def points(self) -> Points:
        return np.concatenate([self.body.points, *(stem.points for stem in self.stems)])

    @cached_property
    def half_width(self) -> float:
        return float(np.abs(self.points.imag).max())

    def pushed(self, distance: float) -> Sketch:
        """The branch moved to the right, but for its top. A ring becomes a ring with a point."""
        parts = [self.body.moved(distance)]
        for stem in self.stems:
            points = stem.points + distance
            if distance:
                tangent = 1 + np.abs(np.angle(points[1 : stem.slack + 1])).argmax()
                points = np.append(0, points[tangent:])
            parts.append(stroke(stem.edge, points[::-1] if stem.returns else points))
        return join(parts)

    def within(self, half_angle: float) -> Sketch:
        """The branch pushed just far enough to lie in a wedge, of at most half the plane."""
        sine, cosine = math.sin(half_angle), math.cos(half_angle)
        points = self.points
        margin = CLEARANCE * np.minimum(np.abs(points), 1)
        needed = (margin + np.abs(points.imag) * cosine) / sine - points.real
        return self.pushed(max(0.0, float(needed.max())))


def fan(branches: Sequence[Branch], start: float, end: float) -> Sketch:
    """Branches that share their top, each in a wedge of its own between two angles, in degrees."""
    by_width = sorted(branches, key=lambda branch: branch.half_width)
    widest_in_middle = by_width[::2] + by_width[1::2][::-1]
    weights = [(branch.half_width + 2 * CLEARANCE) ** 0.7 for branch in widest_in_middle]
    angle, total, parts = math.radians(start), sum(weights), []
    for branch, weight in zip(widest_in_middle, weights, strict=True):
        half = math.radians(end - start) * weight / total / 2
        parts.append(branch.within(min(half, math.pi / 2)).moved(0, cmath.rect(1, angle + half)))
        angle += 2 * half
    return join(parts)
