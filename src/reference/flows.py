"""Step 6: a fragment's buyers, grouped by the segments that they are involved in."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from .segments import Segment


class Zone(NamedTuple):
    """Where a representative lies: inside `segment`, which has these ends, or at a lone end."""

    segment: int | None
    left: int
    right: int


@dataclass(frozen=True, slots=True)
class Trip:
    """All the buyers between two representatives, by increasing budget."""

    source: int
    target: int
    budgets: tuple[int, ...]
    counts: tuple[int, ...]
    at_least: tuple[int, ...]
    """How many have each budget or more, and a final 0."""

    def revenue(self, cost: int) -> int:
        return cost * self.at_least[bisect_left(self.budgets, cost)]


@dataclass(frozen=True)
class Flow:
    """The trips from one zone to another. No buyer is involved twice, so the zones differ."""

    first: Zone
    second: Zone
    trips: tuple[Trip, ...]


def gather_flows(
    segments: Mapping[int, Segment], buyers: Iterable[tuple[int, int, int, int]]
) -> tuple[Flow, ...]:
    """Group buyers, each given as two representatives, a budget and a count."""
    inside = {
        vertex: Zone(number, segment.left, segment.right)
        for number, segment in segments.items()
        for vertex in segment.from_left.main_block
        if vertex != segment.right
    }

    def zone(vertex: int) -> Zone:
        return inside.get(vertex) or Zone(None, vertex, vertex)

    demand: dict[tuple[int, int], Counter[int]] = {}
    for u, v, budget, count in buyers:
        pair = (u, v) if zone(u)[1:] <= zone(v)[1:] else (v, u)
        demand.setdefault(pair, Counter())[budget] += count

    flows: dict[tuple[Zone, Zone], list[Trip]] = {}
    for (u, v), crowd in demand.items():
        budgets, counts = zip(*sorted(crowd.items()), strict=True)
        at_least = tuple(accumulate(reversed(counts), initial=0))[::-1]
        flows.setdefault((zone(u), zone(v)), []).append(Trip(u, v, budgets, counts, at_least))
    return tuple(Flow(*zones, tuple(trips)) for zones, trips in flows.items())
