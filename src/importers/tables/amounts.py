"""Numbers as tables spell them: decimal commas, thousands separators and currency signs."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from ...model.errors import InputError, quote
from ..options import Reading
from .cells import Stored
from .grid import CellGrid, Row

_SIGN = (
    r"[A-Z]{0,2}\$|[£¤¥₠-⃀฿円元￡￥￦]|zł|Kč|Ft|kr\.?|Fr\.|Rs\.?|lei|(?i:euros?)"
    r"|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|PLN|CZK|HUF|SEK|NOK|DKK|RON|INR|BRL|MXN|ZAR|TRY|KRW"
)
_WITH_SIGN = re.compile(rf"([+-]?)({_SIGN}) ?(.*)|(.*?) ?({_SIGN})", re.DOTALL)
_PLAIN_FORMS = {0xFF00 + c: 0x20 + c for c in range(1, 0x5F)} | str.maketrans(
    "\u00a0\u2009\u202f’−–—", "   '---"
)
_SYMBOLS = {"USD": "$", "US$": "$", "GBP": "£", "EUR": "€", "EURO": "€", "EUROS": "€"}
_SYMBOLS |= {"PLN": "zł", "CZK": "Kč", "HUF": "Ft", "CHF": "Fr", "RON": "lei", "BRL": "R$"}
_SYMBOLS |= {"JPY": "¥", "INR": "₹", "KRW": "₩", "TRY": "₺"}
_DASH = re.compile(r"-+\?*")


def _notation(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{group} '])(?:\d{{3}}(?P=by))*\d{{3}}"
    if group == ",":
        grouped += r"|[1-9]\d?,(?:\d\d,)+\d{3}"  # India's 1,23,456.
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)(?P<whole>\d*|{grouped})"
        rf"(?:[{mark}](?:(?P<part>\d*)|--?))?(?P<power>[eE][+-]?\d+)?",
        re.ASCII,
    )


_NOTATIONS = {"point": _notation(".", ","), "comma": _notation(",", ".")}


class _Spelling(NamedTuple):
    """A cell in plain notation under each decimal mark that it allows, and its currency sign."""

    values: dict[str, str]
    currency: str


@lru_cache(maxsize=4096)
def _spelling(cell: str) -> _Spelling:
    text, currency = cell.translate(_PLAIN_FORMS), ""
    if match := _WITH_SIGN.fullmatch(text):
        currency = match[2] or match[5]
        text = (match[1] + match[3] if match[2] else match[4]).strip()
    if _DASH.fullmatch(text):
        return _Spelling(dict.fromkeys(_NOTATIONS, ""), currency)
    if re.fullmatch(r"[+-]?\d+ ?/ ?\d+", text, re.ASCII):
        return _Spelling(dict.fromkeys(_NOTATIONS, text), currency)
    values = {}
    for mark, notation in _NOTATIONS.items():
        if match := notation.fullmatch(text):
            whole = re.sub(r"\D", "", match["whole"])
            part = f".{match['part']}" if match["part"] else ""
            values[mark] = match["sign"] + whole + part + (match["power"] or "")
    return _Spelling(values, currency)


def is_number(cell: str) -> bool:
    return isinstance(cell, Stored) or any(_spelling(cell).values.values())


def is_dash(cell: str) -> bool:
    return "" in _spelling(cell).values.values()


def is_currency(text: str) -> bool:
    return re.fullmatch(_SIGN, text) is not None


def is_ambiguous(cell: str) -> bool:
    """Whether the cell is one number with a decimal point and another with a decimal comma."""
    return len(set(_spelling(cell).values.values())) > 1


def plain_numbers(
    grid: CellGrid, cells: Iterable[tuple[Row, str]], reading: Reading
) -> Callable[[str], str]:
    """A function that respells any of `cells` for `parse_number`, under the table's notation.

    A dash becomes empty, and what is no number stays as it is.
    """
    first_rows: dict[str, Row] = {}
    by_format: dict[str, tuple[Row, str]] = {}
    for row, cell in cells:
        if not isinstance(cell, Stored):
            first_rows.setdefault(cell, row)
        elif (currency := cell.style.currency) and currency not in by_format:
            by_format[currency] = row, f"{currency} {cell.number}"
    spellings = {cell: _spelling(cell) for cell in first_rows}
    shown: dict[str, str] = {}
    currencies = {_symbol(currency): use for currency, use in by_format.items()}
    doubtful = None
    for cell, (values, currency) in spellings.items():
        if len(values) == 1:
            shown.setdefault(next(iter(values)), cell)
        elif doubtful is None and len(set(values.values())) > 1:
            doubtful = cell
        if currency:
            currencies.setdefault(_symbol(currency), (first_rows[cell], cell))
    if len(currencies) > 1:
        (_, first), (row, second), *_ = sorted(currencies.values())
        raise InputError(
            f"{grid.place(row)}: {quote(second)} is not in the currency of "
            f"{quote(first)}. Convert them to one."
        )
    if len(shown) > 1 and not reading.decimal:
        first, second = shown.values()
        raise InputError(
            f"{grid.place(first_rows[second])}: {quote(second)} and {quote(first)} have different "
            "decimal marks. Use one, or accept both with --decimal point or --decimal comma."
        )
    mark = next(iter(shown)) if len(shown) == 1 else reading.decimal
    if len(shown) == 1 and grid.separator != ",":
        reading.decimal_marks[grid.separator] = (next(iter(shown)), grid.name)
    if doubtful is not None:
        place, values = grid.place(first_rows[doubtful]), spellings[doubtful].values
        if mark is None and grid.separator in reading.decimal_marks:
            mark, other = reading.decimal_marks[grid.separator]
            reading.notices.append(
                f"{place}: read {quote(doubtful)} as {values[mark]}, since {other} has a decimal "
                f"{mark}. If this file differs, give --decimal."
            )
        elif mark is None:
            mark = _usual_mark(doubtful, grid.separator, place, reading)
        elif mark != (reading.decimal or "point"):
            reading.notices.append(
                f"{place}: read {quote(doubtful)} as {values[mark]}, "
                f"since {quote(shown[mark])} has a decimal {mark}"
            )
    plain = {
        cell: values.get(mark or "point", next(iter(values.values()), cell))
        for cell, (values, _) in spellings.items()
    }
    return lambda cell: cell.number if isinstance(cell, Stored) else plain[cell]


def _symbol(currency: str) -> str:
    """One spelling for a currency's code and its signs."""
    sign = currency.translate(_PLAIN_FORMS)
    return _SYMBOLS.get(sign.upper(), sign.rstrip("."))


def _usual_mark(cell: str, separator: str | None, place: str, reading: Reading) -> str:
    """Programs that write decimal commas separate with something other than commas."""
    values = _spelling(cell).values
    is_plain = values["point"] == cell
    if separator != "," and (separator == ";" or not is_plain):
        raise InputError(
            f"{place}: {quote(cell)} is {values['point']} with a decimal point and "
            f"{values['comma']} with a decimal comma. Give --decimal point or --decimal comma."
        )
    if not is_plain or separator not in (",", " "):
        reading.notices.append(
            f"{place}: read {quote(cell)} as {values['point']}. "
            f"If it is {values['comma']}, give --decimal comma."
        )
    return "point"
