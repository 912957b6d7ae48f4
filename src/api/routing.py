"""Cheapest paths under positive whole weights: near-linear on a cactus, by Dijkstra elsewhere."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Protocol, cast

from ..model.errors import NotACactusError
from ..model.instance import Instance
from ..reference.blocks import block_tree
from ..reference.distances import Routes


class Routing(Protocol):
    """One cheapest path for each buyer row."""

    costs: list[int | None]

    def path(self, row: int) -> list[int]:
        """Her edges from source to target. Her cost must not be None."""

    def loads(self, crowds: Sequence[int]) -> list[int]:
        """For each edge, the sum of `crowds[row]` over the rows whose path takes it."""


def routing_of(instance: Instance, weights: Sequence[int]) -> Routing:
    if not instance.has_parallel_edges and not any(terms.one_way for terms in instance.terms):
        with suppress(NotACactusError):
            return CactusRouting(Routes(block_tree(instance)), weights)
    return GeneralRouting(instance, weights)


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


class GeneralRouting:
    def __init__(self, instance: Instance, weights: Sequence[int]) -> None:
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_nodes_from(range(len(instance.labels)))
        for u, v, edge in instance.arcs():
            if not graph.has_edge(u, v) or weights[edge] < graph[u][v]["weight"]:
                graph.add_edge(u, v, weight=weights[edge], number=edge)
        self._graph, self._buyers, self._size = graph, instance.buyers, len(weights)
        self._search = lru_cache(maxsize=256)(
            lambda source: nx.dijkstra_predecessor_and_distance(graph, source)
        )
        self._by_source = sorted(range(len(self._buyers)), key=lambda r: self._buyers[r].source)
        self.costs: list[int | None] = [None] * len(self._buyers)
        for row in self._by_source:
            distance = cast(dict[int, int], self._search(self._buyers[row].source)[1])
            self.costs[row] = distance.get(self._buyers[row].target)

    def path(self, row: int) -> list[int]:
        buyer = self._buyers[row]
        before, _ = self._search(buyer.source)
        vertices = [buyer.target]
        while vertices[-1] != buyer.source:
            vertices.append(before[vertices[-1]][0])
        return [self._graph[u][v]["number"] for u, v in pairwise(reversed(vertices))]

    def loads(self, crowds: Sequence[int]) -> list[int]:
        loads = [0] * self._size
        for row in self._by_source:
            for edge in self.path(row) if crowds[row] else ():
                loads[edge] += crowds[row]
        return loads
