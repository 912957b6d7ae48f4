"""Rounding the multipliers to whole units, and evaluating the dual there in exact arithmetic."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ....model.bound import MAX_MULTIPLIER, BoundProof, Relation
from ...budget import Budget
from ...digits import decimal_exponent
from ..revenue import PairRevenues
from .breakpoints import SHARE_BITS
from .powers import Singles
from .problem import DualProblem

_UNITS_PER_ENTRY = 100
"""Rounding costs about a unit for each constraint. A finer grid deserves a finer unit."""
_CHUNK = 2**16


@dataclass(frozen=True)
class ExactDual:
    """Multipliers in whole units, by breakpoint, role and constraint, and their exact bound."""

    bound: Fraction
    problem: DualProblem
    unit: Fraction
    multipliers: NDArray[np.int64]


def round_multipliers(
    revenues: PairRevenues, problem: DualProblem, shares: Singles, budget: Budget
) -> ExactDual:
    """Raises `OutOfTime` if `budget` expires."""
    entries = len(problem.constraints) * max(30, len(problem.grid))
    unit = Fraction(10) ** decimal_exponent(revenues.pair_bound / (_UNITS_PER_ENTRY * entries))
    units = np.nan_to_num(shares).astype(np.float64) * float(revenues.pair_bound / unit)
    multipliers = np.rint(units.clip(-MAX_MULTIPLIER, MAX_MULTIPLIER)).astype(np.int64)
    bound = unit * _constraint_maxima(problem, multipliers, budget)
    bound += _length_maxima(revenues, problem, multipliers, unit, budget)
    return ExactDual(bound, problem, unit, multipliers)


def proof_of(dual: ExactDual, revenues: PairRevenues) -> BoundProof:
    names, grid = revenues.instance.names, dual.problem.grid
    relations = (
        Relation(each.kind, tuple(names[v] for v in each.vertices), *map(tuple, tables.tolist()))
        for each, tables in zip(dual.problem.constraints, dual.multipliers.T, strict=True)
    )
    step = Fraction(grid.step, revenues.demand.budget_scale)
    return BoundProof(step, dual.unit, tuple(relations), () if grid.is_even else grid.multiples)


def _constraint_maxima(problem: DualProblem, multipliers: NDArray[np.int64], budget: Budget) -> int:
    """The largest total of each constraint's three multipliers, in units, summed."""
    total = 0
    for batch, corners, is_inequality in problem.batches:
        width = max(16, _CHUNK // len(corners))
        down, up = corners.shares.T[:, :, None]
        for start in range(batch.start, batch.stop, width):
            budget.check()
            tables = multipliers[:, :, start : min(start + width, batch.stop)].copy()
            if is_inequality:
                tables[:, 2] = np.maximum.accumulate(tables[:, 2])
            rows = tables.reshape(-1, tables.shape[2])
            most = rows[corners.whole.T].sum(axis=0).max(axis=0)
            if len(corners.split):
                a, b, c = rows[corners.split.T]
                rise = rows[corners.split[:, 2] + 3] - c
                rise = -(-rise * np.where(rise > 0, up, down) >> SHARE_BITS)
                most = np.maximum(most, (a + b + c + rise).max(axis=0))
            total += int(most.sum())
    return total


def _length_maxima(
    revenues: PairRevenues,
    problem: DualProblem,
    multipliers: NDArray[np.int64],
    unit: Fraction,
    budget: Budget,
) -> Fraction:
    """The maximum of each length's revenue less its multipliers, summed."""
    grid, scale = problem.grid, revenues.demand.scale
    summed = np.zeros((len(problem.lengths), len(grid)), np.int64)
    np.add.at(summed, problem.members, multipliers.transpose(1, 2, 0))
    worth, fineness = (unit * scale).as_integer_ratio()
    common = math.lcm(*(grid.locate(point)[2] for point in grid.points))
    unconstrained, total = revenues.total, 0
    for (u, v, sort), row in zip(problem.lengths, summed, strict=True):
        table = row.tolist()
        if sort or revenues.is_flat((u, v)):
            total -= min(table) * common * worth
            continue
        budget.check()
        unconstrained -= revenues.best.get((u, v), 0)
        values = []
        for distance, paid in revenues.payments((u, v), grid.points):
            point, past, width = grid.locate(distance)
            multiplier = table[point] * common
            if past:
                multiplier += (table[point + 1] - table[point]) * past * (common // width)
            values.append(paid * common * fineness - multiplier * worth)
        total += max(values)
    return (unconstrained + Fraction(total, common * fineness)) / scale
