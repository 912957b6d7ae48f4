"""Number formats (ECMA-376 Part 1, 18.8.30 and 18.8.31): what a cell shows for its value.

openpyxl knows the usual built-in formats and which codes are dates, but applies no format. The
libraries that do give only the finished text, rounded for display. An amount needs the stored
number with its format's scale and currency, so the codes are taken apart here.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from functools import lru_cache, partial

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import from_excel

from ...model.tables.scales import without_scale
from ..tables.amounts import is_currency
from ..tables.cells import DateCell, NumberStyle, Stored

_EAST_ASIAN_DATES = (*range(27, 37), *range(50, 59))
_THAI_DATES = range(71, 82)
BUILT_IN = (
    BUILTIN_FORMATS
    | dict.fromkeys((*_EAST_ASIAN_DATES, *_THAI_DATES), "yyyy-mm-dd")
    | {67: "0%", 68: "0.00%"}  # In Thai digits.
    | {44: '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)'}  # openpyxl's lacks the ";".
)
"""By id, the codes that a workbook does not spell out."""

_MAX_CODE = 255
_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].?|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+\.?\d*(?:[eE][+-]?\d+)?) *\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_DIGITS = ("0", "#", "?")
_WHOLE_VALUE = ("general", "@")
_ERA_OR_WEEKDAY = re.compile(r"(?:\[[^\]]*\])*(?:g*e|bb|aaa)", re.IGNORECASE)
"""How the Japanese and Thai dates start that openpyxl does not know."""

_OTHER_CURRENCY = re.compile(
    r"[pc¢R]|ct|RM|Rp|руб\.?|грн\.?|лв\.?|SGD|HKD|TWD|THB|IDR|MYR|PHP|VND|AED|SAR|ILS|EGP|NGN|KES"
    r"|RUB|UAH|BGN|RSD|ISK|ARS|CLP|COP|PEN"
)
"""These mark an amount's currency in a format, though in a cell's text they could be anything."""


@dataclass
class _Section:
    """The part of a code between semicolons."""

    pieces: list[tuple[str, str]] = field(default_factory=list)
    """In order: a token that stands for the value or shapes it, or else "" and text to show."""
    condition: tuple[str, float] | None = None
    currency: str = ""
    code: str = ""

    def add(self, token: str) -> None:
        self.code += token
        if match := _CONDITION.fullmatch(token):
            self.condition = match[1], float(match[2])
        elif token.startswith("[$"):  # As in [$€-407], where the number is a locale.
            self.currency = token[2:].rstrip("]").partition("-")[0].strip() or self.currency
        elif token.lower() in (*_DIGITS, *_WHOLE_VALUE, ".", ",", "%", "/", "e+", "e-"):
            self.pieces.append((token.lower(), ""))
        elif token[0] not in "[_*":  # A colour, a space as wide as a sign, or a filler.
            text = token.strip('"') if token[0] == '"' else token[-1]
            if self.pieces and not self.pieces[-1][0]:
                text = self.pieces.pop()[1] + text
            self.pieces.append(("", text))

    def holds_for(self, value: float) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])


class NumberFormat:
    def __init__(self, code: str, epoch: datetime) -> None:
        """`epoch` is the day from which the workbook counts its dates."""
        sections = [_Section()]
        for token in _TOKEN.findall(code[:_MAX_CODE]):
            if token == ";":
                sections.append(_Section())
            else:
                sections[-1].add(token)
        last = sections[-1]
        self._text = last.pieces if ("@", "") in last.pieces else [("@", "")]
        self._sections = sections[:-1] if sections[1:] and ("@", "") in last.pieces else sections
        self._cells = [_cell_maker(section, code, epoch) for section in self._sections]

    def text(self, value: str) -> str:
        return "".join(value if token == "@" else text for token, text in self._text)

    def number(self, plain: str) -> str:
        return self._cells[self._section(float(plain))](plain)

    def _section(self, value: float) -> int:
        """Without conditions, they are for positive numbers, for negative ones and for zero."""
        sections = self._sections
        if any(section.condition for section in sections):
            return next((i for i, section in enumerate(sections) if section.holds_for(value)), 0)
        index = 0 if value > 0 else 1 if value < 0 else 2
        return index if index < len(sections) else 0


number_format = lru_cache(maxsize=1024)(NumberFormat)


def may_scale(code: str) -> bool:
    """A quick test, which every code with a scale passes."""
    return re.search(r'%|,(?![0#?])|[\\"]\.', code) is not None


def _cell_maker(section: _Section, code: str, epoch: datetime) -> Callable[[str], str]:
    tokens = [token for token, _ in section.pieces if token]
    # No date starts with a place for a digit, so in 0.00 USD the letters are only text.
    is_date = is_date_format(section.code) or _ERA_OR_WEEKDAY.match(section.code)
    if is_date and {*_DIGITS, "general"}.isdisjoint(tokens[:1]):
        return partial(_date, epoch)
    words = [word for _, text in section.pieces if (word := text.strip(" \u00a0()+-"))]
    currency = section.currency or next(filter(is_currency, words), "")
    style = NumberStyle(code, currency or _currency_among(words), _scale(section))
    if style.scale == 1 and any(_changes_amount(word) for word in words):
        # Such as 0"k" or 0",000". What it shows is no longer the number, so it counts as text.
        return lambda plain: _shown(section, plain)
    if not currency and set(tokens).issubset((*_DIGITS, *_WHOLE_VALUE)):
        return lambda plain: Stored.of(_shown(section, plain), plain, style)
    if not (currency or words) and (fixed := re.fullmatch(r"[#,]*(0*)\.(0+)", "".join(tokens))):
        whole, decimals = map(len, fixed.groups())
        return lambda plain: Stored.of(_padded(plain, whole, decimals), plain, style)
    return lambda plain: Stored.of(plain, plain, style)


def _currency_among(texts: list[str]) -> str:
    """A currency that stands with other words, as in "€/trip", or that only formats have."""
    words = (word for text in texts for word in re.split(r"[\s/]", text))
    return next((w for w in words if is_currency(w) or _OTHER_CURRENCY.fullmatch(w)), "")


def _scale(section: _Section) -> Fraction:
    """From commas after the digits, percent signs, and a point that is only text, as in 0"."00."""
    tokens = "".join(token for token, _ in section.pieces)
    commas = re.search(r"[0#?](,++)(?!.*[0#?])|[0#?](,++)\.", tokens)
    thousands = len(commas[1] or commas[2]) if commas else 0
    drawn = "".join(token or text for token, text in section.pieces)
    point = None if "." in tokens else re.search(r"[0#?]\.([0#?]+)", drawn)
    decimals = len(point[1]) if point else 0
    return Fraction(1000**thousands * 10**decimals, 100 ** tokens.count("%"))


def _padded(plain: str, whole: int, decimals: int) -> str:
    """A number that is not whole, with its format's zeros, so that the id 1.10 is not 1.1."""
    before, point, after = plain.partition(".")
    if not (before + after).isdigit() or not point:
        return plain
    return f"{before.zfill(whole)}.{after.ljust(decimals, '0')}"


