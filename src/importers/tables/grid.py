"""A table as rows of text, whatever file it came from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ...model.builder import plural
from ...model.errors import InputError, quote
from .cells import Unusable

HEADER_DEPTH = 100
"""A header is looked for in this many rows."""

_TOTAL = re.compile(
    r"(grand |sub-? ?|row |column )?totals?\b.*|.* total|sum|all|summe|gesamt|totale|totaal|suma",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"(?:(?:data )?sources?|(?:foot)?notes?|n\.?b\.?|remarks?|quellen?|hinweis|fuente|fonte|notas?)"
    r" ?\d{0,2} ?:(?: |$)|©|copyright\b",
    re.IGNORECASE,
)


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
class CellGrid:
    name: str
    rows: list[Row]
    separator: str | None
    """A space for any white space, and None in a workbook."""
    may_show_scaled: bool = False
    """Whether it is of a workbook that has a number format with a scale."""

    def place(self, row: Row) -> str:
        return f"{self.name}, {'line' if self.separator else 'row'} {row.number}"

    def refusal(self, row: Row, cell: Unusable) -> InputError:
        from openpyxl.utils.cell import get_column_letter

        column = next(column for column, each in enumerate(row.cells, 1) if each is cell)
        reference = f"{get_column_letter(column)}{row.number}"
        return InputError(f"{self.place(row)}: {reference} holds {cell.cause.format(quote(cell))}")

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


def is_note(row: Row) -> bool:
    """Whether the row says that it is one, as in "Source: ticket gates"."""
    return _NOTE.match(next(filter(None, row.cells))) is not None


def is_labelled_matrix(grid: CellGrid) -> bool:
    """Whether the same three or more labels run along the top and down the side."""
    top, *rows = grid.rows
    labels = top.cells[1:]
    return (
        len(labels) == len(rows) > 2
        and labels == [row.cells[0] for row in rows]
        and (not top.cells[0].isdigit())
    )
