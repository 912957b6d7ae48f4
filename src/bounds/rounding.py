"""From floating-point charges to a proof, and the exact bound that it gives."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..model.bound import MAX_CHARGE, BoundProof, Relation
from .demand import Demand, Steps
from .layout import Layout

_UNITS_PER_EQUATION = 3_000
"""Rounding costs about a unit for each equation, so about this share of the bound at the most."""


@dataclass(frozen=True)
class Rounded:
    """Charges in whole units, by knot, role and equation, and their exact bound."""

    bound: Fraction
    layout: Layout
    unit: Fraction
    charges: NDArray[np.int64]


def round_charges(demand: Demand, layout: Layout, shares: NDArray[np.float32]) -> Rounded:
    unit = power_of_ten_below(demand.pair_bound / (_UNITS_PER_EQUATION * len(layout.equations)))
    units = np.nan_to_num(shares).astype(np.float64) * float(demand.pair_bound / unit)
    charges = np.rint(units.clip(-MAX_CHARGE, MAX_CHARGE)).astype(np.int64)
    bound = unit * _collected(layout, charges) + _kept(demand, layout, charges, unit)
    return Rounded(bound, layout, unit, charges)


def proof_of(rounded: Rounded, demand: Demand, names: tuple[str, ...]) -> BoundProof:
    relations = (
        Relation(e.kind, tuple(names[v] for v in e.vertices), *map(tuple, tables.tolist()))
        for e, tables in zip(rounded.layout.equations, rounded.charges.T, strict=True)
    )
    step = Fraction(rounded.layout.step, demand.budget_scale)
    return BoundProof(step, rounded.unit, tuple(relations))


def power_of_ten_below(number: Fraction) -> Fraction:
    """The largest power of ten that is at most the positive `number`, or one next to it."""
    exponent = math.floor(math.log10(number.numerator) - math.log10(number.denominator))
    return Fraction(10) ** exponent


def _collected(layout: Layout, charges: NDArray[np.int64]) -> int:
    """The most that each equation can collect, in units, summed."""
    x, y, z = charges.swapaxes(0, 1)
    z = np.hstack((np.maximum.accumulate(z[:, : layout.detours]), z[:, layout.detours :]))
    knots, sums = np.arange(layout.knots), layout.sums
    most = x[0] + y[0] + z[0]
    for knot in knots:
        added = z[np.minimum(knot + knots, knots[-1]), :sums]
        least = z[np.minimum(knot, knots), sums:]
        most = np.maximum(most, x[knot] + (y + np.hstack((added, least))).max(axis=0))
    return int(most.sum())


def _kept(demand: Demand, layout: Layout, charges: NDArray[np.int64], unit: Fraction) -> Fraction:
    """The most that each length can keep after its charges, summed."""
    owed = np.zeros((len(layout.lengths), layout.knots), np.int64)
    np.add.at(owed, layout.members, charges.transpose(1, 2, 0))
    worth = unit * demand.scale
    untouched, kept = demand.total, 0
    for (u, v, is_arc), table in zip(layout.lengths, owed, strict=True):
        steps = () if is_arc else demand.steps.get((u, v), ())
        untouched -= demand.best[u, v] if steps else 0
        kept += _most_kept(steps, table.tolist(), layout.step, *worth.as_integer_ratio())
    return (untouched + Fraction(kept, layout.step * worth.denominator)) / demand.scale


def _most_kept(steps: Steps, owed: list[int], step: int, worth: int, fineness: int) -> int:
    """The best of revenue less `owed` * `worth` / `fineness`, times `step` * `fineness`."""
    most, last = -min(owed) * step * worth, len(owed) - 1
    next_knot = 1
    for budget, able in reversed(steps):
        knot, rest = divmod(min(budget, last * step), step)
        charge = owed[knot] * (step - rest) + owed[min(knot + 1, last)] * rest
        most = max(most, budget * able * step * fineness - charge * worth)
        rise = step * able * fineness
        for k in range(next_knot, knot + 1):
            most = max(most, (k * rise - owed[k] * worth) * step)
        next_knot = knot + 1
    return most
