"""Cheapest paths under whole weights: near-linear on a cactus, by Dijkstra elsewhere."""

from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import accumulate, chain
from typing import Protocol

from ..model.instance import Instance
from ..reference.distances import Routes
from .budget import Budget
from .demand import Pair

KEPT_VERTICES = 30_000_000
"""Trees of cheapest paths are kept until they hold so many, and then found again when needed."""


class Routing(Protocol):
    """One cheapest path for each buyer row."""

    costs: list[int | None]

    def path(self, row: int) -> list[int]:
        """Her edges from source to target. Her cost must not be None."""

    def loads(self, crowds: Sequence[int]) -> list[int]:
        """For each edge, the sum of `crowds[row]` over the rows whose path takes it."""


class CactusRouting:
    def __init__(self, routes: Routes, weights: Sequence[int]) -> None:
        self.costs = routes.costs(weights)
        self._tree, self._meetings = routes.tree, routes.meetings
        self._offsets = [
            list(accumulate((weights[edge] for edge in block.edges), initial=0))
            for block in routes.tree.blocks
        ]

    def path(self, row: int) -> list[int]:
        buyer, meeting = self._tree.instance.buyers[row], self._meetings[row]
        assert meeting is not None
        across = []
        if meeting.cycle is not None:
            places = self._place(meeting.left), self._place(meeting.right)
            across = self._walk(meeting.cycle, *places)
        down = self._climb(buyer.target, meeting.right)[::-1]
        return self._climb(buyer.source, meeting.left) + across + down

    def loads(self, crowds: Sequence[int]) -> list[int]:
        tree = self._tree
        climbing = [0] * len(tree.instance.labels)
        changes = [[0] * (len(block.edges) + 1) for block in tree.blocks]

        def carry(block: int, start: int, end: int, crowd: int) -> None:
            low, high = sorted((start, end))
            if not self._is_direct(block, low, high):
                changes[block][0] += crowd
                crowd = -crowd
            changes[block][low] += crowd
            changes[block][high] -= crowd

        for buyer, meeting, crowd in zip(tree.instance.buyers, self._meetings, crowds, strict=True):
            if crowd and meeting:
                for start, end in ((buyer.source, meeting.left), (buyer.target, meeting.right)):
                    climbing[start] += crowd
                    climbing[end] -= crowd
                if meeting.cycle is not None:
                    places = self._place(meeting.left), self._place(meeting.right)
                    carry(meeting.cycle, *places, crowd)

        loads = [0] * len(tree.instance.edges)
        for number, block in reversed(list(enumerate(tree.blocks))):
            for place, vertex in enumerate(block.vertices[1:], start=1):
                carry(number, place, 0, climbing[vertex])
                climbing[block.top] += climbing[vertex]
            for edge, load in zip(block.edges, accumulate(changes[number]), strict=False):
                loads[edge] = load
        return loads

    def _place(self, vertex: int) -> int:
        return self._tree.main_block[vertex][1]

    def _is_direct(self, block: int, low: int, high: int) -> bool:
        """Whether the way between two places on a block is by the edges listed between them."""
        offsets = self._offsets[block]
        return len(offsets) == 2 or 2 * (offsets[high] - offsets[low]) <= offsets[-1]

    def _walk(self, block: int, start: int, end: int) -> list[int]:
        edges, (low, high) = self._tree.blocks[block].edges, sorted((start, end))
        direct = self._is_direct(block, low, high)
        upwards = list(edges[low:high] if direct else (edges[high:] + edges[:low])[::-1])
        return upwards if start < end else upwards[::-1]

    def _climb(self, vertex: int, goal: int) -> list[int]:
        edges: list[int] = []
        while vertex != goal:
            block, place = self._tree.main_block[vertex]
            edges += self._walk(block, place, 0)
            vertex = self._tree.blocks[block].top
        return edges


class Arcs:
    """The ways out of each vertex."""

    def __init__(self, instance: Instance) -> None:
        self._leaving: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
        for u, v, edge in instance.arcs():
            self._leaving[u].append((v, edge))

    def search(
        self, source: int, weights: Sequence[int | None], targets: Iterable[int]
    ) -> tuple[dict[int, int], Sequence[int]]:
        """Dijkstra's search, until it has `targets`. An edge of weight None is closed.

        Returns the cost of each target that has a path, and the last edge to each vertex.
        """
        wanted, found = set(targets), dict[int, int]()
        known: list[int | None] = [None] * len(self._leaving)
        reached_by = array("i", [-1]) * len(known)
        known[source], heap = 0, [(0, source)]
        while heap and len(found) < len(wanted):
            cost, u = heappop(heap)
            if cost != known[u]:
                continue
            if u in wanted:
                found[u] = cost
            for v, edge in self._leaving[u]:
                if (weight := weights[edge]) is not None:
                    before = known[v]
                    if before is None or cost + weight < before:
                        known[v], reached_by[v] = cost + weight, edge
                        heappush(heap, (cost + weight, v))
        return found, reached_by

    def distances(
        self, weights: Sequence[int | None], pairs: Iterable[Pair], budget: Budget
    ) -> dict[Pair, int]:
        """For the pairs that a path joins. Raises `OutOfTime` when the budget expires."""
        targets: dict[int, list[int]] = {}
        for u, v in pairs:
            targets.setdefault(u, []).append(v)
        found: dict[Pair, int] = {}
        for u, ends in targets.items():
            budget.check()
            found |= {(u, v): cost for v, cost in self.search(u, weights, ends)[0].items()}
        return found


class GeneralRouting:
    def __init__(self, instance: Instance, arcs: Arcs, weights: Sequence[int]) -> None:
        self._instance, self._rows = instance, rows_by_source(instance)
        buyers = instance.buyers

        @lru_cache(maxsize=1 + KEPT_VERTICES // (1 + len(instance.labels)))
        def search(source: int) -> tuple[dict[int, int], Sequence[int]]:
            return arcs.search(source, weights, (buyers[row].target for row in self._rows[source]))

        self._search = search
        self.costs: list[int | None] = [None] * len(buyers)
        for source, rows in self._rows.items():
            found, _ = search(source)
            for row in rows:
                self.costs[row] = found.get(buyers[row].target)

    def path(self, row: int) -> list[int]:
        buyer, ends = self._instance.buyers[row], self._instance.edges
        _, reached_by = self._search(buyer.source)
        vertex, edges = buyer.target, []
        while vertex != buyer.source:
            edges.append(edge := reached_by[vertex])
            u, v = ends[edge]
            vertex = u if vertex == v else v
        return edges[::-1]

    def loads(self, crowds: Sequence[int]) -> list[int]:
        loads = [0] * len(self._instance.edges)
        for row in chain.from_iterable(self._rows.values()):
            for edge in self.path(row) if crowds[row] else ():
                loads[edge] += crowds[row]
        return loads


def rows_by_source(instance: Instance) -> dict[int, list[int]]:
    rows: dict[int, list[int]] = {}
    for row, buyer in enumerate(instance.buyers):
        rows.setdefault(buyer.source, []).append(row)
    return rows
