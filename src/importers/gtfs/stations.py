"""A feed's stops, merged into stations."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from ..naming.lookup import OtherName
from .stops import SAME_STATION_METRES, FeedStop, Position, metres


@dataclass(eq=False)
class Station:
    name: str
    position: Position | None
    stops: list[FeedStop] = field(default_factory=list)
    """Its platforms, and their parent if they have one."""

    @property
    def is_joined_by_name(self) -> bool:
        return sum(not stop.parent for stop in self.stops) > 1

    def other_names(self) -> Iterator[OtherName]:
        for stop in self.stops:
            texts = {"id": stop.id, "code": stop.code, "name": stop.name}
            yield from ((kind, text, self.name) for kind, text in texts.items() if text)
        own = {stop.zone for stop in self.stops if stop.is_platform} - {""}
        for zone in sorted(own or {stop.zone for stop in self.stops} - {""}):
            yield "zone", zone, self.name


def merge_stops(stops: dict[str, FeedStop], served: Collection[str]) -> dict[str, Station]:
    """The station of each `served` stop, and of its other platforms. Namesakes get `#id`."""
    groups: dict[str, list[FeedStop]] = {}
    for stop in stops.values():
        groups.setdefault(stop.parent or stop.id, []).append(stop)
    used: dict[Station, None] = {}
    by_name: dict[str, list[Station]] = {}
    for key, members in groups.items():
        head = stops[key]
        is_loose = head.is_platform and len(members) == 1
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
        if any(stop.id in served for stop in members):
            used[station] = None
    _name_apart(list(used))
    return {stop.id: station for station in used for stop in station.stops}


def _name_apart(stations: list[Station]) -> None:
    uses = Counter(station.name for station in stations)
    for station in stations:
        if uses[station.name] > 1:
            station.name += f"#{station.stops[0].id}"
            while station.name in uses:
                station.name += "#"
            uses[station.name] = 1
