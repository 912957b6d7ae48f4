"""The task `options`: the four options of each segment of one fragment, under one strategy."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from ...checkers.common.claims import LevelClaims
from ...checkers.common.findings import violation
from ...checkers.common.optima import Findings
from ...checkers.on_skeleton.approximate import true_scores
from ...checkers.on_skeleton.involvement import outlooks
from ...checkers.registry import of_levels
from ...checkers.steps import registered
from ...model.certificate import FragmentStrategy, OuterInterval, SegmentPricing, SkeletonSolution
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.verdict import Check
from ...reference.approximate_revenue import gate_distances
from ...reference.options import segment_options
from ...reference.single_fragment import price_fragment
from ...reference.strategies import FragmentSkeleton, SkeletonProblem, Strategy
from ..choices import LEVEL_FAMILIES
from .level import (
    Cuts,
    SegmentedLevel,
    check_on,
    known,
    priced_level,
    problem_of,
    segments_in,
)
from .task import Draw, Task

_CUTS = Cuts(upper=(0, 0, 2, 3, 4, 5), lower=(1, 2, 2, 3, 4))


@dataclass(frozen=True)
class FixedStrategy:
    buyers: tuple[int, ...]
    """The skeleton buyers that are assigned to the fragment."""
    inner_segments: tuple[int, ...]
    """Numbers in the level's `segments`."""
    lengths: tuple[Fraction, ...]
    outer_extensions: tuple[OuterInterval, ...]


@dataclass(frozen=True)
class OptionsGiven(SegmentedLevel):
    fragment: int
    strategy: FixedStrategy


@dataclass(frozen=True)
class SegmentOptions:
    options: tuple[Prices, ...]
    choice: int | None = None


@dataclass(frozen=True)
class OptionsAnswer:
    segments: tuple[SegmentOptions, ...]
    """In the order of `inner_segments`."""
    score: Fraction


def _involving(fragment: FragmentSkeleton) -> set[int]:
    zones = (zone for flow in fragment.flows for zone in (flow.first, flow.second))
    return {zone.segment for zone in zones if zone.segment is not None}


def _pose(instance: Instance, draw: Draw) -> OptionsGiven | None:
    """The fragment with most involved segments and outer extensions, at lengths near budgets."""
    if (level := priced_level(instance, _CUTS.split(instance, draw))) is None:
        return None
    problem, names = problem_of(instance, level), instance.names

    def interest(number: int) -> tuple[int, ...]:
        own = problem.fragments[number]
        involving, outer = len(_involving(own)), len(own.outer_extensions)
        return involving * (1 + outer) ** 2, len(own.buyers)

    number = max(range(len(problem.fragments)), key=interest)
    fragment = problem.fragments[number]
    top, span = problem.grids.top_budget, draw.pick((4, 16, 16, 64), "span")
    inner, outer = (
        [place for place, value in enumerate(grid) if not value or top / span < value <= 2 * top]
        for grid in (problem.grids.segment_lengths, problem.grids.outer_lengths)
    )
    lengths = (
        problem.grids.segment_lengths[draw.pick(inner + inner[1:3], "inner", level.ends[segment])]
        for segment in fragment.segments
    )
    intervals, grid = [], problem.grids.outer_lengths
    for u, v in (extension.arc.ends for extension in fragment.outer_extensions):
        place = draw.pick(outer + outer[1:3], "outer", names[u], names[v])
        intervals.append(OuterInterval((names[u], names[v]), grid[max(place - 1, 0)], grid[place]))
    strategy = FixedStrategy(
        fragment.buyers, tuple(fragment.segments), tuple(lengths), tuple(intervals)
    )
    return OptionsGiven(**known(level), fragment=number, strategy=strategy)


def _whole(problem: SkeletonProblem, strategy: FixedStrategy) -> Strategy:
    uppers = (interval.upper for interval in strategy.outer_extensions)
    return Strategy(tuple(map(problem.whole, strategy.lengths)), tuple(map(problem.whole, uppers)))


def _solve(instance: Instance, given: OptionsGiven) -> OptionsAnswer:
    problem, strategy = problem_of(instance, given), given.strategy
    fragment = problem.fragments[given.fragment]
    pricing = price_fragment(fragment, whole := _whole(problem, strategy))
    answers = []
    for number, length in zip(strategy.inner_segments, whole.inner, strict=True):
        if len(edges := given.segments[number]) == 1:
            answers.append(SegmentOptions(()))
            continue
        options = pricing.options.get(number) or segment_options(
            fragment.segments[number], length, ()
        )
        exact = (tuple(Fraction(option[e], problem.scale) for e in edges) for option in options)
        answers.append(SegmentOptions(tuple(exact), pricing.choices.get(number, 0)))
    return OptionsAnswer(tuple(answers), problem.money(pricing.score))


