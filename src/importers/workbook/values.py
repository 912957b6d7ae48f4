"""A cell's value as the spreadsheet shows it, by its type, its escapes and its number format."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache
from xml.etree.ElementTree import Element

from openpyxl.utils.escape import unescape

from ..missing import MISSING_MARKS
from ..tables.cells import DateCell, Stored, Unusable
from ..tables.grid import trimmed
from .formats import BUILT_IN, NumberFormat, may_scale, number_format
from .parts import Parts, local_name

_BOOLEANS = {"0": "FALSE", "false": "FALSE", "1": "TRUE", "true": "TRUE"}


class CellValues:
    """Raises `ValueError` or `LookupError` where a workbook is damaged."""

    def __init__(
        self, parts: Parts, strings: str | None, styles: str | None, epoch: datetime
    ) -> None:
        """`strings` and `styles` are the paths of those parts. Dates count from `epoch`."""
        self._epoch = epoch
        self._strings: list[str] = []
        for item in parts.records(strings, 1) if strings else ():
            self._strings.append(text := _rich_text(item))
            parts.count_toward_limits(values=bool(text))
        self._codes = _format_codes(parts.records(styles, 1)) if styles else {}
        self.may_show_scaled = any(map(may_scale, self._codes.values()))
        self.cell = cache(self._cell)  # Sheets repeat their values.

    def inline(self, style: str, item: Element) -> str:
        return self._text(style, _rich_text(item))

    def _cell(self, style: str, kind: str, value: str) -> str:
        """`kind` is one of ST_CellType, where empty means a number."""
        if not value:
            return ""
        match kind:
            case "" | "n":
                # Spreadsheets keep 15 digits.
                plain = str(int(value)) if value.lstrip("-").isdigit() else f"{float(value):.15g}"
                form = self._format(style)
                return form.number(plain) if form else Stored(plain)
            case "s":
                return self._text(style, self._strings[int(value)])
            case "b":
                return _BOOLEANS[value.strip().lower()]
            case "d":
                return DateCell(value)
            case "e":  # #N/A is how a spreadsheet marks a value as missing on purpose.
                return value if value in MISSING_MARKS else Unusable(value)
        return self._text(style, unescaped(value))

    def _text(self, style: str, text: str) -> str:
        form = self._format(style) if style and text else None
        return trimmed(form.text(text) if form else text)

    def _format(self, style: str) -> NumberFormat | None:
        code = self._codes.get(int(style or 0))
        return number_format(code, self._epoch) if code else None


def unescaped(text: str) -> str:
    """With each _xHHHH_ as its character. They are UTF-16, so two may make one."""
    if "_x" not in text:
        return text
    return str(unescape(text)).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _rich_text(item: Element) -> str:
    """Its runs of text, without the guides to pronunciation."""
    if len(item) == 1 and not len(item[0]):
        return unescaped(item[0].text or "")
    runs = (run.iter() for run in item if local_name(run) in ("t", "r"))
    return "".join(unescaped(t.text or "") for run in runs for t in run if local_name(t) == "t")


def _format_codes(sections: Iterable[Element]) -> dict[int, str]:
    """By the index of a cell's style, the code of its number format, unless that is General."""
    codes, used = dict(BUILT_IN), []
    for section in sections:
        if local_name(section) == "numFmts":
            codes |= {int(e.get("numFmtId", 0)): e.get("formatCode", "") for e in section}
        elif local_name(section) == "cellXfs":
            used = [int(style.get("numFmtId", 0)) for style in section]
    found = {style: unescaped(codes.get(number, "")) for style, number in enumerate(used)}
    return {style: code for style, code in found.items() if code.lower() not in ("", "general")}
