"""Numbers and names as a reader sees them."""

import html
import unicodedata
from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from ..model.errors import printable

LONGEST_LABEL = 24


def escaped(text: str) -> str:
    """`text` as HTML or XML that shows it. Control characters, which XML forbids, are spelled."""
    return html.escape(printable(text))


def label(name: str) -> str:
    """A name as the drawing has room for."""
    shown = printable(name)
    return shown if len(shown) <= LONGEST_LABEL else shown[: LONGEST_LABEL - 1] + "…"


def rounded(number: Fraction, cents: bool = False) -> str:
    """To two decimals; to three digits if it is under 1; with an exponent if it is extreme.

    A whole number gets decimals only with `cents`, to line up with its neighbours.
    """
    if number.denominator == 1 and number < 10**15:
        return f"{number.numerator:,}{'.00' if cents and number else ''}"
    if not Fraction(1, 10**4) <= number < 10**15:
        return f"{_digits(number, 4):e}".replace("+", "")
    if number < 1 and 100 % number.denominator:
        return f"{_digits(number, 3):f}"
    return f"{Decimal(round(number * 100)).scaleb(-2):,}"


def has_cents(amounts: Iterable[Fraction]) -> bool:
    return any(amount.denominator > 1 for amount in amounts)


def is_exact(shown: str, number: Fraction) -> bool:
    """Whether what `rounded` gave is the number itself."""
    return Decimal(shown.replace(",", "")) == number


def brief(number: Fraction) -> str:
    """Three digits at most, as in 51.2k."""
    near = _digits(number, 3)
    if number >= 100:
        for power, suffix in ((0, ""), (3, "k"), (6, "M")):
            if near < 10 ** (power + 3):
                return f"{near.scaleb(-power):f}{suffix}"
        return f"{near:e}".replace("+", "")
    return rounded(number)


def percent(part: Fraction, whole: Fraction) -> str:
    """A share that reads as 0% or 100% only if it is exactly that."""
    if part in (0, whole):
        return "100%" if part else "0%"
    share = f"{Decimal(round(part / whole * 1000)).scaleb(-1)}%"
    return {"0.0%": "under 0.1%", "100.0%": "over 99.9%"}.get(share, share)


def text_width(text: str, size: float) -> float:
    """A generous estimate of the width in a sans-serif font of this size."""
    return size * sum(map(_ems, text))


def _ems(character: str) -> float:
    if character in "MWmw@%…" or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    if character in " .,:;'!|ijlftrI":
        return 0.34
    return 0.74 if character.isupper() or not character.isascii() else 0.58


def _digits(number: Fraction, count: int) -> Decimal:
    context = Context(prec=count, Emax=MAX_EMAX, Emin=MIN_EMIN)
    return context.divide(number.numerator, number.denominator).normalize(context)
