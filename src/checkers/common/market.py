"""What buyers pay under given prices, in integers on one scale."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from ...model.instance import Buyer, Instance
from ...model.numbers import to_integers
from .cactus import Cactus, SharedEdgeError, Trips
from .graphs import Edge, Graph, grouped, pieces


@dataclass(frozen=True)
class Bill:
    """Each row's cheapest cost and budget, and each edge's price, all times `scale`."""

    costs: list[int]
    """A buyer who has no path at all gets a cost just above her budget."""
    budgets: list[int]
    weights: list[int]
    scale: int
    revenue: Fraction

    def cost(self, row: int) -> Fraction:
        return Fraction(self.costs[row], self.scale)


class Market:
    """An instance that is priced many times.

    Given the network's `cactus`, each pricing takes linear time. Any other graph takes one
    shortest-path search for each vertex that is a source.
    """

    def __init__(self, instance: Instance, cactus: Cactus | None) -> None:
        self.instance = instance
        self.cactus = cactus
        self.budgets, self.money_scale = to_integers(b.budget for b in instance.buyers)
        self.counts, self.count_scale = to_integers(b.count for b in instance.buyers)
        if cactus is None:
            leader = pieces(instance.edges)
            home = [leader.get(vertex, vertex) for vertex in range(len(instance.labels))]
        else:
            home = cactus.root_of
        self._ends = {
            row: (buyer.source, buyer.target)
            for row, buyer in enumerate(instance.buyers)
            if home[buyer.source] == home[buyer.target]
        }

    @staticmethod
    def of(instance: Instance, roots: Iterable[int] = ()) -> "Market":
        """The market on any graph. If that is a cactus, it hangs from `roots`."""
        try:
            return Market(instance, Cactus(len(instance.labels), instance.edges, roots))
        except SharedEdgeError:
            return Market(instance, None)

    def of_rows(self, rows: Iterable[int]) -> "Market":
        """The same network with only these buyers, renumbered in the order given."""
        buyers = tuple(self.instance.buyers[row] for row in rows)
        return Market(replace(self.instance, buyers=buyers), self.cactus)

    def bill(self, prices: Sequence[Fraction], scale: int = 1) -> Bill:
        """The outcome of `prices`, on the least scale that suits and is a multiple of `scale`."""
        weights, scale = to_integers(prices, math.lcm(scale, self.money_scale))
        factor = scale // self.money_scale
        budgets = [budget * factor for budget in self.budgets]
        costs = self._costs(weights)
        if len(costs) < len(budgets):
            joined = dict(zip(self._ends, costs, strict=True))
            costs = [joined.get(row, budget + 1) for row, budget in enumerate(budgets)]
        rows = zip(costs, budgets, self.counts, strict=True)
        paid = sum(cost * count for cost, budget, count in rows if cost <= budget)
        return Bill(costs, budgets, weights, scale, Fraction(paid, scale * self.count_scale))

    def revenue(self, prices: Sequence[Fraction]) -> Fraction:
        return self.bill(prices).revenue

    def pair_bound(self, alike: Mapping[int, int] | None = None) -> Fraction:
        """No prices earn more than the best single price for each pair of vertices.

        Vertices with the same value in `alike` are joined by free edges, so they count as one.
        """
        alike = alike or {}
        pairs = ((alike.get(u, u), alike.get(v, v), row) for row, (u, v) in self._ends.items())
        groups = grouped(((u, v) if u < v else (v, u), row) for u, v, row in pairs if u != v)
        total = 0
        for rows in groups.values():
            crowd = best = 0
            for row in sorted(rows, key=self.budgets.__getitem__, reverse=True):
                crowd += self.counts[row]
                best = max(best, crowd * self.budgets[row])
            total += best
        return Fraction(total, self.money_scale * self.count_scale)

    def best_single_price(self, tolled: Sequence[bool]) -> tuple[Fraction, ...]:
        """The best prices that are equal on the `tolled` edges and 0 on the others."""
        hops = zip(self._ends, self._costs(tolled), strict=True)
        offers = [(Fraction(self.budgets[r], h), h * self.counts[r]) for r, h in hops if h]
        sold, best = 0, (Fraction(0), Fraction(0))
        for price, edges in sorted(offers, reverse=True):
            sold += edges
            best = max(best, (price * sold, price))
        price = best[1] / self.money_scale
        return tuple(price if toll else Fraction(0) for toll in tolled)

    @cached_property
    def _trips(self) -> Trips | None:
        return Trips(self.cactus, self._ends.values()) if self.cactus else None

    def _costs(self, weights: Sequence[int]) -> list[int]:
        if self._trips:
            return self._trips.costs(weights)
        graph, costs = Graph(self.instance.edges), dict.fromkeys(self._ends, 0)
        for source, rows in grouped((u, row) for row, (u, _) in self._ends.items()).items():
            distance = graph.distances(weights, source)
            costs.update((row, distance[self._ends[row][1]]) for row in rows)
        return list(costs.values())


def common_scale(*vectors: Iterable[Fraction]) -> int:
    """A scale on which the bills for all these prices can be compared."""
    return math.lcm(*{price.denominator for prices in vectors for price in prices})


def excerpt(edges: Sequence[Edge], buyers: Iterable[Buyer]) -> tuple[Instance, dict[int, int]]:
    """An instance of just these edges and buyers, and the number that each vertex has in it."""
    number = {v: n for n, v in enumerate(dict.fromkeys(v for edge in edges for v in edge))}
    renumbered = tuple((number[u], number[v]) for u, v in edges)
    rows = tuple(Buyer(number[b.source], number[b.target], b.budget, b.count) for b in buyers)
    return Instance(tuple(number), renumbered, rows), number
