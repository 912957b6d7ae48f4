"""Narrowing an optimum: first by bounds that are cheap, then by an optimiser."""

from fractions import Fraction

from ..checkers.common.optima import Best
from ..model.instance import Prices
from ..model.problem import Optimiser, Optimum, Problem
from .figures import OptimumRange, Source


def narrowed(
    best: Best,
    optimiser: Optimiser,
    bounds: dict[Source, Fraction],
    earned: Fraction = Fraction(0),
    prices: Prices | None = None,
) -> OptimumRange:
    """What can be established of `best`, given upper `bounds` and `prices` that earn `earned`.

    An optimiser that stops early contributes its prices and the bound that it has proved, no more.
    """
    bounds = dict(bounds)
    engines = []

    def recording(problem: Problem) -> Optimum:
        answer = optimiser(problem)
        engines.append(answer.engine)
        return answer

    best.guess()
    if max(best.lower, earned) < (known := min(bounds.values())):
        best.ask(recording)
        if best.upper < known:
            bounds["z3" if engines == ["z3"] else "branch-and-bound"] = best.upper
    if earned <= best.lower:
        earned, prices = best.lower, best.prices
    source = min(bounds, key=bounds.__getitem__)
    return OptimumRange(earned, bounds[source], source, prices)


def added(ranges: list[OptimumRange]) -> OptimumRange:
    """The range of the sum of these optima."""
    lower, upper = Fraction(0), Fraction(0)
    for each in ranges:
        lower, upper = lower + each.lower, upper + each.upper
    return OptimumRange(lower, upper, "z3" if any(r.source == "z3" for r in ranges) else "sum")
