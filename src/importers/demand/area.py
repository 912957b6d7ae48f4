"""Finding a matrix among the titles, totals, summaries and notes around it."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import TypeAlias

from ...model.errors import InputError, quote
from ..naming.lookup import Lookup
from ..tables.amounts import is_number
from ..tables.grid import HEADER_DEPTH, CellGrid, Row, says_total

Knows: TypeAlias = Callable[[str], bool]
"""Whether a label means a vertex."""

_MARGINS = {"entries", "exits", "boardings", "alightings"}


@dataclass(frozen=True)
class MatrixArea:
    """Where a matrix lies. Its totals are inside."""

    header: Row
    side: int
    """The column of row labels."""
    columns: list[int]
    rows: list[Row]
    remarks: list[Row]
    """The titles above it and the notes below it."""


def is_total(label: str, knows: Knows) -> bool:
    return not knows(label) and (says_total(label) or label.casefold() in _MARGINS)


def several_matrices(place: str, repeat: str) -> InputError:
    return InputError(
        f"{place}: {repeat}, as if there were several matrices. Keep one in a file or sheet."
    )


def header_index(rows: list[Row], knows: Knows) -> int | None:
    """The first row that names about as many vertices as any does."""
    return _first_near_most([sum(map(knows, set(row.cells))) for row in rows])


def _first_near_most(counts: list[int]) -> int | None:
    most = max(counts, default=0)
    enough = max(1, min(2, most), most / 2)
    return next((index for index, count in enumerate(counts) if count >= enough), None)


def find_area(grid: CellGrid, lookup: Lookup, notices: list[str]) -> MatrixArea:
    knows = lookup.knows
    if (axes := _axes(grid, knows)) is None:
        raise _without_axes(grid, lookup)
    index, header, side = axes
    rows, below = _split_rows(grid, header, grid.rows[index + 1 :], side, knows)
    columns, beside = _split_columns(header, rows, side, knows)
    notices += grid.skipped(grid.rows[:index], "above the matrix")
    for row in [row for row in rows if any(map(row.at, beside))][:1]:
        notices.append(
            f"{grid.place(row)}: skipped the cells beside the matrix, here and wherever else: "
            f"{Row(row.number, [row.at(column) for column in beside])}"
        )
    notices += grid.skipped(below, "below the matrix")
    notes = [row for row in rows if not any(map(row.at, columns))]
    rows = [row for row in rows if any(map(row.at, columns))]
    if grid.separator == " ":
        _check_alignment(grid, [row for row in rows if knows(row.at(side))])
    notes = [Row(row.number, row.cells[: side + 1]) for row in notes if not knows(row.at(side))]
    # A line that has numbers under it is the title of a summary.
    notes += takewhile(lambda row: not any(map(is_number, row.cells)), reversed(below))
    return MatrixArea(header, side, columns, rows, [*grid.rows[:index], *notes])


def _axes(grid: CellGrid, knows: Knows) -> tuple[int, Row, int] | None:
    """The row of column labels, after its index, and the column of row labels."""
    index = header_index(grid.rows[:HEADER_DEPTH], knows)
    rows = [] if index is None else grid.rows[index + 1 :]
    width = max((len(row.cells) for row in rows), default=0)
    top = rows[:HEADER_DEPTH]
    side = _first_near_most([sum(map(knows, {row.at(c) for row in top})) for c in range(width)])
    if index is not None and side is not None:
        header = grid.rows[index]
        if _is_row_of_amounts(header, knows) and any(
            len(row.filled) >= len(header.filled) - 1 > 0 for row in grid.rows[:index]
        ):
            return None
        if knows(header.cells[0]) and len(header.cells) < width and side == 0:
            header = Row(header.number, ["", *header.cells])  # Some programs write no corner.
        across = [cell for c, cell in enumerate(header.cells) if c != side and knows(cell)]
        if across and not is_number(header.at(side)):
            return index, header, side
    return None


def _is_row_of_amounts(row: Row, knows: Knows) -> bool:
    """Whether it has one station's name, and otherwise only numbers, which may be ids by chance."""
    first, *rest = row.filled
    ids = list(filter(knows, rest))
    return not is_number(first) and knows(first) and all(map(is_number, ids))


