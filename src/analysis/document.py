"""An explanation as plain JSON values. Amounts and shares are exact, and so are strings."""

from fractions import Fraction

from ..model.numbers import format_number
from .figures import Explanation, LemmaShare, LevelFigures, OptimumRange, SubproblemFigures


def explanation_document(explanation: Explanation) -> dict[str, object]:
    winner, chain = explanation.winner, explanation.chain
    return {
        "format": "cactoll-explanation/1",
        "revenue": format_number(explanation.revenue),
        "optimum": _optimum(explanation.optimum),
        "k": explanation.k,
        "roots": list(explanation.roots),
        "certified": explanation.checks.certified,
        "winner": winner and {"level": winner[0], "subproblem": winner[1]},
        "theorem": share_document(explanation.theorem),
        "chain": [
            {
                "name": step.name,
                "amount": format_number(step.amount),
                "achieved": _number(step.amount / chain[place - 1].amount if place else None),
                "promised": _number(step.promised),
            }
            for place, step in enumerate(chain)
        ],
        "levels": [_level(level) for level in explanation.levels],
    }


def share_document(share: LemmaShare) -> dict[str, object]:
    return {
        "lemma": share.lemma,
        "ratio": share.ratio,
        "achieved": _number(share.achieved),
        "promised": format_number(share.promised),
        "standing": share.standing,
        "part": _optimum(share.part),
        "whole": _optimum(share.whole),
    }


def _level(level: LevelFigures) -> dict[str, object]:
    return {
        "level": level.number,
        "buyers": list(level.buyers),
        "buyer_count": format_number(level.buyer_count),
        "optimum": _optimum(level.optimum),
        "skeleton": _subproblem(level.subproblems["skeleton"]),
        "non_skeleton": _subproblem(level.subproblems["non-skeleton"]),
        "winner": level.winner,
        "shares": [share_document(share) for share in level.shares],
    }


def _subproblem(subproblem: SubproblemFigures) -> dict[str, object]:
    is_solved = subproblem.prices is not None
    return {
        "optimum": _optimum(subproblem.optimum),
        "revenue": _number(subproblem.revenue if is_solved else None),
        "total_revenue": _number(subproblem.total_revenue if is_solved else None),
    }


def _optimum(optimum: OptimumRange) -> dict[str, object]:
    return {
        "lower": format_number(optimum.lower),
        "upper": format_number(optimum.upper),
        "exact": optimum.is_exact,
        "source": optimum.source,
    }


def _number(number: Fraction | None) -> str | None:
    return None if number is None else format_number(number)
