"""The task `rounding`: the two constructions on prices that the proofs use."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from ...checkers.common.claims import LevelClaims
from ...checkers.common.findings import Violation
from ...checkers.common.optima import Findings
from ...checkers.on_skeleton.grids import grids_of
from ...checkers.on_skeleton.rounding import halving_findings, rounding_findings
from ...checkers.registry import of_levels
from ...checkers.results.outcome import price_violations
from ...model.instance import Instance, Prices
from ...model.verdict import Check
from ...reference.grids import skeleton_buyers
from ...reference.rounding import halve_prices, round_prices
from ..choices import LEVEL_FAMILIES
from .level import (
    Cuts,
    SegmentedLevel,
    check_on,
    grids_for,
    known,
    priced_level,
    segments_in,
    skeleton_of,
)
from .task import Draw, Task

_CUTS = Cuts(upper=(0, 0, 2, 4), lower=(2, 3, 3, 4, 6, 8, None))


@dataclass(frozen=True)
class RoundingGiven(SegmentedLevel):
    original: Prices
    """For every edge, and 0 off the skeleton."""


@dataclass(frozen=True)
class RoundingAnswer:
    rounded: Prices
    halved: Prices


def _pose(instance: Instance, draw: Draw) -> RoundingGiven | None:
    """Prices near the least values of P, within the budgets, and past b_max."""
    if (level := priced_level(instance, _CUTS.split(instance, draw))) is None:
        return None
    grids, names = grids_for(instance, level), instance.names
    least, top = grids.segment_lengths[1], grids.top_budget
    tiny = [least * quarters / 4 for quarters in (0, 0, 2, 3, 4, 4, 6, 8, 12)]
    small = [length * halves / 2 for length in grids.segment_lengths[:9] for halves in (2, 3)]
    fair = [top * share / 128 for share in (0, 1, 2, 3, 5, 8, 13, 21, 34)]
    fair += [length for length in grids.segment_lengths if top / 16 < length < top / 2]
    dear = [top, top * 3 / 2, 3 * top * len(instance.edges)]
    mixtures = [fair], [tiny, tiny, fair], [tiny, tiny, small], [tiny, small], [fair, fair, dear]
    kinds = draw.pick(mixtures, "kinds")
    prices = [Fraction(0)] * len(instance.edges)
    for edge in level.skeleton:
        ends = [names[vertex] for vertex in instance.edges[edge]]
        prices[edge] = draw.pick(draw.pick(kinds, "kind", ends), "price", ends)
    return RoundingGiven(**known(level), original=tuple(prices))


def _solve(instance: Instance, given: RoundingGiven) -> RoundingAnswer:
    segments, grids = segments_in(instance, given), grids_for(instance, given)
    rounded = round_prices(given.original, segments, grids)
    return RoundingAnswer(rounded, halve_prices(rounded, segments, grids))


def _check(instance: Instance, given: RoundingGiven, answer: RoundingAnswer) -> tuple[Check, ...]:
    def prices(_: LevelClaims) -> Findings:
        size = len(instance.edges)
        return chain(*(price_violations(key, found, size) for key, found in vars(answer).items()))

    def rounding(level: LevelClaims) -> Findings:
        return rounding_findings(level, given.original, answer.rounded)

    def halving(level: LevelClaims) -> Findings:
        """A quarter of the revenue is promised only of prices that earn the anchor."""
        promised = level.market.revenue(given.original) >= grids_of(level).anchor
        for finding in halving_findings(level, answer.rounded, answer.halved):
            if promised or not (isinstance(finding, Violation) and "kept" in finding.witness):
                yield finding

    checkers = [
        of_levels("prices", prices),
        of_levels("rounding", rounding, "prices"),
        of_levels("approximate-revenue", halving, "rounding"),
    ]
    return check_on(instance, given, checkers)


def _free_prices_fail(instance: Instance, given: RoundingGiven) -> bool:
    """The lemma lets a buyer who paid next to nothing go free, so someone must pay more."""
    free = (Fraction(0),) * len(instance.edges)
    checks = _check(instance, given, RoundingAnswer(free, free))
    return any(check.status == "failed" for check in checks)


def _has_priced_cycle(instance: Instance, given: RoundingGiven) -> bool:
    cyclic = (segment for segment in segments_in(instance, given) if segment.is_cyclic)
    is_priced = any(given.original[edge] for segment in cyclic for edge in segment.edges)
    return is_priced and _free_prices_fail(instance, given)


def _meets_the_end_of_the_grid(instance: Instance, given: RoundingGiven) -> bool:
    """A length lies near the least positive value of P, which a wrong logarithm moves.

    That logarithm can be whole if the number of edges is a power of two, and then it must be.
    """
    edges, grids = len(instance.edges), grids_for(instance, given)
    least = grids.segment_lengths[1]
    rows = skeleton_buyers(instance, *skeleton_of(instance, given))
    crowd = sum(instance.buyers[row].count for row in rows)
    if edges.bit_count() == 1 and least * 1024 * edges * crowd != grids.top_budget:
        return False
    lengths = (sum(given.original[edge] for edge in segment) for segment in given.segments)
    is_near = any(least / 2 <= length < 2 * least for length in lengths)
    return is_near and _free_prices_fail(instance, given)


TASK = Task(
    "rounding",
    RoundingGiven,
    RoundingAnswer,
    _pose,
    _solve,
    _check,
    _CUTS.trips,
    dict.fromkeys(LEVEL_FAMILIES, _free_prices_fail)
    | dict.fromkeys(("chains", "far-cycles"), _has_priced_cycle)
    | dict.fromkeys(("trees", "rings"), _meets_the_end_of_the_grid),
)
