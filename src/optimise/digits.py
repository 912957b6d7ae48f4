"""Bounds that people can read."""

from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

_DIGITS = 7


def round_up(bound: Fraction) -> Fraction:
    """The least number of seven significant digits that is at least `bound`, so still a bound."""
    context = Context(prec=_DIGITS, rounding=ROUND_CEILING)
    return Fraction(context.divide(Decimal(bound.numerator), Decimal(bound.denominator)))
