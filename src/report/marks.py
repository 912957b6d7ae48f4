"""How edges look and where labels belong, in the picture and on the page alike."""

import cmath
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Literal, TypeAlias

from ..model.numbers import format_number
from .facts import Facts
from .text import label, text_width

Kind: TypeAlias = Literal["earning", "free", "unsold", "road", "charge"]

KINDS: dict[Kind, str] = {
    "earning": "Wider earns more",
    "free": "Free",
    "unsold": "Nobody buys",
    "road": "Free road",
    "charge": "Access charge, in and out",
}
THINNEST, WIDEST = 2.0, 9.0
LANDMARKS = 25
ARROW_AT = 0.66
"""Past the middle, so that the arrows of two opposite edges keep apart."""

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
    arrow: tuple[complex, complex] | None = None
    """For a one-way edge, the place and the direction of its arrowhead."""


def edge_marks(facts: Facts) -> list[EdgeMark]:
    """One for each edge. That of an access charge lies on its station."""
    most = max((facts.edge_revenues[edge] for edge in facts.links), default=0)
    marks = [EdgeMark("charge", THINNEST, line[0], 1j) for line in facts.layout.edges]
    pairs = Counter(frozenset(ends) for ends in facts.instance.edges)
    for edge in facts.links:
        line, terms = facts.layout.edges[edge], facts.instance.terms_of(edge)
        price, revenue = facts.evaluation.prices[edge], facts.edge_revenues[edge]
        kind: Kind = "earning" if revenue else "unsold" if price else "free"
        width = THINNEST + (WIDEST - THINNEST) * float(revenue / most) if revenue else THINNEST
        middle, heading = _along(line, 0.5)
        # Names go outside a curve. So do the prices of a tight one, which has no room inside.
        bulge = middle - (line[0] + line[-1]) / 2
        is_tight = abs(bulge) > 0.1 or pairs[frozenset(facts.instance.edges[edge])] > 1
        towards = -_NAME_SIDE if abs(bulge) <= 1e-3 else bulge if is_tight else -bulge
        side = heading * 1j if (towards / heading).imag > 0 else heading * -1j
        arrow = _along(line, ARROW_AT) if terms.one_way else None
        marks[edge] = EdgeMark("road" if terms.max_price == 0 else kind, width, middle, side, arrow)
    return marks


def legend(marks: Sequence[EdgeMark]) -> dict[str, str]:
    """What each mark that is in use means."""
    used = {mark.kind for mark in marks}
    keys: dict[str, str] = {kind: meaning for kind, meaning in KINDS.items() if kind in used}
    if "road" in used and "free" in used:
        keys["free"] = "Priced at 0"
    return keys | ({"arrow": "One way"} if any(mark.arrow for mark in marks) else {})


def edge_title(facts: Facts, edge: int) -> str:
    """The edge's name, price, revenue and terms, with exact amounts."""
    u, v = (facts.instance.names[end] for end in facts.instance.edges[edge])
    terms = facts.instance.terms_of(edge)
    name = f"{u} {'→' if terms.one_way else '–'} {v}: price"
    if facts.instance.edges[edge][1] in facts.stations:
        name = f"{u}: access charge"
    amounts = {
        name: facts.evaluation.prices[edge],
        "revenue": facts.edge_revenues[edge],
        "fixed cost": terms.fixed_cost or None,
        "lowest price": terms.min_price or None,
        "highest price": terms.max_price,
    }
    return ", ".join(f"{what} {format_number(n)}" for what, n in amounts.items() if n is not None)


def name_sides(facts: Facts) -> list[complex]:
    """For each vertex, the direction of the widest gap between its edges."""
    angles: list[list[float]] = [[] for _ in facts.instance.labels]
    for edge in facts.links:
        (u, v), line = facts.instance.edges[edge], facts.layout.edges[edge]
        angles[u].append(cmath.phase(line[min(3, len(line) - 1)] - line[0]))
        angles[v].append(cmath.phase(line[-min(4, len(line))] - line[-1]))
    return [_widest_gap(sorted(around)) if around else -1j for around in angles]


def name_margin(facts: Facts) -> float:
    """The pixels to leave for names on either side of the drawing."""
    widths = (text_width(label(facts.instance.names[vertex]), 14) for vertex in facts.places)
    most = 110 if facts.layout.is_plane else 140
    return min(max(max(widths, default=0), 30), most) + (36 if facts.charges else 0)


def hubs(facts: Facts) -> set[int]:
    """Vertices whose names may cover edges: off a cactus all, else those of high degree."""
    degrees = Counter(vertex for edge in facts.links for vertex in facts.instance.edges[edge])
    return {v for v, degree in degrees.items() if degree >= 6 or not facts.layout.is_plane}


def landmarks(facts: Facts) -> list[int]:
    """The busiest junctions and ends of lines, whose names help to find the way in a far view."""
    sales: dict[int, list[Fraction]] = {vertex: [] for vertex in facts.places}
    for edge in () if facts.layout.is_plane else facts.links:
        for end in facts.instance.edges[edge]:
            sales[end].append(facts.evaluation.sales[edge])
    busiest = sorted(sales, key=lambda vertex: -sum(sales[vertex]))
    junctions = [vertex for vertex in busiest if len(sales[vertex]) > 2]
    return junctions[:LANDMARKS] + [v for v in busiest if len(sales[v]) == 1][:LANDMARKS]


def _widest_gap(angles: Sequence[float]) -> complex:
    gaps = [
        (b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + math.tau])
    ]
    return max(gaps, key=lambda gap: gap[0] + (gap[1] / _NAME_SIDE).real / 100)[1]


def _along(line: Sequence[complex], share: float) -> tuple[complex, complex]:
    """The point at this share of a polyline's length, and its direction there."""
    left = share * sum(abs(b - a) for a, b in pairwise(line))
    for a, b in pairwise(line):
        if left <= abs(b - a):
            break
        left -= abs(b - a)
    heading = (b - a) / abs(b - a)
    return a + left * heading, heading
