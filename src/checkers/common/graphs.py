"""Searches that work on any graph."""

import heapq
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from ...model.numbers import to_integers

Edge: TypeAlias = tuple[int, int]
Node = TypeVar("Node", bound=Hashable)


def pieces(links: Iterable[tuple[Node, Node]]) -> dict[Node, Node]:
    """For each node in `links`, one node that stands for its connected piece."""
    neighbours: dict[Node, list[Node]] = defaultdict(list)
    for a, b in links:
        neighbours[a].append(b)
        neighbours[b].append(a)
    leader: dict[Node, Node] = {}
    for first in neighbours:
        if first not in leader:
            leader[first] = first
            queue = [first]
            for node in queue:
                for other in neighbours[node]:
                    if other not in leader:
                        leader[other] = first
                        queue.append(other)
    return leader


def grouped(pairs: Iterable[tuple[Node, int]]) -> dict[Node, list[int]]:
    """The numbers that come with each key, in order."""
    groups: dict[Node, list[int]] = {}
    for key, number in pairs:
        groups.setdefault(key, []).append(number)
    return groups


class Graph:
    """Some edges, numbered in the order given. Weights and prices follow that order.

    Those whose numbers are in `one_way` lead only from their first vertex to their second.
    """

    def __init__(self, edges: Iterable[Edge], one_way: Container[int] = ()) -> None:
        self.edges = tuple(edges)
        self.neighbours: dict[int, list[tuple[int, int]]] = {}
        for edge, (u, v) in enumerate(self.edges):
            self.neighbours.setdefault(u, []).append((v, edge))
            if edge not in one_way:
                self.neighbours.setdefault(v, []).append((u, edge))

    def flood(self, sources: Iterable[int]) -> dict[int, int]:
        """Each vertex reached, nearest first, and the one before it. A source follows itself."""
        before = {source: source for source in sources}
        queue = list(before)
        for vertex in queue:
            for other, _ in self.neighbours.get(vertex, ()):
                if other not in before:
                    before[other] = vertex
                    queue.append(other)
        return before

    def distances(self, weights: Sequence[int], source: int) -> dict[int, int]:
        """The cost of each vertex that `source` reaches, cheapest first, by Dijkstra's method."""
        settled: dict[int, int] = {}
        heap = [(0, source)]
        while heap:
            cost, vertex = heapq.heappop(heap)
            if vertex not in settled:
                settled[vertex] = cost
                for other, edge in self.neighbours.get(vertex, ()):
                    if other not in settled:
                        heapq.heappush(heap, (cost + weights[edge], other))
        return settled

    def depths(self, prices: Sequence[Fraction], source: int) -> dict[int, Fraction]:
        """`distances`, for exact prices."""
        weights, scale = to_integers(prices)
        return {v: Fraction(cost, scale) for v, cost in self.distances(weights, source).items()}

    def cheapest_path(self, prices: Sequence[Fraction], source: int, target: int) -> list[int]:
        """The edges of one cheapest path, from `target` back to `source`. Two-way edges only."""
        weights, _ = to_integers(prices)
        cost = self.distances(weights, source)
        rank = {vertex: place for place, vertex in enumerate(cost)}
        path, vertex = [], target
        while vertex != source:
            vertex, edge = next(
                (other, edge)
                for other, edge in self.neighbours[vertex]
                if rank[other] < rank[vertex] and cost[other] + weights[edge] == cost[vertex]
            )
            path.append(edge)
        return path


def trail(before: Mapping[int, int], vertex: int) -> list[int]:
    """The vertices from `vertex` back to the source that flooded it."""
    path = [vertex]
    while before[path[-1]] != path[-1]:
        path.append(before[path[-1]])
    return path
