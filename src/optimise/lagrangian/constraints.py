"""The constraints to dualise: what ties the lengths of paths together, whatever the prices."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from ...model.bound import ConstraintKind
from ...model.instance import Instance
from ..blocks import blocks_of

Length = tuple[int, int, bool | tuple[int, ...]]
"""From u to v: the distance (False), the arc (True), or the distance by one of some vertices."""

_SHORT_CYCLE = 4
"""On longer cycles the triangle inequality adds little to what the arcs say."""


class Constraint(NamedTuple):
    """A `Relation` before it has multipliers. `lengths` are x, y and z."""

    kind: ConstraintKind
    vertices: tuple[int, ...]
    lengths: tuple[Length, Length, Length]

    def form(self) -> tuple[bool, bool]:
        """Whether z is the minimum of x and y, or else their sum; and whether it may be less."""
        return self.kind in ("cycle", "either", "separator"), self.kind == "detour"


class ConstraintFinder:
    """Finds the constraints that express a length in terms of two others."""

    def __init__(self, instance: Instance, directed: bool) -> None:
        self.blocks, self.directed = blocks_of(instance), directed
        blocks, vertices = self.blocks, len(instance.labels)
        self._block_above = {v: number for number, b in enumerate(blocks) for v in b.others}
        self._places: dict[int, dict[int, int]] = {}

        size, largest = [1] * vertices, [0] * vertices
        for block in reversed(blocks):
            for vertex in block.others:
                size[block.top] += size[vertex]
                largest[block.top] = max(largest[block.top], size[vertex])
        # Like a mark on a ruler, a vertex ranks high if its subtree passes a round size.
        self._rank = [((s ^ m).bit_length(), s) for s, m in zip(size, largest, strict=True)]

        # Numbered depth first, the vertices under a block form a range.
        self._number, self._under = [0] * vertices, []
        free = [1] * vertices
        self._starts: dict[int, list[int]] = {}
        self._higher: list[int | None] = []
        for block in blocks:
            start = end = free[block.top]
            for vertex in block.others:
                self._number[vertex], free[vertex] = end, end + 1
                end += size[vertex]
            free[block.top] = end
            self._under.append(range(start, end))
            self._starts.setdefault(block.top, [start]).append(end)
            above = self._block_above.get(block.top)
            while above is not None and self._rank[blocks[above].top] < self._rank[block.top]:
                above = self._higher[above]
            self._higher.append(above)

    def main(self, length: Length) -> Constraint | None:
        """The split at the vertex of highest rank, or None for a single edge.

        Routes that overlap are split at the same vertices, and so come to share their parts.
        """
        u, v, is_arc = length
        if is_arc:
            cycle, first, last = self._arc(u, v)
            if last - first == 1:
                return None
            shift = (first ^ (last - 1)).bit_length() - 1
            middle = len(cycle) if first < len(cycle) < last else (last - 1) >> shift << shift
            return _arc_sum(u, cycle[middle % len(cycle)], v)
        cut = max(self._rising_cuts(u, v), key=self._rank.__getitem__, default=None)
        if cut is not None:
            return self.through("cut", u, cut, v)
        if self.blocks[self.block_with(u, v)].cycle:
            return Constraint("cycle", (u, v), ((u, v, True), (v, u, True), length))
        return None

    def split(self, length: Length, middle: int) -> Constraint | None:
        """The split at a third vertex, if it lies between the ends or on a short cycle with them.

        It must be in the component of a distance's ends, or on a cycle with an arc's start.
        """
        u, v, is_arc = length
        if is_arc:
            cycle, _, last = self._arc(u, v)
            other_cycle, _, reached = self._arc(u, middle)
            return _arc_sum(u, middle, v) if other_cycle is cycle and reached < last else None
        if self._side(middle, u) != self._side(middle, v):
            return self.through("cut", u, middle, v)
        around = self.blocks[self.block_with(u, v)].cycle
        if len(around) <= _SHORT_CYCLE and all(vertex in around for vertex in (u, middle, v)):
            return self.through("detour", u, middle, v)
        return None

    def _side(self, cut: int, vertex: int) -> int:
        """Which of the blocks under `cut` leads to `vertex`, from 1; or 0 if none does."""
        starts = self._starts.get(cut)
        return bisect_right(starts, self._number[vertex]) % len(starts) if starts else 0

    def _rising_cuts(self, u: int, v: int) -> Iterator[int]:
        """Going up from either end, the vertices between the two that outrank those before."""
        blocks = self.blocks
        for start, goal in (u, v), (v, u):
            block, number = self._block_above.get(start), self._number[goal]
            while block is not None and number not in self._under[block]:
                if blocks[block].top != goal:
                    yield blocks[block].top
                block = self._higher[block]

    def block_with(self, u: int, v: int) -> int:
        """The block of two vertices that no third one separates."""
        return self._block_above[u if self._number[u] > self._number[v] else v]

    def _arc(self, u: int, v: int) -> tuple[tuple[int, ...], int, int]:
        """The cycle's vertices in forward order, the place of u, and the next place of v."""
        block = self.block_with(u, v)
        cycle = self.blocks[block].cycle
        if block not in self._places:
            self._places[block] = {vertex: place for place, vertex in enumerate(cycle)}
        place = self._places[block]
        return cycle, place[u], place[u] + (place[v] - place[u]) % len(cycle)

    def distance(self, u: int, v: int) -> Length:
        return (u, v, False) if u < v or self.directed else (v, u, False)

    def through(self, kind: ConstraintKind, u: int, w: int, v: int) -> Constraint:
        distance = self.distance
        return Constraint(kind, (u, w, v), (distance(u, w), distance(w, v), distance(u, v)))

    def across(self, u: int, separator: tuple[int, ...], v: int) -> list[Constraint]:
        """That the distance is the least of the ways by these vertices. The last one says so."""
        if len(separator) == 1:
            return [self.through("cut", u, separator[0], v)]
        found = []
        for count, w in enumerate(separator, start=1):
            way: Length = (u, v, (w,))
            parts = self.distance(u, w), self.distance(w, v)
            found.append(Constraint("via", (u, w, v), (*parts, way)))
            if count > 1:
                some, done = separator[:count], count == len(separator)
                lengths = (u, v, some[:-1]), way, (u, v, False if done else some)
                found.append(Constraint("separator" if done else "either", (u, *some, v), lengths))
        return found


def _arc_sum(u: int, w: int, v: int) -> Constraint:
    return Constraint("arc", (u, w, v), ((u, w, True), (w, v, True), (u, v, True)))
