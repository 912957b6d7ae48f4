"""The equations that tie the lengths in a cactus together, whatever the prices."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from ..model.bound import RelationKind
from ..reference.blocks import Block, BlockTree

Length = tuple[int, int, bool]
"""(u, v, False) is the distance between u < v; (u, v, True) is the arc forward from u to v."""

_SHORT_CYCLE = 4
"""On longer cycles the triangle inequality adds little to what the arcs say."""


class Equation(NamedTuple):
    """A `Relation` before it has charges. `lengths` are x, y and z."""

    kind: RelationKind
    vertices: tuple[int, ...]
    lengths: tuple[Length, Length, Length]


def distance(u: int, v: int) -> Length:
    return (u, v, False) if u < v else (v, u, False)


class Equations:
    """Finds the equations that give a length in terms of two others."""

    def __init__(self, tree: BlockTree) -> None:
        self._tree = tree
        self._rings: dict[int, tuple[tuple[int, ...], dict[int, int]]] = {}
        blocks, vertices = tree.blocks, len(tree.instance.labels)

        size, largest = [1] * vertices, [0] * vertices
        for block in reversed(blocks):
            for vertex in block.vertices[1:]:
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
            for vertex in block.vertices[1:]:
                self._number[vertex], free[vertex] = end, end + 1
                end += size[vertex]
            free[block.top] = end
            self._under.append(range(start, end))
            self._starts.setdefault(block.top, [start]).append(end)
            above = self._block_above(block.top)
            while above is not None and self._rank[blocks[above].top] < self._rank[block.top]:
                above = self._higher[above]
            self._higher.append(above)

    def main(self, length: Length) -> Equation | None:
        """The split at the vertex of highest rank, or None for a single edge.

        Routes that overlap are split at the same vertices, and so come to share their parts.
        """
        u, v, is_arc = length
        if is_arc:
            ring, first, last = self._arc(u, v)
            if last - first == 1:
                return None
            shift = (first ^ (last - 1)).bit_length() - 1
            middle = len(ring) if first < len(ring) < last else (last - 1) >> shift << shift
            return _arc_sum(u, ring[middle % len(ring)], v)
        cut = max(self._rising_cuts(u, v), key=self._rank.__getitem__, default=None)
        if cut is not None:
            return _cut_sum(u, cut, v)
        if self._tree.blocks[self._block_with(u, v)].is_cycle:
            return Equation("cycle", (u, v), ((u, v, True), (v, u, True), length))
        return None

    def split(self, length: Length, middle: int) -> Equation | None:
        """The split at a third vertex, if it lies between the ends or on a short cycle with them.

        It must be in the component of a distance's ends, or on a cycle with an arc's start.
        """
        u, v, is_arc = length
        if is_arc:
            ring, _, last = self._arc(u, v)
            other_ring, _, reached = self._arc(u, middle)
            return _arc_sum(u, middle, v) if other_ring is ring and reached < last else None
        if self._side(middle, u) != self._side(middle, v):
            return _cut_sum(u, middle, v)
        around = self._tree.blocks[self._block_with(u, v)].vertices
        if len(around) <= _SHORT_CYCLE and all(vertex in around for vertex in (u, middle, v)):
            return _cut_sum(u, middle, v)._replace(kind="detour")
        return None

    def _side(self, cut: int, vertex: int) -> int:
        """Which of the blocks under `cut` leads to `vertex`, from 1; or 0 if none does."""
        starts = self._starts.get(cut)
        return bisect_right(starts, self._number[vertex]) % len(starts) if starts else 0

    def _rising_cuts(self, u: int, v: int) -> Iterator[int]:
        """Going up from either end, the vertices between the two that outrank those before."""
        blocks = self._tree.blocks
        for start, goal in (u, v), (v, u):
            block, number = self._block_above(start), self._number[goal]
            while block is not None and number not in self._under[block]:
                if blocks[block].top != goal:
                    yield blocks[block].top
                block = self._higher[block]

    def _block_above(self, vertex: int) -> int | None:
        main = self._tree.main_block.get(vertex)
        return None if main is None else main[0]

    def _block_with(self, u: int, v: int) -> int:
        return self._tree.main_block[max(u, v, key=self._number.__getitem__)][0]

    def _arc(self, u: int, v: int) -> tuple[tuple[int, ...], int, int]:
        """The cycle's vertices in forward order, the place of u, and the next place of v."""
        block = self._block_with(u, v)
        if block not in self._rings:
            ring = _forward(self._tree.blocks[block])
            self._rings[block] = ring, {vertex: place for place, vertex in enumerate(ring)}
        ring, place = self._rings[block]
        return ring, place[u], place[u] + (place[v] - place[u]) % len(ring)


def _forward(cycle: Block) -> tuple[int, ...]:
    """Going forward, the lowest edge is followed by the lower of its two neighbours."""
    edges = cycle.edges
    lowest = edges.index(min(edges))
    agrees = edges[(lowest + 1) % len(edges)] < edges[lowest - 1]
    return cycle.vertices if agrees else cycle.vertices[::-1]


def _cut_sum(u: int, w: int, v: int) -> Equation:
    return Equation("cut", (u, w, v), (distance(u, w), distance(w, v), distance(u, v)))


def _arc_sum(u: int, w: int, v: int) -> Equation:
    return Equation("arc", (u, w, v), ((u, w, True), (w, v, True), (u, v, True)))
