"""One level as an SVG image of 16 by 9: the drawing on the left, and its figures on the right."""

from collections.abc import Iterator

from ..analysis.figures import LemmaShare, LevelFigures
from ..model.builder import plural
from .facts import Facts
from .level_drawing import (
    SKELETON,
    border_mark,
    edge_lines,
    level_labels,
    level_network,
    option_mark,
    representative_mark,
    root_mark,
    shows_options,
)
from .level_marks import PALETTE, LevelMarks, level_marks
from .marks import edge_marks, name_margin
from .picture import LABELS_FROM, Picture
from .svg import COLOURS, FONT, INK, MUTED, RULE, Viewport, text
from .text import text_width
from .wording import (
    LEMMA_TITLES,
    achieved_text,
    basis_note,
    earned_text,
    optimum_text,
    promised_text,
    subscripted,
)

WIDTH, HEIGHT, MARGIN = 960, 540, 28
CORNER, AREA = 10 + 66j, 640 + 412j
"""Where the network is drawn."""
LEFT, RIGHT = 668, WIDTH - MARGIN
"""The sides of the column of figures."""
LONGEST_EDGE = 110
SHRINKING = (1, 1.15, 1.3, 1.5, 1.75)
"""Marks and labels shrink by these factors until the labels have room."""


def slide(facts: Facts, number: int) -> Picture:
    """Level `number`, counted from 1, of the report's certificate."""
    level, marks = level_marks(facts, number), edge_marks(facts)
    view, labels, note = _fitted(facts, level)
    title = f"Level {number} of {facts.level_count}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * WIDTH}" height="{2 * HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" role="img" font-family="{FONT}">',
        f"<title>{title} of the paper's method</title>",
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
        text(title, MARGIN + 42j, 25, INK, bold=True),
        text(_summary(level), MARGIN + text_width(title, 25) + 26 + 42j, 15, MUTED),
        f'<path d="M{MARGIN} 58H{RIGHT}M{MARGIN} 482H{RIGHT}" stroke="{RULE}"/>',
        f'<g transform="translate({CORNER.real:g} {CORNER.imag:g}) '
        f'scale({AREA.real / view.size.real:.4f})" text-anchor="middle">',
        *level_network(facts, level, marks, view),
        *labels,
        "</g>",
        *_figures(facts, number),
        *_legend(level, number, view),
        text(note, MARGIN + 526j, 12, MUTED),
        "</svg>\n",
    ]
    return Picture("\n".join(parts))


def _fitted(facts: Facts, level: LevelMarks) -> tuple[Viewport, list[str], str]:
    """The largest view in which every label has room. Names give way to prices."""
    marks = edge_marks(facts)
    view, labels, missing = _viewport(facts, 1, with_names=False), list[str](), -1
    for with_names in (True, False):
        views = (_viewport(facts, shrinking, with_names) for shrinking in SHRINKING)
        for view in (each for each in views if each.scale >= LABELS_FROM):
            labels, missing = level_labels(facts, level, marks, view, with_names)
            if not missing:
                return view, labels, _price_note(facts, level, missing)
    return view, labels, _price_note(facts, level, missing)


def _price_note(facts: Facts, level: LevelMarks, missing: int) -> str:
    """`missing` is negative if no label was tried."""
    if not any(level.prices.values()):
        return ""
    if missing < 0:
        return "There is no room for prices. The report's page shows them as you zoom."
    free = f"{plural(missing, 'label')} found no room." if missing else "Other edges are free."
    if facts.charges:
        return f"Numbers are prices, and purple ones access charges. {free}"
    if level.black and len(level.prices) > len(level.black):
        return f"Numbers are prices: blue in the skeleton solution, black in the other. {free}"
    return f"Numbers are prices. {free}"


def _viewport(facts: Facts, shrinking: float, with_names: bool) -> Viewport:
    size, whole = facts.layout.size, AREA * shrinking
    margin = complex(0.8 * name_margin(facts) + 20 if with_names else 40, 34)
    scale = min(
        LONGEST_EDGE * shrinking,
        (whole.real - 2 * margin.real) / max(size.real, 1),
        (whole.imag - 2 * margin.imag) / max(size.imag, 1),
    )
    return Viewport(whole, scale, (whole - scale * size) / 2)


def _summary(level: LevelMarks) -> str:
    fragments = plural(len(level.fragments), "fragment")
    border = (
        "1 border vertex" if len(level.border) == 1 else f"{len(level.border):,} border vertices"
    )
    counts = (
        f"{fragments} split into {len(level.parts):,}" if level.parts else fragments,
        border,
        plural(len(level.segments), "segment"),
        plural(len(level.buyers), "buyer row"),
    )
    return " · ".join(counts)


