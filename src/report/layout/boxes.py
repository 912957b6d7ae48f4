"""A finished drawing, and how its components stand side by side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .bending import ASPECT
from .sketch import Points

COMPONENT_GAP = 1.6


@dataclass(frozen=True)
class NetworkLayout:
    """A drawing in the box from 0 to `size`. Points are complex, and y grows downwards."""

    vertices: tuple[complex, ...]
    edges: tuple[tuple[complex, ...], ...]
    """Each edge as a polyline from its first vertex to its second."""
    rings: tuple[tuple[complex, ...], ...]
    """Each cycle as a polygon, if this is the drawing of a cactus."""
    size: complex
    is_plane: bool = True
    """Whether it was drawn as a cactus, with room beside every line."""


def corner_of(points: Points) -> complex:
    return complex(points.real.min(), points.imag.min())


def size_of(points: Points) -> complex:
    return complex(np.ptp(points.real), np.ptp(points.imag))


def shelve(sizes: Sequence[complex]) -> list[complex]:
    """The top left corner of each box, when they stand in rows by falling height."""
    area = sum((size.real + COMPONENT_GAP) * (size.imag + COMPONENT_GAP) for size in sizes)
    width = max([1.15 * math.sqrt(area * ASPECT), *(size.real for size in sizes)])
    corners = [0j] * len(sizes)
    x = y = bottom = 0.0
    for box in sorted(range(len(sizes)), key=lambda box: -sizes[box].imag):
        if x + sizes[box].real > width:
            x, y = 0.0, bottom + COMPONENT_GAP
        corners[box] = complex(x, y)
        x, bottom = x + sizes[box].real + COMPONENT_GAP, max(bottom, y + sizes[box].imag)
    return corners
