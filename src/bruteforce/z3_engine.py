"""The optimum by Z3, in rational arithmetic.

Z3 is asked for prices that beat the best so far, until it proves that there are none. Between
questions its optimiser improves the last answer, with everyone's choices held fixed. Nothing rests
on that optimiser being right: only the plain solver's "unsatisfiable" ends the search.
"""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import z3

from ..model.instance import Prices
from .claims import Failed, Finished, Found, Report
from .legs import Arc, Leg, Link, Maze, Route, total
from .market import Market


def search(
    market: Market, start: Prices | None, report: Report, deadline: float
) -> Finished | Failed:
    formula = _Formula(market)
    solver = z3.SimpleSolver(ctx=formula.context)
    solver.set("arith.solver", 2)
    solver.set("ctrl_c", False)  # Ctrl-C is for the caller to act on.
    solver.add(formula.rules)
    best = None if start is None else market.revenue(start)
    while True:
        if best is not None:
            solver.add(formula.revenue > formula.number(best))
        verdict = solver.check()
        if verdict == z3.unsat:
            return Finished(best)
        if verdict != z3.sat:
            return Failed(f"it could not decide ({solver.reason_unknown()})")
        model = solver.model()
        found = [formula.prices_in(model), *formula.improve(model)]
        prices = max(found, key=market.revenue)
        revenue = market.revenue(prices)
        if best is not None and revenue <= best:
            return Failed("the prices that it called better are not")
        best = revenue
        report(Found(prices))


class _Way(NamedTuple):
    """What a cheapest path costs, and at least its fixed cost.

    Revenue falls with the fixed cost, so the search for revenue settles ties for the seller.
    """

    cost: z3.ArithRef
    fixed_cost: z3.ArithRef


