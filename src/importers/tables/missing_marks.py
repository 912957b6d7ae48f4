"""Marks for missing values in a table of edges, where one would join unrelated stations."""

import re

from ...model.errors import InputError, quote
from ..missing import DOUBTFUL_NAMES, FAILED_FORMULAS, LIKE_NAMES, MISSING_MARKS, NEVER_NAMES
from ..naming.builder import FileBuilder
from .amounts import is_number
from .cells import Quoted
from .grid import CellGrid, Row

_MARKS = MISSING_MARKS | FAILED_FORMULAS | DOUBTFUL_NAMES
_MAYBE_NAMES = LIKE_NAMES | DOUBTFUL_NAMES


def check_missing_marks(
    builder: FileBuilder, grid: CellGrid, rows: list[Row], ends: tuple[int, int]
) -> None:
    """Refuse a mark, unless it is in quotation marks or could well be a station's name."""
    names = {row.cells[column] for row in rows for column in ends}
    others = names - _MARKS
    for mark in sorted(names & _MARKS):
        uses = [(row, column) for row in rows for column in ends if row.cells[column] == mark]
        bare = [(row, column) for row, column in uses if type(row.cells[column]) is not Quoted]
        row, column = (bare or uses)[0]
        error = missing_vertex(grid, row, column)
        if mark in NEVER_NAMES | FAILED_FORMULAS or (bare and mark not in _MAYBE_NAMES):
            raise InputError(error)
        if bare and len(others) > 1 and all(map(is_number, others)):
            raise InputError(error)
        if bare or mark not in LIKE_NAMES:
            builder.notices.append(
                f"{grid.place(row)}: read {quote(mark)} as a vertex. "
                "If it marks a missing value, remove its rows."
            )
        # A line's last station has no next one, so gaps gather in one column.
        is_a_code = all(re.fullmatch("[A-Z0-9]{2}", name) for name in others)
        if len(uses) == len(bare) > 1 and len({c for _, c in bare}) == 1 and not is_a_code:
            builder.doubtful_vertices[mark] = error


def missing_vertex(grid: CellGrid, row: Row, column: int) -> str:
    mark = row.cells[column]
    may_be_a_name = grid.separator and mark in MISSING_MARKS - NEVER_NAMES
    return f"{grid.place(row)}: no vertex in column {column + 1}, only the mark {quote(mark)}." + (
        " If that is its name, put it in quotation marks." if may_be_a_name else ""
    )
