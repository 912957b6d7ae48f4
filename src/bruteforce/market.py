"""A problem with its buyers grouped by pair of vertices, and the exact worth of any prices."""

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..model.errors import InputError
from ..model.instance import Prices
from ..model.limits import Limits, parse_step
from ..model.numbers import to_integers
from ..model.problem import Problem
from .legs import Leg, Maze, Route
from .network import Network

MOST_ROUTE_EDGES = 2_000_000
MAZE_WEIGHT = 20
"""A link of a maze needs variables and rows of its own, and as much memory as so many edges."""


@dataclass(frozen=True, slots=True)
class Demand:
    """Everyone who could pay for a path from one vertex to another."""

    ends: tuple[int, int]
    budgets: tuple[Fraction, ...]
    """Falling, and each lowered to a cost that the trip may have, where that is known."""
    counts: tuple[Fraction, ...]
    """How many buyers have each of `budgets`."""
    sales: tuple[Fraction, ...]
    """How many buyers can afford each of `budgets`."""
    least_fixed_cost: Fraction
    """Of any path. It is below all `budgets`."""
    least_cost: Fraction
    """At the lowest prices."""
    captive: bool
    """Whether the richest buy even at the highest prices."""

    @property
    def most(self) -> Fraction:
        """The revenue at the best cost, on the path of least fixed cost."""
        pairs = zip(self.budgets, self.sales, strict=True)
        return max((budget - self.least_fixed_cost) * sold for budget, sold in pairs)


class _Group(NamedTuple):
    """A `Demand` in whole numbers, which are several times faster than fractions."""

    rows: list[tuple[int, int]]
    """(budget, count), the richest first."""
    least_fixed_cost: int
    least_cost: int
    captive: bool


