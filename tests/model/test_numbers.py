from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll import InputError
from cactoll.model.numbers import (
    format_gap,
    format_number,
    format_short,
    parse_amount,
    parse_number,
    to_integers,
)


@pytest.mark.parametrize(
    "value",
    [0.1, "0.1", " .10 ", "1e-1", "+1 / 10", Decimal("0.1"), Fraction(1, 10), np.float32(0.1)],
)
def test_a_number_is_the_decimal_that_it_prints_as(value):
    assert parse_number(value, "x") == Fraction(1, 10)


def test_a_numpy_integer_does_not_overflow_later():
    assert parse_number(np.int64(2**62), "x") * 4 == 2**64


def test_more_digits_than_int_takes_are_read_and_written():
    assert format_number(parse_number("9" * 5000, "x")) == "9" * 5000


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (True, "expected a number"),
        (None, "expected a number"),
        (float("nan"), "not a finite"),
        ("-inf", "not a finite"),
        ("1/0", "divides by zero"),
        ("1_000", "not a number"),
        ("1,5", "not a number"),
        ("", "not a number"),
        ("1e999999999", "exponent"),
        (Decimal("1e-999999999"), "exponent"),
        pytest.param("1" * 10_001, "at most 10,000 digits", id="long"),
        ("-0.5", '"-0.5" is negative'),
    ],
)
def test_what_is_no_amount_gets_its_place_and_cause(value, cause):
    with pytest.raises(InputError, match=f"^here: .*{cause}"):
        parse_amount(value, "here")


@pytest.mark.parametrize("text", ["0", "100", "3.6", "-0.05", "0.0009765625", "7/3", "-1/6"])
def test_a_decimal_is_written_wherever_one_is_exact(text):
    assert format_number(Fraction(text)) == text


@given(st.fractions())
def test_what_is_written_reads_back_equal(number):
    assert parse_number(format_number(number), "x") == number


def test_integers_share_the_least_scale():
    assert to_integers([Fraction(1, 4), Fraction(5, 6), 2]) == ([3, 10, 24], 12)
    assert to_integers([Fraction(1, 2)], 5) == ([5], 10)
    assert to_integers([]) == ([], 1)


@pytest.mark.parametrize(
    ("gap", "text"),
    [("0", "0.00%"), ("1e-9", "0.01%"), ("0.3126", "31.26%"), ("0.312601", "31.27%")],
)
def test_a_gap_is_never_understated(gap, text):
    assert format_gap(Fraction(gap)) == text


@pytest.mark.parametrize(
    ("number", "text"),
    [
        ("1460865.25", "1460865.25"),
        ("7/3", "7/3 (about 2.33333333)"),
        ("89657.24879250357303096657785", "about 89657.2488"),
        ("12345678901.23456789", "about 12345678901.2346"),
        ("1e-30", "about 1e-30"),
    ],
)
def test_a_long_number_is_shortened_and_says_so(number, text):
    assert format_short(Fraction(number)) == text