def _require_form(given: OptionsGiven, answer: OptionsAnswer) -> None:
    numbers = given.strategy.inner_segments
    if len(answer.segments) != len(numbers):
        found = f"expected {len(numbers)}, one for each inner segment, found {len(answer.segments)}"
        raise InputError(f"segments: {found}")
    for place, (number, own) in enumerate(zip(numbers, answer.segments, strict=True)):
        edges = len(given.segments[number])
        if edges == 1 and own.options:
            raise InputError(f"segments[{place}].options: a segment of one edge has none")
        if edges > 1 and [len(option) for option in own.options] != [edges] * 4:
            raise InputError(f"segments[{place}].options: expected 4 lists of {edges} prices")
        if any(price < 0 for option in own.options for price in option):
            raise InputError(f"segments[{place}].options: a price is negative")
        if edges > 1 and own.choice not in range(4):
            raise InputError(f"segments[{place}].choice: expected 0, 1, 2 or 3")


def free_solution(instance: Instance, level: SegmentedLevel) -> SkeletonSolution:
    """Every length is 0 and no fragment has a buyer. An answer is written over part of it."""
    zero = Fraction(0)
    pricings = (
        SegmentPricing(ends, zero, ((zero,) * len(edges),) * 4, 0)
        if len(edges) > 1
        else SegmentPricing(ends, zero, (), None)
        for edges, ends in zip(level.segments, level.ends, strict=True)
    )
    strategies = (FragmentStrategy((), (), zero),) * len(level.fragments)
    free = (zero,) * len(instance.edges)
    return SkeletonSolution(free, zero, tuple(pricings), strategies, "budget-bound")


def _as_solution(
    instance: Instance, given: OptionsGiven, answer: OptionsAnswer
) -> SkeletonSolution:
    free, strategy = free_solution(instance, given), given.strategy
    prices, pricings, names = list(free.prices), list(free.segments), instance.names
    for number, length, own in zip(
        strategy.inner_segments, strategy.lengths, answer.segments, strict=True
    ):
        choice = own.choice if own.options else None
        pricings[number] = SegmentPricing(given.ends[number], length, own.options, choice)
        chosen = (length,) if choice is None else own.options[choice]
        for edge, price in zip(given.segments[number], chosen, strict=True):
            prices[edge] = price
    strategies = []
    for fragment, idle in zip(problem_of(instance, given).fragments, free.strategies, strict=True):
        ends = (outer.arc.ends for outer in fragment.outer_extensions)
        zeros = (OuterInterval((names[u], names[v]), idle.score, idle.score) for u, v in ends)
        strategies.append(replace(idle, outer_extensions=tuple(zeros)))
    strategies[given.fragment] = FragmentStrategy(
        strategy.buyers, strategy.outer_extensions, answer.score
    )
    return replace(
        free, prices=tuple(prices), segments=tuple(pricings), strategies=tuple(strategies)
    )


def _reaches_the_mean(level: LevelClaims) -> Findings:
    for outlook in outlooks(level):
        if (score := true_scores(level)[outlook.fragment.fragment]) < outlook.expected:
            message = "the chosen options score less than random ones do on average"
            yield violation(message, score=score, mean=outlook.expected)


def _check(instance: Instance, given: OptionsGiven, answer: OptionsAnswer) -> Iterator[Check]:
    _require_form(given, answer)
    checkers = [
        *registered("implements-strategies", "segment-options", "scores"),
        of_levels("option-expectation", _reaches_the_mean, "implements-strategies"),
    ]
    solution = _as_solution(instance, given, answer)
    yield from check_on(instance, given, checkers, skeleton_solution=solution)


def _priced(instance: Instance, given: OptionsGiven) -> list[int]:
    """The segments that have a length to spread, and an involved buyer."""
    involving = _involving(problem_of(instance, given).fragments[given.fragment])
    lengths = zip(given.strategy.inner_segments, given.strategy.lengths, strict=True)
    return [number for number, length in lengths if length and number in involving]


def _in_a_cyclic_segment(instance: Instance, given: OptionsGiven) -> bool:
    return any(segments_in(instance, given)[n].is_cyclic for n in _priced(instance, given))


def _outer_extensions_matter(instance: Instance, given: OptionsGiven, least: int = 1) -> bool:
    """Whether there are so many, and the last of them is a short cut for some buyer."""
    if len(given.strategy.outer_extensions) < least:
        return False
    problem = problem_of(instance, given)
    fragment, strategy = problem.fragments[given.fragment], _whole(problem, given.strategy)
    closed = strategy._replace(outer=(*strategy.outer[:-1], problem.outer_lengths[-1]))
    is_short_cut = gate_distances(fragment, strategy) != gate_distances(fragment, closed)
    return is_short_cut and bool(_involving(fragment))


def _two_outer_extensions_matter(instance: Instance, given: OptionsGiven) -> bool:
    return _outer_extensions_matter(instance, given, 1 + (len(instance.edges) >= 24))


TASK = Task(
    "options",
    OptionsGiven,
    OptionsAnswer,
    _pose,
    _solve,
    _check,
    _CUTS.trips,
    dict.fromkeys(LEVEL_FAMILIES, _priced)
    | dict.fromkeys(("chains", "far-cycles"), _in_a_cyclic_segment)
    | {"rings": _outer_extensions_matter, "nested-rings": _two_outer_extensions_matter},
)
