"""Fares v2, as far as it gives plain fares between areas. Any other rule is refused by name."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import product
from typing import NamedTuple

from ...model.errors import InputError, printable, quote
from ...model.numbers import parse_amount
from ..naming.spelling import whole_text
from .feed import Feed
from .ids import ForeignIds, listed_ids
from .routes import FeedRoute
from .stops import FeedStop
from .tariff import Fare, RouteGroup, Zones

_PRODUCTS, _RULES, _AREAS = "fare_products.txt", "fare_leg_rules.txt", "stop_areas.txt"
_NETWORKS, _RIDERS = "route_networks.txt", "rider_categories.txt"
_PLAIN_FIELD = re.compile(
    "|leg_group_id|network_id|from_area_id|to_area_id|fare_product_id|rule_priority"
    "|.*(?:name|desc|description|note|comment|url)s?"
)
"""Any other field may limit a leg rule, as timeframes do, and extensions such as `max_distance`."""

_NEVER = "that rule never holds"


class _LegRule(NamedTuple):
    line: int
    product: str
    network: str
    origin: str
    destination: str
    priority: str


def has_fares_v2(feed: Feed) -> bool:
    return not feed.files.isdisjoint((_PRODUCTS, _RULES))


class AreaTariff:
    """A `Tariff`, for the routes that are `selected`."""

    file = _PRODUCTS

    def __init__(
        self,
        feed: Feed,
        stops: Mapping[str, FeedStop],
        other_stops: Iterable[str],
        routes: Mapping[str, FeedRoute],
        selected: Collection[str],
    ) -> None:
        for file in ("fare_transfer_rules.txt", "fare_leg_join_rules.txt"):
            for line, _ in feed.optional_rows(file, (), ["from_leg_group_id"]):
                raise _not_plain(feed, file, line, "a rule for transfers")
        self._feed, self._stops = feed, stops
        listed = listed_ids(feed, "area_id", "areas.txt")
        self._areas = _read_areas(feed, [*stops, *other_stops], listed)
        # With this field an empty one fits anything. Without it, only what no other rule names.
        self._empty_fits_all = _RULES in feed.files and "rule_priority" in feed.header(_RULES)
        areas = {area for each in self._areas.values() for area in each}.union(listed or ())
        networks = _read_networks(feed, routes)
        rules = _read_rules(feed, areas, networks.values())
        rules = self._on_networks(feed, rules, {networks[route] for route in selected})
        for rule in rules:
            if rule.priority != rules[0].priority:
                raise _not_plain(feed, _RULES, rule.line, "a rule_priority unlike that of others")
        self._rules: dict[tuple[str, str], list[Fare]] = {}
        for rule, fares in zip(rules, _read_products(feed, rules), strict=True):
            self._rules.setdefault((rule.origin, rule.destination), []).extend(fares)
        self._origins = {origin for origin, _ in self._rules}
        self._destinations = {destination for _, destination in self._rules}

    def zones(self, stop: str) -> Zones:
        """A platform is in its station's areas, unless it has its own."""
        areas = self._areas.get(stop) or self._areas.get(self._stops[stop].parent) or ()
        if not areas and (any(self._origins) or any(self._destinations)):
            notice = f"{quote(stop)} is in no area, so only a rule with an empty area fits it"
            self._feed.report("stops.txt", self._stops[stop].line, "area_id", notice)
        return frozenset(areas)

    def group(self, route: str) -> RouteGroup:
        return "", ""

    def fares(self, group: RouteGroup, origin: Zones, destination: Zones) -> list[Fare]:
        if self._empty_fits_all:
            return self._between(origin | {""}, destination | {""})
        return self._between(origin, destination) or self._between(
            {area if area in self._origins else "" for area in origin or [""]},
            {area if area in self._destinations else "" for area in destination or [""]},
        )

    def _between(self, origins: Iterable[str], destinations: Iterable[str]) -> list[Fare]:
        return [fare for key in product(origins, destinations) for fare in self._rules.get(key, ())]

    def _on_networks(self, feed: Feed, rules: list[_LegRule], used: set[str]) -> list[_LegRule]:
        """The rules that hold on all `used` networks. Each other one must hold on none."""
        named = set() if self._empty_fits_all else {rule.network for rule in rules} - {""}
        unnamed, kept = used - named, []
        for rule in rules:
            holds_on = used & {rule.network} if rule.network else unnamed
            if len(holds_on) == len(used):
                kept.append(rule)
            elif holds_on:
                what = "a network_id that fits only some routes (--routes can select those)"
                raise _not_plain(feed, _RULES, rule.line, what)
        return kept


def _not_plain(feed: Feed, file: str, line: int, what: str) -> InputError:
    return InputError(
        f"{feed.place(file, line)}: this has {what}, "
        "and of Fares v2 only plain fares between areas are read"
    )


