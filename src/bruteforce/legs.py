"""The ways across one block of a network: listed where they are few, and otherwise as a graph."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import TypeAlias, TypeVar

from ..model.instance import Instance
from ..model.numbers import to_integers

MOST_PATHS = 64
"""A leg with more is not listed."""

Amount = TypeVar("Amount", int, Fraction)

Link: TypeAlias = tuple[int, int, int]
"""(from, to, edge): one direction of an edge."""

Arc: TypeAlias = tuple[int, ...]
"""The edges of a path inside one block."""


@dataclass(frozen=True)
class Maze:
    """All paths along `links` from `entry` to `exit`. Each link can be reached from the entry."""

    entry: int
    exit: int
    links: tuple[Link, ...]


Leg: TypeAlias = tuple[Arc, ...] | Maze
"""The ways across one block: one arc for a bridge, two for a cycle, and any number elsewhere."""

Route: TypeAlias = tuple[Leg, ...]
"""The paths between two vertices: each takes one way across every leg. Under any allowed prices,
one of them is cheapest and pays the seller as much as any cheapest path does."""


def search_from(source: int, links: Iterable[Link], costs: Sequence[Amount]) -> dict[int, Amount]:
    """The distance of each vertex that `source` reaches, by Dijkstra's algorithm."""
    leaving = _by_tail(links)
    found: dict[int, Amount] = {}
    heap = [(costs[0] * 0, source)]
    while heap:
        distance, u = heappop(heap)
        if u not in found:
            found[u] = distance
            for v, edge in leaving[u]:
                if v not in found:
                    heappush(heap, (distance + costs[edge], v))
    return found


def search_to(target: int, links: Iterable[Link], costs: Sequence[Amount]) -> dict[int, Amount]:
    return search_from(target, ((v, u, edge) for u, v, edge in links), costs)


def edges_of(leg: Leg) -> list[int]:
    if isinstance(leg, Maze):
        return sorted({edge for _, _, edge in leg.links})
    return sorted({edge for arc in leg for edge in arc})


def cheapest(leg: Leg, costs: Sequence[Fraction]) -> Fraction:
    if isinstance(leg, Maze):
        return search_from(leg.entry, leg.links, costs)[leg.exit]
    return min(total(arc, costs) for arc in leg)


def detours(leg: Leg, costs: Sequence[Fraction]) -> dict[int, Fraction]:
    """For each edge of a leg, how much dearer than the cheapest way any way through it must be."""
    through: Iterator[tuple[Fraction, Arc]]
    if isinstance(leg, Maze):
        before = search_from(leg.entry, leg.links, costs)
        after = search_to(leg.exit, leg.links, costs)
        through = ((before[u] + costs[e] + after[v], (e,)) for u, v, e in leg.links if v in after)
    else:
        through = ((total(arc, costs), arc) for arc in leg)
    ways = sorted(through, reverse=True)
    extras: dict[int, Fraction] = {}
    for cost, edges in ways:
        extras.update(dict.fromkeys(edges, cost - ways[-1][0]))
    return extras


def total(arc: Iterable[int], costs: Sequence[Fraction]) -> Fraction:
    return sum(filter(None, map(costs.__getitem__, arc)), Fraction(0))


class Pathfinder:
    """Finds the ways across a block that a buyer may need, whatever the prices."""

    def __init__(self, instance: Instance) -> None:
        size = len(instance.edges)
        terms = [instance.terms_of(edge) for edge in range(size)]
        amounts, _ = to_integers(
            amount
            for each in terms
            for amount in (each.fixed_cost, each.min_price, each.max_price or 0)
        )
        endless = sum(amounts) + 1
        self._fixed = amounts[::3]
        self._least = [sum(amounts[3 * e : 3 * e + 2]) for e in range(size)]
        self._most = [
            endless if each.max_price is None else amounts[3 * e] + amounts[3 * e + 2]
            for e, each in enumerate(terms)
        ]

    def leg(self, entry: int, exit: int, links: Sequence[Link]) -> Leg:
        """A path that costs more at the lowest prices than some other at the highest is dropped."""
        limit = search_from(entry, links, self._most)[exit]
        before, after = search_from(entry, links, self._least), search_to(exit, links, self._least)
        useful = tuple(
            (u, v, edge)
            for u, v, edge in links
            if v != entry
            and u in before
            and v in after
            and before[u] + self._least[edge] + after[v] <= limit
        )
        maze = Maze(entry, exit, useful)
        return self._list(maze, {v: limit - rest for v, rest in after.items()}) or maze

    def _list(self, maze: Maze, limits: dict[int, int]) -> tuple[Arc, ...]:
        """The paths that no other beats, or none if there are too many.

        A path beats another if it has only some of its edges of variable price, and costs no more
        at the lowest prices. On a tie it must have no more fixed cost either. It is then as good
        for buyer and seller at all prices. Paths leave the heap after all those that beat them,
        and a path that returns to a vertex is beaten by its own beginning.
        """
        leaving = _by_tail(maze.links)
        kept: dict[int, list[int]] = defaultdict(list)  # Sets of variable edges, as bits.
        paths: list[Arc] = []
        heap: list[tuple[int, int, int, int, Arc]] = [(0, 0, 0, maze.entry, ())]
        while heap:
            cost, fixed, variable, u, path = heappop(heap)
            if any(other & variable == other for other in kept[u]):
                continue
            kept[u].append(variable)
            if len(kept[u]) > MOST_PATHS:
                return ()
            if u == maze.exit:
                paths.append(path)
                continue
            for v, edge in leaving[u]:
                if (further := cost + self._least[edge]) <= limits[v]:
                    bits = variable | (self._least[edge] < self._most[edge]) << edge
                    heappush(heap, (further, fixed + self._fixed[edge], bits, v, (*path, edge)))
        return tuple(paths)


def _by_tail(links: Iterable[Link]) -> dict[int, list[tuple[int, int]]]:
    leaving = defaultdict(list)
    for u, v, edge in links:
        leaving[u].append((v, edge))
    return leaving
