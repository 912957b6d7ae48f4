"""An explanation's figures in words, the same in the terminal, on the page and on a slide."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from ..analysis.figures import (
    ChainStep,
    LemmaShare,
    LevelFigures,
    OptimumRange,
    Source,
    SubproblemFigures,
)
from .text import rounded

SOURCES: dict[Source, tuple[str, str]] = {
    "branch-and-bound": ("branch and bound", "a proof that our Python checkers accepted"),
    "z3": ("Z3", "Z3's word, with no proof to check"),
    "pair-bound": ("pair bound", "the best single price for each pair of ends, added up"),
    "rooted-optima": ("rooted optima", "the optima of the rooted instances, added up"),
    "segment-optima": ("segment optima", "the most that each segment can add to the score"),
    "sum": ("sum of parts", "the bounds on its levels or on its two subproblems, added up"),
    "certificate": ("certificate", "its proof of a bound, which our Python checkers accepted"),
    "evaluation": ("evaluation", "what the prices earn"),
}
"""What an upper bound rests on: a short name, and its meaning."""


LEMMA_TITLES = {
    "subproblem-split": "Two subproblems",
    "non-skeleton-share": "Colouring",
    "rounding": "Rounding",
    "approximate-revenue": "Halving",
    "fragment-share": "Four options",
    "overpricing": "Overpricing",
    "skeleton-share": "Skeleton in all",
    "level-share": "Level in all",
}
"""For a reader of the paper, where there is no room for the ratio."""


def subscripted(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def basis_note(level: LevelFigures) -> str:
    """On whose word a level's figures stand."""
    others = " and Z3" if "z3" in sources_of([level]) else ""
    return f"Basis: our Python checkers{others}"


def optimum_text(optimum: OptimumRange) -> str:
    """The optimum, or the range that it lies in."""
    if optimum.is_exact:
        return rounded(optimum.upper)
    lower, upper = optimum.lower, optimum.upper
    if lower >= 1:  # To cents and outwards, so that the range still holds the optimum.
        lower, upper = Fraction(math.floor(100 * lower), 100), Fraction(math.ceil(100 * upper), 100)
    return f"{rounded(lower)} to {rounded(upper)}"


def earned_text(subproblem: SubproblemFigures, *, from_all: bool = False) -> str:
    """What a subproblem's prices earn, or a dash if the run has none."""
    if subproblem.prices is None:
        return "-"
    return rounded(subproblem.total_revenue if from_all else subproblem.revenue)


def share_text(share: Fraction) -> str:
    """A percentage that is rounded down, so that it never claims more than was reached."""
    digits = 1 if share >= Fraction(1, 100) or not share else 3
    units = math.floor(share * 100 * 10**digits)
    whole, rest = divmod(units, 10**digits)
    return f"{whole:,}%" if whole == share * 100 else f"{whole:,}.{rest:0{digits}}%"


def achieved_text(share: LemmaShare, at_least: str = "at least ") -> str:
    if share.achieved is None:
        return "nothing to earn" if share.standing == "nothing-to-earn" else "not known"
    prefix = {"at-least": at_least, "violated": "VIOLATED: "}.get(share.standing, "")
    return prefix + share_text(share.achieved)


def promised_text(promised: Fraction) -> str:
    """A unit fraction as it is, as in 1/32, and any other share as a percentage."""
    return str(promised) if promised.numerator == 1 != promised else share_text(promised)


def chain_rows(chain: Sequence[ChainStep]) -> list[tuple[str, str, str, str]]:
    """A header, and a row for each step."""
    rows = [("", "amount", "of the line above", "promised")]
    rows.append((chain[0].name, rounded(chain[0].amount), "", ""))
    for above, step in pairwise(chain):
        kept, promised = step.amount / above.amount, step.promised or Fraction(0)
        rows.append((step.name, rounded(step.amount), share_text(kept), promised_text(promised)))
    return rows


def ratio_text(share: LemmaShare, level: LevelFigures) -> str:
    return share.ratio.replace("_j", f"_{level.number}")


def level_optima(level: LevelFigures) -> dict[str, OptimumRange]:
    """OPT_j, SKOPT_j and NSKOPT_j, by name."""
    return {
        f"OPT_{level.number}": level.optimum,
        f"SKOPT_{level.number}": level.subproblems["skeleton"].optimum,
        f"NSKOPT_{level.number}": level.subproblems["non-skeleton"].optimum,
    }


def sources_of(levels: Iterable[LevelFigures], *others: OptimumRange) -> list[Source]:
    """What the bounds on these levels rest on, in the order of `SOURCES`."""
    ranges = [*others]
    for level in levels:
        ranges += [*level_optima(level).values(), *(share.whole for share in level.shares)]
    used = {each.source for each in ranges if each.upper}
    return [source for source in SOURCES if source in used and source != "evaluation"]
