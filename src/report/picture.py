"""The priced network as one SVG image.

It has its own white ground and no style sheet, so it looks the same in a dark page and changes
nothing in the notebook that shows it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..model.builder import plural
from ..model.numbers import format_gap
from .facts import Facts
from .lettering import lettering
from .marks import EdgeMark, edge_marks, edge_title, legend, name_margin, name_sides
from .svg import COLOURS, FONT, INK, MUTED, RING, RULE, Viewport, arrow, arrow_size, stroke, text
from .text import escaped, has_cents, percent, rounded, text_width

WIDTH, HEADER, FOOTER, LONGEST_EDGE = 880, 84, 48, 130
LABELS_FROM = 36
"""The fewest pixels to an edge at which it is clear what a label belongs to."""
GROWTH = (1, 1.2, 1.45, 1.75, 2.3, 3, 4)
"""The picture grows by these factors until the labels have room."""


@dataclass(frozen=True)
class Picture:
    """A drawing of a priced network. A notebook shows it inline."""

    svg: str = field(repr=False)
    """A complete SVG document."""

    def _repr_svg_(self) -> str:
        return self.svg


def picture(facts: Facts) -> Picture:
    """The network with its names, prices and revenues, a headline and a legend."""
    marks, sides = edge_marks(facts), name_sides(facts)
    labels = len(facts.places) + sum(marks[edge].kind != "road" for edge in facts.links)
    # Some spot on a map is always crowded, and is not worth making all the other text tiny.
    enough = labels if facts.layout.is_plane else labels - labels // 30
    views = [_viewport(facts, growth) for growth in GROWTH]
    attempts = [(view, True) for view in views[:3]] + [(view, False) for view in views]
    view, with_revenue, texts = views[3], False, list[str]()
    for view, with_revenue in (each for each in attempts if each[0].scale >= LABELS_FROM):
        texts = lettering(facts, marks, sides, view, with_revenue)
        if len(texts) >= (labels if with_revenue else enough):
            break

    # The headline and the legend keep their share of the width, so they read at any size.
    zoom = view.size.real / WIDTH
    note = "Price, and revenue below it" if with_revenue else "Numbers are prices"
    if len(texts) < labels:
        missing = plural(labels - len(texts), "label")
        note = f"{note}; no room for {missing}" if texts else f"No room for {missing}"
    footer, bottom = _legend(legend(marks), note, HEADER + view.size.imag / zoom + FOOTER / 2)
    remarks = list(filter(None, (facts.bound.basis_text, facts.bound.caveat)))
    height = bottom + FOOTER / 2 + 18 * len(remarks)
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{WIDTH * zoom:.0f}" height="{height * zoom:.0f}" '
        f'viewBox="0 0 {WIDTH} {height:.0f}" role="img" font-family="{FONT}">',
        f"<title>{plural(len(facts.links), 'priced edge')}, with a revenue of "
        f"{rounded(facts.evaluation.revenue)}</title>",
        f'<rect x=".5" y=".5" width="{WIDTH - 1}" height="{round(height) - 1}" rx="10" '
        f'fill="#fff" stroke="{RULE}"/>',
        *_headline(facts),
        f'<g transform="translate(0 {HEADER}) scale({1 / zoom:.4f})" text-anchor="middle">',
        *_network(facts, marks, view),
        *texts,
        "</g>",
        *footer,
        *(
            text(remark, complex(28, bottom + 26 + 18 * row), 12, MUTED)
            for row, remark in enumerate(remarks)
        ),
        "</svg>\n",
    ]
    return Picture("\n".join(parts))


def _viewport(facts: Facts, growth: float) -> Viewport:
    size, width = facts.layout.size, WIDTH * growth
    margin = complex(name_margin(facts) + 24, 46)
    scale = min(
        LONGEST_EDGE * growth,
        (width - 2 * margin.real) / max(size.real, 1),
        ((0.68 if facts.layout.is_plane else 1.05) * width - 2 * margin.imag) / max(size.imag, 1),
    )
    whole = complex(width, scale * size.imag + 2 * margin.imag)
    return Viewport(whole, scale, (whole - scale * size) / 2)


def _network(facts: Facts, marks: Sequence[EdgeMark], view: Viewport) -> Iterator[str]:
    names = facts.instance.names
    for ring in facts.layout.rings:
        yield f'<polygon points="{view.points(ring)}" fill="{RING}"/>'
    yield '<g fill="none" stroke-linejoin="round">'
    for edge in sorted(facts.links, key=lambda edge: marks[edge].kind != "road"):
        mark = marks[edge]
        yield (
            f'<polyline points="{view.points(facts.layout.edges[edge])}" '
            f"{stroke(mark.kind, mark.width * view.weight)}>"
            f"<title>{escaped(edge_title(facts, edge))}</title></polyline>"
        )
    for mark in marks:
        if mark.arrow:
            place, heading = mark.arrow
            yield arrow(view.at(place), heading * arrow_size(mark, view), COLOURS[mark.kind])
    yield f'</g>\n<g fill="#fff" stroke="{INK}" stroke-width="{2 * view.weight:.1f}">'
    for vertex in facts.places:
        point, title, fill = view.at(facts.layout.vertices[vertex]), names[vertex], ""
        if vertex in facts.charges:
            title, fill = edge_title(facts, facts.charges[vertex]), f' fill="{COLOURS["charge"]}"'
        yield (
            f'<circle cx="{point.real:.1f}" cy="{point.imag:.1f}" r="{5.5 * view.weight:.1f}"'
            f"{fill}><title>{escaped(title)}</title></circle>"
        )
    yield "</g>"


def _headline(facts: Facts) -> Iterator[str]:
    revenue, bound, heads = facts.evaluation.revenue, facts.bound.value, facts.heads
    cents = has_cents((revenue, bound))
    figures = {
        "Revenue": rounded(revenue, cents),
        "Upper bound": rounded(bound, cents),
        "Gap": format_gap(facts.gap),
        "Buyers who buy": percent(heads["buys"], facts.everyone) if facts.everyone else "–",
    }
    for x, (name, figure) in zip((28, 268, 508, 688), figures.items(), strict=True):
        yield text(name, complex(x, 32), 13, MUTED)
        yield text(figure, complex(x, 58), 21, INK, bold=True)
    yield f'<path d="M28 {HEADER - 8}H{WIDTH - 28}" stroke="{RULE}"/>'


def _legend(keys: dict[str, str], note: str, y: float) -> tuple[list[str], float]:
    """The keys and the note in as many rows as they need, and the height of the last row."""
    x, parts = 28.0, []
    for key, meaning in keys.items():
        if x + 33 + text_width(meaning, 13) > WIDTH - 28:
            x, y = 28.0, y + 22
        if key == "charge":
            parts.append(
                f'<path d="M{x + 19:.0f} {y:.0f}h0" stroke-linecap="round" {stroke(key, 11)}/>'
            )
        elif key == "arrow":
            parts.append(arrow(complex(x + 18, y), 6, MUTED))
        else:
            parts.append(
                f'<path d="M{x:.0f} {y:.0f}h25" {stroke(key, 5 if key == "earning" else 2)}/>'
            )
        parts.append(text(meaning, complex(x + 33, y + 4.5), 13, MUTED))
        x += text_width(meaning, 13) + 50
    y += 22 * (x + text_width(note, 13) > WIDTH)
    parts.append(f'<g text-anchor="end">{text(note, complex(WIDTH - 28, y + 4.5), 13, MUTED)}</g>')
    return parts, y
