"""The legs and trips of a proof by cases, held against the network."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import TypeAlias

from ...model.cases import MAX_PATHS, Leg
from ...model.errors import quote
from ...model.instance import Instance

Ends: TypeAlias = tuple[int, int]
Path: TypeAlias = tuple[int, ...]


class FalseProof(Exception):
    """Says what is wrong with a proof."""


class Network:
    def __init__(self, instance: Instance) -> None:
        self._edges = instance.edges
        self._numbers = {name: vertex for vertex, name in enumerate(instance.names)}
        self._directed = any(terms.one_way for terms in instance.terms)
        self._exits: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
        for u, v, edge in instance.arcs():
            self._exits[u].append((v, edge))
        self._reached = lru_cache(MAX_PATHS)(self.reached)

    def ends(self, source: int, target: int) -> Ends:
        """Without a one-way edge, the way back is the same trip or leg."""
        return (source, target) if self._directed else (min(source, target), max(source, target))

    def reached(self, source: int, avoided: frozenset[int] = frozenset()) -> set[int]:
        """The vertices to which some path leads from `source` without touching `avoided`."""
        seen = {source} - avoided
        queue = list(seen)
        for vertex in queue:
            for other, _ in self._exits[vertex]:
                if other not in seen and other not in avoided:
                    seen.add(other)
                    queue.append(other)
        return seen

    def leg_ends(self, leg: Leg) -> Ends:
        """Refuses a leg whose paths are not exactly the simple paths between its ends."""
        source, target = self._vertex(leg.source), self._vertex(leg.target)
        found = islice(self._simple_paths(source, target), len(leg.paths) + 1)
        if not leg.paths or sorted(found) != sorted(leg.paths):
            raise FalseProof(
                f"the leg from {quote(leg.source)} to {quote(leg.target)} must list each simple "
                "path between them once, and at least one"
            )
        return self.ends(source, target)

    def trip_ends(self, names: Sequence[str]) -> tuple[Ends, list[Ends]]:
        """Those of the trip and of its legs. Refuses a stop that some path avoids."""
        stops = [self._vertex(name) for name in names]
        if len(stops) < 2:
            raise FalseProof("a trip needs a source and a target")
        for name, (before, stop) in zip(names[1:], pairwise(stops), strict=True):
            if before == stop or stops[-1] in self._reached(before, frozenset([stop])):
                raise FalseProof(
                    f"the trip from {quote(names[0])} to {quote(names[-1])} "
                    f"need not go on to {quote(name)}"
                )
        return self.ends(stops[0], stops[-1]), [self.ends(u, v) for u, v in pairwise(stops)]

    def arcs_of(self, leg: Leg, path: Path) -> frozenset[tuple[int, int]]:
        """One path is a stretch of another exactly if its set is a subset of the other's."""
        arcs, vertex = [], self._vertex(leg.source)
        for edge in path:
            u, v = self._edges[edge]
            arcs.append((edge, vertex if self._directed else u))
            vertex = v if vertex == u else u
        return frozenset(arcs)

    def _vertex(self, name: str) -> int:
        if name not in self._numbers:
            raise FalseProof(f"the network has no vertex {quote(name)}")
        return self._numbers[name]

    def _simple_paths(self, source: int, target: int) -> Iterator[Path]:
        """No turn is taken into a dead end, so each path takes polynomial time."""
        stack: list[tuple[int, Path, frozenset[int]]] = [(source, (), frozenset())]
        while stack:
            vertex, path, behind = stack.pop()
            if vertex == target:
                yield path
                continue
            behind |= {vertex}
            onward = [(other, edge) for other, edge in self._exits[vertex] if other not in behind]
            for other, edge in onward:
                if len(onward) == 1 or target in self.reached(other, behind):
                    stack.append((other, (*path, edge), behind))
