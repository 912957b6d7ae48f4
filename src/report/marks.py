"""How edges look and where labels belong, in the picture and on the page alike."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias

from .facts import Facts

Kind: TypeAlias = Literal["earning", "free", "unsold"]

KINDS: dict[Kind, str] = {
    "earning": "Wider earns more",
    "free": "Free",
    "unsold": "Nobody buys",
}
THINNEST, WIDEST = 2.0, 9.0

# Along a straight line, names go to this side and prices to the other.
_NAME_SIDE = cmath.rect(1, math.radians(-52))


@dataclass(frozen=True)
class EdgeMark:
    kind: Kind
    width: float
    """In pixels. It grows linearly with the edge's revenue."""
    middle: complex
    side: complex
    """The direction from `middle` in which its label is best placed."""


def edge_marks(facts: Facts) -> list[EdgeMark]:
    most = max(facts.edge_revenues, default=0)
    marks = []
    for line, price, revenue in zip(
        facts.layout.edges, facts.evaluation.prices, facts.edge_revenues, strict=True
    ):
        kind: Kind = "earning" if revenue else "unsold" if price else "free"
        width = THINNEST + (WIDEST - THINNEST) * float(revenue / most) if revenue else THINNEST
        middle, heading = _halfway(line)
        # Names go outside a curve. So do the prices of a tight one, which has no room inside.
        bulge = middle - (line[0] + line[-1]) / 2
        towards = bulge if abs(bulge) > 0.1 else -bulge if abs(bulge) > 1e-3 else -_NAME_SIDE
        side = heading * 1j if (towards / heading).imag > 0 else heading * -1j
        marks.append(EdgeMark(kind, width, middle, side))
    return marks


def name_sides(facts: Facts) -> list[complex]:
    """For each vertex, the direction of the widest gap between its edges."""
    instance = facts.tree.instance
    angles: list[list[float]] = [[] for _ in instance.labels]
    for (u, v), line in zip(instance.edges, facts.layout.edges, strict=True):
        angles[u].append(cmath.phase(line[min(3, len(line) - 1)] - line[0]))
        angles[v].append(cmath.phase(line[-min(4, len(line))] - line[-1]))
    return [_widest_gap(sorted(around)) if around else -1j for around in angles]


def hubs(facts: Facts) -> set[int]:
    """The vertices with so many edges that their names may have to cover some."""
    degrees = Counter(vertex for edge in facts.tree.instance.edges for vertex in edge)
    return {vertex for vertex, degree in degrees.items() if degree >= 6}


def _widest_gap(angles: Sequence[float]) -> complex:
    gaps = [
        (b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + math.tau])
    ]
    return max(gaps, key=lambda gap: gap[0] + (gap[1] / _NAME_SIDE).real / 100)[1]


def _halfway(line: Sequence[complex]) -> tuple[complex, complex]:
    """The point half way along a polyline, and its direction there."""
    left = sum(abs(b - a) for a, b in pairwise(line)) / 2
    for a, b in pairwise(line):
        if left <= abs(b - a):
            break
        left -= abs(b - a)
    heading = (b - a) / abs(b - a)
    return a + left * heading, heading
