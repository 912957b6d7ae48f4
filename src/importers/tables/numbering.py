"""The row numbers and row names that R and pandas write beside a table."""

from dataclasses import replace

from ..options import Reading
from .amounts import is_number
from .grid import CellGrid, Row


def is_serial(cells: list[str]) -> bool:
    """Whether two or more cells count up from 0 or from 1."""
    return (
        len(cells) > 1
        and cells[0] in ("0", "1")
        and all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))
    )


def with_corner(rows: list[Row], are_quoted: bool, separator: str) -> list[Row]:
    """R's `write.table` heads every column but that of its row names. This adds the gap.

    `are_quoted` says whether each line starts with a quotation mark, as R's do by default.
    """
    if len(rows) < 2 or any(len(row.cells) != len(rows[0].cells) + 1 for row in rows[1:]):
        return rows
    top, *rest = rows
    names = {row.cells[0] for row in rest}
    are_numbers = all(name.isdigit() for name in names)
    if are_quoted:
        fits = are_numbers or all(names.isdisjoint(row.cells[1:]) for row in rest)
    else:
        fits = are_numbers and not any(is_number(c) for row in rest for c in row.cells[1:3])
        # Numbered vertices leave a doubt: a weight without a header, or a decimal comma.
        if len(top.cells) > 2 and separator != "," and not any(map(is_number, top.cells)):
            fits |= is_serial([row.cells[0] for row in rest])
    if fits and len(names) == len(rest) and len(top.cells) > 1 and all(top.cells):
        return [Row(top.number, ["", *top.cells]), *rest]
    return rows


def without_numbering(grid: CellGrid, reading: Reading) -> CellGrid:
    """Without the numbers that pandas writes above unnamed columns and beside their rows."""
    top, *rows = grid.rows
    numbers = [str(column) for column in range(len(top.cells) - 1)]
    if len(numbers) < 2 or top.cells != ["", *numbers] or not rows:
        return grid
    reading.notices.append(
        f"{grid.place(top)}: skipped this row and column 1, which only number the others"
    )
    return replace(
        grid, rows=[Row(n, ["", *cells[1:]]) for n, cells in rows if any(cells[1:])] or rows
    )
