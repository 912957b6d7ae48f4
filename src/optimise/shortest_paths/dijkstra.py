"""Dijkstra's method (1959) on whole weights of any size. Large jobs go to `compiled.py`."""

from array import array
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import TYPE_CHECKING, TypeAlias

from ...model.instance import Instance
from ..budget import Budget
from ..demand import Pair

if TYPE_CHECKING:
    from .compiled import ForwardStar

_Paths: TypeAlias = tuple[dict[Pair, int], Callable[[Pair], list[int]]]

LARGE = 1_000_000
"""Origins times arcs. From here on, loading the compiled search is quicker than doing without."""


class Arcs:
    """The network as adjacency lists. An edge whose weight is None is closed."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.leaving: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
        for u, v, edge in instance.arcs():
            self.leaving[u].append((v, edge))
        self._size = sum(map(len, self.leaving))

    def search(
        self, source: int, weights: Sequence[int | None], targets: Iterable[int]
    ) -> tuple[dict[int, int], Sequence[int]]:
        """The cost of each target that has a path, and the last edge to each vertex on the way."""
        wanted, found = set(targets), dict[int, int]()
        known: list[int | None] = [None] * len(self.leaving)
        reached_by = array("i", [-1]) * len(known)
        known[source], heap = 0, [(0, source)]
        while heap and len(found) < len(wanted):
            cost, u = heappop(heap)
            if cost != known[u]:
                continue
            if u in wanted:
                found[u] = cost
            for v, edge in self.leaving[u]:
                if (weight := weights[edge]) is not None:
                    before = known[v]
                    if before is None or cost + weight < before:
                        known[v], reached_by[v] = cost + weight, edge
                        heappush(heap, (cost + weight, v))
        return found, reached_by

    def distances(
        self, weights: Sequence[int | None], pairs: Iterable[Pair], budget: Budget
    ) -> dict[Pair, int]:
        """For the pairs that a path joins. A large job raises `OutOfTime` if `budget` expires."""
        return self.paths(weights, set(pairs), budget, listed=False)[0]

    def paths(
        self, weights: Sequence[int | None], pairs: Collection[Pair], budget: Budget, listed: bool
    ) -> _Paths:
        """The `distances` and, if `listed`, a function that gives the edges of a pair's path."""
        targets: dict[int, list[int]] = {}
        for u, v in pairs:
            targets.setdefault(u, []).append(v)
        is_large = len(targets) * self._size > LARGE
        if is_large:
            from .compiled import exact_paths

            if found := exact_paths(self.forward_star, weights, sorted(pairs), budget, listed):
                return found
        costs: dict[Pair, int] = {}
        trees: dict[int, Sequence[int]] = {}
        for u, ends in targets.items():
            if is_large:
                budget.check()
            reached, tree = self.search(u, weights, ends)
            costs |= {(u, v): cost for v, cost in reached.items()}
            trees[u] = tree if listed else ()
        return costs, lambda pair: self._traced(trees[pair[0]], *pair)

    def work(self, origins: int) -> float:
        """Of `distances` from so many origins."""
        size = origins * self._size
        return size * (2.5e-8 if size > LARGE else 2.5e-7)

    @cached_property
    def forward_star(self) -> "ForwardStar":
        from .compiled import ForwardStar

        return ForwardStar.of(self.leaving)

    def _traced(self, reached_by: Sequence[int], source: int, vertex: int) -> list[int]:
        edges, ends = [], self._instance.edges
        while vertex != source:
            edges.append(edge := reached_by[vertex])
            u, v = ends[edge]
            vertex = u if vertex == v else v
        return edges[::-1]


class GeneralRouting:
    """A `Routing` on any network."""

    def __init__(
        self, instance: Instance, arcs: Arcs, weights: Sequence[int], budget: Budget
    ) -> None:
        self._edges = len(instance.edges)
        self._pairs = [(buyer.source, buyer.target) for buyer in instance.buyers]
        costs, self._path = arcs.paths(weights, set(self._pairs), budget, listed=True)
        self.costs = [costs.get(pair) for pair in self._pairs]

    def path(self, row: int) -> list[int]:
        return self._path(self._pairs[row])

    def loads(self, flows: Sequence[int]) -> list[int]:
        loads = [0] * self._edges
        for row, flow in enumerate(flows):
            for edge in self.path(row) if flow else ():
                loads[edge] += flow
        return loads
