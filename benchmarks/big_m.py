"""The baseline: the textbook big-M model, in SCIP with its default settings.

Each buyer row has a binary for buying and a payment. Each cycle on her way has a binary for the arc
that she takes. No edge need cost more than the largest budget, and every M follows from that alone.
"""

import math
import multiprocessing
import os
import time
from dataclasses import dataclass
from fractions import Fraction
from multiprocessing.connection import Connection

from cactoll.bruteforce.cactus import Cactus
from cactoll.bruteforce.market import Market
from cactoll.model.instance import Instance, Prices
from cactoll.model.problem import Problem

GRACE = 1.0
"""Seconds past the limit in which SCIP may hand over its answer before it is killed."""


@dataclass(frozen=True)
class BigM:
    prices: Prices | None
    """None if SCIP had found none."""
    revenue: Fraction
    """Exactly what `prices` earn."""
    bound: float
    """SCIP's upper bound; infinite if it had none."""
    finished: bool
    seconds: float
    """Spent building and solving the model, without starting the process."""


def solve_big_m(instance: Instance, time_limit: float) -> BigM:
    """Build and solve the model in its own process, for `time_limit` seconds in all."""
    context = multiprocessing.get_context("spawn")
    answers, sender = context.Pipe(duplex=False)
    process = context.Process(target=_solve, args=(instance, time_limit, sender), daemon=True)
    process.start()
    sender.close()
    values, bound, finished, seconds = None, math.inf, False, time_limit
    try:
        answers.recv()  # SCIP is loaded, and its clock starts.
        if answers.poll(time_limit + GRACE):
            values, bound, finished, seconds = answers.recv()
    except EOFError:
        pass  # Out of memory: no answer.
    finally:
        process.kill()
        process.join()
        answers.close()
    if values is None:
        return BigM(None, Fraction(0), bound, False, seconds)
    market = Market(Problem(instance))
    prices = max(_exact_versions(values), key=market.revenue)
    return BigM(prices, market.revenue(prices), bound, finished, seconds)


def _exact_versions(values: list[float]) -> list[Prices]:
    """The nearest simple fractions, and discounts that win back buyers lost to tolerances."""
    exact = [Fraction(max(value, 0.0)) for value in values]
    discounted = (tuple(p * (1 - Fraction(1, 10**digits)) for p in exact) for digits in (9, 6, 4))
    return [tuple(price.limit_denominator(10**4) for price in exact), *discounted]


def _solve(instance: Instance, time_limit: float, sender: Connection) -> None:
    from ortools.linear_solver import pywraplp

    os.dup2(2, 1)  # Keeps SCIP's messages out of the benchmark's table.
    sender.send(None)
    start = time.monotonic()
    solver = pywraplp.Solver.CreateSolver("SCIP")
    cactus = Cactus(instance)
    cap = float(max((buyer.budget for buyer in instance.buyers), default=0))
    prices = [solver.NumVar(0, cap, "") for _ in instance.edges]
    objective = solver.Objective()
    objective.SetMaximization()
    for buyer in instance.buyers:
        if not cactus.joins(buyer.source, buyer.target):
            continue
        parts, big_m = [], 0.0
        for leg in cactus.route(buyer.source, buyer.target):
            arcs = [solver.Sum(prices[edge] for edge in arc) for arc in leg]
            big_m += cap * min(map(len, leg))
            if len(leg) == 1:
                parts += arcs
                continue
            cheaper, second = solver.NumVar(0, solver.infinity(), ""), solver.BoolVar("")
            for arc, cost, untaken in zip(leg, arcs, (second, 1 - second), strict=True):
                solver.Add(cheaper <= cost)
                solver.Add(cheaper >= cost - cap * len(arc) * untaken)
            parts.append(cheaper)
        cost, budget = solver.Sum(parts), float(buyer.budget)
        buys, payment = solver.BoolVar(""), solver.NumVar(0, budget, "")
        solver.Add(payment <= cost)
        solver.Add(payment <= budget * buys)
        solver.Add(cost <= budget + big_m * (1 - buys))
        objective.SetCoefficient(payment, float(buyer.count))

    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    solver.SetTimeLimit(max(1, round(1000 * (start + time_limit - time.monotonic()))))
    status = solver.Solve(parameters)
    seconds = time.monotonic() - start
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        sender.send((None, math.inf, False, seconds))
        return
    values = [price.solution_value() for price in prices]
    bound = objective.BestBound() if objective.BestBound() < 1e20 else math.inf
    sender.send((values, bound, status == solver.OPTIMAL, seconds))
