"""A problem with its buyers grouped by pair of vertices, and the exact worth of any prices."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, compress

from ..model.errors import InputError
from ..model.instance import Prices
from ..model.numbers import to_integers
from ..model.problem import Problem
from .cactus import Cactus, Route

MOST_ROUTE_EDGES = 2_000_000


@dataclass(frozen=True, slots=True)
class Demand:
    """Everyone who could pay for a path between two vertices."""

    ends: tuple[int, int]
    budgets: tuple[Fraction, ...]
    """Positive and falling."""
    counts: tuple[Fraction, ...]
    """How many buyers have each of `budgets`."""
    sales: tuple[Fraction, ...]
    """How many buyers can afford each of `budgets`."""

    @property
    def most(self) -> Fraction:
        """The revenue at the best cost."""
        return max(budget * sold for budget, sold in zip(self.budgets, self.sales, strict=True))


class Market:
    """Everything but the two lists of routes takes near-linear time."""

    def __init__(self, problem: Problem) -> None:
        _check_numbering(problem)
        self.problem = problem
        self.size = len(problem.instance.edges)
        self.fixed = {edge: Fraction(price) for edge, price in problem.fixed_prices.items()}
        self._cactus = Cactus(problem.instance)
        self._conditions = [
            (fixed, self._cactus if fixed.edges is None else Cactus(problem.instance, fixed.edges))
            for fixed in problem.fixed_distances
        ]
        # Budgets and counts are kept whole, which is several times faster than fractions.
        buyers = problem.instance.buyers
        budgets, self._money = to_integers(buyer.budget for buyer in buyers)
        counts, self._crowd = to_integers(buyer.count for buyer in buyers)
        groups: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        for buyer, budget, count in zip(buyers, budgets, counts, strict=True):
            u, v = sorted((buyer.source, buyer.target))
            if budget and count and u != v and self._cactus.joins(u, v):
                group = groups[u, v]
                group[budget] = group.get(budget, 0) + count
        self._groups = [sorted(group.items(), reverse=True) for group in groups.values()]
        self._pairs = list(groups)

    @cached_property
    def demands(self) -> list[Demand]:
        demands = []
        for ends, group in zip(self._pairs, self._groups, strict=True):
            budgets = tuple(Fraction(budget, self._money) for budget, _ in group)
            counts = tuple(Fraction(count, self._crowd) for _, count in group)
            demands.append(Demand(ends, budgets, counts, tuple(accumulate(counts))))
        return demands

    @cached_property
    def routes(self) -> list[Route]:
        """One for each of `demands`. Raises `MemoryError` sooner than fill the machine."""
        routes, edges = [], 0
        for demand in self.demands:
            routes.append(self._cactus.route(*demand.ends))
            edges += sum(len(arc) for leg in routes[-1] for arc in leg)
            if edges > MOST_ROUTE_EDGES:
                raise MemoryError
        return routes

    @cached_property
    def fixed_routes(self) -> list[tuple[Route, Fraction]]:
        """The route of each fixed distance, and what it must cost."""
        return [
            (cactus.route(fixed.source, fixed.target), Fraction(fixed.length))
            for fixed, cactus in self._conditions
        ]

    def is_absurd(self) -> bool:
        """Whether some condition asks for a negative amount, or for a path where there is none."""
        return any(price < 0 for price in self.fixed.values()) or any(
            fixed.length < 0 or not cactus.joins(fixed.source, fixed.target)
            for fixed, cactus in self._conditions
        )

    def allows(self, prices: Prices) -> bool:
        """Whether `prices` meet every condition."""
        whole, scale = to_integers(prices)
        return (
            len(prices) == self.size
            and all(price >= 0 for price in whole)
            and all(prices[edge] == price for edge, price in self.fixed.items())
            and all(
                cactus.distances(whole, [(fixed.source, fixed.target)]) == [fixed.length * scale]
                for fixed, cactus in self._conditions
            )
        )

    def revenue(self, prices: Prices) -> Fraction:
        takings, scale = self._takings(prices)
        return Fraction(sum(takings), scale)

    def pair_bound(self) -> Fraction:
        """No prices earn more than the best cost for each pair, as if pairs shared no edge."""
        total = 0
        for group in self._groups:
            sold = most = 0
            for budget, count in group:
                sold += count
                most = max(most, budget * sold)
            total += most
        return Fraction(total, self._money * self._crowd)

    def flat_prices(self) -> Prices:
        """The best single price for the whole network, on every edge whose price is not fixed."""
        lengths = self._cactus.distances([1] * self.size, self._pairs)
        trips = [
            (budget, length, count)
            for group, length in zip(self._groups, lengths, strict=True)
            for budget, count in group
        ]
        # Two different budgets per edge differ by at least 1/m², so whole keys sort them exactly.
        trips.sort(key=lambda trip: trip[0] * self.size**2 // trip[1], reverse=True)
        traffic, best_budget, best_length, best_traffic = 0, 0, 1, 0
        for budget, length, count in trips:
            traffic += count * length
            if budget * traffic * best_length > best_budget * best_traffic * length:
                best_budget, best_length, best_traffic = budget, length, traffic
        price = Fraction(best_budget, best_length * self._money)
        return tuple(self.fixed.get(edge, price) for edge in range(self.size))

    def without_idle_prices(self, prices: Prices) -> Prices:
        """`prices` with each edge that nobody pays for as cheap as it can be.

        No paying buyer's cost and no fixed distance changes, so revenue does not fall. An idle
        bridge becomes free, and an idle arc costs just enough to draw nobody off the other arc.
        """
        routes = list(compress(self.routes, self._takings(prices)[0]))
        routes += [route for route, _ in self.fixed_routes]
        slack, arcs_through = {}, defaultdict(list)
        for leg in dict.fromkeys(leg for route in routes for leg in route):
            costs = [sum((prices[edge] for edge in arc), Fraction(0)) for arc in leg]
            for arc, cost in zip(leg, costs, strict=True):
                slack[leg, arc] = cost - min(costs)
                for edge in arc:
                    arcs_through[edge].append((leg, arc))
        lowered = list(prices)
        for edge in sorted(set(range(self.size)) - set(self.fixed), key=lambda e: (-prices[e], e)):
            cut = min([prices[edge], *(slack[arc] for arc in arcs_through[edge])])
            lowered[edge] -= cut
            for key in arcs_through[edge]:
                slack[key] -= cut
        return tuple(lowered)

    def _takings(self, prices: Prices) -> tuple[list[int], int]:
        """The revenue from each of `demands`, as numerators over one denominator."""
        whole, scale = to_integers(prices, self._money)
        finer = scale // self._money
        takings = [
            cost * sum(count for budget, count in group if cost <= budget * finer)
            for group, cost in zip(
                self._groups, self._cactus.distances(whole, self._pairs), strict=True
            )
        ]
        return takings, scale * self._crowd


def _check_numbering(problem: Problem) -> None:
    instance, fixed = problem.instance, problem.fixed_distances
    edges = [*problem.fixed_prices, *(edge for d in fixed for edge in d.edges or ())]
    vertices = [end for d in fixed for end in (d.source, d.target)]
    for kind, numbers, size in (
        ("edge", edges, len(instance.edges)),
        ("vertex", vertices, len(instance.labels)),
    ):
        for number in numbers:
            if not 0 <= number < size:
                raise InputError(f"a condition names {kind} {number}, which the network lacks")
