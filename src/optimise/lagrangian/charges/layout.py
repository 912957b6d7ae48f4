"""Equations and demand on a grid of lengths, as arrays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ..demand import Demand, Steps
from ..laws.equations import LAWS, Equation, Length
from ..laws.selection import Selection
from ..paths import ANY, Pair, Span
from .grid import Corners, Grid
from .powers import Floats

_MARGIN = 1e-6
"""Peaks are kept this far from the knots, so that nothing is divided by zero."""
_BARRED = 30
"""A knot outside a length's span loses this many times the length's stake."""


@dataclass(frozen=True)
class Peaks:
    """Budgets and ends of spans between knots: each lies `position` of the way to the next knot.

    The revenue there is `excess` above the straight line between the two knots.
    """

    length: NDArray[np.intp]
    knot: NDArray[np.intp]
    position: Floats
    excess: Floats


@dataclass(frozen=True)
class Layout:
    """Revenue is measured in shares of the pair bound."""

    grid: Grid
    selection: Selection
    equations: list[Equation]
    """Those of the selection, in the order of their laws."""
    runs: list[tuple[slice, Corners, bool]]
    """The equations of each law, with its corners and its slack."""
    lengths: dict[Length, int]
    members: NDArray[np.intp]
    """By role (x, y, z) and equation: the number of the length."""
    stakes: NDArray[np.float64]
    share: float
    """What these lengths could earn at the most."""
    spans: Mapping[Pair, Span]
    revenues: Floats
    """By knot and length. The last knot stands for the best of all lengths from there on."""
    peaks: Peaks


def lay_out(demand: Demand, selection: Selection, grid: Grid) -> Layout:
    equations = sorted(selection.equations, key=lambda equation: LAWS[equation.kind])
    runs, end = [], 0
    for (is_least, slack), group in groupby(LAWS[equation.kind] for equation in equations):
        start, end = end, end + sum(1 for _ in group)
        runs.append((slice(start, end), grid.minima if is_least else grid.sums, slack))
    numbers: dict[Length, int] = {}
    members = [numbers.setdefault(length, len(numbers)) for e in equations for length in e.lengths]
    pairs = {(u, v): number for (u, v, sort), number in numbers.items() if not sort}
    stakes = np.array([selection.stakes[length] for length in numbers])
    spans = demand.spans_with(pairs)
    return Layout(
        grid,
        selection,
        equations,
        runs,
        numbers,
        np.array(members, np.intp).reshape(-1, 3).T.copy(),
        stakes,
        sum(demand.best.get(pair, 0) for pair in pairs) / demand.total,
        spans,
        *_revenues(
            demand, pairs, spans, grid, _BARRED * (stakes + stakes.sum() / max(len(stakes), 1))
        ),
    )


def _revenues(
    demand: Demand,
    pairs: Mapping[Pair, int],
    spans: Mapping[Pair, Span],
    grid: Grid,
    penalties: NDArray[np.float64],
) -> tuple[Floats, Peaks]:
    """Amounts of any size fit in floats here, since only ratios of them are kept."""
    revenues, total = np.zeros((len(penalties), len(grid))), demand.total
    offers = []
    for pair, number in pairs.items():
        steps, span = demand.steps.get(pair, ()), spans.get(pair, ANY)
        if steps or span != ANY:
            row = [-penalties[number]] * len(grid)
            for length, paid in payments(steps, span, grid):
                knot, past, width = grid.locate(length)
                if past:
                    offers.append((number, knot, past / width, paid / total))
                else:
                    row[knot] = max(row[knot], paid / total)
            revenues[number] = row
    columns = np.array(offers).reshape(-1, 4).T
    length, knot = columns[:2].astype(np.intp)
    position = columns[2].clip(_MARGIN, 1 - _MARGIN)
    line = (1 - position) * revenues[length, knot] + position * revenues[length, knot + 1]
    high = columns[3] > line
    amounts = (each[high].astype(np.float32) for each in (position, columns[3] - line))
    return revenues.T.astype(np.float32, order="C"), Peaks(length[high], knot[high], *amounts)


def payments(steps: Steps, span: Span, grid: Grid) -> Iterator[tuple[int, int]]:
    """(length, what its buyers pay then) at each knot, budget and end of the span, within it."""
    fixed, low, high = span
    if low is None:
        yield grid.points[-1], 0
        return
    points = grid.points
    if low or high is not None:
        inside = [point for point in points if low < point and (high is None or point < high)]
        points = [low, *inside] if high is None else [low, *inside, high]
    place = 0
    for budget, able in reversed(steps):
        while place < len(points) and points[place] < budget:
            yield points[place], (points[place] - fixed) * able
            place += 1
        yield budget, (budget - fixed) * able
    for point in points[place:]:
        yield point, 0
