"""Reading a sheet of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from typing import Any

from ...model.errors import InputError, quote
from ..limits import MAX_BYTES, MAX_CELLS
from ..options import Reading
from ..source import Source
from .grid import HEADER_DEPTH, Fits, Grid, Row, Stored, trimmed

SHEET_NAMES = {
    "edges": ("edges", "network", "links"),
    "buyers": ("buyers", "demand"),
    "budgets": ("budgets", "fares"),
    "counts": ("counts", "trips", "ridership"),
    "prices": ("prices", "tolls"),
}
"""The tables that can be asked for, and the titles that mark a sheet as one of them."""

_ROW_COST = 16
"""An empty row counts as this many cells towards `MAX_CELLS`."""


def is_workbook(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04")


def read_sheet(source: Source, kind: str, fits: Fits, reading: Reading) -> Grid:
    """The sheet that the user names, or the only one with a fitting title, content or header."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise InputError(f"{source.name}: unpacks to more than {MAX_BYTES // 2**20} MiB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which hold no data.
            return _choose(source, kind, fits, reading)
    except InputError:
        raise
    except Exception as error:  # Damage surfaces as any of a dozen types, from three libraries.
        raise InputError(
            f"{source.name}: not a readable xlsx workbook ({quote(error)}). "
            "Save it again as xlsx or as CSV."
        ) from None


def _choose(source: Source, kind: str, fits: Fits, reading: Reading) -> Grid:
    from openpyxl import load_workbook  # It refuses XML entities, as defusedxml is installed.

    book, saved = (
        load_workbook(io.BytesIO(source.data), read_only=True, data_only=values, keep_links=False)
        for values in (False, True)
    )
    sheets = book.worksheets
    titles = ", ".join(quote(sheet.title) for sheet in sheets)
    wanted = reading.sheets.get(kind) or (reading.sheets.get("") if len(sheets) > 1 else None)
    if wanted:
        sheets = [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]
        if not sheets:
            raise InputError(f"{source.name}: no sheet {quote(wanted)}. It has {titles}.")
    else:
        sheets = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        sheets = [s for s in sheets if s.title.strip().casefold() in SHEET_NAMES[kind]] or sheets
    grids = [
        _grid(sheet, saved[sheet.title], f"{source.name}, sheet {quote(sheet.title)}")
        for sheet in sheets
    ]
    grids = [grid for grid in grids if grid.rows] or [Grid(source.name, [], None)]
    if len(grids) > 1:
        grids = [grid for grid in grids if fits(grid.rows[:HEADER_DEPTH])]
    if len(grids) != 1:
        raise InputError(
            f"{source.name}: which sheet holds the {kind}? It has {titles}. "
            f"Give --sheet {kind}=NAME."
        )
    return grids[0]


def _grid(sheet: Any, saved: Any, name: str) -> Grid:
    """A formula gives its saved value. If it has none it stays as text, and so is no number."""
    rows, formulas = _read(sheet, name)
    if formulas:
        values, blanks = _read(saved, name, "str")
        for number, column in formulas:
            value = Row(number, values.get(number, [])).at(column)
            if value or (number, column) in blanks:
                rows[number][column] = value
    return Grid(name, [Row(number, cells) for number, cells in rows.items() if any(cells)], None)


def _read(
    sheet: Any, name: str, data_type: str = "f"
) -> tuple[dict[int, list[str]], set[tuple[int, int]]]:
    """The rows by their number, and where the cells of `data_type` are."""
    sheet.reset_dimensions()  # Some programs record a wrong size.
    rows, marked, size = {}, set(), 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if (size := size + max(len(cells), _ROW_COST)) > MAX_CELLS:
            raise InputError(f"{name}: a sheet may span at most {MAX_CELLS:,} cells")
        if cells:
            rows[number] = [_text(cell) for cell in cells]
            marked |= {(number, c) for c, cell in enumerate(cells) if cell.data_type == data_type}
    return rows, marked


def _text(cell: Any) -> str:
    """A number has the 15 digits that spreadsheets keep, and the zeros that its format shows."""
    value = cell.value
    if type(value) is float:
        return Stored(f"{value:.15g}")
    if type(value) is int:
        zeros = re.fullmatch("0+", cell.number_format or "")
        return Stored(str(value).zfill(len(zeros[0]) if zeros else 0))
    return "" if value is None else trimmed(str(value))
