from fractions import Fraction

import pytest

from cactoll import InputError, Instance
from cactoll.model.prices import as_prices

PATH = Instance.of([("a", "b"), ("b", "c")])


@pytest.mark.parametrize(
    "prices",
    [
        [0.5, "2"],
        {("c", "b"): 2, ("a", "b"): "1/2"},
        {("a", "b"): 0.5, ("b", "c"): 2, ("c", "b"): 2},
    ],
)
def test_prices_come_in_order_or_by_their_ends(prices):
    assert as_prices(PATH, prices) == (Fraction(1, 2), 2)


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        ([1], "expected 2"),
        ("12", "one price per edge"),
        ([1, -1], r"prices\[1\].*negative"),
        ({"ab": 1}, "not a pair"),
        ({("a", "c"): 1}, "no edge"),
        ({("a", "b"): 1}, 'no price for edge "b" - "c"'),
        ({("a", "b"): 1, ("b", "a"): 2}, "already has the price 1"),
        ([Fraction(1, 10**6000), Fraction(1, 10**6000 + 1)], "common denominator"),
    ],
)
def test_bad_prices_get_their_place_and_cause(prices, message):
    with pytest.raises(InputError, match=message):
        as_prices(PATH, prices)
