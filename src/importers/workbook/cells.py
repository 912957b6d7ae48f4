"""A worksheet's cells as text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import starmap
from xml.etree.ElementTree import Element

from ..limits import MAX_COLUMNS, MAX_ROWS
from ..tables.grid import Merged, Row, Stored, trimmed
from .parts import Parts, local_name
from .shortcuts import PLAIN_CELL, REFERENCE

_ROW_COST = 16
"""A row spans at least this many cells."""

_DIGITS = "0123456789"
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_")


class SheetReader:
    """Raises `ValueError` or `LookupError` where a sheet is damaged."""

    def __init__(self, parts: Parts, strings: str | None, styles: str | None) -> None:
        self._parts = parts
        self._strings: list[str] = []
        for item in parts.records(strings, 1) if strings else ():
            self._strings.append(text := _rich_text(item))
            parts.spend(values=bool(text))
        self._formats = _number_formats(parts.records(styles, 1)) if styles else {}
        self._cached_text = cache(self._text)  # Sheets repeat their values.

    def rows(self, part: str) -> list[Row]:
        """The rows that hold anything."""
        rows, merges, number, spend = [], [], 0, self._parts.spend
        for element in self._parts.records(part, 2):
            if element.tag.endswith("row"):
                before, number = number, int(float(element.get("r") or number + 1))
                cells, width, work = self._row(element)
                if number > MAX_ROWS or width > MAX_COLUMNS:
                    raise ValueError("it has more cells than a worksheet can")
                if values := len(cells) - cells.count(""):
                    rows.append(Row(number, cells))
                spend(max(width, len(cells), _ROW_COST * (number - before)), work, values)
            elif element.tag.endswith("mergeCell"):
                spend(work=_ROW_COST)
                merges.append(element.get("ref", ""))
        rows.sort()
        for merge in merges:
            self._fill(rows, merge)
        return rows

    def _row(self, row: Element) -> tuple[list[str], int, int]:
        """Its cells up to the last value, the columns that it spans, and the work that it took."""
        last: str | None
        if not len(row) and (plain := row.text or "").startswith("<"):
            texts = list(starmap(self._cached_text, PLAIN_CELL.findall(plain)))
            last = plain.rpartition('<c r="')[2].partition('"')[0]
        else:
            texts = self._cells(row) if any(map(len, row)) else []
            plain, last = "", row[-1].get("r") if len(row) else None
        width = _column(last.rstrip(_DIGITS)) + 1 if last else len(row)
        if not any(texts):
            return [], width, 1 + len(texts)
        if last and width == len(texts) and texts[-1]:
            return texts, width, 1 + width
        cells = _in_columns(REFERENCE.findall(plain) or [c.get("r") for c in row], texts)
        return cells, width, 1 + len(texts) + len(cells)

    def _cells(self, row: Element) -> list[str]:
        space, cells = row.tag.removesuffix("row"), []
        for cell in row:
            if (value := cell.findtext(f"{space}v")) and not value.isspace():
                cells.append(self._cached_text(cell.get("s", ""), cell.get("t", ""), value))
            else:
                cells.append(_text_without_value(cell, space))
        return cells

    def _text(self, style: str, kind: str, value: str) -> str:
        """A number has the 15 digits that spreadsheets keep, and the zeros of its format."""
        if not value:
            return ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return str(bool(int(value)))
        if kind not in ("", "n"):
            return _unescaped(value)
        code = self._formats.get(int(style or 0), "General")
        if code != "General" and (date := _date(value, code)):
            return date
        if not value.lstrip("-").isdigit():
            return Stored(f"{float(value):.15g}")
        return Stored(str(int(value)).zfill(0 if code.strip("0") else len(code)))

    def _fill(self, rows: list[Row], merge: str) -> None:
        """A merged cell stands in each of its rows. A number fills its columns too; a title not."""
        corners = [
            (_column(c.rstrip(_DIGITS)), int(re.sub(r"\D", "", c))) for c in merge.split(":")
        ]
        (left, top), (right, bottom) = corners[0], corners[-1]
        first = bisect_left(rows, top, key=lambda row: row.number)
        end = bisect_right(rows, bottom, key=lambda row: row.number)
        if first >= end or rows[first].number != top or not (text := rows[first].at(left)):
            return
        if isinstance(text, Stored):
            text = Merged(text)
        else:
            right = left
        self._parts.spend(work=(end - first) * (right + 1))
        for _, cells in rows[first:end]:
            cells.extend([""] * (right + 1 - len(cells)))
            cells[left : right + 1] = [cell or text for cell in cells[left : right + 1]]


@lru_cache(maxsize=MAX_COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters} is no column")
    return sum(26**i * (int(letter, 36) - 9) for i, letter in enumerate(reversed(letters))) - 1


def _in_columns(references: Iterable[str | None], texts: list[str]) -> list[str]:
    """A row lists only some of its cells. One without a reference follows the one before."""
    cells: list[str] = []
    column = -1
    for reference, text in zip(references, texts, strict=True):
        column = _column(reference.rstrip(_DIGITS)) if reference else column + 1
        if text:
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
    return cells


def _text_without_value(cell: Element, space: str) -> str:
    """A formula that has no saved value stays as text, and so is no number."""
    if (inline := cell.find(f"{space}is")) is not None:
        return _rich_text(inline)
    formula = cell.findtext(f"{space}f")
    return "" if formula is None or cell.get("t") == "str" else f"={formula}"


def _rich_text(item: Element) -> str:
    """Its runs of text, without the guides to pronunciation."""
    if len(item) == 1 and not len(item[0]):
        text = item[0].text or ""
    else:
        runs = (run.iter() for run in item if local_name(run) in ("t", "r"))
        text = "".join(part.text or "" for run in runs for part in run if local_name(part) == "t")
    return _unescaped(text)


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return trimmed(text)


def _number_formats(sections: Iterable[Element]) -> dict[int, str]:
    """The format of each style of cell."""
    codes, used = {0: "General"}, []
    for section in sections:
        if local_name(section) == "numFmts":
            codes |= {int(e.get("numFmtId", 0)): e.get("formatCode", "") for e in section}
        elif local_name(section) == "cellXfs":
            used = [int(style.get("numFmtId", 0)) for style in section]
    if not codes.keys() >= set(used):
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        codes = BUILTIN_FORMATS | codes
    return {style: codes.get(number, "General") for style, number in enumerate(used)}


def _date(value: str, code: str) -> str | None:
    """A fare that a spreadsheet took for a date must not pass for the number of that day."""
    from openpyxl.styles.numbers import is_date_format
    from openpyxl.utils.datetime import from_excel

    try:
        return str(from_excel(float(value))) if is_date_format(code) else None
    except (OverflowError, ValueError):
        return "#VALUE!"
