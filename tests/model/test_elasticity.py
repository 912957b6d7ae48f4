"""An elasticity turns each row into the steps of a straight demand curve."""

import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll import InputError, Instance

EDGE = [("a", "b")]


def sold(instance, price):
    return cactoll.evaluate(instance, prices=[price]).sales[0]


@given(
    elasticity=st.fractions(-8, Fraction(-1, 20), max_denominator=30),
    steps=st.integers(1, 30),
    price=st.fractions(0, 80, max_denominator=20),
)
def test_the_steps_meet_today_and_lie_below_the_line_by_no_more_than_is_said(
    elasticity, steps, price
):
    budget, count = Fraction("3.45"), Fraction("12.5")
    rows = [("a", "b", budget, count)]
    instance = Instance.of(EDGE, rows, elasticity=elasticity, elasticity_steps=steps)
    assert steps <= len(instance.buyers) <= 2 * steps + 1
    assert sold(instance, budget) == count
    assert sold(instance, 0) == count * (1 - elasticity)
    said = Fraction(re.search(r"at most ([\d.]+)%", instance.notices[-1])[1]) / 100
    line = max(0, count * (1 + elasticity * (price - budget) / budget))
    assert 0 <= price * (line - sold(instance, price)) <= said * budget * count


def test_one_edge_earns_what_a_monopolist_does():
    instance = Instance.of(EDGE, [("a", "b", 10, 100)], elasticity="-1/2")
    result = cactoll.solve(instance, method="uniform")
    assert (result.prices, result.revenue) == ((15,), 1125)


def test_rows_that_are_no_point_on_a_curve_stay():
    rows = [("a", "b", "unlimited", 2), ("a", "b", 0, 3), ("a", "a", 4, 5), ("a", "b", 6, 7)]
    plain, elastic = (Instance.of(EDGE, rows, max_price=9, elasticity=e) for e in (None, -0.3))
    assert elastic.buyers[:3] == plain.buyers[:3]
    assert elastic.observed == plain.buyers
    assert "left 1 row without a budget" in elastic.notices[-1]


def test_the_expanded_instance_is_saved_exactly(save):
    files = save("e.csv", "u,v\na,b\n"), save("b.csv", "from,to,fare,trips\na,b,2.5,0.7\n")
    instance = cactoll.read_instance(*files, elasticity="-1/3", access_charges=True)
    cactoll.write_instance(instance, "saved.json")
    assert len(instance.buyers) == 20
    assert cactoll.read_instance("saved.json") == instance


@pytest.mark.parametrize(
    ("budget", "options", "message"),
    [
        (5, {"elasticity": 0}, "is not negative"),
        (5, {"elasticity": "0.3"}, "is not negative"),
        (5, {"elasticity": "-inf"}, "not a finite number"),
        (5, {"elasticity": "-1e-300"}, "too many digits"),
        (5, {"elasticity": -1, "elasticity_steps": 0}, "a whole number from 1"),
        (5, {"elasticity": -1, "elasticity_steps": 10**30}, "Give fewer"),
        (5, {"elasticity_steps": 5}, "needs --elasticity"),
        ("unlimited", {"elasticity": -1}, "no row has a count and a budget"),
    ],
)
def test_what_gives_no_demand_curve_is_refused(budget, options, message):
    with pytest.raises(InputError, match=message):
        Instance.of(EDGE, [("a", "b", budget)], max_price=9, **options)


def test_steps_are_not_expanded_again():
    with pytest.raises(InputError, match="already the steps"):
        Instance.of(Instance.of(EDGE, [("a", "b", 5)], elasticity=-1), elasticity=-1)
