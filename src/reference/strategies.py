"""Step 6: the skeleton subproblem, restated over each fragment's segments and their strategies.

From here on, lengths and budgets are integers: multiples of 1/`SkeletonProblem.scale`.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..model.instance import Instance
from ..model.numbers import to_integers
from .decomposition import Decomposition, fragments_at
from .flows import Flow, gather_flows
from .grids import Grids, make_grids
from .segments import Arc, Segment, SplitCycle, find_split_cycles
from .skeleton import Skeleton

Lengths: TypeAlias = Mapping[int, int]
"""A length for each segment, by number. It determines a valid combination of strategies."""


class Strategy(NamedTuple):
    """What a fragment assumes, in the order of its `segments` and of its `outer_extensions`."""

    inner: tuple[int, ...]
    outer: tuple[int, ...]
    """The upper end of each interval, which is all that approximate revenue depends on."""


Score: TypeAlias = Callable[[int, Strategy], int]
"""The score of a strategy for the fragment with the given number."""

Tick: TypeAlias = Callable[[], None]
"""Called often in a search, so that its caller can show progress, or end it by raising."""


@dataclass(frozen=True)
class OuterExtension:
    """The part of split cycle number `cycle` that is not the fragment's own `arc`."""

    cycle: int
    arc: Arc


@dataclass(frozen=True)
class FragmentSkeleton:
    """SK_j(F) and B_{j,F}."""

    segments: Mapping[int, Segment]
    """The inner segments, by number."""
    outer_extensions: tuple[OuterExtension, ...]
    buyers: tuple[int, ...]
    flows: tuple[Flow, ...]


@dataclass(frozen=True)
class SkeletonProblem:
    segments: tuple[Segment, ...]
    fragments: tuple[FragmentSkeleton, ...]
    cycles: tuple[SplitCycle, ...]
    grids: Grids
    scale: int
    """Makes whole every budget, every value of P′, and half of every value of P."""
    count_scale: int
    """Makes every count whole."""

    @cached_property
    def segment_lengths(self) -> tuple[int, ...]:
        return tuple(map(self.whole, self.grids.segment_lengths))

    @cached_property
    def outer_lengths(self) -> tuple[int, ...]:
        return tuple(map(self.whole, self.grids.outer_lengths))

    @cached_property
    def top_budget(self) -> int:
        return self.whole(self.grids.top_budget)

    @cached_property
    def distinct_lengths(self) -> tuple[int, ...]:
        """P up to its first value past 2 b_max. Nobody can pay half of that, or of any greater."""
        lengths = self.segment_lengths
        return lengths[: bisect_right(lengths, 2 * self.top_budget) + 1]

    @cached_property
    def unaffordable(self) -> int:
        """The least value of P′ past b_max, or its greatest. All longer paths score alike."""
        return self.outer_lengths[: bisect_right(self.outer_lengths, self.top_budget) + 1][-1]

    def whole(self, amount: Fraction) -> int:
        return int(amount * self.scale)

    def money(self, score: int) -> Fraction:
        return Fraction(score, self.scale * self.count_scale)

    def interval(self, length: int) -> tuple[int, int]:
        """The consecutive values of P′ with lower < length ≤ upper, or (0, 0)."""
        place = bisect_left(self.outer_lengths, length)
        return self.outer_lengths[max(place - 1, 0)], self.outer_lengths[place]

    def assumed(self, length: int) -> int:
        """What a strategy assumes of an outer extension that is really so long."""
        return self.interval(min(length, self.unaffordable))[1]

    def perimeter(self, cycle: int, lengths: Lengths) -> int:
        return sum(arc_length(arc, lengths) for arc in self.cycles[cycle].arcs)

    def strategy(self, fragment: int, lengths: Lengths, perimeters: Mapping[int, int]) -> Strategy:
        """The fragment's strategy under `lengths`, given the perimeters that they make."""
        skeleton = self.fragments[fragment]
        return Strategy(
            tuple(lengths[segment] for segment in skeleton.segments),
            tuple(
                self.assumed(perimeters[outer.cycle] - arc_length(outer.arc, lengths))
                for outer in skeleton.outer_extensions
            ),
        )

    def combination(self, lengths: Lengths, fragments: Sequence[int]) -> dict[int, Strategy]:
        """The valid combination of strategies that `lengths` implement on these fragments."""
        cycles = {outer.cycle for f in fragments for outer in self.fragments[f].outer_extensions}
        perimeters = {cycle: self.perimeter(cycle, lengths) for cycle in cycles}
        return {fragment: self.strategy(fragment, lengths, perimeters) for fragment in fragments}


def arc_length(arc: Arc, lengths: Lengths) -> int:
    return sum(lengths[segment] for segment in arc.segments)


def skeleton_problem(
    instance: Instance,
    level: Decomposition,
    skeleton: Skeleton,
    segments: Sequence[Segment],
    rows: Sequence[int],
) -> SkeletonProblem:
    """Share out the segments, the split cycles and the skeleton buyers `rows` among fragments."""
    buyers = [instance.buyers[row] for row in rows]
    grids = make_grids(len(instance.edges), buyers)
    _, grid_scale = to_integers([grids.segment_lengths[1] / 2, grids.outer_lengths[1]])
    budgets, scale = to_integers((buyer.budget for buyer in buyers), grid_scale)
    counts, count_scale = to_integers(buyer.count for buyer in buyers)

    inner: list[dict[int, Segment]] = [{} for _ in level.fragments]
    for number, segment in enumerate(segments):
        inner[level.fragment_of[segment.edges[0]]][number] = segment

    cycles = find_split_cycles(level, skeleton, segments)
    outer: list[list[OuterExtension]] = [[] for _ in level.fragments]
    for number, cycle in enumerate(cycles):
        for arc in cycle.arcs:
            outer[arc.fragment].append(OuterExtension(number, arc))

    holders = fragments_at(instance, level.fragments)
    assigned: list[dict[int, tuple[int, int, int, int]]] = [{} for _ in level.fragments]
    for row, buyer, budget, count in zip(rows, buyers, budgets, counts, strict=True):
        fragment = min(holders[buyer.source] & holders[buyer.target])
        u, v = skeleton.representative[buyer.source], skeleton.representative[buyer.target]
        assigned[fragment][row] = (u, v, budget, count)

    fragments = tuple(
        FragmentSkeleton(own, tuple(extensions), tuple(trips), gather_flows(own, trips.values()))
        for own, extensions, trips in zip(inner, outer, assigned, strict=True)
    )
    return SkeletonProblem(tuple(segments), fragments, tuple(cycles), grids, scale, count_scale)
