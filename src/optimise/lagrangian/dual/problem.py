"""The Lagrangian dual as arrays: constraints, and each length's revenue at the breakpoints."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ...arrays import Floats, Indices
from ...budget import Budget
from ...demand import Pair
from ..constraints import FORMS, Constraint, Length
from ..revenue import PairRevenues
from ..selection import Selection
from .breakpoints import Breakpoints, Corners
from .powers import Singles

_MARGIN = 1e-6
"""Peaks are kept this far from the breakpoints, so that nothing is divided by zero."""
_PENALTY = 30
"""A breakpoint outside a length's range loses this many times the length's stake."""


@dataclass(frozen=True)
class Peaks:
    """Budgets and ends of ranges that lie `position` of the way from a breakpoint to the next.

    The revenue there is `excess` above the chord between the two.
    """

    length: Indices
    before: Indices
    position: Singles
    excess: Singles


@dataclass(frozen=True)
class DualProblem:
    """Revenue is measured in shares of the pair bound."""

    grid: Breakpoints
    selection: Selection
    constraints: list[Constraint]
    """Those of the selection, sorted by their form."""
    batches: list[tuple[slice, Corners, bool]]
    """The constraints of each form, its corners, and whether it is an inequality."""
    lengths: dict[Length, int]
    members: Indices
    """By role (x, y, z) and constraint: the number of the length."""
    stakes: Floats
    share: float
    """What these lengths could earn at the most."""
    revenues: Singles
    """By breakpoint and length. The last breakpoint has the best of all values from there on."""
    peaks: Peaks


def dual_problem(
    revenues: PairRevenues, selection: Selection, grid: Breakpoints, budget: Budget
) -> DualProblem:
    """Raises `OutOfTime` if `budget` expires."""
    budget.check()
    constraints = sorted(selection.constraints, key=lambda constraint: FORMS[constraint.kind])
    batches, end = [], 0
    for (is_minimum, is_inequality), group in groupby(FORMS[each.kind] for each in constraints):
        start, end = end, end + sum(1 for _ in group)
        batches.append((slice(start, end), grid.minima if is_minimum else grid.sums, is_inequality))
    numbers: dict[Length, int] = {}
    listed = [numbers.setdefault(length, len(numbers)) for c in constraints for length in c.lengths]
    members = np.array(listed, np.intp).reshape(-1, 3).T.copy()
    pairs = {(u, v): number for (u, v, sort), number in numbers.items() if not sort}
    revenues.add_ranges(pairs, budget)
    stakes = np.array([selection.stakes[length] for length in numbers])
    share = sum(revenues.best.get(pair, 0) for pair in pairs) / revenues.total
    penalties = _PENALTY * (stakes + stakes.sum() / max(len(stakes), 1))
    table, peaks = _tabulate(revenues, pairs, grid, penalties, budget)
    return DualProblem(
        grid, selection, constraints, batches, numbers, members, stakes, share, table, peaks
    )


def _tabulate(
    revenues: PairRevenues,
    pairs: Mapping[Pair, int],
    grid: Breakpoints,
    penalties: Floats,
    budget: Budget,
) -> tuple[Singles, Peaks]:
    """Amounts of any size fit in floats here, since only ratios of them are kept."""
    table, total = np.zeros((len(penalties), len(grid))), revenues.total
    between = []
    for pair, number in pairs.items():
        if not revenues.is_flat(pair):
            budget.check()
            row = [-penalties[number]] * len(grid)
            for distance, paid in revenues.payments(pair, grid.points):
                point, past, width = grid.locate(distance)
                if past:
                    between.append((number, point, past / width, paid / total))
                else:
                    row[point] = max(row[point], paid / total)
            table[number] = row
    columns = np.array(between).reshape(-1, 4).T
    length, before = columns[:2].astype(np.intp)
    position = columns[2].clip(_MARGIN, 1 - _MARGIN)
    chord = (1 - position) * table[length, before] + position * table[length, before + 1]
    high = columns[3] > chord
    amounts = (each[high].astype(np.float32) for each in (position, columns[3] - chord))
    return table.T.astype(np.float32, order="C"), Peaks(length[high], before[high], *amounts)
