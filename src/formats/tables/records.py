"""Telling a table's data from the titles, units, totals and notes around it."""

import re
from collections.abc import Callable

from ...model.errors import InputError
from ..options import Reading
from .amounts import is_number
from .columns import Layout, Shape, describe_layout
from .grid import Grid, Row, says_total

_NOUNS = {"u": "vertex", "v": "vertex"}


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("# ", "% ")) or (
        row.cells[0].startswith("#") and len(row.filled) == 1
    )


def data_rows(
    grid: Grid, layout: Layout, shape: Shape, is_vertex: Callable[[str], bool], reading: Reading
) -> list[Row]:
    """The rows of data, each with its required cells filled. Notices say what else there was."""
    header, ends = layout.header, [layout.columns[role] for role in shape.ends]

    def names_a_vertex(row: Row) -> bool:
        return any(is_vertex(row.at(column)) for column in ends)

    def is_units(row: Row) -> bool:
        if not shape.amounts:
            first, second = (row.at(column) for column in ends)
            return first == second and first[:1] in ("", "(", "[")
        return not names_a_vertex(row) and not any(map(is_number, row.cells))

    def is_total(row: Row) -> bool:
        return says_total(row.filled[0]) and (
            bool(shape.amounts) or not all(row.at(column) for column in ends)
        )

    def is_footer(row: Row) -> bool:
        note, *rest = row.filled
        words = re.split(r"\s*[,;|\t]\s*|(?<=\S) (?=\S+$)", note[:1000])
        is_data_split_otherwise = any(map(is_vertex, words[:2]))
        return is_total(row) or not (rest or is_number(note) or is_data_split_otherwise)

    rows, aside = [], []
    for row in grid.rows[layout.start :]:
        repeats_header = shape.amounts and header and row.cells == header.cells
        if repeats_header or (is_comment(row) and not is_vertex(row.cells[0])):
            aside.append(row)
        else:
            rows.append(row)
    if header and len(rows) > 1 and is_units(rows[0]):
        aside.insert(0, rows.pop(0))
    end = len(rows)
    while end > 1 and is_footer(rows[end - 1]) and not names_a_vertex(rows[end - 1]):
        end -= 1

    reading.notices.append(describe_layout(grid, layout))
    reading.notices.extend(
        grid.skipped(grid.rows[: layout.start - bool(header)], "above the table")
        + grid.skipped(aside, "without data")
        + grid.skipped(rows[end:], "below the table")
    )
    for row in rows[:end]:
        _check_cells(grid, layout, shape, row)
    return rows[:end]


def _check_cells(grid: Grid, layout: Layout, shape: Shape, row: Row) -> None:
    header = layout.header
    if header and grid.separator and len(row.cells) > len(header.cells):
        named = max(column for column, cell in enumerate(header.cells) if cell) + 1
        if any(row.cells[named:]):
            raise InputError(
                f"{grid.place(row)}: more cells than the header has: {row}. "
                "A name or a number that holds the separator needs quotation marks."
            )
    for role, column in layout.columns.items():
        # Our own count is optional. Under a name such as "trips", a blank could as well be none.
        is_optional = role == "count" and (not header or header.at(column).casefold() == role)
        if not row.at(column) and not is_optional and role not in shape.extras:
            cure = " Write 0 or 1, or count every row once with --columns count="
            raise InputError(
                f"{grid.place(row)}: no {_NOUNS.get(role, role)} in column {column + 1}."
                + (cure if role == "count" else "")
            )
