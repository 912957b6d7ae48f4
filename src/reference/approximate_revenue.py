"""Step 6: what a fragment's buyers pay if each outer extension is as long as it may be."""

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from .derandomise import Term, total
from .distances import depths
from .flows import Zone
from .strategies import FragmentSkeleton, Strategy

SegmentPrices: TypeAlias = Mapping[int, int]
"""A price for each edge of one segment."""


class Gates(NamedTuple):
    """Distances from the two ends of a flow's first zone to the two ends of its second."""

    left_left: int
    left_right: int
    right_left: int
    right_right: int


def gate_distances(fragment: FragmentSkeleton, strategy: Strategy) -> list[Gates]:
    """The paper's dist_s, as far as each flow needs it."""
    links = [(segment.left, segment.right) for segment in fragment.segments.values()]
    links += (outer.arc.ends for outer in fragment.outer_extensions)
    around: dict[int, list[tuple[int, int]]] = {}
    for (u, v), length in zip(links, strategy.inner + strategy.outer, strict=True):
        around.setdefault(u, []).append((v, length))
        around.setdefault(v, []).append((u, length))

    starts = {end for flow in fragment.flows for end in (flow.first.left, flow.first.right)}
    distance = {start: _dijkstra(around, start) for start in starts}
    gates = []
    for flow in fragment.flows:
        left, right, far = distance[flow.first.left], distance[flow.first.right], flow.second
        gates.append(Gates(left[far.left], left[far.right], right[far.left], right[far.right]))
    return gates


def revenue_terms(
    fragment: FragmentSkeleton,
    gates: Sequence[Gates],
    options: Mapping[int, Sequence[SegmentPrices]],
) -> list[Term]:
    """For each flow, its approximate revenue under each pair of options for its two segments."""
    exits = {
        number: [
            (depths(segment.from_left, prices), depths(segment.from_right, prices))
            for prices in choices
        ]
        for number, choices in options.items()
        for segment in [fragment.segments[number]]
    }

    def ways_out(zone: Zone, vertex: int) -> list[tuple[int, int]]:
        if zone.segment is None:
            return [(0, 0)]
        return [(left[vertex], right[vertex]) for left, right in exits[zone.segment]]

    terms = []
    for flow, (left_left, left_right, right_left, right_right) in zip(
        fragment.flows, gates, strict=True
    ):
        rows, columns = (
            1 if zone.segment is None else len(options[zone.segment])
            for zone in (flow.first, flow.second)
        )
        table = [[0] * columns for _ in range(rows)]
        for trip in flow.trips:
            arrivals = ways_out(flow.second, trip.target)
            for row, (left, right) in zip(table, ways_out(flow.first, trip.source), strict=True):
                to_left = min(left + left_left, right + right_left)
                to_right = min(left + left_right, right + right_right)
                for column, (from_left, from_right) in enumerate(arrivals):
                    row[column] += trip.revenue(min(to_left + from_left, to_right + from_right))
        terms.append(Term(flow.first.segment, flow.second.segment, table))
    return terms


def approximate_revenue(
    fragment: FragmentSkeleton, strategy: Strategy, prices: SegmentPrices
) -> int:
    """rev_{j,F,s} of prices that implement the strategy. See proofs_notes/overpricing.md."""
    only = {number: [prices] for number in fragment.segments}
    terms = revenue_terms(fragment, gate_distances(fragment, strategy), only)
    return total(terms, dict.fromkeys(only, 0))


def _dijkstra(around: Mapping[int, list[tuple[int, int]]], start: int) -> dict[int, int]:
    distance: dict[int, int] = {}
    queue = [(0, start)]
    while queue:
        way, vertex = heappop(queue)
        if vertex not in distance:
            distance[vertex] = way
            for other, length in around[vertex]:
                if other not in distance:
                    heappush(queue, (way + length, other))
    return distance
