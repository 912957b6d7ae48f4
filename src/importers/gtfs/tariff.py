"""What the two versions of GTFS fares have in common."""

from fractions import Fraction
from typing import NamedTuple, Protocol, TypeAlias

Zones: TypeAlias = frozenset[str]
"""The fare zone of a platform in Fares v1, or its areas in Fares v2."""


RouteGroup: TypeAlias = tuple[str, str]
"""Routes that have the same fares: an agency and a route, each empty if it makes no difference."""


class Fare(NamedTuple):
    price: Fraction
    currency: str
    allows_change: bool
    """Whether the feed says that it covers any number of changes of vehicle."""
    needs_path: bool = False
    """Whether it depends on the zones that are passed on the way."""
    medium: str = ""
    """The card or ticket that it is paid with."""


class Tariff(Protocol):
    file: str
    """The one that holds the prices."""

    def zones(self, stop: str) -> Zones: ...

    def group(self, route: str) -> RouteGroup: ...

    def fares(self, group: RouteGroup, origin: Zones, destination: Zones) -> list[Fare]:
        """Those that hold for a ride on a route of this group."""
