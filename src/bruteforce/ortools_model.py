"""The mixed-integer model, in floating point.

Each pair of vertices has one cost, and a binary for each of its budgets: the lowest one that the
cost fits. Each way across a cycle has one binary for the cheaper arc, shared by all who cross so.
Money is in units of the largest amount, and revenue in units that put the pair bound at `SCALE`.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ortools.math_opt.python import mathopt

from .cactus import Arc, Leg, Route
from .market import Demand, Market

SCALE = 1000


@dataclass(frozen=True)
class Choices:
    """The discrete part of a solution."""

    tiers: tuple[int | None, ...]
    """For each demand, the position of the lowest budget that buys, or None if nobody does."""
    arcs: Mapping[Leg, int]
    """For each leg round a cycle, the position of the cheaper arc."""


class Ranges:
    """A range for each price, such that some optimum lies within all of them.

    A price above every budget and fixed length whose route holds the edge can be lowered to the
    largest of them: that changes no cost that is paid or fixed. Likewise, a fixed price may stand
    at twice the largest amount if it is higher still.
    """

    def __init__(self, market: Market) -> None:
        amounts = [demand.budgets[0] for demand in market.demands]
        wanted = [*zip(market.routes, amounts, strict=True), *market.fixed_routes]
        self.unit = max((amount for _, amount in wanted if amount), default=Fraction(1))
        self.low = [Fraction(0)] * market.size
        self.high = [Fraction(0)] * market.size
        for route, amount in sorted(wanted, key=lambda pair: pair[1]):
            for leg in route:
                for arc in leg:
                    for edge in arc:
                        self.high[edge] = amount
        for edge, price in market.fixed.items():
            self.low[edge] = self.high[edge] = min(price, 2 * self.unit)

    def scaled(self, amount: Fraction) -> float:
        return float(amount / self.unit)


class PricingModel:
    def __init__(self, market: Market, ranges: Ranges) -> None:
        self.model = mathopt.Model()
        self.revenue_unit = (market.pair_bound() or Fraction(1)) / SCALE
        self._ranges = ranges
        self._highs = [ranges.scaled(high) for high in ranges.high]
        self._prices = [
            self.model.add_variable(lb=ranges.scaled(low), ub=high)
            for low, high in zip(ranges.low, self._highs, strict=True)
        ]
        self._crossings: dict[Leg, mathopt.Variable] = {}
        self._takes_second: dict[Leg, mathopt.Variable] = {}
        self._tiers: list[list[mathopt.Variable]] = []
        for route, length in market.fixed_routes:
            amount = ranges.scaled(length)
            self.model.add_linear_constraint(lb=amount, ub=amount, expr=self._cost(route))
        revenues = map(self._revenue, market.demands, market.routes)
        self.model.maximize(mathopt.fast_sum(revenues))
        self._order_nested_arcs()

    def choices(self, values: Mapping[mathopt.Variable, float]) -> Choices:
        tiers = (
            next((tier for tier, chosen in enumerate(binaries) if values[chosen] > 0.5), None)
            for binaries in self._tiers
        )
        arcs = {leg: round(values[second]) for leg, second in self._takes_second.items()}
        return Choices(tuple(tiers), arcs)

    def _revenue(self, demand: Demand, route: Route) -> mathopt.LinearSum:
        """Split the pair's cost into one part for each tier, and a part that nobody pays.

        Only the chosen part is positive. For one pair alone, these rows are the convex hull.
        """
        require = self.model.add_linear_constraint
        budgets = [self._ranges.scaled(budget) for budget in demand.budgets]
        binaries, parts = [], []
        for budget, next_budget in zip(budgets, (*budgets[1:], 0), strict=True):
            chosen, part = self.model.add_binary_variable(), self.model.add_variable(lb=0)
            require(part <= budget * chosen)
            require(part >= next_budget * chosen)
            binaries.append(chosen)
            parts.append(part)
        self._tiers.append(binaries)
        nobody = 1 - mathopt.fast_sum(binaries)
        unpaid = self._cost(route) - mathopt.fast_sum(parts)
        require(nobody >= 0)
        require(unpaid >= budgets[0] * nobody)
        require(unpaid <= sum(min(map(self._most, leg)) for leg in route) * nobody)
        weights = (float(sold * self._ranges.unit / self.revenue_unit) for sold in demand.sales)
        return mathopt.fast_sum(w * part for w, part in zip(weights, parts, strict=True))

    def _cost(self, route: Route) -> mathopt.LinearSum:
        return mathopt.fast_sum(
            self._prices[leg[0][0]] if len(leg) == 1 else self._crossing(leg) for leg in route
        )

    def _crossing(self, leg: Leg) -> mathopt.Variable:
        """The cost of the cheaper arc."""
        if leg not in self._crossings:
            cheaper = self.model.add_variable(lb=0, ub=min(map(self._most, leg)))
            second = self.model.add_binary_variable()
            for arc, untaken in zip(leg, (second, 1 - second), strict=True):
                cost = mathopt.fast_sum(self._prices[edge] for edge in arc)
                self.model.add_linear_constraint(cheaper <= cost)
                self.model.add_linear_constraint(cheaper >= cost - self._most(arc) * untaken)
            self._crossings[leg], self._takes_second[leg] = cheaper, second
        return self._crossings[leg]

    def _most(self, arc: Arc) -> float:
        return sum(self._highs[edge] for edge in arc)

    def _order_nested_arcs(self) -> None:
        """If an arc is the cheaper way round, so is every arc inside it.

        That holds for ties too, if they go to the arc without the cycle's lowest edge.
        """
        cycles = defaultdict(list)
        for leg, second in self._takes_second.items():
            for arc, taken in zip(leg, (1 - second, second), strict=True):
                cycles[min(map(min, leg))].append((frozenset(arc), taken))
        for arcs in cycles.values():
            arcs.sort(key=lambda pair: len(pair[0]))
            for inner, inner_taken in arcs:
                nearest: list[frozenset[int]] = []
                for outer, outer_taken in arcs:
                    if inner < outer and not any(between < outer for between in nearest):
                        nearest.append(outer)
                        self.model.add_linear_constraint(outer_taken <= inner_taken)
