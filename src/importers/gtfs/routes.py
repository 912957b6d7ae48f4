"""routes.txt and agency.txt."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...model.builder import suggestion
from ...model.errors import InputError, quote
from .feed import Feed
from .ids import ForeignIds, listed_ids

_FILE = "routes.txt"


class FeedRoute(NamedTuple):
    id: str
    short_name: str = ""
    long_name: str = ""
    agency: str = ""
    network: str = ""


def read_routes(feed: Feed) -> tuple[dict[str, FeedRoute], list[str]]:
    """The routes by id, and the ids of the agencies. An only agency runs a route that has none."""
    optional = ("route_short_name", "route_long_name", "agency_id", "network_id")
    rows = [(line, FeedRoute(*cells)) for line, cells in feed.rows(_FILE, ["route_id"], optional)]
    listed = listed_ids(feed, "agency_id", "agency.txt") or []
    agencies = listed if any(listed) else sorted({route.agency for _, route in rows} - {""})
    ids = ForeignIds(feed, _FILE, "agency_id", agencies, "agency in agency.txt")
    routes: dict[str, FeedRoute] = {}
    for line, route in rows:
        agency = ids.resolve(route.agency, line, "no listed agency's fare holds on that route")
        if not agency and len(agencies) == 1:
            agency = agencies[0]
        elif not agency and agencies:
            notice = "the agency_id is empty, so no agency's fare holds on that route"
            feed.report(_FILE, line, "empty agency_id", notice)
        first = routes.setdefault(route.id, route._replace(agency=agency))
        if (first.agency, first.network) != (agency, route.network):
            place = feed.place(_FILE, line)
            raise InputError(f"{place}: a second route has the id {quote(route.id)}")
    return routes, agencies


def select_routes(feed: Feed, routes: Collection[FeedRoute], choices: Iterable[str]) -> set[str]:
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
