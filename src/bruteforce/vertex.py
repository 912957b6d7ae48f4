"""Turns a floating-point solution into exact prices.

Once it is settled who buys and by which arcs, the best prices solve a linear program. The simplex
method says which of its constraints are tight at the optimum, and those equations are then solved
in fractions. So a buyer who pays her whole budget pays exactly that, and is not lost to rounding.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TypeAlias

from ortools.math_opt.python import mathopt

from ..model.instance import Prices
from .legs import Arc, Leg, Maze, Route, total
from .market import Market
from .ortools_model import Choices
from .ranges import Ranges

Equation: TypeAlias = tuple[dict[int, Fraction], Fraction]
"""Coefficients by unknown, and the right-hand side."""


@dataclass(frozen=True)
class _Row:
    """A signed sum of unknowns is at most `limit`, or exactly that.

    The unknowns are numbered: first the prices, and then the potentials in mazes.
    """

    signs: dict[int, int]
    limit: Fraction
    exactly: bool = False


def exact_prices(market: Market, ranges: Ranges, choices: Choices) -> Prices | None:
    """The best prices under `choices`, unless floating point misleads. So they must be checked."""
    rows, traffic = _linear_program(market, choices)
    model = mathopt.Model()
    prices = [
        model.add_variable(lb=ranges.scaled(low), ub=ranges.scaled(high))
        for low, high in zip(ranges.low, ranges.high, strict=True)
    ]
    unknowns = 1 + max((unknown for row in rows for unknown in row.signs), default=-1)
    prices += [model.add_variable(lb=0) for _ in range(market.size, unknowns)]
    constraints = []
    for row in rows:
        limit = ranges.scaled(row.limit)
        constraint = model.add_linear_constraint(lb=limit if row.exactly else None, ub=limit)
        for edge, sign in row.signs.items():
            constraint.set_coefficient(prices[edge], sign)
        constraints.append(constraint)
    busiest = max(traffic.values(), default=1)
    model.maximize(mathopt.fast_sum(float(t / busiest) * prices[e] for e, t in traffic.items()))

    parameters = mathopt.SolveParameters(presolve=mathopt.Emphasis.OFF)
    parameters.glop.primal_feasibility_tolerance = 1e-11
    parameters.glop.dual_feasibility_tolerance = 1e-11
    result = mathopt.solve(model, mathopt.SolverType.GLOP, params=parameters)
    if not result.has_basis():
        return None
    tight: list[Equation] = []
    for edge, status in enumerate(result.variable_status(prices)):
        if status != mathopt.BasisStatus.BASIC:
            ends = ranges.high if status == mathopt.BasisStatus.AT_UPPER_BOUND else ranges.low
            tight.append(({edge: Fraction(1)}, ends[edge] if edge < market.size else Fraction(0)))
    for row, status in zip(rows, result.constraint_status(constraints), strict=True):
        if status != mathopt.BasisStatus.BASIC:
            tight.append(({edge: Fraction(sign) for edge, sign in row.signs.items()}, row.limit))
    point = solve_equations(tight) | market.fixed
    return tuple(point.get(edge, Fraction(0)) for edge in range(market.size))


def _linear_program(market: Market, choices: Choices) -> tuple[list[_Row], dict[int, Fraction]]:
    """The constraints, and the objective: how many buyers take each edge."""
    rows, fixed = [], market.fixed_costs
    crossed: dict[Leg, Arc] = {}
    traffic: dict[int, Fraction] = defaultdict(Fraction)

    def take(route: Route, cost: Fraction, exactly: bool = False) -> list[int]:
        crossed.update({leg: choices.arcs[leg] for leg in route})
        path = [edge for leg in route for edge in crossed[leg]]
        rows.append(_Row(dict.fromkeys(path, 1), cost - total(path, fixed), exactly))
        return path

    for demand, route, tier in zip(market.demands, market.routes, choices.tiers, strict=True):
        if tier is not None:
            for edge in take(route, demand.budgets[tier]):
                traffic[edge] += demand.sales[tier]
    for route, length in market.fixed_routes:
        take(route, length, exactly=True)

    fresh = count(market.size)
    for leg, taken in crossed.items():
        if isinstance(leg, Maze):
            # A potential is at most its vertex's distance from the entry, whose own is 0.
            potential: dict[int, int] = defaultdict(fresh.__next__)
            for u, v, edge in leg.links:
                tail = {} if u == leg.entry else {potential[u]: -1}
                rows.append(_Row({potential[v]: 1, edge: -1, **tail}, fixed[edge]))
            signs = dict.fromkeys(taken, 1) | {potential[leg.exit]: -1}
            rows.append(_Row(signs, -total(taken, fixed)))
            continue
        for other in leg:
            signs = dict.fromkeys(taken, 1) | dict.fromkeys(other, -1)
            for shared in set(taken).intersection(other):
                del signs[shared]
            if signs:
                rows.append(_Row(signs, total(other, fixed) - total(taken, fixed)))
    return rows, traffic


def solve_equations(equations: Iterable[Equation]) -> dict[int, Fraction]:
    """Sparse Gaussian elimination. Dependent equations are skipped, and free unknowns left out."""
    pivots: dict[int, Equation] = {}
    for terms, value in sorted(equations, key=lambda equation: len(equation[0])):
        terms = dict(terms)
        for unknown, (others, constant) in pivots.items():
            if factor := terms.pop(unknown, 0):
                value -= factor * constant
                for other, coefficient in others.items():
                    terms[other] = terms.get(other, 0) - factor * coefficient
        if terms := {unknown: factor for unknown, factor in terms.items() if factor}:
            unknown, lead = terms.popitem()
            pivots[unknown] = {other: c / lead for other, c in terms.items()}, value / lead
    point: dict[int, Fraction] = {}
    for unknown, (others, constant) in reversed(pivots.items()):
        point[unknown] = constant - sum(c * point.get(other, 0) for other, c in others.items())
    return point
