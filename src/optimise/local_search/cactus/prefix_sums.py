"""All costs on a cactus, and their gradient, from prefix sums over an Euler tour of its blocks."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ....reference.blocks import Block, BlockTree
from ...arrays import Flags, Floats, Indices, rounded, running_sums, totals


@dataclass(frozen=True)
class CactusPairs:
    """Pairs of vertices. `left` and `right` are as in `Meeting`, and `left <= right`."""

    source: Indices
    target: Indices
    left: Indices
    right: Indices

    def __getitem__(self, chosen: Indices) -> "CactusPairs":
        return CactusPairs(
            self.source[chosen], self.target[chosen], self.left[chosen], self.right[chosen]
        )


@dataclass(frozen=True)
class CactusArrays:
    """A cactus with its vertices and edges numbered anew, depth first.

    The vertices that hang from v, itself included, are `range(v, past[v])`. The edges of a block
    are consecutive. Those of v's main block are `range(first[v], last[v])`, and v lies just before
    edge `split[v]`. A root's range is empty.
    """

    vertex_number: dict[int, int]
    """The new number of each vertex of the instance."""
    instance_edge: Indices
    """The number that each edge has in the instance."""
    tail: Indices
    head: Indices
    """The ends of each edge. The head has the higher number, so the edge is in its main block."""
    top: Indices
    past: Indices
    first: Indices
    split: Indices
    last: Indices
    on_cycle: Flags
    tour: Indices
    """A walk round the tree of tops: v on the way down to v, and `len(top) + v` on the way back."""
    arrival: Indices
    """How much of `tour` is done on reaching each vertex."""

    @staticmethod
    def of(tree: BlockTree) -> "CactusArrays":
        below: dict[int, list[Block]] = defaultdict(list)
        for block in tree.blocks:
            below[block.top].append(block)
        number: dict[int, int] = {}
        edges: list[int] = []
        start: dict[int, int] = {}
        rows, past, tour, arrival = [], {}, [], []
        pending = [(root, True) for root in tree.roots]
        while pending:
            vertex, going_down = pending.pop()
            if not going_down:
                past[number[vertex]] = len(number)
                tour.append(len(tree.height) + number[vertex])
                continue
            number[vertex] = new = len(number)
            tour.append(new)
            arrival.append(len(tour))
            if vertex in tree.main_block:
                index, place = tree.main_block[vertex]
                block = tree.blocks[index]
                if place == 1:
                    start[index] = len(edges)
                    edges += block.edges
                first = start[index]
                rows.append((number[block.top], first, first + place, first + len(block.edges)))
            else:
                rows.append((new, 0, 0, 0))
            pending.append((vertex, False))
            pending += [(v, True) for block in below[vertex] for v in block.vertices[:0:-1]]

        top, first_edge, split, last = np.array(rows, np.intp).T.copy()
        ends = [number[vertex] for edge in edges for vertex in tree.instance.edges[edge]]
        tail, head = np.sort(np.array(ends, np.intp).reshape(-1, 2)).T.copy()
        return CactusArrays(
            number,
            np.array(edges, np.intp),
            tail,
            head,
            top,
            np.array([past[v] for v in range(len(number))], np.intp),
            first_edge,
            split,
            last,
            last - first_edge > 1,
            np.array(tour, np.intp),
            np.array(arrival, np.intp),
        )


class PrefixSums:
    """The cheapest route of every pair under some prices, in time linear in edges plus pairs."""

    def __init__(self, cactus: CactusArrays, pairs: CactusPairs, prices: Floats) -> None:
        self._cactus, self._pairs = cactus, pairs
        along = running_sums(prices)
        reach = along[cactus.split]
        forwards = rounded(reach - along[cactus.first])
        backwards = rounded(along[cactus.last] - reach)
        self._backwards = cactus.on_cycle & (backwards < forwards)
        rises = np.where(self._backwards, backwards, forwards)
        depth = running_sums(np.concatenate((rises, -rises))[cactus.tour])[cactus.arrival]
        self.depths: Floats = depth.real
        """How far each vertex is from its root."""
        self.costs: Floats = rounded(
            (depth[pairs.source] - depth[pairs.left]) + (depth[pairs.target] - depth[pairs.right])
        )
        self._turning = np.flatnonzero(pairs.left != pairs.right)
        left, right = pairs.left[self._turning], pairs.right[self._turning]
        direct, by_top = rounded(reach[right] - reach[left]), forwards[left] + backwards[right]
        self._by_top = by_top < direct
        self.costs[self._turning] += np.minimum(direct, by_top)

    def loads(self, weights: Floats) -> Floats:
        """For each edge, the total weight of the pairs that use it."""
        cactus, pairs = self._cactus, self._pairs
        vertices, size = len(cactus.top), len(cactus.head) + 1
        ends = totals(pairs.source, weights, vertices)
        ends += totals(pairs.target, weights, vertices)
        ends -= totals(pairs.left, weights, vertices)
        ends -= totals(pairs.right, weights, vertices)
        before = np.concatenate(([0.0], np.cumsum(ends)))
        climbing = before[cactus.past] - before[:-1]
        # Each vertex sends weight to its top forwards or backwards; a direct arc is a difference.
        forwards = np.where(self._backwards, 0.0, climbing)
        backwards = climbing - forwards
        left, right = pairs.left[self._turning], pairs.right[self._turning]
        turning = weights[self._turning]
        by_top = turning * self._by_top
        forwards += totals(left, 2 * by_top - turning, vertices)
        forwards += totals(right, turning - by_top, vertices)
        backwards += totals(right, by_top, vertices)
        steps = totals(cactus.first, forwards, size)
        steps += totals(cactus.split, backwards - forwards, size)
        steps -= totals(cactus.last, backwards, size)
        return np.cumsum(steps[:-1], dtype=np.float64)
