"""The optimum by branch and bound in SCIP, through OR-Tools.

The prices are exact, but the claim that none are better rests on floating point. The engine
declines problems whose amounts floating point cannot be trusted to tell apart.
"""

import math
import time
from datetime import timedelta
from fractions import Fraction
from itertools import pairwise

from ortools.math_opt.python import mathopt

from ..model.instance import Prices
from .claims import Bounded, Ending, Failed, Finished, Found, OutOfTime, Report
from .market import Market
from .ortools_model import SCALE, PricingModel
from .ranges import Ranges
from .vertex import exact_prices

WIDEST_AMOUNTS = 10**5
"""The largest budget, fixed length, fixed cost or lowest price, over the least positive amount."""
WIDEST_REVENUES = 10**6
"""The pair bound, over the least that one budget's buyers can pay in full. SCIP's optimum is good
to one part in 10⁷, and no buyer may be small enough to hide in that."""
CLOSEST_AMOUNTS = Fraction(1, 10**7)
"""The least difference between two amounts, as a share of the largest."""
YEAR = 365 * 86_400


def search(market: Market, start: Prices | None, report: Report, deadline: float) -> Ending:
    ranges = Ranges(market)
    largest = max([ranges.unit, *market.lows, *market.fixed_costs])
    limits = [high for high in market.highs if high and high < largest]
    amounts = sorted(
        {budget for demand in market.demands for budget in demand.budgets}
        | {length for _, length in market.fixed_routes if length}
        | set(filter(None, (*ranges.low, *market.fixed_costs, *limits, market.step)))
    )
    if max(largest, market.step or 0) > WIDEST_AMOUNTS * ranges.unit:
        return Failed("the amounts are too large for floating point")
    if amounts and largest > WIDEST_AMOUNTS * amounts[0]:
        return Failed("the budgets or fixed amounts are too far apart for floating point")
    if market.pair_bound() > WIDEST_REVENUES * _least_stake(market):
        return Failed("the counts are too far apart for floating point")
    outcome = branch_and_bound(market, ranges, report, deadline)
    # Near ties do not upset the search, so its prices are a good start for an exact engine.
    near_tie = any(high - low < CLOSEST_AMOUNTS * ranges.unit for low, high in pairwise(amounts))
    if near_tie and isinstance(outcome, Finished):
        return Failed("some budgets or fixed amounts are too close together for floating point")
    return outcome


def _least_stake(market: Market) -> Fraction:
    stakes = (
        (budget - demand.least_fixed_cost) * count
        for demand in market.demands
        for budget, count in zip(demand.budgets, demand.counts, strict=True)
    )
    return min(stakes, default=Fraction(0))


def branch_and_bound(market: Market, ranges: Ranges, report: Report, deadline: float) -> Ending:
    pricing = PricingModel(market, ranges)
    objective = pricing.model.objective.as_linear_expression()
    record = -math.inf

    def offer(values: dict[mathopt.Variable, float]) -> None:
        prices: Prices | None
        if market.step:
            prices = pricing.multiples(values)
        else:
            prices = exact_prices(market, ranges, pricing.choices(values))
        if prices is not None and market.allows(prices):
            report(Found(prices))

    def bound(value: float) -> None:
        if max(0, record) <= value <= SCALE:
            report(Bounded(Fraction(value) * pricing.revenue_unit))

    def on_solution(event: mathopt.CallbackData) -> mathopt.CallbackResult:
        nonlocal record
        values = event.solution or {}
        if (revenue := objective.evaluate(values)) > record:
            record = revenue
            offer(values)
        if event.mip_stats.HasField("dual_bound"):
            bound(event.mip_stats.dual_bound)
        return mathopt.CallbackResult()

    result = mathopt.solve(
        pricing.model,
        mathopt.SolverType.GSCIP,
        params=_parameters(deadline - time.monotonic(), pricing.chooses_paths),
        callback_reg=mathopt.CallbackRegistration(events={mathopt.Event.MIP_SOLUTION}),
        cb=on_solution,
    )
    if result.termination.limit == mathopt.Limit.TIME:
        bound(result.best_objective_bound())
        return OutOfTime()
    reason = result.termination.reason
    if reason == mathopt.TerminationReason.INFEASIBLE:
        return Finished(None)
    if reason != mathopt.TerminationReason.OPTIMAL:
        return Failed(f"it stopped with the status {reason.name}")
    offer(result.variable_values())
    return Finished(Fraction(result.best_objective_bound()) * pricing.revenue_unit)


def _parameters(seconds: float, chooses_paths: bool) -> mathopt.SolveParameters:
    parameters = mathopt.SolveParameters(relative_gap_tolerance=0, absolute_gap_tolerance=0)
    if seconds < YEAR:
        # SCIP gives its last and best bound only if it stops before it is killed.
        parameters.time_limit = timedelta(seconds=max(0, seconds - min(0.05 * seconds, 0.5)))
    # On these models cutting planes, and the slower heuristics, cost far more than they save.
    parameters.gscip.separating = parameters.gscip.OFF
    if not chooses_paths:  # Otherwise only the slower heuristics find any solution to a large one.
        parameters.gscip.heuristics = parameters.gscip.FAST
    parameters.gscip.real_params["numerics/feastol"] = 1e-9
    return parameters