def _changes_amount(word: str) -> bool:
    return without_scale(word) != word or re.fullmatch(r"[,.' ]?0+", word) is not None


def _shown(section: _Section, plain: str) -> str:
    """A whole number with the zeros and the text of its format, as in 007 or "Zone 1".

    Digits fill the places from the right, and the first place takes all that are left.
    """
    places = [i for i, (token, _) in enumerate(section.pieces) if token in _DIGITS + _WHOLE_VALUE]
    shown = [text for _, text in section.pieces]
    if not places or plain.startswith("-"):
        has_name = not places and any(map(str.isalpha, "".join(shown)))
        return "".join(shown).strip() if has_name else plain
    if not plain.isdigit():
        return "".join([*shown[: places[0]], plain, *shown[places[-1] + 1 :]]).strip()
    digits = plain
    for index in reversed(places):
        token = section.pieces[index][0]
        taken = digits if index == places[0] or token in _WHOLE_VALUE else digits[-1:]
        shown[index], digits = taken or "0" * (token == "0"), digits.removesuffix(taken)
    return "".join(shown).strip()


def _date(epoch: datetime, plain: str) -> str:
    """Its text serves only for messages."""
    try:
        return DateCell(str(from_excel(float(plain), epoch)).removesuffix(" 00:00:00"))
    except (OverflowError, ValueError):
        return DateCell(plain)
