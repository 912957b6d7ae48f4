"""Cuts each trip into legs at the vertices that it must pass, and lists the paths of each leg."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeAlias

import networkx as nx

from ...model.cases import MAX_EDGES, MAX_PAIRS, MAX_PATHS
from ...model.instance import Instance

Path: TypeAlias = tuple[int, ...]
_Exits: TypeAlias = list[list[tuple[int, int]]]
"""For each vertex, the next vertex and the edge of each way out."""

_STEPS_PER_PATH = 200
"""The search for paths gives up after so many steps for each path that it may find."""


@dataclass
class Routes:
    directed: bool
    stops: list[list[int]] = field(default_factory=list)
    """The vertices of each trip."""
    rows: list[list[int]] = field(default_factory=list)
    """The buyer rows of each trip."""
    trips: list[list[int]] = field(default_factory=list)
    """The legs of each trip."""
    ends: list[tuple[int, int]] = field(default_factory=list)
    """Of each leg."""
    paths: list[list[Path]] = field(default_factory=list)
    """Of each leg."""


def routes_of(
    instance: Instance, most_trips: int = MAX_PAIRS, most_paths: int = MAX_PATHS
) -> Routes | None:
    """None if there are too many edges, trips or paths."""
    if len(instance.edges) > MAX_EDGES:
        return None
    routes = Routes(any(terms.one_way for terms in instance.terms))

    def key(u: int, v: int) -> tuple[int, int]:
        return (u, v) if routes.directed or u < v else (v, u)

    wanted: dict[tuple[int, int], list[int]] = {}
    for row, buyer in enumerate(instance.buyers):
        if buyer.count and (buyer.budget or buyer.unlimited) and buyer.source != buyer.target:
            wanted.setdefault(key(buyer.source, buyer.target), []).append(row)
    if len(wanted) > most_trips:
        return None

    exits: _Exits = [[] for _ in instance.labels]
    for u, v, edge in instance.arcs():
        exits[u].append((v, edge))
    legs: dict[tuple[int, int], int] = {}
    for (source, target), rows in wanted.items():
        if path := _any_path(exits, source, target):
            stops = _unavoidable(exits, path)
            routes.stops.append(stops)
            routes.rows.append(rows)
            routes.trips.append([legs.setdefault(key(u, v), len(legs)) for u, v in pairwise(stops)])
    routes.ends = list(legs)
    return routes if _list_paths(instance, exits, routes, most_paths) else None


def _any_path(exits: _Exits, source: int, target: int) -> list[int]:
    """Its vertices, or none if there is no path."""
    before, queue = {source: source}, [source]
    for vertex in queue:
        if vertex == target:
            path = [target]
            while path[-1] != source:
                path.append(before[path[-1]])
            return path[::-1]
        for other, _ in exits[vertex]:
            if other not in before:
                before[other] = vertex
                queue.append(other)
    return []


def _unavoidable(exits: _Exits, path: list[int]) -> list[int]:
    """The vertices of `path` that no detour from an earlier one jumps over."""
    place = {vertex: number for number, vertex in enumerate(path)}
    stops, seen, furthest = [], set(path), 0
    for number, start in enumerate(path):
        if furthest <= number:
            stops.append(start)
        detour = [start]
        for vertex in detour:
            for other, _ in exits[vertex]:
                furthest = max(furthest, place.get(other, 0))
                if other not in seen:
                    seen.add(other)
                    detour.append(other)
    return stops


def _list_paths(instance: Instance, exits: _Exits, routes: Routes, most_paths: int) -> bool:
    """A leg lies within one block, which keeps the search out of most dead ends."""
    blocks: list[Any] = list(nx.biconnected_components(nx.Graph(instance.edges)))
    steps = most_paths * _STEPS_PER_PATH
    for source, target in routes.ends:
        block = next(block for block in blocks if source in block and target in block)
        found = []
        stack: list[tuple[int, Path, int]] = [(source, (), 1 << source)]
        while stack:
            vertex, path, seen = stack.pop()
            if vertex == target:
                found.append(path)
            else:
                stack += (
                    (other, (*path, edge), seen | 1 << other)
                    for other, edge in exits[vertex]
                    if other in block and not seen >> other & 1
                )
            steps -= 1
            if steps < 0 or len(found) > most_paths:
                return False
        most_paths -= len(found)
        routes.paths.append(found)
    return True
