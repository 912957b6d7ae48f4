"""Telling track from express hops. A feed lists calls, and says nothing of the track between."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from .stations import Station
from .stops import metres

if TYPE_CHECKING:
    import networkx as nx

Hop: TypeAlias = tuple[Station, Station]
Pattern: TypeAlias = Sequence[Station]
"""The stations of a trip, in order."""

MAX_DETOUR = 2.0
"""A stopping trip that is this many times as long as a hop goes round, on other track."""

MAX_BEND = 1.1
"""Several lines together are the track of a hop only if they are this straight."""


def split_hops(patterns: Sequence[Pattern], directed: bool) -> tuple[list[Hop], list[Hop]]:
    """The hops that are track, and the express hops, each in the order first met.

    A hop is express if every trip that makes it misses a station on a slower way between its ends.
    So the hop that closes a ring is track, and so is each side of a wye. None is left out that
    would cut the network.
    """
    import networkx as nx

    graph: nx.Graph[Station] = nx.DiGraph() if directed else nx.Graph()
    hops = []
    for pattern in patterns:
        visited = frozenset(pattern)
        for a, b in pairwise(pattern):
            if not graph.has_edge(a, b):
                graph.add_edge(a, b, visits=set(), ways=set(), metres=_length((a, b)))
                hops.append((a, b))
            graph[a][b]["visits"].add(visited)
    for pattern in patterns:
        for way in _slower_ways(graph, pattern):
            graph[way[0]][way[-1]]["ways"].add(way)

    express = set()
    for a, b in sorted(hops, key=lambda hop: -graph[hop[0]][hop[1]]["metres"]):
        known = graph[a][b]
        graph.remove_edge(a, b)
        ways = known["ways"] or _straight_ways(graph, a, b, known["metres"])
        is_express = any(not any(v.issuperset(way) for v in known["visits"]) for way in ways)
        if is_express and nx.has_path(graph, a, b):
            express.add((a, b))
        else:
            graph.add_edge(a, b, **known)
    return [hop for hop in hops if hop not in express], [hop for hop in hops if hop in express]


def _slower_ways(graph: "nx.Graph[Station]", pattern: Pattern) -> Iterator[Pattern]:
    """The stretches of one trip that have stops between the two ends of some hop."""
    last: dict[Station, int] = {}
    into = graph.pred if graph.is_directed() else graph.adj  # type: ignore[attr-defined]
    for end, station in enumerate(pattern):
        for before in into[station] if station in graph else ():
            if last.get(station, -1) < (start := last.get(before, -1)) < end - 1:
                way, direct = tuple(pattern[start : end + 1]), _length((before, station))
                if not direct or _length(way) < MAX_DETOUR * direct:
                    yield way
        last[station] = end


def _straight_ways(
    graph: "nx.Graph[Station]", a: Station, b: Station, direct: float
) -> list[Pattern]:
    """A way over several lines. One station between could as well be the corner of a wye."""
    import networkx as nx

    if not direct:
        return []
    try:
        _, way = nx.single_source_dijkstra(graph, a, b, MAX_BEND * direct, weight="metres")
    except nx.NetworkXNoPath:
        return []
    return [list(way)] if len(way) > 3 and _length(way) else []


def _length(way: Iterable[Station]) -> float:
    """0 if a position is unknown."""
    positions = [station.position for station in way]
    return sum(metres(*pair) for pair in pairwise(positions)) if all(positions) else 0.0
