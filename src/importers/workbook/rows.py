"""A worksheet's rows, with what it merges, hides and leaves uncalculated."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import starmap
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string, get_column_letter, range_boundaries

from ...model.builder import plural
from ..limits import MAX_COLUMNS, MAX_ROWS
from ..tables.cells import Merged, Stored, Uncalculated
from ..tables.grid import CellGrid, Row
from .parts import Parts, is_set, local_name
from .shortcuts import PLAIN_CELL, REFERENCE
from .values import CellValues

_ROW_COST = 16
"""A row that holds a value spans at least this many cells."""

_DIGITS = "0123456789"


class _Placeholder(Uncalculated):
    """A formula whose saved value may be only what a program writes that calculates nothing."""

    saved: str


class Worksheet:
    """One sheet, read whole. Raises `ValueError` or `LookupError` where it is damaged."""

    def __init__(self, name: str, path: str, parts: Parts, values: CellValues, is_stale: bool):
        """`is_stale` says that the workbook asks for its formulas to be calculated anew."""
        self.grid = CellGrid(name, [], None, values.may_show_scaled)
        """The rows that hold anything, hidden or not."""
        self._parts, self._values, self._is_stale = parts, values, is_stale
        self._hidden_rows: list[Row] = []
        self._hidden_columns: set[int] = set()
        self._has_filter = self._has_stale_values = False
        merges, number = [], 0
        for element in parts.records(path, 2):
            match local_name(element):
                case "row":
                    number = int(float(element.get("r") or number + 1))
                    self._add_row(number, element)
                case "mergeCell":
                    parts.count_toward_limits(work=_ROW_COST)
                    merges.append(element.get("ref", ""))
                case "col" if _is_hidden(element, "width"):
                    first, last = (min(int(element.get(e, 1)), MAX_COLUMNS) for e in ("min", "max"))
                    parts.count_toward_limits(work=max(0, last - first))
                    self._hidden_columns.update(range(first - 1, last))
                case "filterColumn":
                    self._has_filter = True
        self.grid.rows.sort()
        if self._has_stale_values:  # Some program did calculate, so its zeros are values too.
            for _, cells in self.grid.rows:
                cells[:] = [c.saved if isinstance(c, _Placeholder) else c for c in cells]
            self.grid.rows[:] = [row for row in self.grid.rows if any(row.cells)]
        for merge in merges:
            self._fill(merge)

    def notices(self) -> list[str]:
        """Where what is read may not be what the user sees."""
        grid, notices = self.grid, []
        if hidden := self._hidden_rows:
            hider = "a filter" if self._has_filter else "the sheet"
            notices.append(
                f"{grid.place(min(hidden))}: {hider} hides {plural(len(hidden), 'row')}, "
                "starting here. Hidden rows are read too, so delete any that should not count."
            )
        rows = grid.rows if self._hidden_columns else ()
        filled = {column for row in rows for column, cell in enumerate(row.cells) if cell}
        if columns := sorted(filled & self._hidden_columns):
            letters = ", ".join(get_column_letter(column + 1) for column in columns[:5])
            notices.append(
                f"{grid.name}: read {plural(len(columns), 'hidden column')} too: {letters}"
            )
        if self._has_stale_values:
            notices.append(
                f"{grid.name}: read the saved values of formulas, though the workbook marks them "
                "as not yet calculated. To be sure, open it in a spreadsheet and save it again."
            )
        return notices

    def _add_row(self, number: int, element: Element) -> None:
        cells, work = self._row(element)
        if number > MAX_ROWS or len(cells) > MAX_COLUMNS:
            raise ValueError("it has more cells than a worksheet can")
        if values := len(cells) - cells.count(""):
            self.grid.rows.append(row := Row(number, cells))
            if _is_hidden(element, "ht"):
                self._hidden_rows.append(row)
        self._parts.count_toward_limits(max(len(cells), _ROW_COST) if values else 0, work, values)

    def _row(self, row: Element) -> tuple[list[str], int]:
        """Its cells up to the last value, and the work that it took."""
        last: str | None
        if not len(row) and (plain := row.text or "").startswith("<"):
            texts = list(starmap(self._values.cell, PLAIN_CELL.findall(plain)))
            last = plain.rpartition('<c r="')[2].partition('"')[0]
        else:
            space = row.tag.removesuffix("row")
            texts = [self._cell(cell, space) for cell in row] if any(map(len, row)) else []
            plain, last = "", row[-1].get("r") if len(row) else None
        if not any(texts):
            return [], 1 + len(texts)
        if last and texts[-1] and _column(last) + 1 == len(texts):
            return texts, 1 + len(texts)
        cells = _in_columns(REFERENCE.findall(plain) or [c.get("r") for c in row], texts)
        return cells, 1 + len(texts) + len(cells)

    def _cell(self, cell: Element, space: str) -> str:
        style, kind, value = cell.get("s", ""), cell.get("t", ""), cell.findtext(f"{space}v")
        text = self._values.cell(style, kind, value) if value and not value.isspace() else ""
        if not text and (inline := cell.find(f"{space}is")) is not None:
            return self._values.inline(style, inline)
        if (text and not self._is_stale) or (formula := cell.findtext(f"{space}f")) is None:
            return text
        formula = formula or "…"  # A shared formula is spelled out only in its first cell.
        if value is None or not (text or kind == "str"):
            return Uncalculated(f"={formula}")
        if self._is_stale and value.strip() in ("", "0", "0.0"):
            placeholder = _Placeholder(f"={formula}")
            placeholder.saved = text
            return placeholder
        self._has_stale_values = self._is_stale
        return text

    def _fill(self, merge: str) -> None:
        """A merged cell stands in each of its rows. A number fills its columns too; a title not."""
        left, top, right, bottom = range_boundaries(merge)
        if not (left and top and right and bottom):
            raise ValueError(f"{merge} is no range of cells")
        rows = self.grid.rows
        first = bisect_left(rows, top, key=lambda row: row.number)
        end = bisect_right(rows, bottom, key=lambda row: row.number)
        if first >= end or rows[first].number != top or not (text := rows[first].at(left - 1)):
            return
        if isinstance(text, Stored):
            text = Merged.of(text, text.number, text.style)
        else:
            right = left
        self._parts.count_toward_limits(work=(end - first) * right)
        for _, cells in rows[first:end]:
            cells.extend([""] * (right - len(cells)))
            cells[left - 1 : right] = [cell or text for cell in cells[left - 1 : right]]


def _is_hidden(element: Element, size: str) -> bool:
    """Whether a row or a column is marked so, or its `size` is 0."""
    return is_set(element, "hidden") or element.get(size) in ("0", "0.0")


def _column(reference: str) -> int:
    """From 0, of a cell such as C7."""
    return column_index_from_string(reference.rstrip(_DIGITS)) - 1


def _in_columns(references: Iterable[str | None], texts: list[str]) -> list[str]:
    """A row lists only some of its cells. One without a reference follows the one before."""
    cells: list[str] = []
    column = -1
    for reference, text in zip(references, texts, strict=True):
        column = _column(reference) if reference else column + 1
        if text:
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
    return cells
