"""The fare between two stations: the cheapest that holds for a ride that can be made."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, cached_property
from itertools import product

from ...model.errors import InputError, quote
from ...model.numbers import format_number
from .feed import Feed
from .rides import Calls, Groups, Rides
from .stations import Station
from .tariff import Fare, RouteGroup, Tariff, Zones
from .trips import StopPattern

_CURE = "Pass the fares with --budgets."
_FARE_IDS = (
    *("origin_id", "destination_id", "from_area_id", "to_area_id", "area_id", "stop_id"),
    *("network_id", "route_id", "agency_id", "empty agency_id"),
)
"""A fault in one of these fields may be why a ride has no fare."""

_Ends = list[tuple[tuple[Zones, Calls], tuple[Zones, Calls]]]
"""Each way to choose the zones of a ride's two platforms, with the calls at those."""


class Fares:
    """They are read when first asked for, so a feed with other fares still gives its network."""

    def __init__(
        self,
        feed: Feed,
        read_tariff: Callable[[], Tariff],
        patterns: list[StopPattern],
        stations: Mapping[str, Station],
    ) -> None:
        self._feed, self._read_tariff = feed, read_tariff
        self._patterns, self._stations = patterns, stations
        self._by_name = {station.name: station for station in stations.values()}
        self._currency = ""
        self._holding = cache(self._fares_on)
        self._by_price = cache(self._groups_by_price)

    def between(self, pair: tuple[str, str], place: str) -> Fraction:
        rides, (source, target) = self._rides, (self._by_name[name] for name in pair)
        trip = f"from {quote(source.name)} to {quote(target.name)}"
        starts, stops = rides.boardings.get(source, {}), rides.alightings.get(target, {})
        if not (starts and stops):
            act = f"alight at {quote(target.name)}" if starts else f"board at {quote(source.name)}"
            raise self._refusal(place, f"has no fare {trip}, since no trip lets riders {act}")
        ends = list(product(starts.items(), stops.items()))
        direct = [
            self._holding(group, origin, destination)
            for (origin, firsts), (destination, lasts) in ends
            for group in rides.direct(firsts, lasts)
        ]
        fares = [f for each in direct for f in each] if direct else self._with_changes(ends, trip)
        if not fares:
            way = "" if direct else " that holds on each route of the way"
            faults = self._feed.faults(*_FARE_IDS)
            raise self._refusal(place, f"has no fare {trip}{way}{faults}")
        return self._cheapest(fares, trip, place)

    def _cheapest(self, fares: list[Fare], trip: str, place: str) -> Fraction:
        currencies = {fare.currency for fare in fares} | ({self._currency} - {""})
        if len(currencies) > 1:
            listed = " and ".join(map(quote, sorted(currencies)))
            raise self._refusal(place, f"has fares in {listed}")
        depends = f"makes the fare {trip} depend on"
        if any(fare.needs_path for fare in fares):
            raise self._refusal(place, f"{depends} the zones passed (contains_id)")
        if fares[1:] and _differ_by_medium(fares):
            raise self._refusal(place, f"{depends} how it is paid (fare_media_id)")
        self._currency = fares[0].currency
        prices = sorted({fare.price for fare in fares}) if fares[1:] else [fares[0].price]
        if prices[1:]:
            listed = ", ".join(map(format_number, prices[:5]))
            self._feed.say("took the cheapest where fares differ", f", as {trip}: {listed}")
        return prices[0]

    def _refusal(self, place: str, cause: str) -> InputError:
        return InputError(f"{place}: {self._feed.name} {cause}. {_CURE}")

    def _with_changes(self, ends: _Ends, trip: str) -> list[Fare]:
        """The fares whose price holds on every route of some way between the ends.

        A feed may list only one direction, or leave a change to a walk. Then the ends decide.
        """
        rides, found = self._rides, []
        ridden = [
            ((origin, firsts), (destination, lasts))
            for (origin, firsts), (destination, lasts) in ends
            if rides.connect(firsts, lasts, rides.all_groups)
        ]
        for (origin, firsts), (destination, lasts) in ridden or ends:
            if len(rides.all_groups) == 1:  # Every route has the same fares.
                found += self._holding(*rides.all_groups, origin, destination)
                continue
            at_start, at_end = rides.groups(firsts), rides.groups(lasts)
            if not ridden and at_start & at_end:
                at_start = at_end = at_start & at_end
            for groups, fares in self._by_price(origin, destination):
                holds_at_ends = groups & at_start and groups & at_end
                is_known = not ridden or groups == rides.all_groups
                if holds_at_ends and (is_known or rides.connect(firsts, lasts, groups)):
                    found += fares
        if not ridden:
            self._feed.say("took the fare at a ride's ends where no trips lead", f", as {trip}")
        elif len(rides.all_groups) > 1 or not all(fare.allows_change for fare in found):
            self._feed.say("charged one fare though the route changes", f", as {trip}")
        return found

    def _fares_on(self, group: RouteGroup, origin: Zones, destination: Zones) -> list[Fare]:
        return self._tariff.fares(group, origin, destination)

    def _groups_by_price(
        self, origin: Zones, destination: Zones
    ) -> list[tuple[Groups, list[Fare]]]:
        """For each price, the groups of routes on which it holds, and the fares that have it."""
        found: dict[tuple[Fraction, str], tuple[set[RouteGroup], dict[Fare, None]]] = {}
        for group in self._rides.all_groups:
            for fare in self._holding(group, origin, destination):
                groups, fares = found.setdefault((fare.price, fare.currency), (set(), {}))
                groups.add(group)
                fares[fare] = None
        return [(frozenset(groups), list(fares)) for groups, fares in found.values()]

    @cached_property
    def _tariff(self) -> Tariff:
        try:
            tariff = self._read_tariff()
        except InputError as error:
            sentence = str(error) if str(error).endswith((".", "?")) else f"{error}."
            raise InputError(f"{sentence} {_CURE}") from None
        self._feed.say(f"budgets are the fares in {tariff.file}, which riders were charged")
        return tariff

    @cached_property
    def _rides(self) -> Rides:
        return Rides(self._patterns, self._stations, self._tariff)


def _differ_by_medium(fares: list[Fare]) -> bool:
    """Whether the cheapest fare with one card or ticket is not that with another."""
    cheapest: dict[str, Fraction] = {}
    for fare in fares:
        cheapest[fare.medium] = min(fare.price, cheapest.get(fare.medium, fare.price))
    return len(set(cheapest.values())) > 1
