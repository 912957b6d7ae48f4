"""How a budget of work is shared among equations, knots and sweeps.

Work is counted, never timed, so that results repeat. A unit is about a second on one core.
"""

import math
from bisect import bisect_left
from itertools import accumulate

from ..model.bound import MAX_KNOTS
from .demand import Demand

_MOST_ENTRIES = 1_200_000
"""Equations times knots, which keeps the proof's size and the memory in check."""
_FEWEST_KNOTS = 8
_ENOUGH_KNOTS = 28
_MOST_SWEEPS = 500


def default_work(pairs: int) -> float:
    """Little for a toy, a plateau for a real network, and beyond that linear up to a cap."""
    return min(max(0.3, min(pairs / 300, 2.5), pairs / 4_000), 20.0)


def equation_counts(work: float) -> tuple[int, int]:
    """How many equations are worth having at the cost of knots, and how many can be had at all."""
    fewest, most = (
        min(int(work / _fewest_sweeps(knots) / _equation_cost(knots)), _MOST_ENTRIES // knots)
        for knots in (_ENOUGH_KNOTS, _FEWEST_KNOTS)
    )
    return fewest, most


def knots_for(work: float, equations: int) -> int:
    """The finest grid on which the descent can be afforded."""
    finer = range(min(MAX_KNOTS, _MOST_ENTRIES // equations), _FEWEST_KNOTS, -1)
    fitting = (k for k in finer if _fewest_sweeps(k) * _sweep_cost(equations, k) <= work)
    return next(fitting, _FEWEST_KNOTS)


def sweeps_for(work: float, equations: int, knots: int) -> int:
    return max(20, min(int(work / _sweep_cost(equations, knots)), _MOST_SWEEPS))


def to_finish(equations: int, knots: int) -> float:
    """The work of making the charges exact and writing the proof."""
    return equations * (knots + 10) * 1e-6


def grid(demand: Demand, reach: int, most_knots: int) -> tuple[int, int]:
    """A step and a number of knots, such that the last knot but one is at or past `reach`.

    Nothing is lost if every budget is at a knot, so the step is a multiple of their common divisor.
    """
    budgets = (budget for steps in demand.steps.values() for budget, _ in steps)
    divisor = math.gcd(*(budget for budget in budgets if budget <= reach))
    step = divisor * -(-reach // (divisor * (most_knots - 2)))
    return step, -(-reach // step) + 2


def reaches(demand: Demand) -> list[int]:
    """Budgets at which the grid might end: the highest, and quantiles that are far lower.

    A grid that reaches a few very rich buyers is too coarse for the rest.
    """
    tops = sorted(
        ((steps[0][0], demand.best[pair]) for pair, steps in demand.steps.items()), reverse=True
    )
    revenue_above = list(accumulate(revenue for _, revenue in tops))
    found = [tops[0][0]]
    for percent in 2, 20, 40, 60:
        budget, _ = tops[bisect_left(revenue_above, demand.total * percent // 100)]
        if 4 * budget <= found[-1]:
            found.append(budget)
    return found


def _fewest_sweeps(knots: int) -> int:
    """A fine grid is wasted on a descent that has no time to settle."""
    return 50 + 2 * knots


def _sweep_cost(equations: int, knots: int) -> float:
    return 2e-4 + equations * _equation_cost(knots)


def _equation_cost(knots: int) -> float:
    return knots * (knots + 10) * 5e-9
