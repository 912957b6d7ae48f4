"""A table as rows of text, whatever file it came from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from ...model.builder import plural
from ...model.errors import quote
from ..options import Reading

HEADER_DEPTH = 100
"""A header is looked for in this many rows."""

_TOTAL = re.compile(
    r"(grand |sub-? ?|row |column )?totals?\b.*|.* total|sum|all|summe|gesamt|totale|totaal|suma",
    re.IGNORECASE,
)


class Stored(str):
    """A cell that a workbook holds as a number, so that its point is a decimal point."""


class Row(NamedTuple):
    """Trimmed cells, of which some are filled, and the line or row number where they start."""

    number: int
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def __str__(self) -> str:
        return quote(", ".join(self.filled))


@dataclass(frozen=True)
class Grid:
    name: str
    rows: list[Row]
    separator: str | None
    """A space for any white space, and None in a workbook."""

    def place(self, row: Row) -> str:
        return f"{self.name}, {'line' if self.separator else 'row'} {row.number}"

    def skipped(self, rows: Sequence[Row], where: str) -> list[str]:
        """The notice, if there are any, that `rows` were not read as data."""
        if not rows:
            return []
        return [f"{self.place(rows[0])}: skipped {plural(len(rows), 'row')} {where}: {rows[0]}"]


Fits: TypeAlias = Callable[[list[Row]], bool]
"""Whether these first rows hold the header that a reader wants."""


def trimmed(cell: str) -> str:
    return cell.strip() if cell.isascii() else cell.strip().strip("\u200b\ufeff").strip()


def says_total(cell: str) -> bool:
    return len(cell) < 100 and _TOTAL.fullmatch(cell.rstrip(": ")) is not None


def is_labelled_matrix(grid: Grid) -> bool:
    """Whether the same three or more labels run along the top and down the side."""
    top, *rows = grid.rows
    labels = top.cells[1:]
    return (
        len(labels) == len(rows) > 2
        and labels == [row.cells[0] for row in rows]
        and (not top.cells[0].isdigit())
    )


def without_numbering(grid: Grid, reading: Reading) -> Grid:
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
