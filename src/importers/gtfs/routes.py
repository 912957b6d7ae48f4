"""A feed's routes, and the stops that their trips call at."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from ...model.builder import suggestion
from ...model.errors import InputError, quote
from .feed import Feed


class Route(NamedTuple):
    id: str
    short_name: str
    long_name: str
    agency: str


def read_routes(feed: Feed) -> list[Route]:
    optional = ("route_short_name", "route_long_name", "agency_id")
    return [Route(*cells) for _, cells in feed.rows("routes.txt", ["route_id"], optional)]


def select_routes(feed: Feed, routes: list[Route], choices: Iterable[str]) -> set[str]:
    """The ids of the routes with these ids, or else with these names in any case."""

    def matches(text: str) -> set[str]:
        name = text.strip().casefold()
        return {route.id for route in routes if route.id == text.strip()} or {
            route.id for route in routes if name and name in map(str.casefold, route[:3])
        }

    selected = set()
    for choice in choices:
        for text in [choice] if matches(choice) else choice.split(","):
            if not (found := matches(text)):
                names = list(dict.fromkeys(r.short_name or r.long_name or r.id for r in routes))
                raise InputError(
                    f"--routes: {feed.name} has no route {quote(text)}.{suggestion(text, names)} "
                    f"It has {', '.join(map(quote, names[:20]))}{' and more' * (len(names) > 20)}."
                )
            selected |= found
    return selected


def read_patterns(feed: Feed, stops: Container[str]) -> dict[tuple[str, tuple[str, ...]], None]:
    """Each distinct pair of a route's id and the stops of one of its trips, in order."""
    routes = {trip: route for _, (trip, route) in feed.rows("trips.txt", ("trip_id", "route_id"))}
    calls: dict[str, dict[int, str]] = {trip: {} for trip in routes}
    shared: dict[str, str] = {}
    for line, cells in feed.rows("stop_times.txt", ("trip_id", "stop_id", "stop_sequence")):
        trip, stop, sequence = cells
        if not stop:  # A service on demand calls in an area.
            continue
        if trip not in calls:
            cause = f"no trip {quote(trip)} in trips.txt"
        elif stop not in stops:
            cause = f"no stop or platform {quote(stop)} in stops.txt"
        elif not (sequence.isdecimal() and len(sequence) < 19):
            cause = f"the stop_sequence {quote(sequence)} is not a whole number"
        elif calls[trip].setdefault(int(sequence), shared.setdefault(stop, stop)) != stop:
            cause = f"trip {quote(trip)} has two stops with the stop_sequence {sequence}"
        else:
            continue
        raise InputError(f"{feed.place('stop_times.txt', line)}: {cause}")
    return dict.fromkeys(
        (routes[trip], tuple(stop for _, stop in sorted(by_sequence.items())))
        for trip, by_sequence in calls.items()
    )