def _read_areas(feed: Feed, stops: list[str], areas: list[str] | None) -> dict[str, set[str]]:
    """By the id of a stop or a station."""
    stop_ids = ForeignIds(feed, _AREAS, "stop_id", stops, "stop in stops.txt")
    area_ids = ForeignIds(feed, _AREAS, "area_id", areas or (), "area in areas.txt")
    found: dict[str, set[str]] = {}
    for line, (area, stop) in feed.optional_rows(_AREAS, ("area_id", "stop_id")):
        if not (area and stop):
            raise InputError(f"{feed.place(_AREAS, line)}: the area_id or the stop_id is empty")
        if areas is not None:
            area = area_ids.resolve(area, line, "it is taken as one more area")
        found.setdefault(stop_ids.resolve(stop, line, "that row is ignored"), set()).add(area)
    return found


def _read_networks(feed: Feed, routes: Mapping[str, FeedRoute]) -> dict[str, str]:
    """By the id of a route. It is empty if the route has none."""
    ids = ForeignIds(feed, _NETWORKS, "route_id", routes, "route in routes.txt")
    listed = listed_ids(feed, "network_id", "networks.txt")
    network_ids = ForeignIds(feed, _NETWORKS, "network_id", listed or (), "network in networks.txt")
    found = {key: route.network for key, route in routes.items() if route.network}
    for line, (network, text) in feed.optional_rows(_NETWORKS, ("network_id", "route_id")):
        if listed is not None:
            network = network_ids.resolve(network, line, "it is taken as one more network")
        route = ids.resolve(text, line, "that row is ignored")
        if route in routes and found.setdefault(route, network) != network:
            place = feed.place(_NETWORKS, line)
            raise InputError(f"{place}: the route {quote(route)} is in a second network")
    return dict.fromkeys(routes, "") | found


def _read_rules(feed: Feed, areas: Iterable[str], networks: Iterable[str]) -> list[_LegRule]:
    fields = {"network_id": ForeignIds(feed, _RULES, "network_id", networks, "route's network")} | {
        name: ForeignIds(feed, _RULES, name, sorted(areas), "area")
        for name in ("from_area_id", "to_area_id")
    }
    rules = []
    header = feed.header(_RULES) if _RULES in feed.files else ()
    limits = [name for name in header if not _PLAIN_FIELD.fullmatch(name)]
    for line, cells in feed.rows(_RULES, ["fare_product_id"], (*fields, "rule_priority", *limits)):
        for name, limit in zip(limits, cells[5:], strict=True):
            if limit and (limit != "0" or name.endswith("_id")):
                raise _not_plain(feed, _RULES, line, f"a {printable(name)}")
        network, origin, destination = (
            ids.resolve(cell, line, _NEVER)
            for ids, cell in zip(fields.values(), cells[1:4], strict=True)
        )
        priority = whole_text(cells[4]).lstrip("0")
        rules.append(_LegRule(line, cells[0], network, origin, destination, priority))
    return rules


def _read_products(feed: Feed, rules: list[_LegRule]) -> list[list[Fare]]:
    """The fares of each rule. Products that no rule names, such as passes, are not looked at."""
    rows: dict[str, list[tuple[int, list[str]]]] = {}
    optional = ("currency", "rider_category_id", "fare_media_id")
    for line, (key, *cells) in feed.rows(_PRODUCTS, ("fare_product_id", "amount"), optional):
        rows.setdefault(key, []).append((line, cells))
    ids = ForeignIds(feed, _RULES, "fare_product_id", rows, f"product in {_PRODUCTS}")
    keys = [ids.require(rule.product, rule.line) for rule in rules]
    media = listed_ids(feed, "fare_media_id", "fare_media.txt") or ()
    media_ids = ForeignIds(feed, _PRODUCTS, "fare_media_id", media, "medium in fare_media.txt")
    usual_riders = _default_riders(feed)
    fares: dict[str, list[Fare]] = {key: [] for key in keys}
    distinct: dict[tuple[str, str, str], Fare] = {}
    for key, found in fares.items():
        for line, (amount, currency, riders, medium) in rows[key]:
            if riders and whole_text(riders) not in usual_riders:
                what = f"the rider_category_id {quote(riders)}, which is not the default one"
                raise _not_plain(feed, _PRODUCTS, line, what)
            price = parse_amount(amount, f"{feed.place(_PRODUCTS, line)}, amount")
            medium = media_ids.resolve(medium, line, "it is taken as one more medium")
            found.append(Fare(price, currency.upper(), allows_change=False, medium=medium))
            if distinct.setdefault((key, riders, medium), found[-1]) != found[-1]:
                place = feed.place(_PRODUCTS, line)
                raise InputError(f"{place}: a second product has the id {quote(key)}")
    return [fares[key] for key in keys]


def _default_riders(feed: Feed) -> set[str]:
    rows = feed.optional_rows(_RIDERS, ["rider_category_id"], ["is_default_fare_category"])
    return {whole_text(key) for _, (key, flag) in rows if whole_text(flag) == "1"}
