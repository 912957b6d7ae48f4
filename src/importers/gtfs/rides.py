"""The rides that a feed's trips offer: where one may board, change and alight."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

from .stations import Station
from .tariff import RouteGroup, Tariff, Zones
from .trips import StopPattern

if TYPE_CHECKING:
    import networkx as nx

Calls: TypeAlias = dict[int, int]
"""For the index of a pattern, the position in it of a call."""

Groups: TypeAlias = frozenset[RouteGroup]


class Rides:
    """Times are not looked at, so any change of vehicle within a station is possible."""

    def __init__(
        self, patterns: list[StopPattern], stations: Mapping[str, Station], tariff: Tariff
    ) -> None:
        self._patterns, self._stations = patterns, stations
        self._groups = [tariff.group(pattern.route) for pattern in patterns]
        self.all_groups: Groups = frozenset(self._groups)
        self.boardings: dict[Station, dict[Zones, Calls]] = {}
        """By the zones of the platform, each pattern's first call where one may board."""
        self.alightings: dict[Station, dict[Zones, Calls]] = {}
        """Likewise, the last where one may alight."""
        zones = cache(tariff.zones)
        for index, pattern in enumerate(patterns):
            for position, (stop, may_board, may_alight) in enumerate(pattern.calls):
                if may_board:
                    by_zones = self.boardings.setdefault(stations[stop], {})
                    by_zones.setdefault(zones(stop), {}).setdefault(index, position)
                if may_alight:
                    by_zones = self.alightings.setdefault(stations[stop], {})
                    by_zones.setdefault(zones(stop), {})[index] = position
        self._components = cache(self._condense)
        self._reached = cache(self._reach)

    def groups(self, calls: Iterable[int]) -> set[RouteGroup]:
        return {self._groups[index] for index in calls}

    def direct(self, starts: Calls, ends: Calls) -> set[RouteGroup]:
        """The groups of the routes on which one vehicle leads from a start to an end."""
        return self.groups(i for i in starts.keys() & ends.keys() if starts[i] < ends[i])

    def connect(self, starts: Calls, ends: Calls, groups: Groups) -> bool:
        """Whether routes of these groups lead from a start to an end, with any changes."""
        component = self._components(groups).graph["mapping"]
        lasts = set(map(component.get, ends.items()))
        for index, position in starts.items():
            first = component.get((index, position + 1))
            if first is not None and not self._reached(groups, first).isdisjoint(lasts):
                return True
        return False

    def _condense(self, groups: Groups) -> "nx.DiGraph[int]":
        """The strong components of a graph whose nodes are stations, and arrivals on board."""
        import networkx as nx

        graph: nx.DiGraph[object] = nx.DiGraph()
        for index, pattern in enumerate(self._patterns):
            calls = pattern.calls if self._groups[index] in groups else ()
            for position, call in enumerate(calls):
                here, onward = (index, position), (index, position + 1)
                graph.add_edge(here, onward)
                if call.may_board:
                    graph.add_edge(self._stations[call.stop], onward)
                if call.may_alight:
                    graph.add_edge(here, self._stations[call.stop])
        return nx.condensation(graph)

    def _reach(self, groups: Groups, component: int) -> set[int]:
        import networkx as nx

        return nx.descendants(self._components(groups), component) | {component}
