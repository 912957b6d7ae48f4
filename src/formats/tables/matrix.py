"""Reading one origin and destination matrix."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from ...model.errors import InputError, quote
from ...model.numbers import parse_amount
from ..options import Reading
from .amounts import is_number, plain_numbers
from .grid import HEADER_DEPTH, Grid, Row, says_total

Find: TypeAlias = Callable[[str], str | None]
"""The vertex that a label means, if any."""

Cells: TypeAlias = dict[tuple[str, str], Fraction]

_MARGINS = {"entries", "exits", "boardings", "alightings"}
_DIAGONAL_MARKS = {"x", "×", "*", "na", "n/a", "nan"}


@dataclass(frozen=True)
class Matrix:
    """The filled cells by row label and column label. A label that means a vertex is its name."""

    name: str
    cells: Cells
    row_places: dict[str, str]

    def place(self, pair: tuple[str, str]) -> str:
        return f"{self.row_places[pair[0]]}, column {quote(pair[1])}"


def header_index(rows: list[Row], find: Find) -> int | None:
    """The first row that names about as many vertices as any does."""
    return _first_rich([len({find(cell) for cell in row.cells} - {None}) for row in rows])


def _first_rich(counts: list[int]) -> int | None:
    most = max(counts, default=0)
    enough = max(1, min(2, most), most / 2)
    return next((index for index, count in enumerate(counts) if count >= enough), None)


def read_matrix(grid: Grid, find: Find, reading: Reading) -> Matrix:
    """Without its title, totals and remarks. An empty cell or a dash holds nothing."""

    def is_total(label: str) -> bool:
        return find(label) is None and (says_total(label) or label.casefold() in _MARGINS)

    header, rows, side = _frame(grid, find, reading)
    columns = _columns(header, rows, side, find)
    rows = [row for row in rows if any(row.at(column) for column in columns)]
    if grid.separator == " ":
        _check_alignment(grid, [row for row in rows if find(row.at(side))])
    plain = plain_numbers(grid, ((row, row.at(c)) for row in rows for c in columns), reading)
    totals = dict.fromkeys(filter(is_total, columns.values()))
    columns = {column: label for column, label in columns.items() if label not in totals}
    matrix = Matrix(grid.name, {}, {})
    for row in rows:
        label, place = find(row.at(side)) or str(row.at(side)), grid.place(row)
        if is_total(label):
            totals[label] = None
            continue
        if not find(label) and not any(map(is_number, row.cells)):
            continue
        if label in matrix.row_places:
            raise InputError(f"{place}: a second row for {quote(label)}. Keep one matrix a file.")
        matrix.row_places[label] = place
        for column, other in columns.items():
            pair, text = (label, other), row.at(column) and plain(row.at(column))
            if not text or (label == other and text.casefold() in _DIAGONAL_MARKS):
                continue
            if pair in matrix.cells:
                raise InputError(f"{place}: a second column for {quote(other)}")
            matrix.cells[pair] = parse_amount(text, matrix.place(pair))
    for axis in (0, 1):
        totals |= dict.fromkeys(_remove_sums(matrix.cells, axis, find))
    if totals:
        reading.notices.append(f"{grid.name}: left out the totals {', '.join(map(quote, totals))}")
    return matrix


def _frame(grid: Grid, find: Find, reading: Reading) -> tuple[Row, list[Row], int]:
    """The row of column labels, the rows under it, and the column of row labels."""
    index = header_index(grid.rows[:HEADER_DEPTH], find)
    rows = [] if index is None else grid.rows[index + 1 :]
    width = max((len(row.cells) for row in rows), default=0)
    top = rows[:HEADER_DEPTH]
    side = _first_rich([len({find(row.at(c)) for row in top} - {None}) for c in range(width)])
    if index is not None and side is not None:
        header = grid.rows[index]
        if find(header.cells[0]) and len(header.cells) < width and side == 0:
            header = Row(header.number, ["", *header.cells])  # Some programs write no corner.
        across = (cell for column, cell in enumerate(header.cells) if column != side)
        if not is_number(header.at(side)) and any(map(find, across)):
            reading.notices.extend(grid.skipped(grid.rows[:index], "above the matrix"))
            return header, rows, side
    raise InputError(
        f"{grid.name}: a matrix needs vertices, spelled as in the network, along its top row and "
        f"down its first column, with no number in the corner. This starts {grid.rows[0]}."
    )


def _check_alignment(grid: Grid, rows: list[Row]) -> None:
    """Spaces cannot mark an empty cell, so only a full matrix or a lower triangle is certain."""
    widths = [len(row.cells) for row in rows]
    steps = {after - before for before, after in pairwise(widths)}
    if steps - {0} and steps != {1}:
        raise InputError(
            f"{grid.place(rows[widths.index(min(widths))])}: spaces do not show which cells of "
            "this row are empty. Put a dash in each, or separate the cells by commas or tabs."
        )


def _columns(header: Row, rows: list[Row], side: int, find: Find) -> dict[int, str]:
    """The label of each column of amounts. Others hold remarks, or codes for the row labels."""
    first = 0 if any(map(find, header.cells[:side])) else side + 1
    numeric = {c for row in rows for c, cell in enumerate(row.cells) if cell and is_number(cell)}
    named = {column for column, cell in enumerate(header.cells) if find(cell)}
    return {
        column: find(header.at(column)) or str(header.at(column))
        for column in sorted(numeric | named)
        if column >= first and column != side
    }


def _remove_sums(cells: Cells, axis: int, find: Find) -> list[str]:
    """Remove the last row or column that names no station, if it adds up the others.

    Each of the others may have been rounded to a whole number, within 1% overall.
    """
    labels = dict.fromkeys(pair[axis] for pair, amount in cells.items() if amount)
    excess = {pair[1 - axis]: Fraction(0) for pair in cells}
    # A label on both sides is a station, unless its own cell holds a grand total.
    strangers = [
        label
        for label in labels
        if find(label) is None and (not label or label not in excess or cells.get((label, label)))
    ]
    if not strangers or len(labels) < 3:
        return []
    last = strangers[-1]
    for pair, amount in cells.items():
        excess[pair[1 - axis]] += amount if pair[axis] == last else -amount
    own = [pair for pair in cells if pair[axis] == last]
    errors = [abs(error) for label, error in excess.items() if find(label)]
    if not errors or 2 * max(errors) > len(labels):
        return []
    if 100 * sum(errors) > sum(cells[pair] for pair in own):
        return []
    for pair in own:
        del cells[pair]
    return [last]
