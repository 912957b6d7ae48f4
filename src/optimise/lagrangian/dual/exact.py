"""Rounding the multipliers to whole units, and evaluating the dual there in exact arithmetic."""

import math
from fractions import Fraction

import numpy as np

from ....model.bound import MAX_MULTIPLIER, BoundProof, Relation
from ...budget import Budget
from ...digits import decimal_exponent
from ..revenue import PairRevenues
from .breakpoints import SHARE_BITS
from .smoothing import SmoothedDual

_UNITS_PER_ENTRY = 100
"""Rounding costs about a unit for each constraint. A finer grid deserves a finer unit."""
_CHUNK = 2**16


class ExactDual:
    """Multipliers in whole units, by breakpoint, role and constraint, and their exact bound."""

    def __init__(self, revenues: PairRevenues, dual: SmoothedDual, budget: Budget) -> None:
        """Raises `OutOfTime` if `budget` expires."""
        self._revenues, self._problem, pair_bound = revenues, dual.problem, revenues.pair_bound
        entries = len(dual.problem.constraints) * max(30, len(dual.problem.grid))
        self._unit = Fraction(10) ** decimal_exponent(pair_bound / (_UNITS_PER_ENTRY * entries))
        units = np.nan_to_num(dual.multipliers).astype(np.float64) * float(pair_bound / self._unit)
        self.multipliers = np.rint(units.clip(-MAX_MULTIPLIER, MAX_MULTIPLIER)).astype(np.int64)
        self.bound = self._unit * self._constraint_maxima(budget) + self._length_maxima(budget)

    def proof(self) -> BoundProof:
        names, grid = self._revenues.instance.names, self._problem.grid
        relations = (
            Relation(c.kind, tuple(names[v] for v in c.vertices), *map(tuple, tables.tolist()))
            for c, tables in zip(self._problem.constraints, self.multipliers.T, strict=True)
        )
        step = Fraction(grid.step, self._revenues.demand.budget_scale)
        return BoundProof(step, self._unit, (*relations,), () if grid.is_even else grid.multiples)

    def _constraint_maxima(self, budget: Budget) -> int:
        """The largest total of each constraint's three multipliers, in units, summed."""
        total = 0
        for first, end, corners, is_inequality in self._problem.batches:
            width = max(16, _CHUNK // (len(corners.whole) + len(corners.split)))
            down, up = corners.shares.T[:, :, None]
            for start in range(first, end, width):
                budget.check()
                tables = self.multipliers[:, :, start : min(start + width, end)].copy()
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

    def _length_maxima(self, budget: Budget) -> Fraction:
        """The maximum of each length's revenue less its multipliers, summed."""
        problem, revenues = self._problem, self._revenues
        grid, scale = problem.grid, revenues.demand.scale
        summed = np.zeros((len(problem.lengths), len(grid)), np.int64)
        np.add.at(summed, problem.members, self.multipliers.transpose(1, 2, 0))
        worth, fineness = (self._unit * scale).as_integer_ratio()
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
