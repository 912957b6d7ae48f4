"""Step 9: a bounded search over strategies, whose result is then held against a bound.

Nothing here is needed for the theorem: `skeleton_subproblem` accepts the result only if it earns
its share of a bound on SKOPT_j. See proofs_notes/search.md.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from math import ceil
from random import Random

from .merge import Menus, merge
from .search_exhaustive import score_ceiling
from .strategies import FragmentSkeleton, Lengths, Score, SkeletonProblem

SWEEPS = 16
"""The work allowed for improving, in scorings of the whole level."""
LEAST_WORK = 20_000
"""The work allowed however small the level is, in edges and buyers scored."""
CELLS_PER_WORK = 2_000
"""The cells of a rooted table that cost as much time as scoring one edge or buyer."""
EQUAL_SEEDS = 5
"""How many seeds give all segments one length. Fewer do where the rooted tables are large."""
FREE_FRAGMENTS = 4
"""How many fragments on one split cycle may choose between two seeds in the merge."""


def certified_search(
    problem: SkeletonProblem, score: Score, proportional: Lengths, effort: int, rng: Random
) -> Lengths:
    """Score some valid combinations, merge the best of them, and improve segment by segment.

    `proportional` has lengths roughly in proportion to the edges that cross each segment. The
    work is `effort` times a budget that is linear in the size of the level.
    """
    size = sum(map(_size, problem.fragments))
    costs = [_size(f) + _table_cells(f) // CELLS_PER_WORK for f in problem.fragments]
    seeds = _seeds(problem, score, proportional, ceil(effort * EQUAL_SEEDS * size / sum(costs)))
    start = merge(problem, _menus(problem, seeds), score).lengths()
    work = effort * (SWEEPS * size + LEAST_WORK) - len(seeds) * (sum(costs) - size)
    return _improve(problem, score, start, work, costs, rng)


def _seeds(
    problem: SkeletonProblem, score: Score, proportional: Lengths, count: int
) -> list[tuple[Lengths, dict[int, int]]]:
    """Two proportional seeds and `count` equal ones, with each fragment's score. Best first."""
    served = [number for number, fragment in enumerate(problem.fragments) if fragment.flows]

    def scored(lengths: Lengths) -> tuple[Lengths, dict[int, int]]:
        strategies = problem.combination(lengths, served)
        return lengths, {fragment: score(fragment, strategies[fragment]) for fragment in served}

    def promise(length: int) -> int:
        strategies = problem.combination(dict.fromkeys(proportional, length), served)
        return sum(score_ceiling(problem.fragments[f], s, s) for f, s in strategies.items())

    longest = problem.segment_lengths[-1]
    doubled = {segment: min(2 * length, longest) for segment, length in proportional.items()}
    equal = sorted(problem.distinct_lengths[::-1][: count + 7], key=promise, reverse=True)
    seeds = [proportional, doubled, *(dict.fromkeys(proportional, c) for c in equal[:count])]
    return sorted(map(scored, seeds), key=lambda seed: sum(seed[1].values()), reverse=True)


def _menus(problem: SkeletonProblem, seeds: Sequence[tuple[Lengths, dict[int, int]]]) -> Menus:
    """Each fragment's lengths in the best seed and, where the knapsack stays small, in its own."""
    free: Counter[int] = Counter()
    menus = {}
    for number, fragment in enumerate(problem.fragments):
        choices = [seeds[0]]
        favourite = max(seeds, key=lambda seed: seed[1].get(number, 0))
        cycles = [outer.cycle for outer in fragment.outer_extensions]
        room = len(cycles) <= FREE_FRAGMENTS and all(free[c] < FREE_FRAGMENTS for c in cycles)
        if favourite is not seeds[0] and room:
            choices.append(favourite)
            free.update(cycles)
        menus[number] = [tuple(lengths[s] for s in fragment.segments) for lengths, _ in choices]
    return menus


def _improve(
    problem: SkeletonProblem,
    score: Score,
    start: Lengths,
    work: int,
    costs: Sequence[int],
    rng: Random,
) -> Lengths:
    """Move one segment at a time along P, while the total score rises and the work lasts."""
    lengths = dict(start)
    perimeters = {cycle: problem.perimeter(cycle, lengths) for cycle in range(len(problem.cycles))}
    cycle_of: dict[int, int] = {}
    affected: dict[int, list[int]] = {}
    for number, fragment in enumerate(problem.fragments):
        affected.update(dict.fromkeys(fragment.segments, [number] if fragment.flows else []))
    for number, cycle in enumerate(problem.cycles):
        served = [arc.fragment for arc in cycle.arcs if problem.fragments[arc.fragment].flows]
        for arc in cycle.arcs:
            cycle_of.update(dict.fromkeys(arc.segments, number))
            affected.update(dict.fromkeys(arc.segments, served))

    def move(segment: int, length: int) -> int:
        if segment in cycle_of:
            perimeters[cycle_of[segment]] += length - lengths[segment]
        lengths[segment] = length
        return sum(score(f, problem.strategy(f, lengths, perimeters)) for f in affected[segment])

    order = [segment for segment in lengths if affected[segment]]
    rng.shuffle(order)
    improved = True
    while improved:
        improved = False
        for segment in order:
            best_length = lengths[segment]
            best = move(segment, best_length)
            for length in _neighbours(problem.distinct_lengths, best_length, problem.top_budget):
                work -= sum(costs[fragment] for fragment in affected[segment])
                if work > 0 and (value := move(segment, length)) > best:
                    best, best_length, improved = value, length, True
            move(segment, best_length)
            if work <= 0:
                return lengths
    return lengths


def _neighbours(grid: Sequence[int], length: int, top_budget: int) -> Iterator[int]:
    """One and two steps up and down the grid, and 0. From 0, some lengths near the top budget."""
    place = bisect_left(grid, length or top_budget)
    steps = (1, -1, 2, -2) if length else (-1, -2, -3, -4)
    yield from (grid[place + step] for step in steps if 0 < place + step < len(grid))
    if length:
        yield 0


def _size(fragment: FragmentSkeleton) -> int:
    return len(fragment.buyers) + sum(len(s.edges) + 2 for s in fragment.segments.values())


def _table_cells(fragment: FragmentSkeleton) -> int:
    """A segment's tables have a row for each edge, and a column for each budget of each flow."""
    return sum(
        len(fragment.segments[zone.segment].edges) * budgets
        for flow in fragment.flows
        for budgets in [len({budget for trip in flow.trips for budget in trip.budgets})]
        for zone in (flow.first, flow.second)
        if zone.segment is not None
    )