class _Formula:
    """`rules` can hold with `revenue` at r exactly when some allowed prices earn at least r."""

    def __init__(self, market: Market) -> None:
        # A context of its own keeps earlier problems from changing which optimum is found.
        self.context = z3.Context()
        self._fixed_costs, self._has_fixed_costs = market.fixed_costs, any(market.fixed_costs)
        self._zero = self.number(0)
        self.rules: list[z3.BoolRef] = []
        self.prices = self._allowed_prices(market)
        self._choices: list[tuple[z3.BoolRef, ...]] = []
        self._crossings: dict[Leg, _Way] = {}
        self._trees: dict[tuple[int, tuple[Link, ...]], dict[int, _Way]] = {}
        for route, length in market.fixed_routes:
            self.rules.append(self._way(route).cost == self.number(length))

        payments = []
        for demand, route in zip(market.demands, market.routes, strict=True):
            (cost, fixed_cost), payment = self._way(route), z3.FreshReal("payment", self.context)
            toll = cost - fixed_cost if self._has_fixed_costs else cost
            self.rules.append(payment <= self.number(demand.most))
            self.rules.append(payment <= self.number(demand.sales[-1]) * toll)
            for budget, count, sold in zip(
                demand.budgets, demand.counts, demand.sales, strict=True
            ):
                richer = self.number(sold - count)
                self._one_of(cost <= self.number(budget), payment <= richer * toll)
            payments.append(payment)
        self.revenue = self._sum(payments)

    def number(self, value: Fraction | int) -> z3.RatNumRef:
        # Decimal, because str() refuses an int of more than 4,300 digits.
        return z3.RealVal(f"{Decimal(value.numerator)}/{Decimal(value.denominator)}", self.context)

    def prices_in(self, model: z3.ModelRef) -> Prices:
        values = (model.eval(price, model_completion=True) for price in self.prices)
        return tuple(
            Fraction(Decimal(v.numerator().as_string()))
            / Fraction(Decimal(v.denominator().as_string()))
            for v in values
        )

    def improve(self, model: z3.ModelRef) -> list[Prices]:
        """The best prices under the choices made in `model`, if the optimiser finds them."""
        optimiser = z3.Optimize(ctx=self.context)
        optimiser.set("ctrl_c", False)
        optimiser.add(self.rules)
        for *others, last in self._choices:
            held = (case for case in others if z3.is_true(model.eval(case, model_completion=True)))
            optimiser.add(next(held, last))
        optimiser.maximize(self.revenue)
        return [self.prices_in(optimiser.model())] if optimiser.check() == z3.sat else []

    def _allowed_prices(self, market: Market) -> list[z3.ArithRef]:
        prices = [z3.Real(f"price{edge}", self.context) for edge in range(market.size)]
        for price, low, high in zip(prices, market.lows, market.highs, strict=True):
            self.rules.append(price >= self.number(low))
            self.rules += [] if high is None else [price <= self.number(high)]
        self.rules += [prices[edge] == self.number(price) for edge, price in market.fixed.items()]
        if market.step:
            # No price need pass every amount by more than a step, and so the search is finite.
            amounts = [*market.lows, *market.fixed.values()]
            amounts += [demand.budgets[0] for demand in market.demands]
            amounts += [length for _, length in market.fixed_routes]
            most = self.number(max(amounts, default=0) // market.step + 1)
            for price in prices:
                steps = z3.ToReal(z3.FreshInt("steps", self.context))
                self.rules += [price == steps * self.number(market.step), steps <= most]
        return prices

    def _way(self, route: Route) -> _Way:
        for leg in route:
            if leg not in self._crossings:
                self._crossings[leg] = (
                    self._tree(leg)[leg.exit] if isinstance(leg, Maze) else self._cheapest(leg)
                )
        ways = [self._crossings[leg] for leg in route]
        fixed_costs = (way.fixed_cost for way in ways)
        fixed_cost = self._sum(fixed_costs) if self._has_fixed_costs else self._zero
        return _Way(self._sum(way.cost for way in ways), fixed_cost)

    def _cheapest(self, arcs: tuple[Arc, ...]) -> _Way:
        ways = list(map(self._along, arcs))
        if len(ways) == 1:
            return ways[0]
        best = self._unknown_way()
        self.rules += [best.cost <= way.cost for way in ways]
        self._one_of(*(self._follows(best, way) for way in ways))
        return best

    def _tree(self, maze: Maze) -> dict[int, _Way]:
        """The way to each vertex. It extends an earlier one, so a free loop is no way."""
        if (maze.entry, maze.links) not in self._trees:
            ways = defaultdict(self._unknown_way, {maze.entry: _Way(self._zero, self._zero)})
            order: dict[int, z3.ArithRef] = defaultdict(lambda: z3.FreshReal("order", self.context))
            arrivals = defaultdict(list)
            for u, v, edge in maze.links:
                last = self._along((edge,))
                way = _Way(ways[u].cost + last.cost, ways[u].fixed_cost + last.fixed_cost)
                self.rules.append(ways[v].cost <= way.cost)
                arrivals[v].append(z3.And(self._follows(ways[v], way), order[u] + 1 <= order[v]))
            for cases in arrivals.values():
                self._one_of(*cases)
            self._trees[maze.entry, maze.links] = ways
        return self._trees[maze.entry, maze.links]

    def _along(self, arc: Arc) -> _Way:
        toll = self._sum(self.prices[edge] for edge in arc)
        if not self._has_fixed_costs:
            return _Way(toll, self._zero)
        fixed_cost = self.number(total(arc, self._fixed_costs))
        return _Way(toll + fixed_cost, fixed_cost)

    def _unknown_way(self) -> _Way:
        cost = z3.FreshReal("cost", self.context)
        way = _Way(
            cost, z3.FreshReal("fixed", self.context) if self._has_fixed_costs else self._zero
        )
        self.rules.append(cost >= way.fixed_cost)
        return way

    def _follows(self, unknown: _Way, way: _Way) -> z3.BoolRef:
        as_dear = unknown.cost >= way.cost
        if not self._has_fixed_costs:
            return as_dear
        return z3.And(as_dear, unknown.fixed_cost >= way.fixed_cost)

    def _one_of(self, *cases: z3.BoolRef) -> None:
        self.rules.append(z3.Or(*cases))
        self._choices.append(cases)

    def _sum(self, terms: Iterable[z3.ArithRef]) -> z3.ArithRef:
        return z3.Sum([self._zero, *terms])
