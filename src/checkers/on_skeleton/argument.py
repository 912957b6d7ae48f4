"""The reason that a skeleton solution gives for earning its share of SKOPT_j."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice, product

from ..common.claims import LevelClaims
from ..common.findings import Finding, Undecided, share, violation
from ..common.optima import Findings, promise
from ..structure.segments import segment_around, segments_of
from .approximate import fragment_markets, implemented_uppers, true_scores
from .grids import grids_of
from .options import toll_at
from .strategies import skeleton_revenue

DIVISOR = 2048
"""Every level's skeleton prices earn at least SKOPT_j divided by this."""

BEST_DIVISOR = 258
"""The same for a combination of strategies with the highest score."""

WORK = 40_000
"""Rival combinations are tried until their number, times the edges and buyers, reaches this."""


def check_search_argument(level: LevelClaims) -> Findings:
    """The revenue is 1/2048 of a bound on SKOPT_j, or no combination scores higher."""
    solution, earned = level.skeleton_solution, skeleton_revenue(level)
    if solution.argument == "exhaustive":
        for finding in _exhaustive(level):
            if solution.share_only and isinstance(finding, Undecided):
                yield promise("the skeleton revenue", earned, BEST_DIVISOR, level.skeleton_optimum)
            else:
                yield finding
        return
    if solution.argument == "pair-bound":
        key, what = "pair_bound", "the best single prices for the pairs of representatives"
        bound = level.market.pair_bound(level.representative)
    else:
        key, what = "budgets", "the skeleton buyers' budgets"
        buyers = (level.instance.buyers[row] for row in level.skeleton_buyers)
        bound = sum((buyer.budget * buyer.count for buyer in buyers), Fraction(0))
    if DIVISOR * earned < bound:
        message = f"the skeleton revenue is less than 1/{DIVISOR} of {what}"
        yield violation(message, earned=earned, **{key: bound})
    yield from share(earned, bound)


def _exhaustive(level: LevelClaims) -> Iterator[Finding]:
    """A rival's score depends on how a solver breaks ties, so it is known only between bounds."""
    score = sum(true_scores(level).values())
    if score >= sum(fragment.market.pair_bound() for fragment in fragment_markets(level)):
        return
    values, size = grids_of(level).inner.values(), len(level.claimed.segments)
    allowed = 1 + WORK // (len(level.instance.edges) + len(level.skeleton_buyers))
    listed = size < allowed.bit_length() and len(values) ** size <= allowed
    rivals = product(values, repeat=size) if listed else islice(_nearby(level, values), allowed)
    proved = listed
    for lengths in rivals:
        least, most = _score_bounds(level, lengths)
        if least > score:
            message = "another valid combination of strategies has a higher score"
            yield violation(message, score=score, lengths=lengths, their_score_at_least=least)
        proved = proved and most <= score
    if not proved:
        cause = (
            "the others' scores depend on the solver's tie-breaks" if listed else "they are many"
        )
        yield Undecided(f"no combination of strategies was found to score higher, but {cause}")


def _nearby(level: LevelClaims, values: list[Fraction]) -> Iterator[Sequence[Fraction]]:
    """Combinations with all lengths equal, then those that change one of the certificate's."""
    own = [pricing.length for pricing in level.skeleton_solution.segments]
    return chain(
        ([value] * len(own) for value in reversed(values)),
        ([*own[:n], value, *own[n + 1 :]] for n in range(len(own)) for value in values),
    )


def _score_bounds(level: LevelClaims, lengths: Sequence[Fraction]) -> tuple[Fraction, Fraction]:
    """The least and the most that any options can score, given every segment's length."""
    prices = [Fraction(0)] * len(level.instance.edges)
    for segment, length in zip(segments_of(level), lengths, strict=True):
        for edge, price in zip(
            segment.edges, toll_at(segment, segment.ends[:1], length), strict=True
        ):
            prices[edge] = price
    assumed, around = implemented_uppers(level, tuple(prices)), segment_around(level)
    certain = possible = Fraction(0)
    for fragment in fragment_markets(level):
        market = fragment.market
        bill = market.bill(fragment.prices(tuple(prices), assumed))
        paid = open_to_options = 0
        for row, cost, budget, count in zip(
            fragment.rows, bill.costs, bill.budgets, market.counts, strict=True
        ):
            if any(end in around for end in level.skeleton_buyers[row]):
                open_to_options += budget * count
            elif cost <= budget:
                paid += cost * count
        certain += Fraction(paid, bill.scale * market.count_scale)
        possible += Fraction(open_to_options, bill.scale * market.count_scale)
    return certain, certain + possible
