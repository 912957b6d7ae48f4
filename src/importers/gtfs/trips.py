"""trips.txt and stop_times.txt: the stops that vehicles call at, and who may get on and off."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...model.errors import InputError, quote
from ..naming.spelling import whole_text
from .feed import Feed
from .ids import ForeignIds, listed_ids
from .stops import FeedStop

_TRIPS, _TIMES = "trips.txt", "stop_times.txt"

_NOT_AVAILABLE = 1
"""The one `pickup_type` or `drop_off_type` that forbids it. The others may need a request."""


class StopCall(NamedTuple):
    stop: str
    may_board: bool
    may_alight: bool

    @property
    def is_open(self) -> bool:
        """Otherwise the vehicle only passes."""
        return self.may_board or self.may_alight


class StopPattern(NamedTuple):
    """What the trips of one route share if they differ only in their times."""

    route: str
    calls: tuple[StopCall, ...]


def read_patterns(
    feed: Feed, routes: Iterable[str], stops: Mapping[str, FeedStop]
) -> list[StopPattern]:
    """The distinct patterns, in the order of trips.txt."""
    trips = _read_trips(feed, routes)
    trip_ids = ForeignIds(feed, _TIMES, "trip_id", trips, "trip in trips.txt")
    stop_ids = ForeignIds(feed, _TIMES, "stop_id", stops, "stop or platform in stops.txt")
    by_trip: dict[str, dict[int, StopCall]] = {trip: {} for trip in trips}
    known: dict[tuple[str, str, str], StopCall] = {}  # Most rows repeat a few calls.
    optional = ("pickup_type", "drop_off_type", "location_id", "location_group_id")
    for line, cells in feed.rows(_TIMES, ("trip_id", "stop_id", "stop_sequence"), optional):
        trip, stop, sequence, pickup, drop_off, zone, group = cells
        if (call := known.get((stop, pickup, drop_off))) is None:
            if not stop and (zone or group):
                feed.report(_TIMES, line, "on demand", "left out a call on demand in an area")
                continue
            call = known[stop, pickup, drop_off] = StopCall(
                stop_ids.require(stop, line),
                feed.option(_TIMES, line, "pickup_type", pickup, highest=3) != _NOT_AVAILABLE,
                feed.option(_TIMES, line, "drop_off_type", drop_off, highest=3) != _NOT_AVAILABLE,
            )
            if not stops[call.stop].is_platform:
                notice = f"kept a call at {quote(stop)}, though that is a station and no platform"
                feed.report(_TIMES, line, "station", notice)
        calls = by_trip[trip if trip in by_trip else trip_ids.require(trip, line)]
        digits = sequence if sequence.isdecimal() else whole_text(sequence)
        if not (digits.isdecimal() and len(digits) < 19):
            cause = f"the stop_sequence {quote(sequence)} is not a whole number"
        elif calls.setdefault(int(digits), call).stop != call.stop:
            cause = f"trip {quote(trip)} has two stops with the stop_sequence {sequence}"
        else:
            continue
        raise InputError(f"{feed.place(_TIMES, line)}: {cause}")
    patterns = (
        StopPattern(trips[trip], tuple(map(calls.__getitem__, sorted(calls))))
        for trip, calls in by_trip.items()
    )
    return list(dict.fromkeys(patterns))


def _read_trips(feed: Feed, routes: Iterable[str]) -> dict[str, str]:
    """The id of each trip's route. Calendars are read only to check the ids."""
    route_ids = ForeignIds(feed, _TRIPS, "route_id", routes, "route in routes.txt")
    services = listed_ids(feed, "service_id", "calendar.txt", "calendar_dates.txt")
    service_ids = ForeignIds(feed, _TRIPS, "service_id", services or (), "service in a calendar")
    trips: dict[str, str] = {}
    for line, (trip, text, service) in feed.rows(_TRIPS, ("trip_id", "route_id"), ["service_id"]):
        if not trip:
            feed.report(_TRIPS, line, "trip_id", "skipped a trip whose trip_id is empty")
            continue
        if not text:
            feed.report(_TRIPS, line, "empty route_id", "kept a trip whose route_id is empty")
        route = route_ids.resolve(text, line, "its trips count as a route of their own")
        if services is not None:
            service_ids.resolve(service, line, "its trips are taken to run all the same")
        if trips.setdefault(trip, route) != route:
            raise InputError(f"{feed.place(_TRIPS, line)}: a second trip has the id {quote(trip)}")
    return trips
