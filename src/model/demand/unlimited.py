"""Buyers who always travel."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from ..buyer import Buyer
from ..errors import InputError, quote
from ..numbers import to_integers
from ..terms import Terms


def is_unlimited(budget: object) -> bool:
    return isinstance(budget, str) and budget.strip().lower() == "unlimited"


def sufficient_budgets(
    labels: Sequence[Hashable],
    edges: Sequence[tuple[int, int]],
    terms: Sequence[Terms],
    given: tuple[Buyer, ...],
    places: Mapping[int, str],
) -> tuple[Buyer, ...]:
    """Give each unlimited row in `places` the cost of her cheapest path at the highest prices.

    No allowed prices ask more of her, so with that budget she behaves as she would without one.
    If each of her paths has an edge with no highest price, the revenue has no limit.
    """
    if not places:
        return given
    import networkx as nx

    capped = {
        edge: own.fixed_cost + own.max_price
        for edge, own in enumerate(terms)
        if own.max_price is not None
    }
    whole, scale = to_integers(capped.values())
    costs = dict(zip(capped, whole, strict=True))
    # An edge without a highest price weighs more than all the others together.
    endless = sum(whole) + 1
    graph: nx.MultiDiGraph[Hashable] = nx.MultiDiGraph()
    graph.add_nodes_from(range(len(labels)))
    for edge, (u, v) in enumerate(edges):
        graph.add_edge(u, v, weight=costs.get(edge, endless))
        if not (terms and terms[edge].one_way):
            graph.add_edge(v, u, weight=costs.get(edge, endless))

    by_source: dict[int, list[int]] = {}
    for row in places:
        by_source.setdefault(given[row].source, []).append(row)
    buyers, first_endless = list(given), math.inf
    for source, rows in by_source.items():
        distances = nx.single_source_dijkstra_path_length(graph, source)
        for row in rows:
            cost = int(distances.get(buyers[row].target, 0))
            if cost >= endless and buyers[row].count:
                first_endless = min(first_endless, row)
            buyers[row] = replace(buyers[row], budget=Fraction(min(cost, endless), scale))
    if isinstance(first_endless, int):
        buyer = buyers[first_endless]
        raise InputError(
            f"{places[first_endless]}: the revenue has no limit, since this buyer always travels "
            f"and every path from {quote(labels[buyer.source])} to "
            f"{quote(labels[buyer.target])} has an edge without a max_price. "
            "Give her a budget, or limit the prices with --max-price."
        )
    return tuple(buyers)
