"""Refusing a row that lacks a cell, or has one too many."""

from ...model.errors import InputError, quote
from .cells import Merged, Quoted, Stored, Unusable
from .columns import ColumnLayout, TableSchema
from .grid import CellGrid, Row
from .missing_marks import missing_vertex

MERGED_COUNT = "one count stands in a merged cell for several trips. Unmerge it, and share it out."

_NOUNS = {"u": "vertex", "v": "vertex"}
_ORDINARY = {str, Stored, Quoted}


def check_cells(grid: CellGrid, layout: ColumnLayout, schema: TableSchema, rows: list[Row]) -> None:
    header = layout.header
    named = max(c for c, cell in enumerate(header.cells) if cell) + 1 if header else 0
    columns = [(role, c) for role, c in layout.columns.items() if role not in schema.extras]
    for row in rows:
        if (
            header
            and grid.separator
            and len(row.cells) > len(header.cells)
            and any(row.cells[named:])
        ):
            raise InputError(
                f"{grid.place(row)}: more cells than the header has: {row}. "
                "A name or a number that holds the separator needs quotation marks, "
                "and a column of row numbers needs a header."
            )
        for role, column in columns:
            if not (cell := row.at(column)) or type(cell) not in _ORDINARY:
                _check_cell(grid, header, row, role, column)


def _check_cell(grid: CellGrid, header: Row | None, row: Row, role: str, column: int) -> None:
    cell = row.at(column)
    if isinstance(cell, Unusable):
        raise grid.refusal(row, cell)
    if isinstance(cell, Merged):
        if role == "count":
            raise InputError(f"{grid.place(row)}: {MERGED_COUNT}")
    elif cell and role in ("u", "v", "source", "target"):
        raise InputError(missing_vertex(grid, row, column))
    # Our own count is optional. Under a name such as "trips", a blank could as well be none.
    elif cell or role != "count" or (header and header.at(column).casefold() != role):
        cure = " Write 0 or 1, or count every row once with --columns count="
        raise InputError(
            f"{grid.place(row)}: no {_NOUNS.get(role, role)} in column {column + 1}"
            + (f", only the mark {quote(cell)}." if cell else ".")
            + (cure if role == "count" else "")
        )
