"""Cuts each trip into legs at the vertices that it must pass, and lists the paths of each leg."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeAlias

import networkx as nx

from ...model.cases import MAX_EDGES, MAX_PATHS, MAX_TRIPS
from ...model.instance import Instance

Path: TypeAlias = tuple[int, ...]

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
    instance: Instance, most_trips: int = MAX_TRIPS, most_paths: int = MAX_PATHS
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

    graph: nx.DiGraph[int] = nx.DiGraph((u, v) for u, v, _ in instance.arcs())
    graph.add_nodes_from(source for source, _ in wanted)
    passed = {u: nx.immediate_dominators(graph, u) for u in {source for source, _ in wanted}}
    legs: dict[tuple[int, int], int] = {}
    for (source, target), rows in wanted.items():
        if target in passed[source]:
            stops = [target]
            while stops[-1] != source:
                stops.append(passed[source][stops[-1]])
            stops.reverse()
            routes.stops.append(stops)
            routes.rows.append(rows)
            routes.trips.append([legs.setdefault(key(u, v), len(legs)) for u, v in pairwise(stops)])
    routes.ends = list(legs)
    return routes if _list_paths(instance, routes, most_paths) else None


def _list_paths(instance: Instance, routes: Routes, most_paths: int) -> bool:
    """A leg lies within one block, which keeps the search out of most dead ends."""
    blocks: list[Any] = list(nx.biconnected_components(nx.Graph(instance.edges)))
    exits: dict[int, list[tuple[int, int]]] = {}
    for u, v, edge in instance.arcs():
        exits.setdefault(u, []).append((v, edge))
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
                    for other, edge in exits.get(vertex, ())
                    if other in block and not seen >> other & 1
                )
            steps -= 1
            if steps < 0 or len(found) > most_paths:
                return False
        most_paths -= len(found)
        routes.paths.append(found)
    return True
