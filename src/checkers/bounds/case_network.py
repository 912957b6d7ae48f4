"""The legs and trips of a proof by cases, held against the network."""

from collections.abc import Container, Iterator, Sequence
from itertools import islice, pairwise
from typing import TypeAlias

from ...model.cases import Leg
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

    def ends(self, source: int, target: int) -> Ends:
        """Without a one-way edge, the way back is the same trip or leg."""
        return (source, target) if self._directed else (min(source, target), max(source, target))

    def reaches(self, source: int, target: int, avoided: Container[int] = ()) -> bool:
        seen, queue = {source}, [source]
        for vertex in queue:
            if vertex in avoided:
                continue
            if vertex == target:
                return True
            for other, _ in self._exits[vertex]:
                if other not in seen:
                    seen.add(other)
                    queue.append(other)
        return False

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
            if before == stop or self.reaches(before, stops[-1], {stop}):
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
        """No dead end is entered, so each path takes polynomial time."""
        stack: list[tuple[int, Path, frozenset[int]]] = [(source, (), frozenset())]
        while stack:
            vertex, path, behind = stack.pop()
            if vertex == target:
                yield path
                continue
            behind |= {vertex}
            for other, edge in self._exits[vertex]:
                if self.reaches(other, target, behind):
                    stack.append((other, (*path, edge), behind))
