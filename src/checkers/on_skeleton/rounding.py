"""The rounding lemma and the lower bound on approximate revenue, as constructions.

Each is checked on the certificate's witness, and, given an optimiser, on optimal prices as well.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from ...model.instance import Prices
from ..common.claims import LevelClaims
from ..common.findings import Finding, Undecided, Violation, share, violation
from ..common.market import Bill, common_scale
from ..common.optima import Findings, Question
from ..structure.segments import segments_of
from .approximate import fragment_markets, implemented_uppers
from .grids import grids_of
from .strategies import off_grid, tolls_off_skeleton


def check_rounding(level: LevelClaims) -> Findings:
    """Rounding to lengths in P takes at most half of each buyer's cost, and keeps a quarter."""
    solution = level.claimed.skeleton_solution
    if witness := solution and solution.rounding:
        earned, anchor = level.market.revenue(witness.original), grids_of(level).anchor
        if earned < anchor:
            message = "the original prices earn less than the anchor"
            yield violation(message, earned=earned, anchor=anchor)
        yield from rounding_findings(level, witness.original, witness.rounded)
    yield _on_optimum(level, lambda best: rounding_findings(level, best, _rounded(level, best)))


def rounding_findings(level: LevelClaims, original: Prices, rounded: Prices) -> Iterator[Finding]:
    """The lemma on one pair of price vectors. The quarter is due if `original` earns the anchor."""
    grids = grids_of(level)
    yield from tolls_off_skeleton(level, "original", original)
    yield from tolls_off_skeleton(level, "rounded", rounded)
    yield from _raised(level, _capped(level, original), rounded)
    for number, segment in enumerate(segments_of(level)):
        yield from off_grid(level, number, segment.length(segment.own(rounded)))
    before = level.market.bill(original, common_scale(rounded))
    after = level.market.bill(rounded, before.scale)
    rows = level.claimed.buyers
    yield from _strayed(level, before, zip(range(len(rows)), after.costs, strict=True))
    if before.revenue >= grids.anchor:
        yield from _quarter("the rounded prices earn", after.revenue, before.revenue)


def check_approximate_revenue(level: LevelClaims) -> Findings:
    """Halving rounded prices keeps each buyer, and a quarter of the revenue as approximate one."""
    solution = level.claimed.skeleton_solution
    if witness := solution and solution.rounding:
        yield from halving_findings(level, witness.rounded, witness.halved)

    def construct(best: Prices) -> Iterator[Finding]:
        rounded = _rounded(level, best)
        return halving_findings(level, rounded, _rescaled(level, rounded, Fraction(1, 2)))

    yield _on_optimum(level, construct)


def halving_findings(level: LevelClaims, rounded: Prices, halved: Prices) -> Iterator[Finding]:
    """The bound on approximate revenue, on one pair of price vectors. Its quarter comes last."""
    yield from tolls_off_skeleton(level, "halved", halved)
    yield from _raised(level, rounded, halved)
    for number, segment in enumerate(segments_of(level)):
        was, now = (segment.length(segment.own(prices)) for prices in (rounded, halved))
        if now != (due := grids_of(level).inner.floor(was / 2)):
            yield violation("a segment is not halved", segment=number, was=was, length=now, due=due)
    assumed = implemented_uppers(level, halved)
    before = level.market.bill(rounded, common_scale(halved, assumed.values()))
    place = {row: number for number, row in enumerate(level.claimed.buyers)}
    costs, score = [], Fraction(0)
    for fragment in fragment_markets(level):
        after = fragment.market.bill(fragment.prices(halved, assumed), before.scale)
        costs += [(place[row], cost) for row, cost in zip(fragment.rows, after.costs, strict=True)]
        score += after.revenue
    yield from _strayed(level, before, costs)
    yield from _quarter("the halved prices score", score, before.revenue)


def _raised(level: LevelClaims, before: Prices, after: Prices) -> Iterator[Violation]:
    for edge in level.claimed.skeleton:
        if after[edge] > before[edge]:
            message = "a price has risen, or is above b_max"
            yield violation(message, edge=edge, price=after[edge], at_most=before[edge])


def _strayed(
    level: LevelClaims, before: Bill, after: Iterable[tuple[int, int]]
) -> Iterator[Violation]:
    """The skeleton buyers who paid d, and whose cost `after` is not in [d/2 − slack, d]."""
    slack = grids_of(level).slack
    allowance = math.floor(2 * slack * before.scale)
    for place, cost in after:
        row, paid = level.claimed.buyers[place], before.costs[place]
        bought = row in level.skeleton_buyers and paid <= before.budgets[place]
        if bought and not paid - allowance <= 2 * cost <= 2 * paid:
            yield violation(
                "a buyer who paid d now has a cost outside [d/2 − b_max/(1024 n), d]",
                buyer=row,
                paid=before.cost(place),
                cost=Fraction(cost, before.scale),
                at_least=before.cost(place) / 2 - slack,
            )


def _quarter(subject: str, kept: Fraction, had: Fraction) -> Iterator[Finding]:
    if 4 * kept < had:
        yield violation(f"{subject} less than a quarter of the revenue", kept=kept, revenue=had)
    yield from share(kept, had)


def _on_optimum(level: LevelClaims, construct: Callable[[Prices], Iterable[Finding]]) -> Question:
    best, solution = level.skeleton_optimum, level.claimed.skeleton_solution

    def verdict() -> Iterator[Finding]:
        if best.asked and best.prices is not None and best.lower >= grids_of(level).anchor:
            yield from construct(best.prices)
            if best.lower == best.upper:
                return
        if not (solution and solution.rounding):
            yield Undecided(
                'the certificate gives no "rounding", and no optimal prices are at hand'
            )

    return Question((best,), verdict)


def _capped(level: LevelClaims, prices: Prices) -> Prices:
    richest = grids_of(level).richest
    return tuple(price and min(price, richest) for price in prices)


def _rounded(level: LevelClaims, prices: Prices) -> Prices:
    return _rescaled(level, _capped(level, prices), Fraction(1))


def _rescaled(level: LevelClaims, prices: Prices, factor: Fraction) -> Prices:
    """Scale one cheapest path in each segment by `factor`, and then down to a length in P."""
    result = list(prices)
    for segment in segments_of(level):
        own = segment.own(prices)
        if length := segment.length(own):
            kept = grids_of(level).inner.floor(factor * length) / length
            for place in segment.graph.cheapest_path(own, *segment.ends):
                result[segment.edges[place]] *= kept
    return tuple(result)
