"""Each subpath lists all its simple paths, and each buyer's pair is a chain of subpaths."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise
from typing import TypeAlias

from ....model.cases import MAX_PATHS, CaseProof, Leg
from ....model.errors import quote
from ....model.instance import Instance
from .listing import FalseProof, Listing, Path, vertex_named

Ends: TypeAlias = tuple[int, int]


def subpath_listing(instance: Instance, proof: CaseProof) -> Listing:
    """Refuses a proof that leaves out a path, or a buyer who might pay."""
    graph = _Graph(instance)
    subpath_at = {graph.subpath_ends(leg): number for number, leg in enumerate(proof.legs)}
    pairs, pair_at, rows = [], {}, {}
    for number, stops in enumerate(proof.trips):
        ends, parts = graph.pair_ends(stops)
        if any(part not in subpath_at for part in parts):
            raise FalseProof(f"pair {number} has a subpath that is not listed")
        pairs.append([subpath_at[part] for part in parts])
        pair_at[ends] = number
    for row, buyer in enumerate(instance.buyers):
        u, v = buyer.source, buyer.target
        if buyer.count and (buyer.unlimited or buyer.budget) and u != v:
            if graph.ends(u, v) in pair_at:
                rows[row] = pair_at[graph.ends(u, v)], None if buyer.unlimited else buyer.budget
            elif v in graph.reached(u):
                raise FalseProof(f"no pair serves buyer row {row}")
    paths = [(leg, path) for leg in proof.legs for path in leg.paths]
    fixed = [Fraction(sum(instance.terms_of(e).fixed_cost for e in path)) for _, path in paths]
    return Listing(fixed, [graph.arcs_of(leg, path) for leg, path in paths], pairs, rows)


class _Graph:
    def __init__(self, instance: Instance) -> None:
        self._edges = instance.edges
        self._numbers = {name: vertex for vertex, name in enumerate(instance.names)}
        self._directed = any(terms.one_way for terms in instance.terms)
        self._exits: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
        for u, v, edge in instance.arcs():
            self._exits[u].append((v, edge))
        self._reached = lru_cache(MAX_PATHS)(self.reached)

    def ends(self, source: int, target: int) -> Ends:
        """Without a one-way edge, the way back is the same pair or subpath."""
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

    def subpath_ends(self, leg: Leg) -> Ends:
        """Refuses a subpath whose paths are not exactly the simple paths between its ends."""
        source, target = (vertex_named(self._numbers, name) for name in (leg.source, leg.target))
        found = islice(self._simple_paths(source, target), len(leg.paths) + 1)
        if not leg.paths or sorted(found) != sorted(leg.paths):
            raise FalseProof(
                f"the subpath from {quote(leg.source)} to {quote(leg.target)} must list each "
                "simple path between them once, and at least one"
            )
        return self.ends(source, target)

    def pair_ends(self, names: Sequence[str]) -> tuple[Ends, list[Ends]]:
        """Those of the pair and of its subpaths. Refuses a stop that some path avoids."""
        stops = [vertex_named(self._numbers, name) for name in names]
        if len(stops) < 2:
            raise FalseProof("a pair needs a source and a target")
        for name, (before, stop) in zip(names[1:], pairwise(stops), strict=True):
            if before == stop or stops[-1] in self._reached(before, frozenset([stop])):
                raise FalseProof(
                    f"a path from {quote(names[0])} to {quote(names[-1])} "
                    f"need not go on to {quote(name)}"
                )
        return self.ends(stops[0], stops[-1]), [self.ends(u, v) for u, v in pairwise(stops)]

    def arcs_of(self, leg: Leg, path: Path) -> frozenset[object]:
        arcs, vertex = [], self._numbers[leg.source]
        for edge in path:
            u, v = self._edges[edge]
            arcs.append((edge, vertex if self._directed else u))
            vertex = v if vertex == u else u
        return frozenset(arcs)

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
