"""Reduction of a network to its tolls, by path dominance (Bouhtou, van Hoesel, van der Kraaij and
Lutton, 2007), and aggregation of the origin-destination pairs that then face the same choice.

A toll-free path acts as a budget. Pairs whose other paths differ only by a constant cost become
one pair with one demand curve, whose concave envelope is far under the sum of theirs.
"""

import math
from heapq import heappop, heappush
from itertools import accumulate, chain, groupby, product

from ...model.cases import MAX_LABELS, MAX_PATHS
from ...model.instance import Instance
from ..budget import Budget
from ..demand import Demand, DemandStep, Pair
from ..shortest_paths import Arcs
from .subpaths import PathTable


def tolls_of(instance: Instance) -> list[int]:
    return [e for e in range(len(instance.edges)) if instance.terms_of(e).max_price != 0]


def toll_table(instance: Instance, demand: Demand, budget: Budget) -> PathTable | None:
    """Every undominated path that takes a toll, or None if there are too many."""
    table = PathTable(tolls_of(instance), tolls_only=True)
    bits = {edge: 1 << number for number, edge in enumerate(table.edges)}
    fixed = [int(terms.fixed_cost * demand.budget_scale) for terms in instance.terms]
    tolls = [(u, v, bits[edge], fixed[edge]) for u, v, edge in instance.arcs() if edge in bits]
    ends = {end for toll in tolls for end in toll[:2]}
    sources, targets = ({pair[side] for pair in demand.curves} for side in (0, 1))
    needed = chain(demand.curves, product(sources | ends, ends), product(ends, targets))
    weights = [None if edge in bits else cost for edge, cost in enumerate(fixed)]
    free = Arcs(instance).distances(weights, needed, budget)

    pooled: dict[tuple[tuple[int, int], ...], tuple[Pair, list[tuple[int, int, int]]]] = {}
    for source, pairs in groupby(demand.curves, lambda pair: pair[0]):
        if (labels := _labels(source, tolls, free)) is None:
            return None
        for pair in pairs:
            budget.check()
            arrivals = ((c + free[v, pair[1]], s) for c, s, v in labels if (v, pair[1]) in free)
            costs: dict[int, int] = {}
            for cost, taken in sorted(arrivals):
                if all(known & ~taken for known in costs):
                    costs[taken] = cost
            least, richer = min(costs.values(), default=0), 0
            choice = tuple((taken, cost - least) for taken, cost in costs.items() if taken)
            for most, buyers, row in demand.curves[pair] if choice else ():
                if (spare := min(most, costs.get(0, most)) - least) > 0:
                    pooled.setdefault(choice, (pair, []))[1].append((spare, buyers - richer, row))
                richer = buyers

    for choice, (pair, rows) in pooled.items():
        budgets, counts, names = zip(*sorted(rows, reverse=True), strict=True)
        table.pairs.append([len(table.ends)])
        table.ends.append(pair)
        table.paths.append({tuple(e for e in bits if s & bits[e]): cost for s, cost in choice})
        table.curves.append(list(map(DemandStep, budgets, accumulate(counts), names)))
    return table if sum(map(len, pooled)) <= MAX_PATHS else None


def _labels(
    source: int, tolls: list[tuple[int, int, int, int]], free: dict[Pair, int]
) -> list[tuple[int, int, int]] | None:
    """Label setting: the cost, tolls and last vertex of each undominated path that ends in a toll.

    Every undominated path goes on from one of these, or from `source`, by a shortest free path.
    """
    labels: list[tuple[int, int, int]] = []
    heap = [(0, 0, source)]
    while heap and len(labels) <= MAX_LABELS:
        cost, taken, vertex = label = heappop(heap)
        if all(s & ~taken or free.get((v, vertex), math.inf) > cost - c for c, s, v in labels):
            labels.append(label)
            for u, v, bit, fixed in tolls:
                if (vertex, u) in free and not taken & bit:
                    heappush(heap, (cost + free[vertex, u] + fixed, taken | bit, v))
    return labels if len(labels) <= MAX_LABELS else None
