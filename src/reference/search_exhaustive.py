"""Step 9: the highest score over all of P, by branch and bound around the merge.

A box gives each segment a range of lengths. It is dropped only if its ceiling shows that it cannot
beat the best combination so far, and merged once it is small. Branching that has taken as many
steps as the full search can need gives way to that. See proofs_notes/search.md.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import prod
from typing import TypeAlias

from .approximate_revenue import gate_distances
from .groups import linked_groups
from .merge import full_menus, merge, merge_steps
from .strategies import FragmentSkeleton, Lengths, Score, SkeletonProblem, Strategy, Tick

SMALL_BOX = 4

Box: TypeAlias = Mapping[int, Sequence[int]]


def exhaustive_search(
    problem: SkeletonProblem,
    score: Score,
    start: Lengths,
    grid: Sequence[int] | None = None,
    tick: Tick = lambda: None,
) -> Lengths:
    """Lengths from `grid` (by default P) whose total score no others beat. `start` is one choice.

    Each group of fragments that split cycles link together is searched by itself.
    """
    grid = problem.distinct_lengths if grid is None else grid

    @lru_cache(maxsize=100_000)
    def rough(fragment: int, low: Strategy, high: Strategy) -> int:
        if low == high:
            return score(fragment, low)
        return score_ceiling(problem.fragments[fragment], low, high)

    @lru_cache(maxsize=100_000)
    def bound(fragment: int, low: Strategy, high: Strategy) -> int:
        """Take the outer lengths one value of P′ at a time: those between are never assumed."""
        ceiling, pending = 0, [(low, high)]
        while pending:
            tick()
            low, high = pending.pop()
            if (value := rough(fragment, low, high)) > ceiling:
                if low.outer == high.outer:
                    ceiling = value
                else:
                    pending += _peel_outer(problem, low, high)
        return ceiling

    def box_ceiling(box: Box, fragments: Sequence[int]) -> int:
        lows = problem.combination({s: lengths[0] for s, lengths in box.items()}, fragments)
        highs = problem.combination({s: lengths[-1] for s, lengths in box.items()}, fragments)
        return sum(bound(f, lows[f], highs[f]) for f in fragments)

    best = dict(start)
    for group in linked_groups(
        range(len(problem.fragments)),
        lambda fragment: (outer.cycle for outer in problem.fragments[fragment].outer_extensions),
    ):
        served = [fragment for fragment in group if problem.fragments[fragment].flows]
        record = sum(
            score(f, strategy) for f, strategy in problem.combination(best, served).items()
        )
        whole: Box = {
            segment: grid if _matters(problem.fragments[fragment], segment) else grid[:1]
            for fragment in group
            for segment in problem.fragments[fragment].segments
        }
        pending = [(box_ceiling(whole, served), whole)]
        steps_left = merge_steps(problem, group, whole)
        while pending:
            tick()
            ceiling, box = pending.pop()
            if ceiling <= record:
                continue
            if steps_left <= 0:
                box, pending = whole, []
            elif prod(map(len, box.values())) > SMALL_BOX:
                splits = [[(box_ceiling(h, served), h) for h in halves] for halves in _splits(box)]
                tightest = min(splits, key=lambda split: sum(max(c, record) for c, _ in split))
                pending += sorted(tightest, key=lambda half: half[0])
                steps_left -= sum(map(len, splits))
                continue
            found = merge(problem, full_menus(problem, group, box), score, tick)
            if found.score > record:
                record = found.score
                best.update(found.lengths())
    return best


def score_ceiling(fragment: FragmentSkeleton, low: Strategy, high: Strategy) -> int:
    """At least the approximate revenue of any prices, under any strategy from `low` to `high`.

    A trip costs no less than the way between its zones at the low lengths. It costs no more than
    that way at the high lengths, plus the length of each acyclic segment that it starts or ends
    in. Its buyers pay at most what the best single cost in that range earns.
    """
    longest = dict(zip(fragment.segments, high.inner, strict=True))
    ceiling = 0
    for flow, cheap, dear in zip(
        fragment.flows, gate_distances(fragment, low), gate_distances(fragment, high), strict=True
    ):
        involved = [z.segment for z in (flow.first, flow.second) if z.segment is not None]
        unbounded = any(fragment.segments[segment].is_cyclic for segment in involved)
        least, most = min(cheap), min(dear) + sum(longest[segment] for segment in involved)
        for trip in flow.trips:
            top = trip.budgets[-1] if unbounded else most
            costs = trip.budgets[bisect_left(trip.budgets, least) : bisect_right(trip.budgets, top)]
            ceiling += max(map(trip.revenue, (*costs, max(least, top))))
    return ceiling


def _peel_outer(
    problem: SkeletonProblem, low: Strategy, high: Strategy
) -> list[tuple[Strategy, Strategy]]:
    """Split the first open range of outer lengths into its greatest value and the rest."""
    place = next(i for i, length in enumerate(low.outer) if length != high.outer[i])
    below, top = problem.interval(high.outer[place])

    def assuming(strategy: Strategy, length: int) -> Strategy:
        outer = strategy.outer
        return Strategy(strategy.inner, (*outer[:place], length, *outer[place + 1 :]))

    return [(low, assuming(high, below)), (assuming(low, top), high)]


def _splits(box: Box) -> Iterator[tuple[Box, Box]]:
    """The ways to halve one segment's range, the widest range first."""
    for segment, lengths in sorted(box.items(), key=lambda item: item[1][0] - item[1][-1]):
        if middle := len(lengths) // 2:
            yield {**box, segment: lengths[:middle]}, {**box, segment: lengths[middle:]}


def _matters(fragment: FragmentSkeleton, segment: int) -> bool:
    """False only if the segment is on no split cycle, and on no simple path of any buyer."""
    links = {number: (s.left, s.right) for number, s in fragment.segments.items()}
    if any(segment in outer.arc.segments for outer in fragment.outer_extensions):
        return True
    # Removing the segment leaves two sides or, if it lies on a cycle, one.
    others = [ends for number, ends in links.items() if number != segment]
    sides = linked_groups([*others, *((end, end) for end in links[segment])], lambda ends: ends)
    if len(sides) == 1:
        return True
    side = {vertex for ends in sides[0] for vertex in ends}
    return any(
        segment in (flow.first.segment, flow.second.segment)
        or (flow.first.left in side) != (flow.second.left in side)
        for flow in fragment.flows
    )
