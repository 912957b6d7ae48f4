"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) of one region of the network."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..budget import Budget
from .model import RevenueModel, Stage, Worker

_WORK_BETWEEN_CHECKS = 0.1


class Cooling(NamedTuple):
    temperature: float
    """At first, as a share of what a typical demand step can pay."""
    sweeps: int
    """Steps for each edge."""
    work: float
    """Fewer steps are taken if they would be more work than this."""
    restarts: int
    """If not 0, the steps are shared among so many coolings, each from fresh prices."""
    edges: Indices
    rng: np.random.Generator


class Annealed(NamedTuple):
    prices: Floats
    gain: float
    work: float


def anneal(
    model: RevenueModel, worker: Worker, prices: Floats, cooling: Cooling, budget: Budget
) -> Annealed:
    """The best prices seen while some edges cool and the others stay.

    The last stage is at temperature 0 and starts from the best so far, which takes it to a vertex.
    """
    edges, rng = cooling.edges, cooling.rng
    walk, worth, work, step_work = worker.neighbourhood(prices, edges, rng)
    if not worth.any():
        return Annealed(prices, 0, work)
    params, typical = model.params, float((worth**2).sum() / worth.sum())
    steps = min(cooling.sweeps * len(edges), cooling.work / step_work)
    runs = max(1, cooling.restarts)
    stages = max(params.cooling_stages, math.ceil(steps * step_work / runs / _WORK_BETWEEN_CHECKS))
    stage_steps = math.ceil(steps / runs / stages)
    stage_budget = budget.with_work(cooling.work / runs / stages)
    # A short walk has no time to make up for what a high temperature loses.
    first = cooling.temperature * min(1, steps / (50 * len(edges)))
    schedule = [*np.geomspace(first, min(params.last_temperature, first / 5), stages - 1), 0] * runs

    current, best, before, _ = walk(prices[edges], Stage(0, 0, 0), stage_budget)
    record = before
    for stage, relative in enumerate([*schedule, 0]):
        if budget.expired:
            break
        if stage == len(schedule):
            current = best
        elif cooling.restarts and stage % stages == 0:
            current = _fresh_prices(model, edges, rng)
        depth = typical * params.search_depth * (1 + relative)
        moves = Stage(stage_steps, typical * max(relative, 1e-13), depth)
        current, peak, revenue, done = walk(current, moves, stage_budget)
        work += done
        if revenue >= record:
            best, record = peak, revenue
    result = prices.copy()
    result[edges] = best
    return Annealed(result, record - before, work)


def _fresh_prices(model: RevenueModel, edges: Indices, rng: np.random.Generator) -> Floats:
    """The lowest but for a few budgets: to charge a rich buyer on a cycle takes two edges."""
    size, few = len(edges), rng.integers(5)
    prices = np.zeros(size)
    prices[rng.integers(size, size=few)] = rng.choice(model.budgets, few)
    return np.clip(np.floor(prices), model.lowest[edges], model.highest[edges])
