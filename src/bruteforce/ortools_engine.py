"""The optimum by branch and bound in SCIP, through OR-Tools.

The prices are exact, but the claim that none are better rests on floating point. The engine
declines problems whose amounts floating point cannot be trusted to tell apart.
"""

import math
from fractions import Fraction
from itertools import pairwise

from ortools.math_opt.python import mathopt
from ortools.math_opt.solvers.gscip.gscip_pb2 import GScipParameters

from ..model.instance import Prices
from .claims import Bounded, Failed, Finished, Found, Report
from .market import Market
from .ortools_model import PricingModel, Ranges
from .vertex import exact_prices

WIDEST_AMOUNTS = 10**5
"""The largest budget or fixed length, over the least positive amount."""
WIDEST_REVENUES = 10**8
"""The pair bound, over the least that one budget's buyers can pay in full."""
CLOSEST_AMOUNTS = Fraction(1, 10**7)
"""The least difference between two amounts, as a share of the largest."""


def search(market: Market, start: Prices | None, report: Report) -> Finished | Failed:
    ranges = Ranges(market)
    amounts = sorted(
        {budget for demand in market.demands for budget in demand.budgets}
        | {length for _, length in market.fixed_routes if length}
        | {price for price in ranges.low if price}
    )
    if amounts and ranges.unit > WIDEST_AMOUNTS * amounts[0]:
        return Failed("the budgets or fixed amounts are too far apart for floating point")
    if market.pair_bound() > WIDEST_REVENUES * _least_stake(market):
        return Failed("the counts are too far apart for floating point")
    outcome = _branch_and_bound(market, ranges, report)
    # These do not upset the search, so its prices are worth having. They may not be the best.
    if any(high - low < CLOSEST_AMOUNTS * ranges.unit for low, high in pairwise(amounts)):
        return Failed("some budgets or fixed amounts are too close together for floating point")
    return outcome


def _least_stake(market: Market) -> Fraction:
    stakes = (
        budget * (sold - richer)
        for demand in market.demands
        for budget, sold, richer in zip(
            demand.budgets, demand.sales, (0, *demand.sales), strict=False
        )
    )
    return min(stakes, default=Fraction(0))


def _branch_and_bound(market: Market, ranges: Ranges, report: Report) -> Finished | Failed:
    pricing = PricingModel(market, ranges)
    objective = pricing.model.objective.as_linear_expression()
    record = -math.inf

    def offer(values: dict[mathopt.Variable, float]) -> None:
        if (prices := exact_prices(market, ranges, pricing.choices(values))) is not None:
            report(Found(prices))

    def on_solution(event: mathopt.CallbackData) -> mathopt.CallbackResult:
        nonlocal record
        values = event.solution or {}
        if (revenue := objective.evaluate(values)) > record:
            record = revenue
            offer(values)
        return mathopt.CallbackResult()

    result = mathopt.solve(
        pricing.model,
        mathopt.SolverType.GSCIP,
        params=_parameters(),
        callback_reg=mathopt.CallbackRegistration(events={mathopt.Event.MIP_SOLUTION}),
        cb=on_solution,
    )
    reason = result.termination.reason
    if reason == mathopt.TerminationReason.INFEASIBLE:
        return Finished(None)
    if reason != mathopt.TerminationReason.OPTIMAL:
        return Failed(f"it stopped with the status {reason.name}")
    offer(result.variable_values())
    return Finished(Fraction(result.best_objective_bound()) * pricing.revenue_unit)


def _parameters() -> mathopt.SolveParameters:
    """Cutting planes cost these models far more time than they save."""
    parameters = mathopt.SolveParameters(relative_gap_tolerance=0, absolute_gap_tolerance=0)
    parameters.gscip.separating = GScipParameters.OFF
    parameters.gscip.heuristics = GScipParameters.FAST
    parameters.gscip.real_params["numerics/feastol"] = 1e-9
    return parameters
