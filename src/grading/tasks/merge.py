"""The task `merge`: the valid combination of the listed strategies with the highest score.

The scores are drawn, not computed, so that no choice is good merely for being near the budgets.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from math import prod

from ...checkers.steps import registered
from ...model.certificate import FragmentStrategy, OuterInterval
from ...model.errors import InputError
from ...model.instance import Instance
from ...model.numbers import format_number, to_integers
from ...model.verdict import Check
from ...reference.merge import merge
from ...reference.segments import Arc
from ...reference.strategies import SkeletonProblem, Strategy, arc_length
from ..choices import LEVEL_FAMILIES
from ..judging.outcome import Rejection
from .level import Cuts, SegmentedLevel, check_on, known, priced_level, problem_of
from .options import free_solution
from .task import Draw, Task, always

_CUTS = Cuts(upper=(5, 8, 8, 11), lower=(4, 8, 8, None))
_MOST_STRATEGIES = 600


@dataclass(frozen=True)
class CycleArc:
    """What one fragment has of a split cycle. The other arcs are its outer extension."""

    fragment: int
    ends: tuple[str, str]
    segments: tuple[int, ...]


@dataclass(frozen=True)
class ScoredStrategy:
    lengths: tuple[Fraction, ...]
    """In the order of the fragment's `inner_segments`."""
    outer_extensions: tuple[OuterInterval, ...]
    """In the order of the `split_cycles` that the fragment is on."""
    score: Fraction


@dataclass(frozen=True)
class MergeGiven(SegmentedLevel):
    inner_segments: tuple[tuple[int, ...], ...]
    """For each fragment, numbers in `segments`."""
    split_cycles: tuple[tuple[CycleArc, ...], ...]
    """Each comes after those above it, and begins with the arc of its closing fragment."""
    strategies: tuple[tuple[ScoredStrategy, ...], ...]
    """For each fragment. Lengths are listed with all the intervals that they can meet."""


@dataclass(frozen=True)
class MergeAnswer:
    choice: tuple[int, ...]
    """For each fragment, the number of one of its strategies."""


def _pose(instance: Instance, draw: Draw) -> MergeGiven | None:
    if (level := priced_level(instance, _CUTS.split(instance, draw))) is None:
        return None
    problem, names = problem_of(instance, level), instance.names
    # Half of the questions reach lengths that nobody can afford, which then all score alike.
    longest = problem.top_budget // draw.pick((1, 2, 64, 64), "longest")
    values = [0, *[length for length in problem.segment_lengths if length <= longest][-3:]]
    menus = []
    for fragment in problem.fragments:
        ends = [level.ends[segment] for segment in fragment.segments]
        vectors = (tuple(draw.pick(values, "length", n, pair) for pair in ends) for n in range(3))
        menus.append([dict(zip(fragment.segments, v, strict=True)) for v in dict.fromkeys(vectors)])

    def reachable(cycle: int, own: Arc) -> list[tuple[int, int]]:
        """The intervals that the other arcs can reach, and 0 as one that they may not."""
        sums = {0}
        for arc in problem.cycles[cycle].arcs:
            if arc != own:
                sums = {s + arc_length(arc, menu) for s in sums for menu in menus[arc.fragment]}
        return sorted({problem.interval(total) for total in (0, *sums)})

    def exact(*amounts: int) -> tuple[Fraction, ...]:
        return tuple(Fraction(amount, problem.scale) for amount in amounts)

    outers = [[reachable(o.cycle, o.arc) for o in f.outer_extensions] for f in problem.fragments]
    count = sum(len(m) * prod(map(len, o)) for m, o in zip(menus, outers, strict=True))
    if not problem.cycles or count > _MOST_STRATEGIES:
        return None
    strategies = []
    for fragment, menu, intervals in zip(problem.fragments, menus, outers, strict=True):
        ends = [(names[o.arc.ends[0]], names[o.arc.ends[1]]) for o in fragment.outer_extensions]
        listed = []
        for (n, lengths), assumed in product(enumerate(menu), product(*intervals)):
            uppers = [problem.assumed(upper) / problem.top_budget for _, upper in assumed]
            score = Fraction(draw.pick(range(100), "score", ends, n, uppers))
            outer = (OuterInterval(e, *exact(*a)) for e, a in zip(ends, assumed, strict=True))
            listed.append(ScoredStrategy(exact(*lengths.values()), tuple(outer), score))
        strategies.append(tuple(listed))
    return MergeGiven(
        **known(level),
        inner_segments=tuple(tuple(fragment.segments) for fragment in problem.fragments),
        split_cycles=tuple(
            tuple(CycleArc(a.fragment, (names[a.ends[0]], names[a.ends[1]]), a.segments) for a in c)
            for c in (cycle.arcs for cycle in problem.cycles)
        ),
        strategies=tuple(strategies),
    )


