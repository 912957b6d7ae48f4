"""Cheapest paths on any network, in whole numbers."""

import heapq
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ...model.instance import Instance

Pair = tuple[int, int]
"""From one vertex to another. Where no edge is one-way, the smaller comes first."""

_MOST_STEPS = 50_000_000
"""Sources times edges. Past this, the searches would take minutes and the terms are ignored."""


class Span(NamedTuple):
    """A pair's least fixed cost, and its least and greatest distance. None is infinite."""

    fixed: int
    low: int | None
    high: int | None


ANY = Span(0, 0, None)


class Paths:
    """The network with its terms multiplied by `scale`, which must make them whole."""

    def __init__(self, instance: Instance, scale: int) -> None:
        self._instance, self._scale = instance, scale
        self.directed = any(terms.one_way for terms in instance.terms)

    def pair(self, u: int, v: int) -> Pair:
        return (u, v) if u < v or self.directed else (v, u)

    def spans(self, pairs: Collection[Pair]) -> dict[Pair, Span]:
        """Nothing if no edge has terms, or if the network is too large to search so often."""
        terms, scale = self._instance.terms, self._scale
        if not terms or len({u for u, _ in pairs}) * len(terms) > _MOST_STEPS:
            return {}
        fixed = [int(t.fixed_cost * scale) for t in terms]
        low = [int((t.fixed_cost + t.min_price) * scale) for t in terms]
        high = [
            None if t.max_price is None else int((t.fixed_cost + t.max_price) * scale)
            for t in terms
        ]
        lows, highs = dict(self.distances(low, pairs)), dict(self.distances(high, pairs))
        least = lows if low == fixed else dict(self.distances(fixed, pairs) if any(fixed) else ())
        return {pair: Span(least.get(pair, 0), lows.get(pair), highs.get(pair)) for pair in pairs}

    def distances(
        self, weights: Sequence[int | None], pairs: Iterable[Pair]
    ) -> Iterator[tuple[Pair, int]]:
        """For the pairs that a path joins. An edge whose weight is None is closed."""
        onward: list[list[tuple[int, int]]] = [[] for _ in self._instance.labels]
        for u, v, edge in self._instance.arcs():
            if (weight := weights[edge]) is not None:
                onward[u].append((weight, v))
        wanted: dict[int, set[int]] = {}
        for u, v in pairs:
            wanted.setdefault(u, set()).add(v)
        for source, targets in wanted.items():
            best, heap = {source: 0}, [(0, source)]
            while heap and targets:
                reached, u = heapq.heappop(heap)
                if reached > best[u]:
                    continue
                if u in targets:
                    targets.remove(u)
                    yield (source, u), reached
                for weight, v in onward[u]:
                    if v not in best or reached + weight < best[v]:
                        best[v] = reached + weight
                        heapq.heappush(heap, (reached + weight, v))
