"""The four options of each segment, and the 1/32 that they secure in each fragment."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from ...model.instance import Prices
from ...model.problem import FixedDistance, Problem
from ..common.claims import LevelClaims, once_per_level
from ..common.findings import violation
from ..common.optima import Best, Findings, promise
from ..off_skeleton.rooted import Rooted, payments
from ..off_skeleton.rooted_optimum import path_optima
from ..structure.segments import Segment, segments_of
from .approximate import FragmentMarket, claimed_uppers, true_scores
from .involvement import FragmentOutlook, Involved, outlooks, segment_ends


def toll_at(segment: Segment, ends: tuple[int, ...], toll: Fraction) -> Prices:
    """`toll` on each of the segment's edges at one of `ends`, and 0 on the others."""
    free = Fraction(0)
    return tuple(toll if u in ends or v in ends else free for u, v in segment.graph.edges)


def _prescribed(level: LevelClaims, number: int) -> list[Prices]:
    """The options that leave a solver no choice: the first two, and on a path the third."""
    segment, ends = segments_of(level)[number], segment_ends(level)[number]
    length = level.skeleton_solution.segments[number].length
    options = [toll_at(segment, (end,), length) for end in ends]
    return options if segment.is_cyclic else [*options, toll_at(segment, ends, length / 2)]


@once_per_level
def _involved(level: LevelClaims) -> dict[int, Involved]:
    return {s: buyers for outlook in outlooks(level) for s, buyers in outlook.involved.items()}


@once_per_level
def _cyclic_instances(level: LevelClaims) -> dict[int, list[Rooted]]:
    """The rooted instances at l and at r of each cyclic segment."""
    instances = {}
    for number, segment in enumerate(segments_of(level)):
        if segment.is_cyclic:
            ends, length = (
                segment_ends(level)[number],
                level.skeleton_solution.segments[number].length,
            )
            sides = zip(
                ends, ends[::-1], _involved(level).get(number, Involved()).rooted, strict=True
            )
            instances[number] = [
                Rooted(segment.graph, root, tuple(buyers), level.instance.names, {other: length})
                for root, other, buyers in sides
            ]
    return instances


@once_per_level
def _pivot_optima(level: LevelClaims) -> dict[int, Fraction]:
    """What the best pivot edge earns from the poor, on each acyclic segment that has any."""
    optima = {}
    for number, involved in _involved(level).items():
        segment = segments_of(level)[number]
        if not segment.is_cyclic and any(involved.rooted):
            inside = list(segment.graph.flood(segment_ends(level)[number][:1]))[1:-1]
            left = path_optima(inside, involved.rooted[0])
            right = path_optima(inside[::-1], involved.rooted[1])
            optima[number] = max(a + b for a, b in zip(left, reversed(right), strict=True))
    return optima


def check_segment_options(level: LevelClaims) -> Findings:
    """Each segment's four options are the paper's, with any optimal rooted prices."""
    for number, pricing in enumerate(level.skeleton_solution.segments):
        if not pricing.options:
            continue
        segment, ends = segments_of(level)[number], segment_ends(level)[number]
        for option, due in enumerate(_prescribed(level, number)):
            if (claimed := tuple(pricing.options[option])) != due:
                message = "an option is not the paper's"
                yield violation(message, segment=number, option=option, claimed=claimed, due=due)
        for option, rooted in enumerate(_cyclic_instances(level).get(number, ()), 2):
            yield from rooted.check_optimal(pricing.options[option], segment=number, option=option)
            yield from rooted.check_depths(pricing.options[option], segment=number, option=option)
        if (optimum := _pivot_optima(level).get(number)) is not None:
            depths = {end: segment.graph.depths(pricing.options[3], end) for end in ends}
            poor = (buyer for side in _involved(level)[number].rooted for buyer in side)
            earned = payments((depths[buyer.source][buyer.target], buyer) for buyer in poor)
            if earned != optimum:
                message = "the fourth option earns less than the best pivot edge would"
                yield violation(message, segment=number, option=3, earned=earned, optimum=optimum)


def _ceiling(level: LevelClaims, outlook: FragmentOutlook) -> Fraction:
    """The bound in the lemma's proof: whole segments, and the most that each segment can add."""
    total = outlook.whole_segments
    for number, involved in outlook.involved.items():
        total += sum(rooted.optimum for rooted in _cyclic_instances(level).get(number, ()))
        total += _pivot_optima(level).get(number, 0)
        total += sum(buyer.budget * buyer.count for buyer in involved.rich)
    return min(total, outlook.fragment.market.pair_bound())


def _problem(level: LevelClaims, fragment: FragmentMarket) -> Problem:
    solution = level.skeleton_solution
    prices = fragment.prices(solution.prices, claimed_uppers(level))
    fixed = dict(list(enumerate(prices))[len(fragment.edges) :])
    place = {edge: number for number, edge in enumerate(fragment.edges)}
    distances = tuple(
        FixedDistance(
            fragment.number[segment_ends(level)[number][0]],
            fragment.number[segment_ends(level)[number][1]],
            solution.segments[number].length,
            tuple(place[edge] for edge in level.claimed.segments[number]),
        )
        for number in fragment.segments
    )
    return Problem(fragment.market.instance, fixed, distances)


def _guesses(level: LevelClaims, fragment: FragmentMarket) -> Iterator[Prices]:
    """Each option on all segments at once: the certificate's, then the prescribed ones."""
    solution, segments = level.skeleton_solution, segments_of(level)
    for prescribed, option in product((False, True), range(4)):
        prices: dict[int, Fraction] = {}
        for number in fragment.segments:
            segment, pricing = segments[number], solution.segments[number]
            options: list[Prices] = list(pricing.options) or [(pricing.length,)]
            if prescribed and pricing.options:
                options = _prescribed(level, number)
            prices.update(zip(segment.edges, options[option % len(options)], strict=True))
        yield fragment.prices(prices, claimed_uppers(level))


@once_per_level
def fragment_optima(level: LevelClaims) -> list[tuple[FragmentOutlook, Best]]:
    """For each fragment that has buyers, the best approximate revenue under its strategy."""

    def best(outlook: FragmentOutlook) -> Best:
        fragment = outlook.fragment
        return Best(
            "the best approximate revenue for the fragment's strategy",
            len(fragment.market.instance.edges) * len(fragment.rows),
            _ceiling(level, outlook),
            lambda: _problem(level, fragment),
            lambda: _guesses(level, fragment),
        )

    return [(outlook, best(outlook)) for outlook in outlooks(level)]


def check_option_expectation(level: LevelClaims) -> Findings:
    """Over all choices of options, a fragment averages 1/32 of its best approximate revenue."""
    _ = level.skeleton_solution
    for outlook, best in fragment_optima(level):
        subject, fragment = "the expected score of random options", outlook.fragment.fragment
        yield promise(subject, outlook.expected, 32, best, fragment=fragment)


def check_fragment_share(level: LevelClaims) -> Findings:
    """Each fragment's score is at least 1/32 of the best approximate revenue for its strategy."""
    scores = true_scores(level)
    for outlook, best in fragment_optima(level):
        fragment = outlook.fragment.fragment
        yield promise("a fragment's score", scores[fragment], 32, best, fragment=fragment)
