"""The mixed-integer model, in floating point.

Each pair of vertices has one cost, and a binary for each of its budgets: the lowest one that the
cost fits. The cost is a sum over the blocks on the way, which `Crossings` models. Money is in units
of the largest amount, and revenue in units that put the pair bound at `SCALE`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ortools.math_opt.python import mathopt

from ..model.instance import Prices
from .legs import Arc, Leg, Route
from .market import Demand, Market
from .ortools_crossings import Crossings, Values
from .ranges import Ranges

SCALE = 1000


@dataclass(frozen=True)
class Choices:
    """The discrete part of a solution."""

    tiers: tuple[int | None, ...]
    """For each demand, the position of the lowest budget that buys, or None if nobody does."""
    arcs: Mapping[Leg, Arc]
    """The way taken across each leg."""


class PricingModel:
    def __init__(self, market: Market, ranges: Ranges) -> None:
        self.model = mathopt.Model()
        self.revenue_unit = (market.pair_bound() or Fraction(1)) / SCALE
        self._market, self._ranges = market, ranges
        self._has_fixed_costs = any(market.fixed_costs)
        prices = [
            self.model.add_variable(lb=ranges.scaled(low), ub=ranges.scaled(high))
            for low, high in zip(ranges.low, ranges.high, strict=True)
        ]
        self._steps: dict[int, mathopt.Variable] = {}
        for edge, (low, high) in enumerate(zip(ranges.low, ranges.high, strict=True)):
            if market.step and low < high:
                steps = self.model.add_integer_variable(lb=0, ub=(high - low) // market.step)
                price = ranges.scaled(low) + ranges.scaled(market.step) * steps
                self.model.add_linear_constraint(prices[edge] == price)
                self._steps[edge] = steps
        self._crossings = Crossings(self.model, market, ranges, prices)
        self._tiers: list[list[mathopt.Variable]] = []
        for route, length in market.fixed_routes:
            amount = ranges.scaled(length)
            self.model.add_linear_constraint(lb=amount, ub=amount, expr=self._cost(route))
        revenues = map(self._revenue, market.demands, market.routes)
        self.model.maximize(mathopt.fast_sum(revenues))
        self._crossings.order_nested_arcs()
        self.chooses_paths = self._crossings.chooses_paths

    def choices(self, values: Values) -> Choices:
        tiers = (
            next((tier for tier, chosen in enumerate(binaries) if values[chosen] > 0.5), None)
            for binaries in self._tiers
        )
        arcs = {leg: crossing.taken(values) for leg, crossing in self._crossings.made.items()}
        return Choices(tuple(tiers), arcs)

    def multiples(self, values: Values) -> Prices:
        """The exact prices in a solution to a problem with a step."""
        market = self._market
        prices = [market.fixed.get(edge, low) for edge, low in enumerate(market.lows)]
        for edge, steps in self._steps.items():
            prices[edge] += round(values[steps]) * (market.step or 0)
        return tuple(prices)

    def _revenue(self, demand: Demand, route: Route) -> mathopt.LinearSum:
        """Split the pair's cost into one part for each tier, and a part that nobody pays.

        Only the chosen part is positive. For one pair alone, these rows are the convex hull.
        """
        require, scaled = self.model.add_linear_constraint, self._ranges.scaled
        budgets = list(map(scaled, demand.budgets))
        binaries, parts = [], []
        for budget, floor in zip(budgets, (*budgets[1:], scaled(demand.least_cost)), strict=True):
            chosen, part = self.model.add_binary_variable(), self.model.add_variable(lb=0)
            require(part <= budget * chosen)
            require(part >= floor * chosen)
            binaries.append(chosen)
            parts.append(part)
        self._tiers.append(binaries)
        cost, crossings = self._cost(route), list(map(self._crossings.of, route))
        nobody = 1 - mathopt.fast_sum(binaries)
        unpaid = cost - mathopt.fast_sum(parts)
        require(nobody == 0 if demand.captive else nobody >= 0)
        require(unpaid >= budgets[0] * nobody)
        require(unpaid <= sum(crossing.most for crossing in crossings) * nobody)
        payments = parts
        if self._has_fixed_costs:
            # The search for revenue picks the cheapest path that pays the seller most.
            payments = [self.model.add_variable(lb=0) for _ in parts]
            for payment, part, chosen in zip(payments, parts, binaries, strict=True):
                require(payment <= part - scaled(demand.least_fixed_cost) * chosen)
            fixed_cost = mathopt.fast_sum(crossing.fixed_cost for crossing in crossings)
            require(mathopt.fast_sum(payments) <= cost - fixed_cost)
        weights = (float(sold * self._ranges.unit / self.revenue_unit) for sold in demand.sales)
        return mathopt.fast_sum(w * paid for w, paid in zip(weights, payments, strict=True))

    def _cost(self, route: Route) -> mathopt.LinearSum:
        return mathopt.fast_sum(self._crossings.of(leg).cost for leg in route)
