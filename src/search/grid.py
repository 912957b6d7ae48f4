"""The best prices on a grid, for tiny instances, by OR-Tools' CP-SAT."""

from itertools import pairwise

import numpy as np

from .market import Market
from .network import Floats
from .region import region_of

MAX_STEPS = 2**40
"""Past this many steps in a budget, CP-SAT's integers could overflow."""
WORK = 1.0
"""CP-SAT's own count of work, in about seconds."""


def best_on_grid(market: Market, seconds: float) -> tuple[Floats, bool]:
    """Whole prices, and whether they are optimal. The objective is held in floating point."""
    from ortools.sat.python import cp_model

    nothing = np.zeros(market.edges)
    if market.ceiling > MAX_STEPS:
        return nothing, False
    region = region_of(market, nothing, np.arange(market.edges))
    groups, ceiling = len(region.group_start) - 1, int(market.ceiling)
    model = cp_model.CpModel()
    prices = [model.new_int_var(0, ceiling, "") for _ in range(market.edges)]
    forms = [sum(prices[edge] for edge in np.flatnonzero(form)) for form in region.uses.T]
    costs = forms[:groups]
    for arc in range(groups, len(forms), 2):
        cheaper = model.new_int_var(0, ceiling * market.edges, "")
        model.add_min_equality(cheaper, forms[arc : arc + 2])
        for group in region.links[region.link_start[arc] : region.link_start[arc + 1]]:
            costs[group] += cheaper

    payments = []
    for cost, (start, stop) in zip(costs, pairwise(region.group_start), strict=True):
        for row in region.rows[start : stop - 1]:
            budget = int(row["room"])
            buys, payment = model.new_bool_var(""), model.new_int_var(0, budget, "")
            model.add(payment <= cost)
            model.add(payment <= budget * buys)
            model.add(payment == cost).only_enforce_if(buys)
            payments.append(float(row["worth"]) / budget * payment)
    model.maximize(sum(payments))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.linearization_level = 2
    solver.parameters.max_deterministic_time = WORK
    solver.parameters.max_time_in_seconds = max(seconds, 0)
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return nothing, False
    return np.array([float(solver.value(price)) for price in prices]), status == cp_model.OPTIMAL
