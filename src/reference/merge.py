"""Step 8: the valid combination of strategies with the highest score.

Fragments constrain each other only through split cycles. A cycle's lower fragments, with all that
they close in turn, are an open subproblem (erratum 10). A fragment that is lower on no cycle heads
a closed one. Cycles are solved from the bottom up, in place of the paper's recursion.
See proofs_notes/merge.md.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import TypeAlias

from .segments import Arc
from .strategies import Lengths, Score, SkeletonProblem, Strategy, Tick, arc_length

Menus: TypeAlias = Mapping[int, Sequence[tuple[int, ...]]]
"""For each fragment, the lengths of its inner segments that may be tried."""


@dataclass(frozen=True, eq=False)
class Combination:
    """Strategies for some fragments: the lengths chosen here, and those chosen in `parts`."""

    score: int
    chosen: Lengths = field(default_factory=dict)
    parts: tuple["Combination", ...] = field(default=(), repr=False)

    def lengths(self) -> dict[int, int]:
        lengths, pending = dict[int, int](), [self]
        while pending:
            combination = pending.pop()
            lengths.update(combination.chosen)
            pending += combination.parts
        return lengths


def merge(
    problem: SkeletonProblem, menus: Menus, score: Score, tick: Tick = lambda: None
) -> Combination:
    """The best combination that takes each fragment's inner lengths from its menu.

    With each fragment, `menus` must hold those that share a cycle with it. The work on a cycle is
    its reachable perimeters times one knapsack over its lower fragments.
    """
    merger = _Merger(problem, menus, score, tick)
    cycles = {outer.cycle for f in menus for outer in problem.fragments[f].outer_extensions}
    for cycle in sorted(cycles, reverse=True):
        merger.solve_open(cycle)
    lower = {arc.fragment for cycle in cycles for arc in problem.cycles[cycle].lower}
    closed = tuple(merger.solve_closed(fragment) for fragment in menus if fragment not in lower)
    return Combination(sum(part.score for part in closed), parts=closed)


def full_menus(
    problem: SkeletonProblem, fragments: Iterable[int], grid: Mapping[int, Sequence[int]]
) -> Menus:
    """Every way to give each inner segment one of the lengths that `grid` lists for it."""
    return {
        fragment: list(product(*(grid[s] for s in problem.fragments[fragment].segments)))
        for fragment in fragments
    }


def merge_steps(
    problem: SkeletonProblem, fragments: Iterable[int], grid: Mapping[int, Sequence[int]]
) -> int:
    """At least the scorings and knapsack steps of a merge of `full_menus`. It is polynomial."""

    def choices(segments: Iterable[int]) -> int:
        return prod(len(grid[segment]) for segment in segments)

    steps, cycles = 0, set[int]()
    for fragment in (problem.fragments[number] for number in fragments):
        intervals = len(problem.outer_lengths) ** len(fragment.outer_extensions)
        steps += choices(fragment.segments) * intervals
        cycles.update(outer.cycle for outer in fragment.outer_extensions)
    # An arc's length is a multiple of p_min, or else the unaffordable one.
    distinct = problem.unaffordable // problem.segment_lengths[1] + 2
    for cycle in cycles:
        lengths = [min(choices(arc.segments), distinct) for arc in problem.cycles[cycle].arcs]
        sums = min(prod(lengths), len(lengths) ** 2 * distinct)
        steps += sums**2 * sum(lengths)
    return steps


class _Merger:
    def __init__(self, problem: SkeletonProblem, menus: Menus, score: Score, tick: Tick) -> None:
        self._problem = problem
        self._score = score
        self._tick = tick
        self._menus = {
            fragment: [
                dict(zip(problem.fragments[fragment].segments, inner, strict=True))
                for inner in menu
            ]
            for fragment, menu in menus.items()
        }
        # By cycle, the length of its upper path, and what the closing fragment assumes of the rest.
        self._open: dict[int, dict[int, dict[int, Combination]]] = {}

    def solve_closed(self, fragment: int) -> Combination:
        return self._best(fragment, self._menus[fragment], {})

    def solve_open(self, number: int) -> None:
        problem, cycle = self._problem, self._problem.cycles[number]
        uppers = self._by_length(cycle.upper)
        lower = [(arc.fragment, self._by_length(arc)) for arc in cycle.lower]
        # What the arcs from each lower one on can add up to, with the upper path.
        reachable = [set(uppers)]
        for _, menus in reversed(lower):
            reachable.append(self._sums(reachable[-1], menus))
        perimeters, *rests = reversed(reachable)

        scores: dict[tuple[int, int, int], Combination] = {}
        solutions: dict[int, dict[int, Combination]] = {upper: {} for upper in uppers}
        for perimeter in sorted(perimeters):
            knapsack = {0: Combination(0)}
            for (fragment, menus), rest in zip(lower, rests, strict=True):
                self._tick()
                grown: dict[int, Combination] = {}
                for length, menu in menus.items():
                    others = perimeter - length
                    for low in [low for low in knapsack if others - low in rest]:
                        outer = problem.assumed(others)
                        if (key := (fragment, length, outer)) not in scores:
                            scores[key] = self._best(fragment, menu, {number: outer})
                        so_far, item = knapsack[low], scores[key]
                        both = Combination(so_far.score + item.score, parts=(so_far, item))
                        _keep_better(grown, low + length, both)
                knapsack = grown
            for upper in uppers:
                if (low := perimeter - upper) in knapsack:
                    _keep_better(solutions[upper], problem.assumed(low), knapsack[low])
        self._open[number] = solutions

    def _best(
        self, fragment: int, menu: Sequence[Lengths], given: Mapping[int, int]
    ) -> Combination:
        """The fragment's best strategy, with the open subproblems that it closes.

        `given` fixes the outer extension on the cycle, if any, where it is a lower fragment.
        """
        extensions = self._problem.fragments[fragment].outer_extensions
        best: Combination | None = None
        for lengths in menu:
            self._tick()
            compatible = [
                {given[outer.cycle]: Combination(0)}
                if outer.cycle in given
                else self._open[outer.cycle][self._length(outer.arc, lengths)]
                for outer in extensions
            ]
            for assumed in product(*compatible):
                below = tuple(table[a] for table, a in zip(compatible, assumed, strict=True))
                own = self._score(fragment, Strategy(tuple(lengths.values()), assumed))
                total = own + sum(part.score for part in below)
                if best is None or total > best.score:
                    best = Combination(total, lengths, below)
        assert best is not None, "a menu is never empty"
        return best

    def _sums(self, totals: Set[int], lengths: Iterable[int]) -> set[int]:
        sums = set[int]()
        for length in lengths:
            self._tick()
            sums.update(total + length for total in totals)
        return sums

    def _by_length(self, arc: Arc) -> dict[int, list[Lengths]]:
        menus: dict[int, list[Lengths]] = {}
        for lengths in self._menus[arc.fragment]:
            menus.setdefault(self._length(arc, lengths), []).append(lengths)
        return menus

    def _length(self, arc: Arc, lengths: Lengths) -> int:
        """Arcs that no buyer can afford are all alike to the other fragments."""
        return min(arc_length(arc, lengths), self._problem.unaffordable)


def _keep_better(table: dict[int, Combination], key: int, candidate: Combination) -> None:
    if key not in table or candidate.score > table[key].score:
        table[key] = candidate
