"""Equations and demand on a grid of lengths, as arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .demand import Demand
from .equations import Equation, Length
from .selection import Selection

_MARGIN = 1e-6
"""Peaks are kept this far from the knots, so that nothing is divided by zero."""


@dataclass(frozen=True)
class Peaks:
    """Budgets between knots: each lies `position` of the way from `knot` to the next.

    The revenue there is `excess` above the straight line between the two knots.
    """

    length: NDArray[np.intp]
    knot: NDArray[np.intp]
    position: NDArray[np.float32]
    excess: NDArray[np.float32]


@dataclass(frozen=True)
class Layout:
    """Revenue is measured in shares of the pair bound. Knot k is the length k times `step`."""

    step: int
    """In the demand's whole units of budget."""
    knots: int
    equations: list[Equation]
    detours: int
    sums: int
    """Up to `detours` z ≤ x + y, from there up to `sums` z = x + y, and then z = min(x, y)."""
    lengths: list[Length]
    members: NDArray[np.intp]
    """By role (x, y, z) and equation: the number of the length."""
    stakes: NDArray[np.float64]
    share: float
    """What these lengths could earn at the most."""
    revenues: NDArray[np.float32]
    """By knot and length. The last knot stands for the best of all lengths from there on."""
    peaks: Peaks


def lay_out(demand: Demand, selection: Selection, step: int, knots: int) -> Layout:
    """Amounts of any size fit in floats here, since only ratios of them are kept."""
    equations = sorted(selection.equations, key=lambda e: (e.kind == "cycle", e.kind != "detour"))
    numbers: dict[Length, int] = {}
    members = [numbers.setdefault(length, len(numbers)) for e in equations for length in e.lengths]

    last, total = knots - 1, demand.total
    offers = np.array(
        [
            (
                number,
                min(budget // step, last),
                budget % step / step,
                budget * able / total,
                step * able / total if budget >= step else 0.0,
            )
            for (u, v, is_arc), number in numbers.items()
            if not is_arc
            for budget, able in demand.steps.get((u, v), ())
        ]
    )
    length, knot = offers[:, :2].T.astype(np.intp)
    position, revenue, slope = offers[:, 2:].T.astype(np.float32)

    revenues = np.zeros((knots, len(numbers)), np.float32)
    np.maximum.at(revenues, (knot, length), slope)
    revenues = np.maximum.accumulate(revenues[::-1])[::-1]
    revenues = revenues * np.arange(knots, dtype=np.float32)[:, None]
    np.maximum.at(revenues[last], length[knot == last], revenue[knot == last])

    position = position.clip(_MARGIN, 1 - _MARGIN)
    line = (1 - position) * revenues[knot, length]
    line += position * revenues[np.minimum(knot + 1, last), length]
    high = (knot < last) & (revenue > line)
    return Layout(
        step,
        knots,
        equations,
        sum(equation.kind == "detour" for equation in equations),
        sum(equation.kind != "cycle" for equation in equations),
        list(numbers),
        np.array(members, np.intp).reshape(-1, 3).T.copy(),
        np.array([selection.stakes[length] for length in numbers]),
        sum(demand.best.get((u, v), 0) for u, v, is_arc in numbers if not is_arc) / total,
        revenues,
        Peaks(length[high], knot[high], position[high], (revenue - line)[high]),
    )
