"""The exact expectation that the property tests rely on."""

from fractions import Fraction

from tests.properties.oracle import expectation


def test_the_mean_of_a_product_of_two_draws():
    assert expectation(lambda rng: rng.randrange(2) * rng.randrange(4)) == Fraction(3, 4)


def test_a_draw_may_decide_whether_another_is_made():
    assert expectation(lambda rng: rng.randrange(3) if rng.randrange(2) else 7) == 4
