"""Decimal digits of exact numbers."""

import math
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

_DIGITS = 7


def round_up(bound: Fraction) -> Fraction:
    """The least number of seven significant digits that is at least `bound`, so still a bound."""
    context = Context(prec=_DIGITS, rounding=ROUND_CEILING)
    return Fraction(context.divide(Decimal(bound.numerator), Decimal(bound.denominator)))


def decimal_exponent(number: Fraction) -> int:
    """That of the leading digit of a positive number of any size, or one next to it."""
    return math.floor(math.log10(number.numerator) - math.log10(number.denominator))
