"""Vertex names: recognising one that is spelled another way, and keeping one from being run."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import product
from typing import Literal

from ...model.errors import printable

_FORMS: tuple[Literal["NFC", "NFD"], ...] = ("NFC", "NFD")
_ACTIVE_STARTS = tuple("=+-@＝＋－＠'#")
_HIDDEN_FORMULA = re.compile(r";(?=[\s\"]*[=+\-@])")


def composed(name: str) -> str:
    """One spelling for the ways in which Unicode can store the same accented letter."""
    return unicodedata.normalize("NFC", name)


def spaced(name: str) -> str:
    """With one plain space between its words, where text from the web may have other kinds."""
    return " ".join(name.split())


def escape_name(name: str) -> str:
    """`name` as a cell that no spreadsheet runs and no reader trims. No two names share one."""
    if (
        name
        and name.isprintable()
        and name == name.strip()
        and not name.startswith(_ACTIVE_STARTS)
        and not _HIDDEN_FORMULA.search(name)
    ):
        return name
    # A spreadsheet that splits at semicolons would start a new cell after one.
    text = _HIDDEN_FORMULA.sub(r"\\u003b", printable(name.replace("\\", "\\\\")))
    return "'" + (text[:-1] + r"\u0020" if text.endswith(" ") else text)


def unescape_name(cell: str) -> str:
    """The name that `escape_name` writes as `cell`, or else the cell itself."""
    if cell.startswith("'"):
        with suppress(ValueError):
            name: str = json.loads('"' + cell[1:].replace('"', '\\"') + '"')
            name.encode("utf-8")  # Half a surrogate pair is no name.
            if escape_name(name) == cell:
                return name
    return cell


def by_spelling(names: Iterable[str]) -> dict[str, str]:
    """Each name under itself, and under each re-spaced or re-accented form that only it has."""
    exact = {name: name for name in names}
    forms: dict[str, set[str]] = {}
    for name in exact:
        if not name.isascii() or name != spaced(name):
            for form, text in product(_FORMS, (name.strip(), spaced(name))):
                forms.setdefault(unicodedata.normalize(form, text), set()).add(name)
    return {form: owners.pop() for form, owners in forms.items() if len(owners) == 1} | exact


def names_in_output(names: Sequence[str]) -> dict[str, str]:
    """Each name, under the spellings that a file of prices may have for it."""
    return by_spelling(names) | {escape_name(name): name for name in names}


def whole_text(text: str) -> str:
    """The digits of a whole number that was written as a float. Other text stays as it is."""
    if re.fullmatch(r"\d+\.0|\d\.\d{6,}e\+[01]\d", text, re.ASCII):
        digits, _, part = f"{Decimal(text):f}".partition(".")
        if not part.strip("0"):
            return digits
    return text
