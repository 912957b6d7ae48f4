"""A feed as a network: a vertex for each station, and an edge for each stretch of track."""

from itertools import groupby

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.terms import TERM_NAMES
from ..demand.pairing import Budgets
from ..naming.builder import FileBuilder
from ..options import Reading
from .fares import Fares
from .feed import Feed
from .hops import Hop, Pattern, split_hops
from .routes import read_patterns, read_routes, select_routes
from .stations import Station, merge_stops, read_stops


def add_feed(builder: FileBuilder, feed: Feed, reading: Reading) -> Budgets:
    """Add the stations and edges of the selected routes, and return the fares between them."""
    for term in filter(reading.columns.get, TERM_NAMES):
        raise InputError(f"--columns: the edges of a GTFS feed have no column to read as {term}")
    routes = read_routes(feed)
    selected = select_routes(feed, routes, reading.routes)
    stops = read_stops(feed)
    trips = read_patterns(feed, stops)
    stations = merge_stops(stops, {stop for _, calls in trips for stop in calls})
    serving: dict[Station, set[str]] = {}
    patterns: dict[Pattern, None] = {}
    for route, calls in trips:
        if route in selected or not reading.routes:
            pattern = tuple(station for station, _ in groupby(map(stations.__getitem__, calls)))
            patterns[pattern] = None
            for station in pattern:
                serving.setdefault(station, set()).add(route)
    edges, express = split_hops(list(patterns), reading.directed)
    if not edges:
        on = " on the selected routes" if reading.routes else ""
        raise InputError(f"{feed.name}: no trip{on} calls at two stations")

    builder.geographic = True
    for station in dict.fromkeys(stations.values()):
        builder.other_names += station.other_names()
        if station not in serving:
            builder.unselected.add(station.name)
            continue
        builder.declare(station.name, feed.name)
        if station.position:
            builder.locate(station.name, *station.position, feed.name)
    for a, b in edges:
        builder.add_edge(a.name, b.name, feed.name)
    served = sum(station in serving for station in stations.values())
    builder.notices.append(
        f"{feed.name}: {plural(len(serving), 'station')}, from {plural(served, 'platform')} and "
        f"{plural(len(set().union(*serving.values())), 'route')}"
    )
    if lost := [station.name for station in serving if not station.position]:
        builder.notices.append(
            f"{feed.name}: no position for {plural(len(lost), 'station')}, such as {quote(lost[0])}"
        )
    _explain(builder, edges, express)
    return Fares(feed, routes, serving).between


def _explain(builder: FileBuilder, edges: list[Hop], express: list[Hop]) -> None:
    import networkx as nx

    name = builder.network_name
    if express:
        a, b = express[0]
        builder.notices.append(
            f"{name}: left out {plural(len(express), 'express hop')} past stations where other "
            f"trips stop, such as {quote(a.name)} - {quote(b.name)}"
        )
    if len(parts := list(nx.connected_components(nx.Graph(edges)))) > 1:
        lone = min(station.name for station in min(parts, key=len))
        builder.notices.append(
            f"{name}: the routes form {len(parts):,} separate networks, the smallest with "
            f"{quote(lone)}. No trip is sold between two of them."
        )
