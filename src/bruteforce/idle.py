"""An optimum leaves the prices that nobody pays to chance. Here they are lowered."""

import math
from collections import defaultdict
from itertools import compress

from ..model.instance import Prices
from .legs import Maze, search_from, total
from .market import Market


def without_idle_prices(market: Market, prices: Prices) -> Prices:
    """`prices` with each edge that nobody pays for as cheap as it can be, or in a maze cheaper.

    No paying buyer's cost and no fixed distance changes, so revenue does not fall. An idle bridge
    gets its lowest price, and an idle arc costs just enough to draw nobody off her own.
    """
    routes = list(compress(market.routes, market.takings(prices)[0]))
    routes += [route for route, _ in market.fixed_routes]
    costs = [price + cost for price, cost in zip(prices, market.fixed_costs, strict=True)]
    spare = [price - low for price, low in zip(prices, market.lows, strict=True)]
    slack, arcs_through = {}, defaultdict(list)
    for leg in dict.fromkeys(leg for route in routes for leg in route):
        if isinstance(leg, Maze):
            # Each link keeps what it adds to the distance from the entry, up to that of the exit.
            found = search_from(leg.entry, leg.links, costs)
            for u, v, edge in leg.links:
                added = min(found[v], found[leg.exit]) - found[u]
                spare[edge] = min(spare[edge], costs[edge] - added)
            continue
        lengths = [total(arc, costs) for arc in leg]
        least = min(lengths)
        for arc, length in zip(leg, lengths, strict=True):
            slack[leg, arc] = length - least
            for edge in arc:
                arcs_through[edge].append((leg, arc))
    lowered = list(prices)
    for edge in sorted(set(range(market.size)) - set(market.fixed), key=lambda e: (-prices[e], e)):
        cut = min([spare[edge], *(slack[key] for key in arcs_through[edge])])
        if market.step:
            cut = math.floor(cut / market.step) * market.step
        lowered[edge] -= cut
        for key in arcs_through[edge]:
            slack[key] -= cut
    return tuple(lowered)
