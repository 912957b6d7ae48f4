"""The fare of a trip, from fare_attributes.txt and fare_rules.txt."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

from ...model.errors import InputError, quote
from ...model.numbers import format_number, parse_amount
from .feed import Feed
from .routes import Route
from .stations import Station

_CURE = "Pass the fares with --budgets."


class _Rule(NamedTuple):
    price: Fraction
    currency: str
    routes: frozenset[str] | None
    """None if it holds on every route."""
    needs_path: bool
    """Whether it depends on the zones that are passed on the way."""


class Fares:
    """They are read when first asked for, so a feed with other fares still gives its network."""

    def __init__(
        self, feed: Feed, routes: list[Route], serving: Mapping[Station, set[str]]
    ) -> None:
        self._feed, self._routes, self._serving = feed, routes, serving
        self._stations = {station.name: station for station in serving}
        self._currency = ""
        self._said: set[str] = set()

    def between(self, pair: tuple[str, str], place: str) -> Fraction:
        """The cheapest fare that holds for the whole trip."""
        source, target = (self._stations[name] for name in pair)
        trip = f"from {quote(source.name)} to {quote(target.name)}"
        by_zones, unbound = self._rules
        keys = product([*source.zones, ""], [*target.zones, ""])
        direct = self._serving[source] & self._serving[target]
        routes = direct or self._serving[source] | self._serving[target]
        rules = _on(routes, [rule for key in keys for rule in by_zones.get(key, ())])
        if not rules and (rules := _on(routes, unbound)) and by_zones:
            self._say("unbound", f"no rule holds {trip}, so such trips pay a fare that has none")
        prices = {rule.price for rule in rules}
        is_agreed = len(prices) == 1
        if not rules:
            cause = f"has no fare {trip}"
        elif len(currencies := {rule.currency for rule in rules} | {self._currency} - {""}) > 1:
            cause = f"has fares in {' and '.join(map(quote, sorted(currencies)))}"
        elif any(rule.needs_path for rule in rules):
            cause = f"makes the fare {trip} depend on the zones passed (contains_id)"
        elif not direct and not is_agreed and any(rule.routes for rule in rules):
            cause = f"has fares by route, and no one route leads {trip}"
        else:
            self._currency = rules[0].currency
            if not is_agreed:
                listed = ", ".join(map(format_number, sorted(prices)[:5]))
                self._say("several", f"took the cheapest where fares differ, as {trip}: {listed}")
            if not direct and any(rule.routes for rule in rules):
                self._say("change", f"charged one fare though the route changes, as {trip}")
            return min(prices)
        raise InputError(f"{place}: {self._feed.name} {cause}. {_CURE}")

    @cached_property
    def _rules(self) -> tuple[dict[tuple[str, str], list[_Rule]], list[_Rule]]:
        """The rules by origin and destination zone, where "" is any, and the fares without one."""
        feed = self._feed
        if "fare_attributes.txt" not in feed.files:
            what = "only Fares v2, which are not read" if self._has_v2 else "no fares"
            raise InputError(f"{feed.name}: has {what}. {_CURE}")
        try:
            fares = self._read_fares()
            by_zones, bound = self._read_rules(fares)
        except InputError as error:
            raise InputError(f"{str(error).removesuffix('.')}. {_CURE}") from None
        self._say(
            "source", "budgets are the fares in fare_attributes.txt, which riders were charged"
        )
        if self._has_v2:
            self._say("v2", "its Fares v2 are not read")
        return by_zones, [rule for key, rule in fares.items() if key not in bound]

    @property
    def _has_v2(self) -> bool:
        return not self._feed.files.isdisjoint(("fare_products.txt", "fare_leg_rules.txt"))

    def _read_fares(self) -> dict[str, _Rule]:
        by_agency: dict[str, set[str]] = {}
        for route in self._routes:
            by_agency.setdefault(route.agency, set()).add(route.id)
        file, fares = "fare_attributes.txt", dict[str, _Rule]()
        rows = self._feed.rows(file, ("fare_id", "price"), ("currency_type", "agency_id"))
        for line, (key, price, currency, agency) in rows:
            place = self._feed.place(file, line)
            routes = frozenset(by_agency.get(agency, ())) if agency and len(by_agency) > 1 else None
            fare = _Rule(parse_amount(price, f"{place}, price"), currency.upper(), routes, False)
            if fares.setdefault(key, fare) != fare:
                raise InputError(f"{place}: a second fare has the id {quote(key)}")
        return fares

    def _read_rules(
        self, fares: dict[str, _Rule]
    ) -> tuple[dict[tuple[str, str], list[_Rule]], set[str]]:
        """With the ids of the fares that have a rule."""
        file, by_zones, bound = "fare_rules.txt", dict[tuple[str, str], list[_Rule]](), set()
        optional = ("route_id", "origin_id", "destination_id", "contains_id")
        rows = self._feed.rows(file, ["fare_id"], optional) if file in self._feed.files else ()
        for line, (key, route, origin, destination, passed) in rows:
            if key not in fares:
                raise InputError(f"{self._feed.place(file, line)}: no fare has the id {quote(key)}")
            routes = frozenset([route]) if route else fares[key].routes
            rule = fares[key]._replace(routes=routes, needs_path=bool(passed))
            by_zones.setdefault((origin, destination), []).append(rule)
            bound.add(key)
        return by_zones, bound

    def _say(self, topic: str, notice: str) -> None:
        if topic not in self._said:
            self._said.add(topic)
            self._feed.reading.notices.append(f"{self._feed.name}: {notice}")


def _on(routes: set[str], rules: list[_Rule]) -> list[_Rule]:
    return [rule for rule in rules if rule.routes is None or not rule.routes.isdisjoint(routes)]
