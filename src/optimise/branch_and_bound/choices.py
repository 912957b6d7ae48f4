"""Which ways of each leg may still be its route. A set of ways is a bit mask over all the legs."""

from functools import cache, lru_cache, reduce
from operator import and_, or_
from typing import NamedTuple

from ...model.instance import Instance
from .market import Market, Way
from .routes import Routes


class Choice(NamedTuple):
    """What is known of a leg's route."""

    way: Way | None
    """If only one is open."""
    shared: frozenset[int]
    """The edges that all open ways take."""
    fixed: int
    """The least fixed cost."""


class Fork(NamedTuple):
    """An edge that only some open ways take, and what those and the others share."""

    edge: int
    takes: frozenset[int]
    avoids: frozenset[int]


class Choices:
    def __init__(self, instance: Instance, routes: Routes, market: Market) -> None:
        self._ways = [way for ways in market.ways for way in ways]
        self.masks: list[int] = []
        """The ways of each leg."""
        self._taking: list[dict[int, int]] = []
        """For each leg, its ways through each edge."""
        self._arcs: list[list[tuple[int, int]]] = []
        self._along: dict[tuple[int, int], int] = {}
        for (source, _), ways in zip(routes.ends, market.ways, strict=True):
            self.masks.append(((1 << len(ways)) - 1) << len(self._arcs))
            taking: dict[int, int] = {}
            self._taking.append(taking)
            for way in ways:
                bit, tail, arcs = 1 << len(self._arcs), source, []
                for edge in way.edges:
                    arcs.append(arc := (edge, tail if routes.directed else 0))
                    self._along[arc] = self._along.get(arc, 0) | bit
                    taking[edge] = taking.get(edge, 0) | bit
                    tail = sum(instance.edges[edge]) - tail
                self._arcs.append(arcs)
        self._choice = lru_cache(50_000)(self._new_choice)
        self._forks = lru_cache(5_000)(self._new_forks)
        self.closed_by = cache(self._closed_by)

    def of(self, closed: int, leg: int) -> Choice:
        return self._choice(leg, self.masks[leg] & ~closed)

    def forks(self, closed: int, leg: int) -> tuple[Fork, ...]:
        """One for each way to divide the open ways."""
        return self._forks(leg, self.masks[leg] & ~closed)

    def _new_choice(self, leg: int, unclosed: int) -> Choice:
        shared = frozenset(
            e for e, ways in self._taking[leg].items() if ways & unclosed == unclosed
        )
        first = self._ways[(unclosed & -unclosed).bit_length() - 1]
        return Choice(first if unclosed.bit_count() == 1 else None, shared, first.fixed)

    def _new_forks(self, leg: int, unclosed: int) -> tuple[Fork, ...]:
        forks: dict[int, Fork] = {}
        for edge, ways in self._taking[leg].items():
            sides = unclosed & ways, unclosed & ~ways
            if all(sides) and min(sides) not in forks:
                forks[min(sides)] = Fork(edge, *(self._choice(leg, side).shared for side in sides))
        return tuple(forks.values())

    def _closed_by(self, leg: int, edge: int, takes: bool) -> int:
        """The ways that contradict the statement, and those of which one of them is a stretch."""
        taking, mask = self._taking[leg][edge], self.masks[leg]
        refuted = mask & ~taking if takes else taking
        ways = range((mask & -mask).bit_length() - 1, mask.bit_length())
        stretches = (self._arcs[way] for way in ways if refuted >> way & 1)
        return reduce(or_, (reduce(and_, map(self._along.__getitem__, s)) for s in stretches))
