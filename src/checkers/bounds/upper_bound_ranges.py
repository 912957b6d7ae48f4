"""The range of each distance, from the edges' fixed costs and the limits on their prices."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...model.instance import Instance


class CostRange(NamedTuple):
    """The least fixed cost of a path, and the distance at the lowest and at the highest prices.

    None stands for infinity.
    """

    fixed: int | None
    low: int | None
    high: int | None


def cost_ranges(
    instance: Instance, pairs: Iterable[tuple[int, int]], scale: int
) -> dict[tuple[int, int], CostRange]:
    """The range from u to v for each pair, times `scale`, which must make every term whole."""
    fixed = [int(terms.fixed_cost * scale) for terms in instance.terms]
    low = [int((terms.fixed_cost + terms.min_price) * scale) for terms in instance.terms]
    high = [
        None if terms.max_price is None else int((terms.fixed_cost + terms.max_price) * scale)
        for terms in instance.terms
    ]
    graphs = [_graph(instance, weights) for weights in (fixed, low, high)]
    targets = defaultdict(list)
    for u, v in pairs:
        targets[u].append(v)
    found = {}
    for u, ends in targets.items():
        trees = [_distances(graph, u) for graph in graphs]
        for v in ends:
            found[u, v] = CostRange(*(tree.get(v) for tree in trees))
    return found


def _graph(instance: Instance, weights: Sequence[int | None]) -> list[list[tuple[int, int]]]:
    leaving: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
    for u, v, edge in instance.arcs():
        if (weight := weights[edge]) is not None:
            leaving[u].append((v, weight))
    return leaving


def _distances(leaving: list[list[tuple[int, int]]], source: int) -> dict[int, int]:
    settled: dict[int, int] = {}
    queue = [(0, source)]
    while queue:
        cost, vertex = heapq.heappop(queue)
        if vertex not in settled:
            settled[vertex] = cost
            for other, weight in leaving[vertex]:
                if other not in settled:
                    heapq.heappush(queue, (cost + weight, other))
    return settled
