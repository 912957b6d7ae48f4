"""The skeleton solution: its strategies, the prices that implement them, and what those earn."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from ...model.instance import Prices
from ..common.claims import LevelClaims, once_per_level
from ..common.findings import Violation, share, violation
from ..common.market import common_scale
from ..common.optima import Findings
from ..results.outcome import misstated
from ..structure.segments import outer_extensions, outer_lengths, segments_of
from .approximate import claimed_intervals, claimed_uppers, fragment_markets, true_scores
from .grids import grids_of


def check_strategies(level: LevelClaims) -> Findings:
    """Each fragment has a strategy over P and P′, and each skeleton buyer one fragment."""
    solution = level.skeleton_solution
    if not level.skeleton_buyers:
        yield violation("a level without skeleton buyers has no P, and so no strategies")
    yield from _assignment_violations(level)
    grids = grids_of(level)
    for number, (segment, pricing) in enumerate(
        zip(segments_of(level), solution.segments, strict=True)
    ):
        if sorted(pricing.ends) != sorted(ends := level.named(segment.ends)):
            message = "a segment has other ends"
            yield violation(message, segment=number, claimed=pricing.ends, actual=ends)
        yield from off_grid(level, number, pricing.length)
    for fragment, strategy in enumerate(solution.strategies):
        claimed = sorted(sorted(interval.ends) for interval in strategy.outer_extensions)
        actual = sorted(sorted(level.named(e.ends)) for e in outer_extensions(level)[fragment])
        if claimed != actual:
            message = "a fragment has other outer extensions"
            yield violation(message, fragment=fragment, claimed=claimed, actual=actual)
        for interval in strategy.outer_extensions:
            bounds = interval.lower, interval.upper
            if interval.upper not in grids.outer or grids.outer.interval(interval.upper) != bounds:
                message = "an interval is not two consecutive values of P′, or two zeros"
                yield violation(message, fragment=fragment, ends=interval.ends, interval=bounds)


def off_grid(level: LevelClaims, segment: int, length: Fraction) -> Iterator[Violation]:
    grid = grids_of(level).inner
    if length not in grid:
        yield violation(
            "a segment's length is not in P",
            segment=segment,
            length=length,
            least_positive=grid.least,
            greatest=grid.top,
        )


def _assignment_violations(level: LevelClaims) -> Iterator[Violation]:
    strategies, buyers = level.skeleton_solution.strategies, level.skeleton_buyers
    times = Counter(row for strategy in strategies for row in strategy.buyers)
    for row in sorted({*times, *buyers}):
        if times[row] != (row in buyers):
            message = "a skeleton buyer is assigned to one fragment, and any other buyer to none"
            yield violation(message, buyer=row, skeleton_buyer=row in buyers, times=times[row])
    for fragment, strategy in enumerate(strategies):
        for row in strategy.buyers:
            if any(fragment not in level.fragments_at[end] for end in buyers[row]):
                message = "a buyer's fragment does not hold both her representatives"
                ends = level.named(buyers[row])
                yield violation(message, buyer=row, fragment=fragment, representatives=ends)


def check_valid_combination(level: LevelClaims) -> Findings:
    """The lengths of the segments on each outer extension add up to a value in its interval."""
    lengths = [Fraction(0)] * len(level.instance.edges)
    for edges, pricing in zip(
        level.claimed.segments, level.skeleton_solution.segments, strict=True
    ):
        lengths[edges[0]] = pricing.length
    for extension, length in outer_lengths(level, tuple(lengths)).items():
        interval = claimed_intervals(level)[extension]
        if not (interval.lower < length <= interval.upper or length == interval.upper == 0):
            yield violation(
                "an outer extension's length is outside its interval",
                fragment=extension.fragment,
                ends=interval.ends,
                length=length,
                interval=(interval.lower, interval.upper),
            )


def tolls_off_skeleton(level: LevelClaims, field: str, prices: Prices) -> Iterator[Violation]:
    for edge in level.off_skeleton:
        if prices[edge]:
            message = "an edge off the skeleton is not free"
            yield violation(message, field=field, edge=edge, price=prices[edge])


def check_implements_strategies(level: LevelClaims) -> Findings:
    """The prices are the chosen options, and every option gives its segment the planned length."""
    solution = level.skeleton_solution
    yield from tolls_off_skeleton(level, "prices", solution.prices)
    for number, (segment, pricing) in enumerate(
        zip(segments_of(level), solution.segments, strict=True)
    ):
        own = segment.own(solution.prices)
        for option, prices in enumerate(pricing.options or [own]):
            length = segment.length(prices)
            yield from misstated(
                "a segment's length", pricing.length, length, segment=number, option=option
            )
        if pricing.choice is not None and own != tuple(pricing.options[pricing.choice]):
            message = "a segment's prices are not its chosen option"
            yield violation(message, segment=number, choice=pricing.choice, prices=own)


def check_scores(level: LevelClaims) -> Findings:
    """Each fragment's score is its approximate revenue."""
    for fragment, strategy in enumerate(level.skeleton_solution.strategies):
        actual = true_scores(level).get(fragment, Fraction(0))
        yield from misstated("a score", strategy.score, actual, fragment=fragment)


@once_per_level
def skeleton_revenue(level: LevelClaims) -> Fraction:
    return level.market.revenue(level.skeleton_solution.prices)


def check_skeleton_revenue(level: LevelClaims) -> Findings:
    """The skeleton prices earn what is claimed from the level's buyers."""
    claimed = level.skeleton_solution.revenue
    yield from misstated("the skeleton revenue", claimed, skeleton_revenue(level))


def check_overpricing(level: LevelClaims) -> Findings:
    """Each buyer's true cost is between half her approximate cost and all of it.

    So the revenue is at least half the total score, and the paper asks for a quarter. No additive
    loss is allowed for: a positive outer length exceeds half the least positive value of P′.
    """
    prices, assumed = level.skeleton_solution.prices, claimed_uppers(level)
    true = level.market.bill(prices, common_scale(assumed.values()))
    place = {row: number for number, row in enumerate(level.claimed.buyers)}
    for fragment in fragment_markets(level):
        approximate = fragment.market.bill(fragment.prices(prices, assumed), true.scale)
        for number, row in enumerate(fragment.rows):
            cost = true.costs[place[row]]
            if not cost <= approximate.costs[number] <= 2 * cost:
                yield violation(
                    "a buyer's true cost is not between half her approximate cost and all of it",
                    buyer=row,
                    cost=true.cost(place[row]),
                    approximate=approximate.cost(number),
                )
    yield from share(true.revenue, sum(true_scores(level).values(), Fraction(0)))