def _figures(facts: Facts, number: int) -> Iterator[str]:
    if facts.explanation is None:
        lines = "No figures are shown, as the", "certificate is false or unfinished."
        for row, line in enumerate(lines):
            yield text(line, complex(LEFT, 92 + 20 * row), 15, COLOURS["unsold"], bold=True)
        return
    level = facts.explanation.levels[number - 1]
    if not level.optimum.upper:
        yield text("Nothing can be earned on this level.", LEFT + 92j, 15, MUTED)
        return
    yield from _optima(level)
    yield _heading(240, "Lemma", {RIGHT - 68: "Achieved", RIGHT: "Promised"})
    for row, share in enumerate(level.shares):
        yield from _share(share, 262 + 27.5 * row)
    yield _right(basis_note(level), RIGHT, 526, 12, MUTED)


def _optima(level: LevelFigures) -> Iterator[str]:
    j = subscripted(level.number)
    yield text(f"OPT{j}", LEFT + 90j, 15, MUTED)
    yield _right(optimum_text(level.optimum), RIGHT, 90, 21, INK, bold=True, room=210)
    for row, (name, solved) in enumerate(level.subproblems.items()):
        y, is_winner = 122 + 50 * row, name == level.winner
        colour, symbol = (SKELETON, "SKOPT") if name == "skeleton" else (INK, "NSKOPT")
        if is_winner:
            yield (
                f'<rect x="{LEFT - 8}" y="{y - 19}" width="{RIGHT - LEFT + 16}" height="46" rx="6" '
                'fill="#fff4dc"/>'
            )
        if solved.prices is None:
            yield text(f"No {name} prices", complex(LEFT, y), 14, MUTED)
        else:
            verb = "wins with" if is_winner else "earns"
            yield text(f"{name.capitalize()} {verb}", complex(LEFT, y), 14, colour, bold=True)
            yield _right(earned_text(solved), RIGHT, y, 15, colour, bold=True, room=100)
        yield text(f"{symbol}{j}", complex(LEFT, y + 19), 13, MUTED)
        yield _right(optimum_text(solved.optimum), RIGHT, y + 19, 13, MUTED, room=190)


def _heading(y: float, first: str, others: dict[int, str]) -> str:
    cells = (_right(words, x, y, 12, MUTED) for x, words in others.items())
    return text(first, complex(LEFT, y), 12, MUTED) + "".join(cells)


def _share(share: LemmaShare, y: float) -> Iterator[str]:
    """The bar is the achieved share, up to all of it, and the tick is the promised one."""
    width = RIGHT - LEFT
    reached, promised = (width * float(min(s, 1)) for s in (share.achieved or 0, share.promised))
    yield text(LEMMA_TITLES[share.lemma], complex(LEFT, y), 14, INK)
    is_known = share.achieved is not None
    achieved = achieved_text(share, "≥ ")
    yield _right(achieved, RIGHT - 68, y, 14, INK if is_known else MUTED, bold=is_known, room=80)
    yield _right(promised_text(share.promised), RIGHT, y, 14, MUTED)
    for length, colour in ((width, RULE), (reached, "#56b4e9")):
        yield f'<path d="M{LEFT} {y + 7:g}h{length:.1f}" stroke="{colour}" stroke-width="4"/>'
    yield f'<path d="M{LEFT + promised:.1f} {y + 3:g}v8" stroke="{INK}" stroke-width="1.5"/>'


def _right(
    words: str, x: float, y: float, size: int, colour: str, *, bold: bool = False, room: int = WIDTH
) -> str:
    """Text that ends at `x`, in smaller letters if it needs more than `room`."""
    fitting = min(size, int(room / text_width(words, 1)))
    return f'<g text-anchor="end">{text(words, complex(x, y), fitting, colour, bold=bold)}</g>'


def _legend(level: LevelMarks, number: int, view: Viewport) -> Iterator[str]:
    x, y = float(MARGIN), 501
    keys = {
        "band": f"Fragments of level {number + bool(level.parts)}",
        "skeleton": level.skeleton and "Skeleton",
        "black": level.black and "Black",
        "white": level.white and "White",
        "root": level.roots and "Root",
        "border": level.border and "Border vertex",
        "representative": level.representatives and "Representative",
        "option": shows_options(view) and level.options and "Option taken",
    }
    for kind, meaning in keys.items():
        if isinstance(meaning, str):
            yield _key(kind, complex(x + 11, y), min(level.options.values(), default=1))
            yield text(meaning, complex(x + 28, y + 4.5), 13, MUTED)
            x += 0.9 * text_width(meaning, 13) + 44


def _key(kind: str, at: complex, option: int) -> str:
    start = f"M{at.real - 11:.1f} {at.imag:g}"
    match kind:
        case "band":
            halves = ((f"{start}h11", PALETTE[0]), (f"{start}m11 0h11", PALETTE[1]))
            key = "".join(
                f'<path d="{path}" stroke="{colour}" stroke-opacity=".38" stroke-width="14"/>'
                for path, colour in halves
            )
        case "root":
            key = root_mark(at, 0.6)
        case "border":
            key = border_mark(at)
        case "representative":
            key = representative_mark(at, 0.75)
        case "option":
            key = option_mark(at, option)
        case _:
            key = edge_lines(kind, f"{start}h22")
    return f'<g class="key">{key}</g>'
