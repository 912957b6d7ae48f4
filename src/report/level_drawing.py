"""One level drawn on the network, as SVG elements."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from .facts import Facts
from .labels import BESIDE, FREE, LINE, Canvas, Label
from .lettering import Caption, name_captions, written
from .level_marks import PALETTE, LevelMarks, group_colours
from .marks import EdgeMark, name_sides
from .svg import COLOURS, INK, MUTED, Viewport, text
from .text import brief, text_width

SKELETON, REPRESENTATIVE = COLOURS["earning"], COLOURS["unsold"]
BAND = 19
"""The width in pixels of a fragment's colour."""
FEW_MARKS = 40

STROKES = {
    "rest": ((MUTED, 1.5),),
    "white": ((INK, 5.5), ("#fff", 3.5)),
    "black": ((INK, 5.5),),
    "skeleton": ((SKELETON, 5.5),),
}
"""The colour and the width of each line that makes up an edge, the lowest first."""


def level_network(
    facts: Facts, level: LevelMarks, marks: Sequence[EdgeMark], view: Viewport
) -> Iterator[str]:
    """The bands, then the edges, then the vertices."""

    def path(edges: Iterable[int]) -> str:
        lines = (view.points(facts.layout.edges[edge]) for edge in edges)
        return "".join(f"M{line}" for line in lines)

    weight, groups = view.weight, level.parts or level.fragments
    gates = set(facts.instance.access_edges)
    yield '<g fill="none" stroke-linejoin="round">'
    for group, colour in zip(groups, group_colours(facts.instance, groups), strict=True):
        paint = f'stroke="{PALETTE[colour]}" stroke-opacity=".38" stroke-linecap="round"'
        yield f'<path class="band" d="{path(group)}" {paint} stroke-width="{BAND * weight:.1f}"/>'
        if discs := path(gates.intersection(group)):
            yield f'<path d="{discs}" {paint} stroke-width="{28 * weight:.1f}"/>'
    solved = {"white": level.white, "black": level.black, "skeleton": level.skeleton}
    rest = sorted(set(facts.links).difference(*solved.values()))
    for kind, edges in ({"rest": rest} | solved).items():
        if edges:
            yield edge_lines(kind, path(edges), max(weight, 0.6) if kind == "skeleton" else weight)
    yield "</g>"

    def at(vertex: int) -> complex:
        return view.at(facts.layout.vertices[vertex])

    border = {facts.stations.get(vertex, vertex) for vertex in level.border}
    # A few marks can stay large enough to find, however short the edges are.
    bold = max(weight, 0.55) if len(border) + len(level.representatives) <= FEW_MARKS else weight
    for vertex in level.roots:
        yield root_mark(
            at(vertex), max(weight, 0.6) * (1.25 if vertex in level.representatives else 1)
        )
    yield from (_plain_mark(at(vertex), weight) for vertex in facts.places if vertex not in border)
    for vertex in level.representatives:
        yield representative_mark(at(vertex), bold) + _plain_mark(at(vertex), bold)
    yield from (border_mark(at(vertex), bold) for vertex in sorted(border))
    if shows_options(view):
        yield from (option_mark(view.at(marks[e].middle), n) for e, n in level.options.items())


def shows_options(view: Viewport) -> bool:
    """Whether an edge is long enough to carry a number."""
    return view.scale >= 28


def level_labels(
    facts: Facts, level: LevelMarks, marks: Sequence[EdgeMark], view: Viewport, with_names: bool
) -> tuple[list[str], int]:
    """The labels that find room, and how many do not. Without `with_names`, roots keep theirs."""
    canvas, weight = Canvas(view.size), view.weight
    for line in facts.layout.edges:
        canvas.take_line([view.at(point) for point in line], 11 * weight)
    ringed = {*level.roots, *level.representatives}
    for vertex, point in enumerate(facts.layout.vertices):
        canvas.take(view.at(point), (1 + 1j) * (20 if vertex in ringed else 12) * weight)
    for edge in level.options:
        canvas.take(view.at(marks[edge].middle), 16 + 16j)

    named = facts.places if with_names else [v for v in level.roots if v not in facts.stations]
    gaps = {vertex: (16 if vertex in ringed else 9) * weight + 2 for vertex in named}
    names = name_captions(facts, name_sides(facts), view, gaps, level.prices)
    captions = [
        *_price_captions(facts, level, marks, view),
        *(replace(name, colour=MUTED) for name in names),
    ]
    labels = written(canvas, captions, retry=True)
    return labels, len(captions) - len(labels)


def _price_captions(
    facts: Facts, level: LevelMarks, marks: Sequence[EdgeMark], view: Viewport
) -> Iterator[Caption]:
    """An edge without a number is free."""
    skeleton = set(level.skeleton)
    for edge, price in level.prices.items():
        if price and marks[edge].kind != "charge":
            words, gap = brief(price), BAND * view.weight / 2 + 2
            size = complex(text_width(words, 14) + 2, 15)
            spot = Label(view.at(marks[edge].middle), marks[edge].side, gap, size, BESIDE)
            colour = SKELETON if edge in skeleton else INK
            yield Caption([(spot, FREE), (spot, LINE)], words, colour, bold=True)


def edge_lines(kind: str, path: str, weight: float = 1) -> str:
    lines = (
        f'<path d="{path}" stroke="{colour}" stroke-width="{width * weight:.1f}"/>'
        for colour, width in STROKES[kind]
    )
    return f'<g class="{kind}">{"".join(lines)}</g>'


def border_mark(at: complex, weight: float = 1) -> str:
    side = 11 * weight
    return (
        f'<rect class="border" x="{at.real - side / 2:.1f}" y="{at.imag - side / 2:.1f}" '
        f'width="{side:.1f}" height="{side:.1f}" fill="{INK}" stroke="#fff" '
        f'stroke-width="{1.2 * weight:.1f}"/>'
    )


def representative_mark(at: complex, weight: float = 1) -> str:
    return _circle("representative", at, 10.5 * weight, "#fff", REPRESENTATIVE, 2.4 * weight)


def root_mark(at: complex, weight: float = 1) -> str:
    """A diamond that shows round any other mark."""
    reach = 16 * weight
    corners = " ".join(f"{c.real:.1f},{c.imag:.1f}" for c in (at + reach * 1j**n for n in range(4)))
    return f'<polygon class="root" points="{corners}" fill="#ffd23f" stroke="{INK}"/>'


def option_mark(at: complex, option: int) -> str:
    return _circle("option", at, 8, "#fff", SKELETON, 1.6) + (
        f'<g text-anchor="middle">{text(str(option), at + 4j, 11, SKELETON, bold=True)}</g>'
    )


def _plain_mark(at: complex, weight: float) -> str:
    return _circle("vertex", at, 4.5 * weight, "#fff", INK, 1.6 * weight)


def _circle(kind: str, at: complex, radius: float, fill: str, colour: str, width: float) -> str:
    return (
        f'<circle class="{kind}" cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{radius:.1f}" '
        f'fill="{fill}" stroke="{colour}" stroke-width="{width:.1f}"/>'
    )
