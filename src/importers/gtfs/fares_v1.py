"""Fares v1: fare_attributes.txt and fare_rules.txt."""

from collections.abc import Mapping
from itertools import chain, product
from typing import NamedTuple

from ...model.errors import InputError, quote
from ...model.numbers import parse_amount
from .feed import Feed
from .ids import ForeignIds
from .routes import FeedRoute
from .stops import FeedStop
from .tariff import Fare, RouteGroup, Zones

_FARES, _RULES = "fare_attributes.txt", "fare_rules.txt"
_NEVER = "that rule never holds"


class _AgencyFare(NamedTuple):
    agency: str
    """Empty if it holds for all."""
    fare: Fare


class ZoneTariff:
    """A `Tariff`. A fare without a rule holds for a ride that no rule fits."""

    file = _FARES

    def __init__(
        self,
        feed: Feed,
        stops: Mapping[str, FeedStop],
        routes: Mapping[str, FeedRoute],
        agencies: list[str],
    ) -> None:
        self._feed, self._stops, self._routes = feed, stops, routes
        self._fares = _read_fares(feed, agencies)
        self._unruled = dict(self._fares)
        self._rules: dict[tuple[str, str, str], list[_AgencyFare]] = {}
        """By route, origin and destination, where an empty one fits any."""
        self._read_rules()
        self._ruled_routes = {route for route, _, _ in self._rules}
        self._has_zones = any(origin or destination for _, origin, destination in self._rules)
        self._has_agencies = any(agency for agency, _ in self._fares.values())

    def zones(self, stop: str) -> Zones:
        """The reference ignores a station's zone, but some feeds have theirs nowhere else."""
        own = self._stops[stop]
        station = self._stops[own.parent or stop]
        if self._has_zones and station.zone and not own.zone:
            notice = (
                f"the zone_id {quote(station.zone)} of the station {quote(station.id)} stands in "
                f"for that of its platform {quote(stop)}, which has none"
            )
            self._feed.report("stops.txt", own.line, "station's zone", notice)
        return frozenset([own.zone or station.zone] if self._has_zones else ())

    def group(self, route: str) -> RouteGroup:
        agency = self._routes[route].agency if self._has_agencies else ""
        return agency, route if route in self._ruled_routes else ""

    def fares(self, group: RouteGroup, origin: Zones, destination: Zones) -> list[Fare]:
        agency, route = group
        keys = product({route, ""}, origin | {""}, destination | {""})
        ruled = chain.from_iterable(filter(None, map(self._rules.get, keys)))
        if found := [fare for owner, fare in ruled if owner in ("", agency)]:
            return found
        found = [fare for owner, fare in self._unruled.values() if owner in ("", agency)]
        if found and self._rules:
            self._feed.say("where no rule holds for a ride, a fare that has no rule does")
        return found

    def _read_rules(self) -> None:
        feed, zones = self._feed, {stop.zone: None for stop in self._stops.values()}
        fares = ForeignIds(feed, _RULES, "fare_id", self._fares, f"fare in {_FARES}")
        routes = ForeignIds(feed, _RULES, "route_id", self._routes, "route")
        fields = ("origin_id", "destination_id", "contains_id")
        origins, destinations, contained = (
            ForeignIds(feed, _RULES, name, zones, "zone_id in stops.txt") for name in fields
        )
        for line, cells in feed.optional_rows(_RULES, ["fare_id"], ("route_id", *fields)):
            text, route, origin, destination, passed = cells
            rule = self._fares[key := fares.require(text, line)]
            self._unruled.pop(key, None)
            ride = (
                routes.resolve(route, line, _NEVER),
                origins.resolve(origin, line, _NEVER),
                destinations.resolve(destination, line, _NEVER),
            )
            if passed := contained.resolve(passed, line, _NEVER):
                if passed not in zones:
                    continue
                rule = rule._replace(fare=rule.fare._replace(needs_path=True))
            self._rules.setdefault(ride, []).append(rule)


def _read_fares(feed: Feed, agencies: list[str]) -> dict[str, _AgencyFare]:
    optional = ("currency_type", "transfers", "agency_id")
    rows = list(feed.rows(_FARES, ("fare_id", "price"), optional))
    ids = ForeignIds(feed, _FARES, "agency_id", agencies, "agency in agency.txt")
    # A feed's only agency needs no id, and then any one id can mean only that agency.
    is_implied = not agencies and len({cells[-1] for _, cells in rows} - {""}) == 1
    fares: dict[str, _AgencyFare] = {}
    for line, (key, text, currency, transfers, agency) in rows:
        place = feed.place(_FARES, line)
        if not agency and len(agencies) > 1:
            notice = "the agency_id is empty, so that fare is taken to hold for every agency"
            feed.report(_FARES, line, "empty agency_id", notice)
        if is_implied:
            ids.resolve(agency, line, "it is taken for the feed's only agency")
        agency = "" if is_implied else ids.resolve(agency, line, "that fare is no listed agency's")
        price = parse_amount(text, f"{place}, price")
        fare = _AgencyFare(agency, Fare(price, currency.upper(), allows_change=not transfers))
        if fares.setdefault(key, fare) != fare:
            raise InputError(f"{place}: a second fare has the id {quote(key)}")
    return fares
