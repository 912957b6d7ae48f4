"""From floating-point charges to a proof, and the exact bound that it gives."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ....model.bound import MAX_MULTIPLIER, BoundProof, Relation
from ..demand import Demand
from ..paths import ANY
from .grid import SHARE_BITS
from .layout import Layout, payments
from .powers import Floats

_UNITS_PER_ENTRY = 100
"""Rounding costs about a unit for each equation. A finer grid deserves a finer unit."""
_CHUNK = 2**16


@dataclass(frozen=True)
class Rounded:
    """Charges in whole units, by knot, role and equation, and their exact bound."""

    bound: Fraction
    layout: Layout
    unit: Fraction
    charges: NDArray[np.int64]


def round_charges(demand: Demand, layout: Layout, shares: Floats) -> Rounded:
    entries = len(layout.equations) * max(30, len(layout.grid))
    unit = power_of_ten_below(demand.pair_bound / (_UNITS_PER_ENTRY * entries))
    units = np.nan_to_num(shares).astype(np.float64) * float(demand.pair_bound / unit)
    charges = np.rint(units.clip(-MAX_MULTIPLIER, MAX_MULTIPLIER)).astype(np.int64)
    bound = unit * _collected(layout, charges) + _kept(demand, layout, charges, unit)
    return Rounded(bound, layout, unit, charges)


def proof_of(rounded: Rounded, demand: Demand, names: tuple[str, ...]) -> BoundProof:
    relations = (
        Relation(e.kind, tuple(names[v] for v in e.vertices), *map(tuple, tables.tolist()))
        for e, tables in zip(rounded.layout.equations, rounded.charges.T, strict=True)
    )
    grid = rounded.layout.grid
    knots = () if grid.is_even else grid.knots
    step = Fraction(grid.step, demand.budget_scale)
    return BoundProof(step, rounded.unit, tuple(relations), knots)


def power_of_ten_below(number: Fraction) -> Fraction:
    """The largest power of ten that is at most the positive `number`, or one next to it."""
    exponent = math.floor(math.log10(number.numerator) - math.log10(number.denominator))
    return Fraction(10) ** exponent


def _collected(layout: Layout, charges: NDArray[np.int64]) -> int:
    """The most that each equation can collect, in units, summed."""
    total = 0
    for run, corners, slack in layout.runs:
        width = max(16, _CHUNK // len(corners))
        down, up = corners.shares.T[:, :, None]
        for start in range(run.start, run.stop, width):
            tables = charges[:, :, start : min(start + width, run.stop)].copy()
            if slack:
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


def _kept(demand: Demand, layout: Layout, charges: NDArray[np.int64], unit: Fraction) -> Fraction:
    """The most that each length can keep after its charges, summed."""
    grid = layout.grid
    owed = np.zeros((len(layout.lengths), len(grid)), np.int64)
    np.add.at(owed, layout.members, charges.transpose(1, 2, 0))
    worth, fineness = (unit * demand.scale).as_integer_ratio()
    common = math.lcm(*(grid.locate(point)[2] for point in grid.points))
    untouched, kept = demand.total, 0
    for (u, v, sort), row in zip(layout.lengths, owed, strict=True):
        steps = () if sort else demand.steps.get((u, v), ())
        span = ANY if sort else layout.spans.get((u, v), ANY)
        table = row.tolist()
        if not steps and span == ANY:
            kept -= min(table) * common * worth
            continue
        untouched -= demand.best[u, v] if steps else 0
        most = []
        for length, paid in payments(steps, span, grid):
            knot, past, width = grid.locate(length)
            charge = table[knot] * common
            if past:
                charge += (table[knot + 1] - table[knot]) * past * (common // width)
            most.append(paid * common * fineness - charge * worth)
        kept += max(most)
    return (untouched + Fraction(kept, common * fineness)) / demand.scale
