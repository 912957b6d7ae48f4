"""stops.txt: stops, platforms and their parent stations."""

import math
from typing import NamedTuple, TypeAlias

from ...model.errors import InputError, quote
from ..missing import MISSING_MARKS
from .feed import Feed
from .ids import ForeignIds

Position: TypeAlias = tuple[float, float]
"""Longitude and latitude."""

SAME_STATION_METRES = 400
"""Stops that share no station are one within this distance, if a name or a parent links them."""

_FAR_METRES = 1_000
"""A platform this far from its station gets a notice."""

_EARTH_RADIUS = 6_371_000
_FILE = "stops.txt"


class FeedStop(NamedTuple):
    id: str
    code: str
    name: str
    zone: str
    parent: str
    """Empty, or the id of a stop that has no parent itself."""
    position: Position | None
    is_platform: bool
    line: int


def metres(first: Position | None, second: Position | None) -> float:
    """Along a great circle. It is NaN, and so fails every comparison, if a position is unknown."""
    if first is None or second is None:
        return math.nan
    (x1, y1), (x2, y2) = map(math.radians, first), map(math.radians, second)
    half = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return 2 * _EARTH_RADIUS * math.asin(min(1, math.sqrt(half)))


def read_stops(feed: Feed) -> tuple[dict[str, FeedStop], set[str]]:
    """The stops and stations by id, and the ids of entrances, pathway nodes and boarding areas."""
    stops: dict[str, FeedStop] = {}
    others: dict[str, FeedStop] = {}
    optional = ("stop_code", "stop_name", "zone_id", "parent_station", "stop_lon", "stop_lat")
    for line, cells in feed.rows(_FILE, ["stop_id"], (*optional, "location_type")):
        key, code, name, zone, parent, east, north, kind = cells
        location_type = feed.option(_FILE, line, "location_type", kind, highest=4)
        stop = FeedStop(
            key, code, name, zone, parent, _position(east, north), not location_type, line
        )
        if location_type > 1:
            others[key] = stop
        elif not key:
            feed.report(_FILE, line, "stop_id", f"skipped {quote(name)}, whose stop_id is empty")
        elif stops.setdefault(key, stop)[:-1] != stop[:-1]:
            raise InputError(f"{feed.place(_FILE, line)}: a second stop has the id {quote(key)}")
    ids = ForeignIds(feed, _FILE, "parent_station", stops, "station")
    parents = {key: _parent(feed, stop, stops, ids) for key, stop in stops.items()}
    for stop in others.values():
        ids.resolve(stop.parent, stop.line, "it joins no stops")
    for key, stop in stops.items():
        top = parents.get(parents[key]) or parents[key]
        if parents.get(top):
            notice = f"the parents of {quote(key)} lead to no station, so it joins none"
            feed.report(_FILE, stop.line, "chain", notice)
            top = ""
        if top != stop.parent:
            stops[key] = stop._replace(parent=top)
    return stops, set(others)


def _parent(feed: Feed, stop: FeedStop, stops: dict[str, FeedStop], ids: ForeignIds) -> str:
    """The reference wants a station. Some feeds name a stop beside it, or write a placeholder."""
    if not stop.parent or stop.parent == stop.id:
        return ""
    if not stop.is_platform:
        if stop.parent not in MISSING_MARKS:
            notice = f"ignored the parent_station {quote(stop.parent)}: a station can have none"
            feed.report(_FILE, stop.line, "station's parent", notice)
        return ""
    parent = stops.get(ids.resolve(stop.parent, stop.line, "it joins no stops"))
    if parent is None or parent is stop:
        return ""
    named = f"the parent_station {quote(parent.id)}"
    distance = metres(stop.position, parent.position)
    if not parent.is_platform:
        if distance > _FAR_METRES:
            notice = f"joined {quote(stop.id)} to {named}, though it lies {distance:,.0f} m away"
            feed.report(_FILE, stop.line, "far parent", notice)
        return parent.id
    if distance > SAME_STATION_METRES:
        notice = f"{named} is no station, and lies {distance:,.0f} m away, so it joins no stops"
        feed.report(_FILE, stop.line, "far stop as parent", notice)
        return ""
    notice = f"joined {quote(stop.id)} to {named}, though that is a stop and no station"
    feed.report(_FILE, stop.line, "stop as parent", notice)
    return parent.id


def _position(east: str, north: str) -> Position | None:
    """Some feeds write zeros where they do not know."""
    try:
        lon, lat = float(east), float(north)
    except ValueError:
        return None
    return (lon, lat) if abs(lon) <= 180 and abs(lat) <= 90 and (lon or lat) else None
