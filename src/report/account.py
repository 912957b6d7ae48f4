"""An explanation as plain text."""

import textwrap
from collections.abc import Iterator, Sequence

from ..analysis.figures import Explanation, LevelFigures, OptimumRange
from ..model.builder import plural
from ..model.errors import quote
from .text import rounded
from .wording import (
    SOURCES,
    achieved_text,
    chain_rows,
    earned_text,
    level_optima,
    optimum_text,
    promised_text,
    ratio_text,
    sources_of,
)

WIDTH = 96


def account(explanation: Explanation) -> str:
    """Each level, then the chain from OPT to the revenue, and last the outcome."""
    parts = [
        _opening(explanation),
        *("\n".join(_level(level)) for level in explanation.levels),
        "\n".join(_chain(explanation)),
        "\n".join(_sources(explanation)),
        _outcome(explanation),
    ]
    return "\n\n".join(filter(None, parts))


def _opening(explanation: Explanation) -> str:
    roots, levels = explanation.roots, plural(len(explanation.levels), "level")
    others = f" and {plural(len(roots) - 1, 'other root')}" if roots[1:] else ""
    return _wrapped(
        f"The paper's method with k = {explanation.k}, rooted at {quote(roots[0])}{others}, has "
        f"{levels}. OPT_j is the most that the buyers of level j can be made to pay: SKOPT_j on "
        "the skeleton alone, and NSKOPT_j off it."
    )


def _level(level: LevelFigures) -> Iterator[str]:
    if not level.buyers:
        yield f"Level {level.number}: no buyers."
        return
    rows = plural(len(level.buyers), "buyer row")
    title = f"Level {level.number}: {rows}, with a count of {rounded(level.buyer_count)}."
    if not level.optimum.upper:
        yield f"{title} They can pay nothing."
        return
    yield title + (f" The {level.winner} prices win." if level.winner else "")
    (name, optimum), *parts = level_optima(level).items()
    table = [
        ("", "", "optimum", "bounded by", "its buyers pay", "all buyers pay"),
        ("all edges", name, *_optimum(optimum), "", ""),
    ]
    for (name, optimum), (kind, solved) in zip(parts, level.subproblems.items(), strict=True):
        paid = earned_text(solved), earned_text(solved, from_all=True)
        table.append((kind, name, *_optimum(optimum), *paid))
    yield from _table(table, "<<><>>")
    shares = [
        (share.lemma, ratio_text(share, level), achieved_text(share), promised_text(share.promised))
        for share in level.shares
    ]
    yield ""
    yield from _table([("lemma", "ratio", "achieved", "promised"), *shares], "<<>>")


def _optimum(optimum: OptimumRange) -> tuple[str, str]:
    return optimum_text(optimum), SOURCES[optimum.source][0] if optimum.upper else ""


def _chain(explanation: Explanation) -> Iterator[str]:
    chain = explanation.chain
    if not chain:
        optima = [explanation.optimum]
        optima += (each for level in explanation.levels for each in level_optima(level).values())
        if not all(optimum.is_exact for optimum in optima):
            yield _wrapped(
                "There is no chain from OPT down to the revenue, as an optimum on the way is only "
                "known as a range. Optima are within reach at about 20 edges and 30 buyer rows, "
                "and a longer time limit may narrow the others."
            )
        return
    yield "From OPT down to the revenue:"
    yield from _table(chain_rows(chain), "<>>>")


def _sources(explanation: Explanation) -> Iterator[str]:
    if used := sources_of(explanation.levels, explanation.optimum):
        yield "Our Python checkers recomputed every revenue. The upper bounds rest on:"
        yield from _table([SOURCES[source] for source in used], "<<")


def _outcome(explanation: Explanation) -> str:
    optimum, theorem, checks = explanation.optimum, explanation.theorem, explanation.checks
    if not optimum.upper:
        return "No prices earn anything from these buyers."
    whose = ""
    if explanation.winner:
        whose = f", the {explanation.winner[1]} prices of level {explanation.winner[0]},"
    promise = "nothing of an unfinished run" if checks.missing else promised_text(theorem.promised)
    sentences = [
        f"The final prices{whose} earn {rounded(explanation.revenue)}.",
        f"OPT {'is' if optimum.is_exact else 'lies in the range'} {optimum_text(optimum)} "
        f"({SOURCES[optimum.source][0]}).",
        f"The share of OPT is {achieved_text(theorem)}, where the theorem promises {promise}.",
    ]
    if not checks.certified:
        sentences.append(f"The run is not certified: {checks.uncertified}.")
    return _wrapped(" ".join(sentences))


def _wrapped(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_on_hyphens=False)


def _table(rows: Sequence[Sequence[str]], align: str) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, align, widths, strict=True)
        yield "".join(f"  {cell:{side}{width}}" for cell, side, width in cells).rstrip()