def _numbered(problem: SkeletonProblem, listed: Sequence[ScoredStrategy]) -> dict[Strategy, int]:
    return {
        Strategy(
            tuple(map(problem.whole, strategy.lengths)),
            tuple(problem.whole(interval.upper) for interval in strategy.outer_extensions),
        ): number
        for number, strategy in enumerate(listed)
    }


def _solve(instance: Instance, given: MergeGiven) -> MergeAnswer:
    problem = problem_of(instance, given)
    numbers = [_numbered(problem, listed) for listed in given.strategies]
    _, scale = to_integers(strategy.score for listed in given.strategies for strategy in listed)
    scores = [
        {
            Strategy(key.inner, tuple(map(problem.assumed, key.outer))): int(
                listed[number].score * scale
            )
            for key, number in numbered.items()
        }
        for numbered, listed in zip(numbers, given.strategies, strict=True)
    ]
    menus = {f: list(dict.fromkeys(key.inner for key in keys)) for f, keys in enumerate(numbers)}
    lengths = merge(problem, menus, lambda fragment, key: scores[fragment][key]).lengths()
    choice = []
    for fragment, numbered in zip(problem.fragments, numbers, strict=True):
        outer = (
            problem.perimeter(extension.cycle, lengths) - arc_length(extension.arc, lengths)
            for extension in fragment.outer_extensions
        )
        inner = tuple(lengths[segment] for segment in fragment.segments)
        choice.append(numbered[Strategy(inner, tuple(problem.interval(o)[1] for o in outer))])
    return MergeAnswer(tuple(choice))


def _chosen(given: MergeGiven, answer: MergeAnswer) -> list[ScoredStrategy]:
    if len(answer.choice) != len(given.strategies):
        found = f"expected {len(given.strategies)}, one for each fragment"
        raise InputError(f"choice: {found}, found {len(answer.choice)}")
    for fragment, (number, listed) in enumerate(zip(answer.choice, given.strategies, strict=True)):
        if number not in range(len(listed)):
            raise InputError(f"choice[{fragment}]: expected a number from 0 to {len(listed) - 1}")
    return [listed[number] for number, listed in zip(answer.choice, given.strategies, strict=True)]


def _check(instance: Instance, given: MergeGiven, answer: MergeAnswer) -> Iterator[Check]:
    chosen, free = _chosen(given, answer), free_solution(instance, given)
    pricings = list(free.segments)
    for numbers, strategy in zip(given.inner_segments, chosen, strict=True):
        for number, length in zip(numbers, strategy.lengths, strict=True):
            pricings[number] = replace(pricings[number], length=length)
    strategies = tuple(FragmentStrategy((), s.outer_extensions, s.score) for s in chosen)
    solution = replace(free, segments=tuple(pricings), strategies=strategies)
    checks = check_on(instance, given, registered("valid-combination"), skeleton_solution=solution)
    yield from checks
    if all(check.status == "passed" for check in checks):
        best = _chosen(given, _solve(instance, given))
        score, most = (sum(strategy.score for strategy in each) for each in (chosen, best))
        if score > most:
            raise Rejection("judge-error", "the combination is valid, and beats the judge's best")
        if score < most:
            message = "another valid combination has a higher score"
            scores = {"score": format_number(score), "highest": format_number(most)}
            yield Check("best-combination", "failed", {"message": message, **scores})


def _is_nested(instance: Instance, given: MergeGiven) -> bool:
    """Whether some fragment closes one split cycle, and is lower on another."""
    lower = {arc.fragment for cycle in given.split_cycles for arc in cycle[1:]}
    return any(cycle[0].fragment in lower for cycle in given.split_cycles)


TASK = Task(
    "merge",
    MergeGiven,
    MergeAnswer,
    _pose,
    _solve,
    _check,
    _CUTS.trips,
    {family: always for family in LEVEL_FAMILIES if family != "trees"}
    | {"nested-rings": _is_nested},
)
