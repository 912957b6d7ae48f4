"""The optimum by Z3, in rational arithmetic.

Z3 is asked for prices that beat the best so far, until it proves that there are none. Between
questions its optimiser improves the last answer, with everyone's choices held fixed. Nothing rests
on that optimiser being right: only the plain solver's "unsatisfiable" ends the search.
"""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

import z3

from ..model.instance import Prices
from .cactus import Leg, Route
from .claims import Failed, Finished, Found, Report
from .market import Market


def search(
    market: Market, start: Prices | None, report: Report, deadline: float
) -> Finished | Failed:
    formula = _Formula(market)
    solver = z3.SimpleSolver(ctx=formula.context)
    solver.set("arith.solver", 2)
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


class _Formula:
    """`rules` can hold with `revenue` at r exactly when some allowed prices earn at least r."""

    def __init__(self, market: Market) -> None:
        # A context of its own keeps earlier problems from changing which optimum is found.
        self.context = z3.Context()
        self.prices = [z3.Real(f"price{edge}", self.context) for edge in range(market.size)]
        self.rules = [price >= 0 for price in self.prices]
        self.rules += [self.prices[e] == self.number(price) for e, price in market.fixed.items()]
        self._choices: list[z3.BoolRef] = []
        self._crossings: dict[Leg, z3.ArithRef] = {}
        for route, length in market.fixed_routes:
            self.rules.append(self._cost(route) == self.number(length))

        payments = []
        for demand, route in zip(market.demands, market.routes, strict=True):
            cost, payment = self._cost(route), z3.FreshReal("payment", self.context)
            self.rules.append(payment <= self.number(demand.most))
            self.rules.append(payment <= self.number(demand.sales[-1]) * cost)
            for budget, count, sold in zip(
                demand.budgets, demand.counts, demand.sales, strict=True
            ):
                richer = self.number(sold - count)
                self._either(cost <= self.number(budget), payment <= richer * cost)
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
        optimiser.add(self.rules)
        for first, second in self._choices:
            optimiser.add(first if z3.is_true(model.eval(first, model_completion=True)) else second)
        optimiser.maximize(self.revenue)
        return [self.prices_in(optimiser.model())] if optimiser.check() == z3.sat else []

    def _cost(self, route: Route) -> z3.ArithRef:
        for leg in route:
            if leg not in self._crossings:
                arcs = [self._sum(self.prices[edge] for edge in arc) for arc in leg]
                self._crossings[leg] = arcs[0] if len(arcs) == 1 else self._cheaper(*arcs)
        return self._sum(self._crossings[leg] for leg in route)

    def _cheaper(self, one: z3.ArithRef, other: z3.ArithRef) -> z3.ArithRef:
        least = z3.FreshReal("crossing", self.context)
        self.rules += [least >= 0, least <= one, least <= other]
        self._either(least >= one, least >= other)
        return least

    def _either(self, first: z3.BoolRef, second: z3.BoolRef) -> None:
        self.rules.append(z3.Or(first, second))
        self._choices.append((first, second))

    def _sum(self, terms: Iterable[z3.ArithRef]) -> z3.ArithRef:
        return z3.Sum([self.number(0), *terms])
