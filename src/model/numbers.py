"""Exact numbers: reading them, writing them, and scaling them to integers."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal, localcontext
from fractions import Fraction
from numbers import Rational, Real
from typing import TypeAlias

from .errors import InputError, quote

Number: TypeAlias = int | float | str | Fraction | Decimal

MAX_DIGITS = 10_000
MAX_EXPONENT = 1_000
_FINEST = 10**MAX_DIGITS

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)


def parse_number(value: object, place: str) -> Fraction:
    """`value` as an exact number of either sign. A float means the decimal that it prints as."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise InputError(f"{place}: expected a number, found {quote(value)}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    if len(text) > MAX_DIGITS:
        raise InputError(f"{place}: a number may have at most {MAX_DIGITS:,} digits")
    # Digits go through Decimal because int() refuses more than 4,300 of them.
    if match := _DECIMAL.fullmatch(text):
        if match[1] and not -MAX_EXPONENT <= Decimal(match[1]) <= MAX_EXPONENT:
            raise InputError(f"{place}: the exponent of {quote(text)} is past ±{MAX_EXPONENT:,}")
        return Fraction(Decimal(text))
    if match := _FRACTION.fullmatch(text):
        numerator, denominator = (int(Decimal(part)) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{place}: {quote(text)} divides by zero")
        return Fraction(numerator, denominator)
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        raise InputError(f"{place}: {quote(text)} is not a finite number")
    raise InputError(f"{place}: {quote(text)} is not a number. Write it like 3.6 or 7/3.")


def parse_amount(value: object, place: str) -> Fraction:
    """`value` as a price, a budget or a count: an exact number that is not negative."""
    number = parse_number(value, place)
    if number.numerator < 0:
        raise InputError(f"{place}: {quote(format_number(number))} is negative")
    return number


def parse_time_limit(time_limit: float | None) -> float:
    """Seconds from 0 up, where None means infinitely many."""
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"time_limit: {quote(time_limit)} is not a number of seconds")
    return math.inf if time_limit is None else float(time_limit)


def require_summable(prices: Iterable[Fraction], place: str) -> None:
    """Refuse prices whose sums would be too long to compute with, though each one is short."""
    common = 1
    for denominator in {price.denominator for price in prices}:
        if (common := math.lcm(common, denominator)) > _FINEST:
            raise InputError(
                f"{place}: their common denominator passes {MAX_DIGITS:,} digits. "
                "Round them to decimals."
            )


def format_number(number: Fraction | int) -> str:
    """A decimal where one is exact, like "3.6"; otherwise a fraction, like "7/3"."""
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1:
        return str(Decimal(numerator))
    twos = (denominator & -denominator).bit_length() - 1
    fives, rest = 0, denominator >> twos
    while rest % 5 == 0:
        fives, rest = fives + 1, rest // 5
    if rest != 1:
        return f"{Decimal(numerator)}/{Decimal(denominator)}"
    places = max(twos, fives)
    digits = str(Decimal(abs(numerator) * 10**places // denominator)).zfill(places + 1)
    return f"{'-' if numerator < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def format_short(number: Fraction, width: int = 12) -> str:
    """For a reader: the exact number if it is short, and else a rounded one that says so."""
    exact = format_number(number)
    if "/" not in exact and (len(exact) <= width or len(exact.partition(".")[2]) <= 6):
        return exact
    with localcontext(prec=9 if number < 10**8 else 15):
        near = (Decimal(number.numerator) / number.denominator).normalize()
    about = f"about {near:{'f' if -9 < near.adjusted() < 15 else 'e'}}"
    return f"{exact} ({about})" if len(exact) <= width else about


def format_gap(gap: Fraction) -> str:
    """A share as a percentage with two decimals, rounded up so that it is never understated."""
    return f"{Decimal(math.ceil(gap * 10_000)).scaleb(-2):f}%"


def to_integers(numbers: Iterable[Fraction | int], scale: int = 1) -> tuple[list[int], int]:
    """The numbers times the least multiple of `scale` that makes them whole, and that multiple."""
    ratios = [number.as_integer_ratio() for number in numbers]
    scale = math.lcm(scale, *{denominator for _, denominator in ratios})
    return [numerator * (scale // denominator) for numerator, denominator in ratios], scale
