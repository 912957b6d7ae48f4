"""Rounding is for the eye, and never misleads it."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll.report.text import brief, is_exact, label, percent, rounded


@pytest.mark.parametrize(
    ("number", "shown", "exact", "short"),
    [
        ("0", "0", True, "0"),
        ("3.6", "3.60", True, "3.60"),
        ("0.125", "0.125", True, "0.125"),
        ("1/3", "0.333", False, "0.333"),
        ("200", "200", True, "200"),
        ("1234567.891", "1,234,567.89", False, "1.23M"),
        ("999999", "999,999", True, "1M"),
        ("1e400", "1e400", True, "1e400"),
        ("1.23456e-400", "1.235e-400", False, "1.235e-400"),
    ],
)
def test_numbers_are_rounded_and_known_to_be(number, shown, exact, short):
    number = Fraction(number)
    assert (rounded(number), is_exact(shown, number), brief(number)) == (shown, exact, short)


@given(st.fractions(min_value=Fraction(1, 1000), max_value=1000), st.integers(-420, 420))
def test_a_rounded_number_is_short_and_within_half_a_percent(digits, exponent):
    number = digits * Fraction(10) ** exponent
    shown = rounded(number, cents=True)
    assert len(shown) <= 24
    assert abs(Fraction(shown.replace(",", "")) / number - 1) <= Fraction(1, 200)


def test_only_nothing_and_everything_read_as_such():
    whole = Fraction(10**400)
    shares = [percent(Fraction(part), whole) for part in (0, 1, whole / 8, whole - 1, whole)]
    assert shares == ["0%", "under 0.1%", "12.5%", "over 99.9%", "100%"]


def test_a_long_name_is_cut_for_the_drawing():
    assert label("x" * 99) == "x" * 23 + "…"