class Market:
    """All but the two lists of routes takes as long as a few `Network.distances`."""

    def __init__(self, problem: Problem) -> None:
        _check_numbering(problem)
        instance = problem.instance
        self.problem, self.step, self.size = problem, parse_step(problem.step), len(instance.edges)
        self.fixed = {edge: Fraction(price) for edge, price in problem.fixed_prices.items()}
        self.fixed_costs = [instance.terms_of(edge).fixed_cost for edge in range(self.size)]
        self._limits = Limits.of(instance, self.step)
        self.lows, self.highs = self._limits.lowest, self._limits.highest
        self._network = Network(instance)
        self._conditions = [
            (fixed, self._network if fixed.edges is None else Network(instance, fixed.edges))
            for fixed in problem.fixed_distances
        ]
        amounts = (self.step, *self.fixed_costs, *self.lows, *self.highs)
        _, scale = to_integers(filter(None, amounts))
        budgets, self._money = to_integers((buyer.budget for buyer in instance.buyers), scale)
        counts, self._crowd = to_integers(buyer.count for buyer in instance.buyers)
        self._fixed_costs, self._lows, (self._step,) = (
            to_integers(amounts, self._money)[0]
            for amounts in (self.fixed_costs, self.lows, [self.step or 0])
        )
        wanted: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        for buyer, budget, count in zip(instance.buyers, budgets, counts, strict=True):
            u, v = buyer.source, buyer.target
            if budget and count and u != v and self._network.joins(u, v):
                rows = wanted[(v, u) if v < u and self._network.is_two_way else (u, v)]
                rows[budget] = rows.get(budget, 0) + count
        groups = self._group(wanted, max(budgets, default=0) + 1)
        self._pairs, self._groups = list(groups), list(groups.values())

    def _group(
        self, wanted: dict[tuple[int, int], dict[int, int]], endless: int
    ) -> dict[tuple[int, int], _Group]:
        """Merge the rows that behave alike, and drop those that never pay."""
        pairs, fixed = list(wanted), self._fixed_costs
        spans = [(0, 0, endless)] * len(pairs)
        lowest = [cost + low for cost, low in zip(fixed, self._lows, strict=True)]
        if self.problem.instance.terms:
            highest = [
                cost + (low + endless if high is None else int(high * self._money))
                for cost, low, high in zip(fixed, self._lows, self.highs, strict=True)
            ]
            measures = (self._network.distances(c, pairs) for c in (fixed, lowest, highest))
            spans = list(zip(*measures, strict=True))
        grain = math.gcd(self._step, *fixed) if self._step else 1  # Every cost is a multiple.
        groups, longest = {}, sum(lowest)
        for pair, (least_fixed, least, most) in zip(pairs, spans, strict=True):
            rows: dict[int, int] = {}
            for budget, count in wanted[pair].items() if least <= longest else ():
                budget = min(budget - budget % grain, most)
                if least <= budget > least_fixed:
                    rows[budget] = rows.get(budget, 0) + count
            if rows:
                richest_first = sorted(rows.items(), reverse=True)
                groups[pair] = _Group(richest_first, least_fixed, least, most in rows)
        return groups

    @cached_property
    def demands(self) -> list[Demand]:
        demands = []
        for ends, (rows, least_fixed, least, captive) in zip(
            self._pairs, self._groups, strict=True
        ):
            budgets = tuple(Fraction(budget, self._money) for budget, _ in rows)
            counts = tuple(Fraction(count, self._crowd) for _, count in rows)
            costs = Fraction(least_fixed, self._money), Fraction(least, self._money)
            demands.append(
                Demand(ends, budgets, counts, tuple(accumulate(counts)), *costs, captive)
            )
        return demands

    @cached_property
    def routes(self) -> list[Route]:
        """One for each of `demands`. Raises `MemoryError` sooner than fill the machine."""
        routes, edges, shared = [], 0, set[Leg]()
        for demand in self.demands:
            routes.append(self._network.route(*demand.ends))
            for leg in routes[-1]:
                if not isinstance(leg, Maze) and len(leg) <= 2:
                    edges += sum(map(len, leg))
                elif leg not in shared:
                    shared.add(leg)
                    if isinstance(leg, Maze):
                        edges += MAZE_WEIGHT * len(leg.links)
                    else:
                        edges += 2 * sum(map(len, leg))
            if edges > MOST_ROUTE_EDGES:
                raise MemoryError
        return routes

    @cached_property
    def fixed_routes(self) -> list[tuple[Route, Fraction]]:
        """The route of each fixed distance, and what it must cost."""
        return [
            (network.route(fixed.source, fixed.target), Fraction(fixed.length))
            for fixed, network in self._conditions
        ]

    def is_absurd(self) -> bool:
        """Whether some condition asks for a forbidden amount, or for a path where there is none."""
        return not all(map(self._may_cost, self.fixed, self.fixed.values())) or any(
            fixed.length < 0
            or not network.joins(fixed.source, fixed.target)
            or network.distances([0] * self.size, [(fixed.source, fixed.target)]) != [0]
            for fixed, network in self._conditions
        )

    def allows(self, prices: Prices) -> bool:
        """Whether `prices` meet every limit and condition."""
        if len(prices) != self.size or not all(map(self._may_cost, range(self.size), prices)):
            return False
        costs, _, scale = self._costs(prices)
        return all(prices[edge] == price for edge, price in self.fixed.items()) and all(
            network.distances(costs, [(fixed.source, fixed.target)]) == [fixed.length * scale]
            for fixed, network in self._conditions
        )

    def revenue(self, prices: Prices) -> Fraction:
        takings, scale = self.takings(prices)
        return Fraction(sum(takings), scale)

    def takings(self, prices: Prices) -> tuple[list[int], int]:
        """The revenue from each of `demands`, as numerators over one denominator."""
        costs, finer, scale = self._costs(prices)
        # The seller gets most from the cheapest path of least fixed cost, which is a last digit.
        base = sum(self._fixed_costs) + 1
        weights = [cost * base + f for cost, f in zip(costs, self._fixed_costs, strict=True)]
        takings, lengths = [], self._network.distances(weights, self._pairs)
        for group, length in zip(self._groups, lengths, strict=True):
            cost, fixed = divmod(length, base)
            sold = sum(count for budget, count in group.rows if cost <= budget * finer)
            takings.append((cost - fixed * finer) * sold)
        return takings, scale * self._crowd

    def pair_bound(self) -> Fraction:
        """No prices earn more than the best cost for each pair, as if pairs shared no edge."""
        total = 0
        for group in self._groups:
            sold = most = 0
            for budget, count in group.rows:
                sold += count
                most = max(most, (budget - group.least_fixed_cost) * sold)
            total += most
        return Fraction(total, self._money * self._crowd)

    def flat_prices(self) -> Prices:
        """One amount on top of each lowest price, but for fixed prices and as far as limits allow.

        It is the best if all keep the paths that they take at the lowest prices. So in the paper's
        model this is the best single price.
        """
        base = self.size + 1
        weights = [
            (self._fixed_costs[e] + self._lows[e]) * base + (self.lows[e] != self.highs[e])
            for e in range(self.size)
        ]
        trips, lengths = [], self._network.distances(weights, self._pairs)
        for group, weight in zip(self._groups, lengths, strict=True):
            for budget, count in group.rows if (length := weight % base) else ():
                spare = budget - group.least_cost
                trips.append((spare - spare % (length * self._step or 1), length, count))
        # Two different budgets per edge differ by at least 1/m², so whole keys sort them exactly.
        trips.sort(key=lambda trip: trip[0] * self.size**2 // trip[1], reverse=True)
        traffic, best_budget, best_length, best_traffic = 0, 0, 1, 0
        for budget, length, count in trips:
            traffic += count * length
            if budget * traffic * best_length > best_budget * best_traffic * length:
                best_budget, best_length, best_traffic = budget, length, traffic
        extra = Fraction(best_budget, best_length * self._money)
        return tuple(
            self.fixed.get(edge, self._limits.nearest(edge, low + extra))
            for edge, low in enumerate(self.lows)
        )

    def _may_cost(self, edge: int, price: Fraction) -> bool:
        within = price.numerator >= 0 and self._limits.nearest(edge, price) == price
        return within and not (self.step and price % self.step)

    def _costs(self, prices: Prices) -> tuple[list[int], int, int]:
        """Each edge's whole cost, how much finer its unit is than the budgets', and its scale."""
        whole, scale = to_integers(prices, self._money)
        finer = scale // self._money
        return [p + f * finer for p, f in zip(whole, self._fixed_costs, strict=True)], finer, scale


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
