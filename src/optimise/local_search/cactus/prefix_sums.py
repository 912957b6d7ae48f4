"""All costs on a cactus, and their gradient, from prefix sums over an Euler tour of its blocks."""

from collections import defaultdict

import numpy as np

from ....reference.blocks import Block, BlockTree
from ...arrays import Floats, Indices, rounded, running_sums, totals


class CactusArrays:
    """A cactus with its vertices and edges numbered anew, depth first.

    The vertices that hang from v, itself included, are `range(v, past[v])`. The edges of a block
    are consecutive. Those of v's main block are `range(first[v], last[v])`, and v lies just before
    edge `split[v]`. A root's range is empty.
    """

    def __init__(self, tree: BlockTree) -> None:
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

        self.vertex_number, self.instance_edge = number, np.array(edges, np.intp)
        """The new number of each vertex of the instance, and the old number of each edge."""
        self.top, self.first, self.split, self.last = np.array(rows, np.intp).T.copy()
        self.past = np.array([past[v] for v in range(len(number))], np.intp)
        self.on_cycle = self.last - self.first > 1
        ends = [number[vertex] for edge in edges for vertex in tree.instance.edges[edge]]
        self.tail, self.head = np.sort(np.array(ends, np.intp).reshape(-1, 2)).T.copy()
        """The head has the higher number, so the edge is in its main block."""
        self.tour, self.arrival = np.array(tour, np.intp), np.array(arrival, np.intp)
        """An Euler tour, with v on the way down and `len(top) + v` back, and when it reaches v."""


class PrefixSums:
    """The cheapest route of every pair under some prices, in time linear in edges plus pairs.

    `pairs` has four rows: the two ends, and `left <= right` as in `Meeting`.
    """

    def __init__(self, cactus: CactusArrays, pairs: Indices, prices: Floats) -> None:
        self._cactus, self._pairs = cactus, pairs
        source, target, left, right = pairs
        along = running_sums(prices)
        reach = along[cactus.split]
        forwards = rounded(reach - along[cactus.first])
        backwards = rounded(along[cactus.last] - reach)
        self._backwards = cactus.on_cycle & (backwards < forwards)
        rises = np.where(self._backwards, backwards, forwards)
        depth = running_sums(np.concatenate((rises, -rises))[cactus.tour])[cactus.arrival]
        self.depths: Floats = depth.real
        """How far each vertex is from its root."""
        self.costs = rounded((depth[source] - depth[left]) + (depth[target] - depth[right]))
        self._turning = np.flatnonzero(left != right)
        left, right = pairs[2, self._turning], pairs[3, self._turning]
        direct, by_top = rounded(reach[right] - reach[left]), forwards[left] + backwards[right]
        self._by_top = by_top < direct
        self.costs[self._turning] += np.minimum(direct, by_top)

    def loads(self, weights: Floats) -> Floats:
        """For each edge, the total weight of the pairs that use it."""
        cactus, pairs = self._cactus, self._pairs
        vertices, size = len(cactus.top), len(cactus.head) + 1
        source, target, left, right = (totals(row, weights, vertices) for row in pairs)
        ends = source + target - left - right
        before = np.concatenate(([0.0], np.cumsum(ends)))
        climbing = before[cactus.past] - before[:-1]
        # Each vertex sends weight to its top forwards or backwards; a direct arc is a difference.
        forwards = np.where(self._backwards, 0.0, climbing)
        backwards = climbing - forwards
        left, right = pairs[2, self._turning], pairs[3, self._turning]
        turning = weights[self._turning]
        by_top = turning * self._by_top
        forwards += totals(left, 2 * by_top - turning, vertices)
        forwards += totals(right, turning - by_top, vertices)
        backwards += totals(right, by_top, vertices)
        steps = totals(cactus.first, forwards, size)
        steps += totals(cactus.split, backwards - forwards, size)
        steps -= totals(cactus.last, backwards, size)
        return np.cumsum(steps[:-1], dtype=np.float64)
