"""The priced network as one SVG image.

It has its own white ground and no style sheet, so it looks the same in a dark page and changes
nothing in the notebook that shows it.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ..model.builder import plural
from ..model.numbers import format_number
from .facts import Facts
from .labels import BESIDE, LINE, Canvas, Label
from .marks import KINDS, EdgeMark, Kind, edge_marks, hubs, name_sides
from .text import brief, escaped, has_cents, label, percent, rounded, text_width

INK, MUTED, RULE, RING = "#1b2430", "#5b6675", "#d5dbe3", "#eef4fa"
COLOURS: dict[Kind, str] = {"earning": "#0f6cb0", "free": "#98a2b0", "unsold": "#c8500a"}
FONT = "Helvetica, Arial, sans-serif"
DASHES = ' stroke-dasharray="5 5"'

WIDTH, HEADER, FOOTER, LONGEST_EDGE = 880, 84, 48, 130
LABELS_FROM = 36
"""The fewest pixels to an edge at which it is clear what a label belongs to."""
GROWTH = (1, 1.2, 1.45, 1.75, 2.3, 3, 4)
"""The picture grows by these factors until every label has room."""


@dataclass(frozen=True)
class Picture:
    """A drawing of a priced network. A notebook shows it inline."""

    svg: str = field(repr=False)
    """A complete SVG document."""

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True)
class _Frame:
    """The part of the image that holds the network, and the map from the layout to its pixels."""

    size: complex
    scale: float
    origin: complex

    def at(self, point: complex) -> complex:
        return self.origin + self.scale * point

    @property
    def weight(self) -> float:
        """How much thinner the marks are where edges are short."""
        return max(0.3, min(1, self.scale / 40))


def picture(facts: Facts) -> Picture:
    """The network with its names, prices and revenues, a headline and a legend."""
    marks, sides = edge_marks(facts), name_sides(facts)
    labels = len(marks) + len(sides)
    frames = [_frame(facts, growth) for growth in GROWTH]
    attempts = [(frame, True) for frame in frames[:3]] + [(frame, False) for frame in frames]
    frame, with_revenue, texts = frames[3], False, list[str]()
    for frame, with_revenue in (each for each in attempts if each[0].scale >= LABELS_FROM):
        texts = list(_texts(facts, marks, sides, frame, with_revenue))
        if len(texts) == labels:
            break

    # The headline and the legend keep their share of the width, so they read at any size.
    zoom, caveat = frame.size.real / WIDTH, facts.bound.caveat
    legend = HEADER + frame.size.imag / zoom + FOOTER / 2
    height = legend + FOOTER / 2 + (20 if caveat else 0)
    note = "Price, and revenue below it" if with_revenue else "Numbers are prices"
    if len(texts) < labels:
        missing = plural(labels - len(texts), "label")
        note = f"{note}; no room for {missing}" if texts else f"No room for {missing}"
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{WIDTH * zoom:.0f}" height="{height * zoom:.0f}" '
        f'viewBox="0 0 {WIDTH} {height:.0f}" role="img" font-family="{FONT}">',
        f"<title>{plural(len(marks), 'priced edge')}, with a revenue of "
        f"{rounded(facts.evaluation.revenue)}</title>",
        f'<rect x=".5" y=".5" width="{WIDTH - 1}" height="{round(height) - 1}" rx="10" '
        f'fill="#fff" stroke="{RULE}"/>',
        *_headline(facts),
        f'<g transform="translate(0 {HEADER}) scale({1 / zoom:.4f})" text-anchor="middle">',
        *_network(facts, marks, frame),
        *texts,
        "</g>",
        *_legend({mark.kind for mark in marks}, note, legend),
        _text(caveat, complex(28, legend + 26), 12, MUTED) if caveat else "",
        "</svg>\n",
    ]
    return Picture("\n".join(filter(None, parts)))


def _frame(facts: Facts, growth: float) -> _Frame:
    size, width = facts.layout.size, WIDTH * growth
    longest = max((text_width(label(name), 14) for name in facts.tree.instance.names), default=0)
    margin = complex(min(max(longest, 30), 110) + 24, 46)
    scale = min(
        LONGEST_EDGE * growth,
        (width - 2 * margin.real) / max(size.real, 1),
        (0.68 * width - 2 * margin.imag) / max(size.imag, 1),
    )
    whole = complex(width, scale * size.imag + 2 * margin.imag)
    return _Frame(whole, scale, (whole - scale * size) / 2)


def _network(facts: Facts, marks: Sequence[EdgeMark], frame: _Frame) -> Iterator[str]:
    def points(line: Iterable[complex]) -> str:
        return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in map(frame.at, line))

    names = facts.tree.instance.names
    for ring in facts.layout.rings:
        yield f'<polygon points="{points(ring)}" fill="{RING}"/>'
    yield '<g fill="none" stroke-linejoin="round">'
    for edge, (u, v) in enumerate(facts.tree.instance.edges):
        mark, price, revenue = marks[edge], facts.evaluation.prices[edge], facts.edge_revenues[edge]
        yield (
            f'<polyline points="{points(facts.layout.edges[edge])}" '
            f"{_stroke(mark.kind, mark.width * frame.weight)}>"
            f"<title>{escaped(names[u])} – {escaped(names[v])}: price {format_number(price)}, "
            f"revenue {format_number(revenue)}</title></polyline>"
        )
    yield f'</g>\n<g fill="#fff" stroke="{INK}" stroke-width="{2 * frame.weight:.1f}">'
    for name, point in zip(names, map(frame.at, facts.layout.vertices), strict=True):
        yield (
            f'<circle cx="{point.real:.1f}" cy="{point.imag:.1f}" r="{5.5 * frame.weight:.1f}">'
            f"<title>{escaped(name)}</title></circle>"
        )
    yield "</g>"


def _stroke(kind: Kind, width: float) -> str:
    return (
        f'stroke="{COLOURS[kind]}" stroke-width="{width:.1f}"{DASHES if kind == "unsold" else ""}'
    )


def _texts(
    facts: Facts,
    marks: Sequence[EdgeMark],
    sides: Sequence[complex],
    frame: _Frame,
    with_revenue: bool,
) -> Iterator[str]:
    """The labels that find room, one string each. Names go first, then the richest edges."""
    canvas, dot = Canvas(frame.size), 6.5 * frame.weight
    for line, mark in zip(facts.layout.edges, marks, strict=True):
        canvas.take_line([frame.at(point) for point in line], mark.width * frame.weight)
    for point in facts.layout.vertices:
        canvas.take(frame.at(point), complex(dot, dot) * 1.6)

    crowded = hubs(facts)
    for vertex, name in enumerate(map(label, facts.tree.instance.names)):
        size = complex(text_width(name, 14) + 2, 15)
        wish = Label(frame.at(facts.layout.vertices[vertex]), sides[vertex], dot + 4, size)
        if centre := canvas.place(wish):
            yield _text(name, centre + 5j, 14, INK)
        elif vertex in crowded and (centre := canvas.place(wish, LINE)):
            corner = centre - size / 2
            yield (
                f'<rect x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{size.real:.1f}" '
                f'height="16" rx="4" fill="#fff"/>{_text(name, centre + 5j, 14, INK)}'
            )
    cents = has_cents(facts.evaluation.prices)
    for edge in sorted(range(len(marks)), key=lambda edge: -marks[edge].width):
        mark, price = marks[edge], rounded(facts.evaluation.prices[edge], cents)
        revenue = (
            brief(facts.edge_revenues[edge]) if with_revenue and mark.kind == "earning" else ""
        )
        size = complex(
            max(text_width(price, 14), text_width(revenue, 12)) + 2, 29 if revenue else 15
        )
        gap = mark.width * frame.weight / 2 + 5
        if centre := canvas.place(Label(frame.at(mark.middle), mark.side, gap, size, BESIDE)):
            colour = MUTED if mark.kind == "free" else COLOURS[mark.kind]
            text = _text(price, centre + (-2j if revenue else 5j), 14, colour, bold=True)
            yield text + (_text(revenue, centre + 12j, 12, MUTED) if revenue else "")


def _text(text: str, at: complex, size: int, colour: str, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return (
        f'<text x="{at.real:.1f}" y="{at.imag:.1f}" font-size="{size}" fill="{colour}"{weight}>'
        f"{escaped(text)}</text>"
    )


def _headline(facts: Facts) -> Iterator[str]:
    revenue, bound, heads = facts.evaluation.revenue, facts.bound.value, facts.heads
    cents = has_cents((revenue, bound))
    figures = {
        "Revenue": rounded(revenue, cents),
        "Upper bound": rounded(bound, cents),
        "Gap": percent(bound - revenue, bound),
        "Buyers who buy": percent(heads["buys"], facts.everyone) if facts.everyone else "–",
    }
    for x, (name, figure) in zip((28, 268, 508, 688), figures.items(), strict=True):
        yield _text(name, complex(x, 32), 13, MUTED)
        yield _text(figure, complex(x, 58), 21, INK, bold=True)
    yield f'<path d="M28 {HEADER - 8}H{WIDTH - 28}" stroke="{RULE}"/>'


def _legend(kinds: set[Kind], note: str, y: float) -> Iterator[str]:
    x = 28.0
    for kind, meaning in KINDS.items():
        if kind in kinds:
            yield f'<path d="M{x:.0f} {y:.0f}h25" {_stroke(kind, 5 if kind == "earning" else 2)}/>'
            yield _text(meaning, complex(x + 33, y + 4.5), 13, MUTED)
            x += text_width(meaning, 13) + 50
    yield f'<g text-anchor="end">{_text(note, complex(WIDTH - 28, y + 4.5), 13, MUTED)}</g>'
