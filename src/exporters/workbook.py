"""A table as an xlsx workbook of one sheet."""

import io
import re
from fractions import Fraction

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from ..importers.limits import MAX_ROWS
from ..importers.naming.spelling import escape_name
from ..model.errors import InputError
from ..model.numbers import format_number
from ..model.tables.frames import Columns

_MAX_TEXT = 32_767
_DIGITS = 15
"""Spreadsheets keep this many significant digits of a number."""
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def workbook_bytes(title: str, columns: Columns, exact: bool, place: str) -> bytes:
    """Names are text. With `exact`, so is an amount that a spreadsheet's numbers cannot hold."""
    cells = [[name, *(_value(v, exact) for v in values)] for name, values in columns.items()]
    widths = [max(len(str(value)) for value in column) for column in cells]
    if len(cells[0]) > MAX_ROWS or max(widths) > _MAX_TEXT:
        raise InputError(
            f"{place}: a worksheet holds at most {MAX_ROWS:,} rows, and {_MAX_TEXT:,} characters "
            "in a cell. Save this table as .csv."
        )
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = min(width, 60) + 3

    def text_cell(text: str) -> object:
        """Its type keeps it from being a formula now, and its format when it is edited."""
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for row in zip(*cells, strict=True):
        sheet.append([text_cell(value) if isinstance(value, str) else value for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _value(value: object, exact: bool) -> object:
    if isinstance(value, Fraction):
        if not value or 1e-300 < value < 1e300:
            kept = f"{float(value):.{_DIGITS}g}"
            if not exact or Fraction(kept) == value:
                return float(kept)
        return format_number(value)
    if isinstance(value, str):
        is_kept = value.isprintable() and value == value.strip() and value[:1] not in ("", "'")
        return _LIKE_AN_ESCAPE.sub("_x005F_", value if is_kept else escape_name(value))
    return value
