"""Reduction of a network to its tolls, by path dominance (Bouhtou, van Hoesel, van der Kraaij and
Lutton, 2007), and aggregation of the origin-destination pairs that then face the same choice.

A toll-free path acts as a budget. Pairs whose other paths differ only by a constant cost become
one pair with one demand curve, whose concave envelope is far under the sum of theirs.
"""

from heapq import heappop, heappush
from itertools import accumulate, groupby

from ...model.cases import MAX_LABELS
from ...model.instance import Instance
from ..budget import Budget
from ..demand import Demand, DemandStep, Pair
from .subpaths import Edges, Exits, PathTable, exits_of


def tolls_of(instance: Instance) -> list[int]:
    return [e for e in range(len(instance.edges)) if instance.terms_of(e).max_price != 0]


def toll_table(
    instance: Instance, demand: Demand, most_paths: int, budget: Budget
) -> PathTable | None:
    """Every undominated path that takes a toll, or None if there are too many."""
    table, exits = PathTable(tolls_of(instance), tolls_only=True), exits_of(instance)
    bits = {edge: 1 << number for number, edge in enumerate(table.edges)}
    fixed = [int(terms.fixed_cost * demand.budget_scale) for terms in instance.terms]
    pooled: dict[tuple[tuple[int, int], ...], tuple[Pair, list[tuple[int, int, int]]]] = {}
    for source, pairs in groupby(demand.curves, lambda pair: pair[0]):
        if (labels := _labels(exits, source, fixed, bits, budget)) is None:
            return None
        for pair in pairs:
            costs = labels[pair[1]]
            least, poorer = min(costs.values(), default=0), 0
            choice = tuple((tolls, cost - least) for tolls, cost in costs.items() if tolls)
            for most, buyers, row in demand.curves[pair] if choice else ():
                if (spare := min(most, costs.get(0, most)) - least) > 0:
                    most_paths -= 0 if choice in pooled else len(choice)
                    pooled.setdefault(choice, (pair, []))[1].append((spare, buyers - poorer, row))
                poorer = buyers
        if most_paths < 0:
            return None

    for choice, (pair, rows) in pooled.items():
        paths: dict[Edges, int] = {
            tuple(edge for edge, bit in bits.items() if tolls & bit): cost for tolls, cost in choice
        }
        budgets, counts, names = zip(*sorted(rows, reverse=True), strict=True)
        table.pairs.append([len(table.ends)])
        table.ends.append(pair)
        table.paths.append(paths)
        table.curves.append(list(map(DemandStep, budgets, accumulate(counts), names)))
    return table


def _labels(
    exits: Exits, source: int, fixed: list[int], bits: dict[int, int], budget: Budget
) -> list[dict[int, int]] | None:
    """Label setting: for each vertex, the undominated sets of tolls by rising fixed cost."""
    labels: list[dict[int, int]] = [{} for _ in exits]
    heap = [(0, 0, source)]
    while heap:
        cost, tolls, vertex = heappop(heap)
        if all(known & ~tolls for known in labels[vertex]):
            budget.check()
            labels[vertex][tolls] = cost
            if len(labels[vertex]) > MAX_LABELS:
                return None
            for other, edge in exits[vertex]:
                heappush(heap, (cost + fixed[edge], tolls | bits.get(edge, 0), other))
    return labels