def _without_axes(grid: CellGrid, lookup: Lookup) -> InputError:
    """If the table is laid out as a matrix, the error lists the labels that name no vertex."""
    advice = (
        "a matrix needs vertices, spelled as in the network, along its top row and down its "
        "first column, with no number in the corner"
    )
    rows = [row for row in grid.rows if len(row.filled) > 1]
    rows = rows[:1] + [row for row in rows[1:] if any(map(is_number, row.filled[1:]))]
    is_matrix = len(rows) > 1 and (
        not rows[0].cells[0] or any(sum(map(is_number, row.filled[1:])) > 1 for row in rows)
    )
    labels = [(cell, top) for top in rows[:1] for cell in top.cells[1:] if cell]
    labels += [(row.filled[0], row) for row in rows[1:]]
    unknown: dict[str, str] = {}
    for label, row in labels:
        is_last = label in (rows[0].filled[-1], rows[-1].filled[0])
        if not (lookup.knows(label) or is_number(label) or (is_last and says_total(label))):
            unknown.setdefault(label, grid.place(row))
    if unknown and is_matrix:
        return InputError(f"{lookup.describe_unknown(unknown)} Note that {advice}.")
    return InputError(
        f"{grid.name}: {advice}. A list needs an origin and a destination in each row. "
        f"This starts {grid.rows[0]}."
    )


def _split_rows(
    grid: CellGrid, header: Row, rows: list[Row], side: int, knows: Knows
) -> tuple[list[Row], list[Row]]:
    """The matrix ends with the totals or the blank row that follow its last new station."""
    named = [column for column, cell in enumerate(header.cells) if column != side and knows(cell)]
    labels = set(header.filled)
    first_rows: dict[str, int] = {}
    for index, row in enumerate(rows):
        label = row.at(side)
        if knows(label) or (label in labels and any(is_number(row.at(c)) for c in named)):
            first_rows.setdefault(label, index)
    end = max(first_rows.values(), default=0) + 1
    step = max((b.number - a.number for a, b in pairwise([header, *rows[:end]])), default=1)
    while (
        end < len(rows)
        and not is_total(rows[end - 1].at(side), knows)
        and rows[end].number - rows[end - 1].number <= step
    ):
        end += 1

    def is_header(row: Row) -> bool:
        cells = map(row.at, named)
        return not knows(row.at(side)) and sum(knows(c) and not is_number(c) for c in cells) > 1

    for before, row in pairwise(rows[end - 1 :]):
        is_full = 2 * sum(is_number(row.at(column)) for column in named) > max(2, len(named) - 1)
        if knows(row.at(side)) and (is_full or is_header(before)):
            raise several_matrices(grid.place(row), f"a second row for {quote(row.at(side))}")
    inside = []
    for row in rows[:end]:
        if not is_header(row):
            inside.append(row)
        # Names may stand right under codes, and a page may repeat its header.
        elif row is not rows[0] and any(row.at(c) != header.cells[c] for c in named):
            raise several_matrices(grid.place(row), "a second row of labels")
    return inside, rows[end:]


def _split_columns(
    header: Row, rows: list[Row], side: int, knows: Knows
) -> tuple[list[int], list[int]]:
    """The columns of amounts, and those past the totals or the gap that follow the last station.

    Any others hold remarks, or codes for the row labels.
    """
    first = 0 if any(map(knows, header.cells[:side])) else side + 1
    numeric = {c for row in rows for c, cell in enumerate(row.cells) if cell and is_number(cell)}
    labels = {row.at(side) for row in rows} - {""}
    named = {column for column, cell in enumerate(header.cells) if knows(cell)}
    stations = named | {column for column in numeric if header.at(column) in labels}
    last = end = max(stations - {side})
    while not is_total(header.at(end), knows) and (
        header.at(end + 1) or (end == last and end + 1 in numeric)
    ):
        end += 1
    width = max(len(row.cells) for row in rows)
    inside = [c for c in sorted(numeric | named) if first <= c <= end and c != side]
    return inside, [column for column in range(end + 1, width) if column != side]


def _check_alignment(grid: CellGrid, rows: list[Row]) -> None:
    """Spaces cannot mark an empty cell, so only a full matrix or a lower triangle is certain."""
    widths = [len(row.cells) for row in rows]
    steps = {after - before for before, after in pairwise(widths)}
    if steps - {0} and steps != {1}:
        raise InputError(
            f"{grid.place(rows[widths.index(min(widths))])}: spaces do not show which cells of "
            "this row are empty. Put a dash in each, or separate the cells by commas or tabs."
        )
