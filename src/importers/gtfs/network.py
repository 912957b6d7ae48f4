"""A feed as a network: a vertex for each station, and an edge for each stretch of track."""

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.terms import TERM_NAMES
from ..demand.pairing import Budgets
from ..naming.builder import FileBuilder
from ..options import Reading
from .fares import Fares
from .fares_v1 import ZoneTariff
from .fares_v2 import AreaTariff, has_fares_v2
from .feed import Feed
from .hops import Hop, split_hops
from .routes import FeedRoute, read_routes, select_routes
from .stations import Station, merge_stops
from .stops import SAME_STATION_METRES, FeedStop, read_stops
from .tariff import Tariff
from .trips import StopPattern, read_patterns


def add_feed(builder: FileBuilder, feed: Feed, reading: Reading) -> Budgets:
    """Add the stations and edges of the selected routes, and return the fares between them."""
    for term in filter(reading.columns.get, TERM_NAMES):
        raise InputError(f"--columns: the edges of a GTFS feed have no column to read as {term}")
    routes, agencies = read_routes(feed)
    selected = select_routes(feed, routes.values(), reading.routes)
    stops, other_stops = read_stops(feed)
    patterns = read_patterns(feed, routes, stops)
    stations = merge_stops(stops, _open_stops(patterns))
    patterns = [pattern for pattern in patterns if pattern.route in selected or not reading.routes]
    for pattern in patterns:
        routes.setdefault(pattern.route, FeedRoute(pattern.route, agency=_only(agencies)))
    served = {stations[stop] for stop in _open_stops(patterns)}
    edges, express = split_hops(_tracks(patterns, stations, served), reading.directed)
    if not edges:
        on = " on the selected routes" if reading.routes else ""
        raise InputError(f"{feed.name}: no trip{on} calls at two stations")

    builder.geographic = True
    for station in dict.fromkeys(stations.values()):
        builder.other_names += station.other_names()
        if station not in served:
            builder.unselected.add(station.name)
            continue
        builder.declare(station.name, feed.name)
        if station.position:
            builder.locate(station.name, *station.position, feed.name)
    builder.left_out = _left_out(feed, stops, stations)
    for a, b in edges:
        builder.add_edge(a.name, b.name, feed.name)
    _describe_stations(feed, patterns, stops, stations, served)
    _describe_edges(feed, edges, express)

    def read_tariff() -> Tariff:
        if any(feed.optional_rows(ZoneTariff.file, ["fare_id"])):
            if has_fares_v2(feed):
                feed.say("it has both versions of fares, and its Fares v2 are not read")
            return ZoneTariff(feed, stops, routes, agencies)
        if has_fares_v2(feed):
            return AreaTariff(feed, stops, other_stops, routes, {p.route for p in patterns})
        raise InputError(f"{feed.name}: has no fares")

    return Fares(feed, read_tariff, patterns, stations).between


def _only(agencies: list[str]) -> str:
    return agencies[0] if len(agencies) == 1 else ""


def _open_stops(patterns: Iterable[StopPattern]) -> set[str]:
    """Those where riders may board or alight."""
    return {call.stop for pattern in patterns for call in pattern.calls if call.is_open}


def _left_out(
    feed: Feed, stops: Mapping[str, FeedStop], stations: Mapping[str, Station]
) -> dict[str, str]:
    """By its id, code and name, why a stop is no vertex. A table that names it is not to blame."""
    reasons, faults = {}, feed.faults("parent_station")
    for stop in stops.values():
        if stop.id not in stations:
            reason = (
                f"It is at line {stop.line} of stops.txt, but nobody can board or alight there"
                f"{'' if stop.is_platform else faults}."
            )
            reasons.update(dict.fromkeys((stop.id, stop.code, stop.name), reason))
    return reasons


def _tracks(
    patterns: list[StopPattern], stations: Mapping[str, Station], served: Collection[Station]
) -> list[tuple[Station, ...]]:
    """The served stations along each pattern that takes riders. One that it passes shows track."""
    tracks: dict[tuple[Station, ...], None] = {}
    for pattern in patterns:
        if sum(call.is_open for call in pattern.calls) > 1:
            along = (stations[call.stop] for call in pattern.calls if call.stop in stations)
            tracks[tuple(key for key, _ in groupby(s for s in along if s in served))] = None
    return list(tracks)


def _describe_stations(
    feed: Feed,
    patterns: list[StopPattern],
    stops: Mapping[str, FeedStop],
    stations: Mapping[str, Station],
    served: Collection[Station],
) -> None:
    routes = {pattern.route for pattern in patterns if pattern.calls}
    feed.say(
        f"{plural(len(served), 'station')}, from {plural(len(_open_stops(patterns)), 'platform')} "
        f"and {plural(len(routes), 'route')}"
    )
    called = {call.stop: None for pattern in patterns for call in pattern.calls}
    if passed := [stops[stop].name or stop for stop in called if stations.get(stop) not in served]:
        feed.say(
            f"left out {plural(len(passed), 'stop')} where nobody can board or alight, "
            f"such as {quote(passed[0])}"
        )
    if joined := sorted(station.name for station in served if station.is_joined_by_name):
        feed.say(
            f"joined stops of one name within {SAME_STATION_METRES} m that share no "
            f"parent_station, in {plural(len(joined), 'station')} such as {quote(joined[0])}"
        )
    if lost := sorted(station.name for station in served if not station.position):
        feed.say(f"no position for {plural(len(lost), 'station')}, such as {quote(lost[0])}")


def _describe_edges(feed: Feed, edges: list[Hop], express: list[Hop]) -> None:
    import networkx as nx

    if express:
        a, b = express[0]
        feed.say(
            f"left out {plural(len(express), 'express hop')} past stations where other "
            f"trips stop, such as {quote(a.name)} - {quote(b.name)}"
        )
    if len(parts := list(nx.connected_components(nx.Graph(edges)))) > 1:
        lone = min(station.name for station in min(parts, key=len))
        feed.say(
            f"the routes form {len(parts):,} separate networks, the smallest with "
            f"{quote(lone)}. No trip is sold between two of them."
        )
