"""Choosing the sheet of a workbook that holds a table."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ...model.errors import InputError, quote
from ..archive import Archive
from ..options import Reading
from ..tables.grid import HEADER_DEPTH, CellGrid, Fits
from .parts import Parts, is_set, local_name
from .rows import Worksheet
from .values import CellValues, unescaped

SHEET_NAMES = {
    "edges": ("edges", "network", "links"),
    "buyers": ("buyers", "demand"),
    "budgets": ("budgets", "fares"),
    "counts": ("counts", "trips", "ridership"),
    "prices": ("prices", "tolls"),
}
"""The tables that can be asked for, and the titles that mark a sheet as one of them."""

_FALSE = ("0", "false")


class _Sheet(NamedTuple):
    title: str
    part: str
    is_visible: bool


def read_sheet(archive: Archive, kind: str, fits: Fits, reading: Reading) -> CellGrid:
    """The sheet that the user names, or the only one with a fitting title, content or header."""
    parts, name = Parts(archive), archive.name
    if not parts.is_office_file:
        also = ", and no GTFS feed with a stops.txt" if kind == "edges" else ""
        raise InputError(f"{name}: this zip archive is no xlsx workbook{also}. Unpack it first.")
    try:
        book = dict(parts.related("").values())["officeDocument"]
        related = parts.related(book)
        sheets = _sheets(parts, book, related)
        candidates = _candidates(sheets, kind, name, reading)
        shared = dict(related.values())
        settings = {local_name(entry): entry for entry in parts.records(book, 1)}
        is_1904 = "workbookPr" in settings and is_set(settings["workbookPr"], "date1904")
        epoch = MAC_EPOCH if is_1904 else WINDOWS_EPOCH
        values = CellValues(parts, shared.get("sharedStrings"), shared.get("styles"), epoch)
        is_stale = "calcPr" in settings and _is_stale(settings["calcPr"])
        found = [
            Worksheet(f"{name}, sheet {quote(sheet.title)}", sheet.part, parts, values, is_stale)
            for sheet in candidates
        ]
    except (ValueError, LookupError, OverflowError) as error:
        raise error if isinstance(error, InputError) else parts.unreadable(error) from None
    if not (found := [sheet for sheet in found if sheet.grid.rows]):
        return CellGrid(name, [], None)
    if len(found) > 1:
        found = [sheet for sheet in found if fits(sheet.grid.rows[:HEADER_DEPTH])]
    if len(found) != 1:
        raise InputError(
            f"{name}: which sheet holds the {kind}? It has {_titles(sheets)}. "
            f"Give --sheet {kind}=NAME."
        )
    reading.notices.extend(found[0].notices())
    return found[0].grid


def _is_stale(entry: Element) -> bool:
    """Whether the workbook says that its formulas' saved values are not up to date."""
    return (
        is_set(entry, "fullCalcOnLoad")
        or entry.get("calcCompleted") in _FALSE
        or (entry.get("calcMode") == "manual" and entry.get("calcOnSave") in _FALSE)
    )


def _sheets(parts: Parts, book: str, related: dict[str, tuple[str, str]]) -> list[_Sheet]:
    """In order, without those that hold only a chart."""
    sheets = []
    for entry in parts.records(book, 2):
        if local_name(entry) == "sheet":
            links = (related[value] for key, value in entry.items() if key.endswith("}id"))
            is_visible = entry.get("state", "visible") == "visible"
            sheets += [
                _Sheet(unescaped(entry.get("name", "")), part, is_visible)
                for kind, part in links
                if kind == "worksheet"
            ]
    return sheets


def _candidates(sheets: list[_Sheet], kind: str, name: str, reading: Reading) -> list[_Sheet]:
    wanted = reading.sheets.get(kind) or (reading.sheets.get("") if len(sheets) > 1 else None)
    if not wanted:
        visible = [sheet for sheet in sheets if sheet.is_visible]
        return [s for s in visible if s.title.strip().casefold() in SHEET_NAMES[kind]] or visible
    if named := [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]:
        return named
    raise InputError(f"{name}: no sheet {quote(wanted)}. It has {_titles(sheets)}.")


def _titles(sheets: list[_Sheet]) -> str:
    return ", ".join(quote(sheet.title) for sheet in sheets)
