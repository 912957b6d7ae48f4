"""The names and the prices in the picture."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from fractions import Fraction

from .facts import Facts
from .labels import BESIDE, FREE, LINE, TAKEN, Canvas, Label
from .marks import WIDEST, EdgeMark, hubs
from .svg import COLOURS, INK, MUTED, Viewport, arrow_size, plate, text
from .text import brief, has_cents, label, rounded, text_width

TRIES, MANY_LABELS = 8, 1000
"""More labels than these get one try."""


@dataclass(frozen=True)
class Caption:
    """A text that needs a place."""

    spots: Sequence[tuple[Label, int]]
    """Where it may stand, the best first, and what it may cover there."""
    words: str
    colour: str = INK
    bold: bool = False
    charge: str = ""
    second_line: str = ""

    def written(self, canvas: Canvas) -> str:
        """Its markup, or nothing if it finds no room."""
        for spot, tolerated in self.spots:
            if centre := canvas.place(spot, tolerated):
                at = centre + (-2j if self.second_line else 5j)
                return (
                    (plate(centre, spot.size) if tolerated else "")
                    + text(self.words, at, 14, self.colour, bold=self.bold, charge=self.charge)
                    + (self.second_line and text(self.second_line, centre + 12j, 12, MUTED))
                )
        return ""


def lettering(
    facts: Facts,
    marks: Sequence[EdgeMark],
    sides: Sequence[complex],
    view: Viewport,
    with_revenue: bool,
) -> list[str]:
    """The labels that find room, one string each. Names go first, then the richest edges."""
    canvas, dot = Canvas(view.size), 6.5 * view.weight
    for line, mark in zip(facts.layout.edges, marks, strict=True):
        what = TAKEN if mark.width > WIDEST / 2 and not facts.layout.is_plane else LINE
        canvas.take_line([view.at(point) for point in line], mark.width * view.weight, what)
    for point in facts.layout.vertices:
        canvas.take(view.at(point), complex(dot, dot) * 1.6)
    for mark in marks:
        if mark.arrow:
            canvas.take(view.at(mark.arrow[0]), (1.5 + 1.5j) * arrow_size(mark, view))

    gaps, prices = dict.fromkeys(facts.places, dot + 4), dict(enumerate(facts.evaluation.prices))
    captions = [
        *name_captions(facts, sides, view, gaps, prices),
        *_prices(facts, marks, view, with_revenue),
    ]
    return written(canvas, captions, retry=not facts.layout.is_plane)


def written(canvas: Canvas, captions: Sequence[Caption], *, retry: bool) -> list[str]:
    """The markup of those that find room. With `retry`, the others go first in the next try."""
    best: list[str] = []
    for _ in range(TRIES if retry and len(captions) <= MANY_LABELS else 1):
        sheet = deepcopy(canvas)
        tried = [(caption.written(sheet), caption) for caption in captions]
        best = max(best, [markup for markup, _ in tried if markup], key=len)
        if not 0.9 * len(captions) < len(best) < len(captions):
            break
        captions = [caption for _, caption in sorted(tried, key=lambda pair: bool(pair[0]))]
    return best


def name_captions(
    facts: Facts,
    sides: Sequence[complex],
    view: Viewport,
    gaps: Mapping[int, float],
    prices: Mapping[int, Fraction],
) -> Iterator[Caption]:
    """Each vertex of `gaps` is named so many pixels away, with its access charge in `prices`."""
    crowded, cents = hubs(facts), has_cents(prices.values())
    for vertex, gap in gaps.items():
        name, edge = label(facts.instance.names[vertex]), facts.charges.get(vertex, -1)
        charge = f" {rounded(prices[edge], cents)}" if edge in prices else ""
        size = complex(text_width(name + charge, 14) + 2, 15)
        spot = Label(view.at(facts.layout.vertices[vertex]), sides[vertex], gap, size)
        yield Caption([(spot, FREE), (spot, LINE)][: 1 + (vertex in crowded)], name, charge=charge)


def _prices(
    facts: Facts, marks: Sequence[EdgeMark], view: Viewport, with_revenue: bool
) -> Iterator[Caption]:
    cents = has_cents(facts.evaluation.prices)
    tolled = (edge for edge in facts.links if marks[edge].kind != "road")
    for edge in sorted(tolled, key=lambda edge: -marks[edge].width):
        mark, price = marks[edge], rounded(facts.evaluation.prices[edge], cents)
        is_shown = with_revenue and mark.kind == "earning"
        revenue = brief(facts.edge_revenues[edge]) if is_shown else ""
        width = max(text_width(price, 14), text_width(revenue, 12)) + 2
        size, gap = complex(width, 29 if revenue else 15), mark.width * view.weight / 2 + 5
        beside = Label(view.at(mark.middle), mark.side, gap, size, BESIDE)
        spots, line = [(beside, FREE)], facts.layout.edges[edge]
        if not (revenue or facts.layout.is_plane) and view.scale * abs(line[-1] - line[0]) > 40:
            spots.append((replace(beside, side=0, turns=(0,)), LINE))
        colour = MUTED if mark.kind == "free" else COLOURS[mark.kind]
        yield Caption(spots, price, colour, bold=True, second_line=revenue)
