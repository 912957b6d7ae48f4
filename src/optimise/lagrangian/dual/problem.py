"""The Lagrangian dual as arrays: constraints, and each length's revenue at the breakpoints."""

from functools import cache
from itertools import filterfalse, groupby

import numpy as np

from ...budget import Budget
from ..constraints import Constraint, Length
from ..revenue import PairRevenues
from ..selection import Selection
from .breakpoints import Batch, Breakpoints

_MARGIN = 1e-6
"""Peaks are kept this far from the breakpoints, so that nothing is divided by zero."""
_PENALTY = 30
"""A breakpoint outside a length's range loses this many times the length's stake."""


class DualProblem:
    """Revenue is in shares of the pair bound, so that amounts of any size fit in floats."""

    def __init__(
        self, revenues: PairRevenues, selection: Selection, grid: Breakpoints, budget: Budget
    ) -> None:
        """Raises `OutOfTime` if `budget` expires."""
        budget.check()
        self.grid, self.selection, self.batches = grid, selection, list[Batch]()
        self.constraints = sorted(selection.constraints, key=Constraint.form)
        corners, end = cache(grid.corners), 0
        for (is_minimum, is_inequality), group in groupby(self.constraints, Constraint.form):
            first, end = end, end + sum(1 for _ in group)
            self.batches.append(Batch(first, end, corners(is_minimum), is_inequality))
        self.lengths = numbers = dict[Length, int]()
        listed = [numbers.setdefault(x, len(numbers)) for c in self.constraints for x in c.lengths]
        self.members = np.array(listed, np.intp).reshape(-1, 3).T.copy()
        """By role (x, y, z) and constraint: the number of the length."""
        pairs = {(u, v): number for (u, v, sort), number in numbers.items() if not sort}
        revenues.add_ranges(pairs, budget)
        self.stakes = stakes = np.array([selection.stakes[length] for length in numbers])
        self.share = sum(revenues.best.get(pair, 0) for pair in pairs) / revenues.total
        """What these lengths could earn at the most."""

        penalties = _PENALTY * (stakes + stakes.sum() / max(len(stakes), 1))
        table, between = np.zeros((len(stakes), len(grid))), []
        for pair in filterfalse(revenues.is_flat, pairs):
            budget.check()
            row = [-penalties[pairs[pair]]] * len(grid)
            for distance, paid in revenues.payments(pair, grid.points):
                point, past, width = grid.locate(distance)
                if past:
                    between.append((pairs[pair], point, past / width, paid / revenues.total))
                else:
                    row[point] = max(row[point], paid / revenues.total)
            table[pairs[pair]] = row
        self.revenues = table.T.astype(np.float32, order="C")
        """By breakpoint and length. The last has the best of all values from there on."""
        columns = np.array(between).reshape(-1, 4).T
        length, before = columns[:2].astype(np.intp)
        position = columns[2].clip(_MARGIN, 1 - _MARGIN)
        chord = (1 - position) * table[length, before] + position * table[length, before + 1]
        high = columns[3] > chord
        amounts = (each[high].astype(np.float32) for each in (position, columns[3] - chord))
        self.peaks = length[high], before[high], *amounts
        """Budgets and ends of ranges above a chord: the length, the breakpoint before, the share of
        the way to the next, and the revenue's excess over the chord."""
