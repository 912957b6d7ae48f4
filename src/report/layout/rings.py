"""A cycle as a circle, large enough to give what hangs from each vertex a sector of its own.

Angles are taken at the centre and counted from the cycle's top vertex, which is the leftmost point.
"""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...reference.blocks import Block
from .sketch import CLEARANCE, NOTHING, Branch, Points, Sketch, Stem, join, stroke

SMALLEST_RADIUS = 0.8
ARC_STEP = math.radians(6)


@dataclass(frozen=True)
class Pin:
    """A place on the cycle whose angle is fixed: the top, or the vertex where the spine leaves."""

    place: int
    angle: float
    walled: bool
    """Whether the whole ring must stay behind the tangent here, because others begin there."""


@dataclass(frozen=True)
class _Room:
    """The angles that a vertex needs before and after it: from a neighbour, and from a wall."""

    before: float
    after: float
    wall_before: float
    wall_after: float


def ring(block: Block, hanging: Mapping[int, Sketch], pins: Sequence[Pin]) -> tuple[Branch, float]:
    """The cycle with its top at 0, and its diameter.

    `hanging[place]` is drawn for a vertex at 0 and lies to the right of it. The first and the last
    pin are the top. Vertices are spaced as evenly as their sectors allow.
    """
    size = len(block.edges)
    radius = max(
        SMALLEST_RADIUS, *((b.place - a.place) / (b.angle - a.angle) for a, b in pairwise(pins))
    )
    while True:
        bare = _room(NOTHING, radius)
        rooms = [
            _room(hanging[place % size], radius) if place % size in hanging else bare
            for place in range(size + 1)
        ]
        if angles := _angles(rooms, pins):
            break
        radius *= 1.05

    def arc(start: float, end: float) -> Points:
        steps = math.ceil(abs(end - start) / ARC_STEP)
        turns: Points = np.exp(1j * np.linspace(start, end, steps + 1))
        return radius * (1 - turns)

    def stem(edge: int, top: float, place: int, room: float) -> Stem:
        """Its slack ends where the next vertex's sector begins, so a push crosses nothing."""
        limit = angles[place] + (room if place in hanging else 0)
        loose = arc(top, limit)
        points = np.append(loose, arc(limit, angles[place])[1:])
        return Stem(edge, points, len(loose) - 1, returns=top > 0)

    stems = (
        stem(block.edges[0], 0, 1, -rooms[1].before),
        stem(block.edges[-1], math.tau, size - 1, rooms[size - 1].after),
    )
    parts = [stroke(block.edges[i], arc(angles[i], angles[i + 1])) for i in range(1, size - 1)]
    for place, sketch in hanging.items():
        outward = -cmath.rect(1, angles[place])
        parts.append(sketch.moved(radius + radius * outward, outward))
    return Branch(stems, join(parts)), 2 * radius


def _room(hanging: Sketch, radius: float) -> _Room:
    seen = np.append(hanging.points, 0) + radius
    angle, distance = np.angle(seen), np.abs(seen)
    margin = CLEARANCE / distance
    wall = np.arccos((radius - CLEARANCE / 2) / distance)
    return _Room(
        float((margin - angle).max()),
        float((margin + angle).max()),
        float((wall - angle).max()),
        float((wall + angle).max()),
    )


def _angles(rooms: Sequence[_Room], pins: Sequence[Pin]) -> list[float] | None:
    """An angle for each place that gives it its room, or None if the circle is too small."""
    angles = [0.0]
    for first, last in pairwise(pins):
        between = rooms[first.place : last.place + 1]
        # Measured without the room that precedes each place, the angles need only be in order.
        packed = np.cumsum([0, *(a.after + b.before for a, b in pairwise(between))])
        low, high = np.full(len(between), first.angle), np.full(len(between), last.angle)
        if first.walled:
            low[1:-1] += [room.wall_before for room in between[1:-1]]
        if last.walled:
            high[1:-1] -= [room.wall_after for room in between[1:-1]]
        high[0], low[-1] = first.angle, last.angle
        low = np.maximum.accumulate(low - packed)
        high = np.minimum.accumulate((high - packed)[::-1])[::-1]
        if (low > high).any():
            return None
        even = np.clip(np.linspace(first.angle, last.angle, len(between)) - packed, low, high)
        ordered = (np.maximum.accumulate(even) + np.minimum.accumulate(even[::-1])[::-1]) / 2
        angles += (ordered + packed)[1:].tolist()
    return angles
