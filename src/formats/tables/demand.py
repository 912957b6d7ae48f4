"""Buyers from a matrix of budgets and a matrix of counts."""

from fractions import Fraction

from ...model.builder import plural
from ...model.errors import InputError, quote
from ...model.numbers import format_number
from ..names import FileBuilder
from .matrix import Cells, Matrix


def add_matrix_buyers(builder: FileBuilder, budgets: Matrix, counts: Matrix | None) -> None:
    """A row of buyers for each positive count, or else one buyer for each budget.

    Cells are paired by their labels. The diagonal is left out, as such a buyer pays nothing.
    """
    demand = counts or budgets
    trips = {pair: Fraction(1) for pair in budgets.cells} if counts is None else counts.cells
    fares = _off_diagonal(budgets.cells)
    one_way = not any((target, source) in fares for source, target in fares)
    mirrored = 0
    for pair, count in trips.items():
        source, target = pair
        if source == target or not count:
            continue
        place = demand.place(pair)
        for end in pair:
            builder.vertex(end, place)
        if pair not in fares and one_way and (target, source) in fares:
            pair, mirrored = (target, source), mirrored + 1
        if pair not in fares:
            raise InputError(
                f"{place}: {format_number(count)} buyers from {quote(source)} to {quote(target)}, "
                f"but {budgets.name} has no budget in that row and column"
            )
        builder.add_buyer(source, target, fares[pair], count, place)

    if mirrored:
        builder.notices.append(f"{budgets.name}: each pair's one budget serves both directions")
    _explain(builder, budgets, counts)


def _explain(builder: FileBuilder, budgets: Matrix, counts: Matrix | None) -> None:
    notices, fares = builder.notices, _off_diagonal(budgets.cells)
    notices.append(
        f"{budgets.name}: budgets from a matrix of {plural(len(budgets.row_places), 'row')}, "
        + (f"with counts from {counts.name}" if counts else "with one buyer for each filled cell")
    )
    if free := [(a, b) for (a, b), fare in fares.items() if not fare and fares.get((b, a))]:
        notices.append(
            f"{budgets.place(free[0])}: a budget of 0, unlike that of the way back. "
            "If half the matrix is unused, leave it empty."
        )
    if counts is None:
        return
    trips = counts.cells
    if staying := sum(count for (source, target), count in trips.items() if source == target):
        notices.append(
            f"{counts.name}: left out the diagonal, whose {format_number(staying)} buyers "
            "use no edge"
        )
    labels = {*counts.row_places, *(label for pair in (*trips, *fares) for label in pair)}
    if strangers := sorted(label for label in labels if builder.find(label) is None):
        notices.append(
            f"{counts.name}: left out {plural(len(strangers), 'station')} with no trips that the "
            f"network lacks: {', '.join(map(quote, strangers[:5]))}"
        )
    if _differs_by_direction(fares):
        notices.append(
            f"{budgets.name}: budgets differ by direction, so its rows are taken to mean what "
            f"those of {counts.name} do: both origins, or both destinations"
        )


def _off_diagonal(cells: Cells) -> Cells:
    return {pair: amount for pair, amount in cells.items() if pair[0] != pair[1]}


def _differs_by_direction(cells: Cells) -> bool:
    return any(cells.get((b, a), amount) != amount for (a, b), amount in cells.items())
