"""The levels of the paper's method, as the page's script needs them."""

from ...analysis.figures import LevelFigures
from ...model.numbers import format_number
from ..facts import Facts
from ..level_marks import PALETTE, group_colours, level_marks
from ..slide import slide
from ..text import brief, rounded
from ..wording import (
    LEMMA_TITLES,
    SOURCES,
    achieved_text,
    basis_note,
    earned_text,
    level_optima,
    optimum_text,
    promised_text,
    ratio_text,
    subscripted,
)

MOST_SLIDE_EDGES = 150
"""A larger network's slides would be most of the page, so they are left to `--level`."""

_LISTS = ("skeleton", "buyers", "border", "roots", "representatives", "black", "white")


def level_data(facts: Facts, number: int) -> dict[str, object]:
    """The marks, the verdicts and, if the run could be explained, the figures."""
    marks = level_marks(facts, number)
    groups = {"fragments": marks.fragments, "parts": marks.parts, "segments": marks.segments}
    checks = enumerate(facts.checks.checks if facts.checks else ())
    return {
        **groups,
        **{key: getattr(marks, key) for key in _LISTS},
        "colours": {
            key: [PALETTE[colour] for colour in group_colours(facts.instance, edges)]
            for key, edges in groups.items()
        },
        "options": marks.options,
        "prices": {e: (brief(p), format_number(p)) for e, p in marks.prices.items() if p},
        "slide": slide(facts, number).svg if len(facts.links) <= MOST_SLIDE_EDGES else None,
        "strays": marks.strays,
        "verdicts": [(i, c.name, s) for i, c in checks for j, s in c.levels if j == number],
        "figures": facts.explanation and _figures(facts.explanation.levels[number - 1]),
    }


def _figures(level: LevelFigures) -> dict[str, object]:
    """Each row is a name, its cells and last what shows when the reader points at it."""
    amounts = [("Buyers", rounded(level.buyer_count), "The counts of the level's buyer rows")]
    for name, optimum in level_optima(level).items():
        symbol, (source, meaning) = name.partition("_")[0], SOURCES[optimum.source]
        hint = f"Bounded by {source}: {meaning}"
        amounts.append((symbol + subscripted(level.number), optimum_text(optimum), hint))
    for kind, solved in level.subproblems.items():
        if solved.prices is not None:
            verb = "wins with" if kind == level.winner else "earns"
            hint = f"From all buyers these prices earn {earned_text(solved, from_all=True)}"
            amounts.append((f"{kind.capitalize()} {verb}", earned_text(solved), hint))
    shares = [
        (
            LEMMA_TITLES[share.lemma],
            achieved_text(share, "≥ "),
            promised_text(share.promised),
            f"{share.lemma}: {ratio_text(share, level)}",
        )
        for share in level.shares
        if level.optimum.upper
    ]
    return {"amounts": amounts, "shares": shares, "basis": basis_note(level)}
