"""What buyers pay under given prices, in integers on one scale."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from operator import add

from ...model.instance import Buyer, Instance
from ...model.numbers import to_integers
from .cactus import Cactus, SharedEdgeError, Trips
from .graphs import Edge, Graph, grouped, pieces


@dataclass(frozen=True)
class Bill:
    """Each row's cheapest cost and budget, and each edge's cost, all times `scale`.

    A cost is what a buyer bears: prices and fixed costs.
    """

    costs: list[int]
    """A buyer who has no path at all gets a cost just above her budget."""
    tolls: list[int]
    """The most that the seller gets of that cost on any cheapest path."""
    budgets: list[int]
    """One that is unlimited is raised to her cost."""
    weights: list[int]
    scale: int
    revenue: Fraction

    def cost(self, row: int) -> Fraction:
        return Fraction(self.costs[row], self.scale)


class Market:
    """An instance that is priced many times.

    Given the network's `cactus`, each pricing takes linear time. Any other network takes one
    shortest-path search for each vertex that is a source.
    """

    def __init__(self, instance: Instance, cactus: Cactus | None) -> None:
        self.instance = instance
        self.cactus = cactus
        buyers = instance.buyers
        amounts = [*(b.budget for b in buyers), *(terms.fixed_cost for terms in instance.terms)]
        whole, self.money_scale = to_integers(amounts)
        self.budgets, self._fixed_costs = whole[: len(buyers)], whole[len(buyers) :]
        self.counts, self.count_scale = to_integers(b.count for b in buyers)
        self._one_way = _one_way(instance)
        self._ends = {row: (buyers[row].source, buyers[row].target) for row in self._joined()}
        self._unlimited = [row for row in self._ends if buyers[row].unlimited]

    @staticmethod
    def of(instance: Instance, roots: Iterable[int] = ()) -> "Market":
        """The market on any network. A cactus of two-way edges hangs from `roots`."""
        if instance.has_parallel_edges or _one_way(instance):
            return Market(instance, None)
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
        if any(self._fixed_costs):
            fixed = [cost * factor for cost in self._fixed_costs]
            weights = list(map(add, weights, fixed))
            costs, tolls = self._costs_and_tolls(weights, fixed)
        else:
            costs = tolls = self._costs(weights)
        if len(costs) < len(budgets):
            cost_of, toll_of = (dict(zip(self._ends, of, strict=True)) for of in (costs, tolls))
            costs = [cost_of.get(row, budget + 1) for row, budget in enumerate(budgets)]
            tolls = [toll_of.get(row, 0) for row in range(len(budgets))]
        for row in self._unlimited:
            budgets[row] = costs[row]
        rows = zip(costs, tolls, budgets, self.counts, strict=True)
        paid = sum(toll * count for cost, toll, budget, count in rows if cost <= budget)
        return Bill(costs, tolls, budgets, weights, scale, Fraction(paid, scale * self.count_scale))

    def revenue(self, prices: Sequence[Fraction]) -> Fraction:
        return self.bill(prices).revenue

    def pair_bound(self, alike: Mapping[int, int] | None = None) -> Fraction:
        """No prices earn more than the best single price for each pair of vertices.

        Vertices with the same value in `alike` are joined by free edges, so they count as one.
        The bound takes each budget as finite, so it holds only if no row is `underfunded`.
        """
        alike = alike or {}
        pairs = ((alike.get(u, u), alike.get(v, v), row) for row, (u, v) in self._ends.items())
        groups = grouped(
            ((u, v) if u < v or self._one_way else (v, u), row) for u, v, row in pairs if u != v
        )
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

    def underfunded(self) -> Iterator[tuple[int, Fraction | None]]:
        """Each unlimited row whose trip can cost more than the budget that stands in for hers.

        With it comes her cheapest path at the highest prices, or None if that has no limit.
        """
        rows = [row for row in self._unlimited if self.counts[row]]
        if not rows:
            return
        terms = list(map(self.instance.terms_of, range(len(self.instance.edges))))
        capped = [None if t.max_price is None else t.fixed_cost + t.max_price for t in terms]
        endless = sum(filter(None, capped), Fraction(1))
        weights, scale = to_integers(endless if cost is None else cost for cost in capped)
        costs = dict(zip(self._ends, self._costs(weights), strict=True))
        for row in rows:
            if (most := Fraction(costs[row], scale)) >= endless:
                yield row, None
            elif most > self.instance.buyers[row].budget:
                yield row, most

    @cached_property
    def _trips(self) -> Trips | None:
        return Trips(self.cactus, self._ends.values()) if self.cactus else None

    @cached_property
    def _graph(self) -> Graph:
        return Graph(self.instance.edges, self._one_way)

    def _joined(self) -> list[int]:
        """The rows that have a path, in order."""
        buyers = self.instance.buyers
        if self._one_way:
            joined: list[int] = []
            for source, rows in grouped((b.source, row) for row, b in enumerate(buyers)).items():
                reached = self._graph.flood([source])
                joined += (row for row in rows if buyers[row].target in reached)
            return sorted(joined)
        if self.cactus:
            home = self.cactus.root_of
        else:
            leader = pieces(self.instance.edges)
            home = [leader.get(vertex, vertex) for vertex in range(len(self.instance.labels))]
        return [row for row, buyer in enumerate(buyers) if home[buyer.source] == home[buyer.target]]

    def _costs(self, weights: Sequence[int]) -> list[int]:
        """The cheapest path of each row that has one."""
        if self._trips:
            return self._trips.costs(weights)
        costs = dict.fromkeys(self._ends, 0)
        for source, rows in grouped((u, row) for row, (u, _) in self._ends.items()).items():
            distance = self._graph.distances(weights, source)
            costs.update((row, distance[self._ends[row][1]]) for row in rows)
        return list(costs.values())

    def _costs_and_tolls(self, weights: list[int], fixed: list[int]) -> tuple[list[int], list[int]]:
        """Ties go to the seller: a path's fixed cost is the lower digit of its weight."""
        base = sum(fixed) + 1
        digits = [weight * base + cost for weight, cost in zip(weights, fixed, strict=True)]
        paths = [divmod(weight, base) for weight in self._costs(digits)]
        return [cost for cost, _ in paths], [cost - borne for cost, borne in paths]


def _one_way(instance: Instance) -> set[int]:
    return {edge for edge, terms in enumerate(instance.terms) if terms.one_way}


def common_scale(*vectors: Iterable[Fraction]) -> int:
    """A scale on which the bills for all these prices can be compared."""
    return math.lcm(*{price.denominator for prices in vectors for price in prices})


def excerpt(edges: Sequence[Edge], buyers: Iterable[Buyer]) -> tuple[Instance, dict[int, int]]:
    """An instance of just these edges and buyers, and the number that each vertex has in it."""
    number = {v: n for n, v in enumerate(dict.fromkeys(v for edge in edges for v in edge))}
    renumbered = tuple((number[u], number[v]) for u, v in edges)
    rows = tuple(Buyer(number[b.source], number[b.target], b.budget, b.count) for b in buyers)
    return Instance(tuple(number), renumbered, rows), number
