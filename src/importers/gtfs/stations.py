"""A feed's stops, merged into stations."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ...model.errors import InputError, quote
from ..naming.lookup import OtherName
from .feed import Feed

Position: TypeAlias = tuple[float, float]
"""Longitude and latitude."""

SAME_STATION_METRES = 400
"""Stops of one name that have no parent are one station within this distance."""

_EARTH_RADIUS = 6_371_000


class Stop(NamedTuple):
    id: str
    code: str
    name: str
    zone: str
    parent: str
    position: Position | None
    is_platform: bool
    line: int


@dataclass(eq=False)
class Station:
    name: str
    position: Position | None
    stops: list[Stop] = field(default_factory=list)
    """Its platforms, and their parent if they have one."""

    @property
    def zones(self) -> list[str]:
        """A zone belongs on a platform. A parent's serves only where no platform has one."""
        own = {stop.zone for stop in self.stops if stop.is_platform} - {""}
        return sorted(own or {stop.zone for stop in self.stops} - {""})

    def other_names(self) -> Iterator[OtherName]:
        for stop in self.stops:
            texts = {"id": stop.id, "code": stop.code, "name": stop.name}
            yield from ((kind, text, self.name) for kind, text in texts.items() if text)
        yield from (("zone", zone, self.name) for zone in self.zones)


def metres(first: Position | None, second: Position | None) -> float:
    """Along a great circle. It is NaN, and so fails every comparison, if a position is unknown."""
    if first is None or second is None:
        return math.nan
    (x1, y1), (x2, y2) = map(math.radians, first), map(math.radians, second)
    half = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return 2 * _EARTH_RADIUS * math.asin(min(1, math.sqrt(half)))


def read_stops(feed: Feed) -> dict[str, Stop]:
    """By id, without entrances, the nodes of pathways, and boarding areas."""
    stops: dict[str, Stop] = {}
    optional = ("stop_code", "stop_name", "zone_id", "parent_station", "stop_lon", "stop_lat")
    for line, cells in feed.rows("stops.txt", ["stop_id"], (*optional, "location_type")):
        key, code, name, zone, parent, east, north, kind = cells
        if kind in ("2", "3", "4"):
            continue
        stop = Stop(key, code, name, zone, parent, _position(east, north), kind != "1", line)
        if stops.setdefault(key, stop)[:-1] != stop[:-1]:
            place = feed.place("stops.txt", line)
            raise InputError(f"{place}: a second stop has the id {quote(key)}")
    return stops


def _position(east: str, north: str) -> Position | None:
    """Some feeds write zeros where they do not know."""
    try:
        lon, lat = float(east), float(north)
    except ValueError:
        return None
    return (lon, lat) if abs(lon) <= 180 and abs(lat) <= 90 and (lon or lat) else None


def merge_stops(stops: dict[str, Stop], served: Collection[str]) -> dict[str, Station]:
    """The station of each stop where trips call. A name that several have gets `#id`."""
    groups: dict[str, list[Stop]] = {}
    for stop in stops.values():
        groups.setdefault((stop.parent if stop.is_platform else "") or stop.id, []).append(stop)
    stations: dict[str, Station] = {}
    by_name: dict[str, list[Station]] = {}
    for key, members in groups.items():
        head = stops.get(key, members[0])
        is_loose = head.is_platform and not head.parent and len(members) == 1
        namesakes = by_name.setdefault(head.name or head.id, [])
        near = (
            station
            for station in namesakes
            if (is_loose or all(stop.is_platform for stop in station.stops))
            and metres(head.position, station.position) <= SAME_STATION_METRES
        )
        if (station := next(near, None)) is None:
            namesakes.append(station := Station(head.name or head.id, head.position))
        station.stops += sorted(members, key=lambda stop: stop is not head)
        station.position = station.position or members[-1].position
        stations |= {stop.id: station for stop in members if stop.id in served}
    _name_apart(list(dict.fromkeys(stations.values())))
    return stations


def _name_apart(stations: list[Station]) -> None:
    uses = Counter(station.name for station in stations)
    for station in stations:
        if uses[station.name] > 1:
            station.name += f"#{station.stops[0].id}"
            while station.name in uses:
                station.name += "#"
            uses[station.name] = 1
