import random
from fractions import Fraction
from itertools import product

import pytest

from cactoll.reference.derandomise import (
    Term,
    by_conditional_expectations,
    choose,
    expectation,
    total,
)


def random_terms(rng, variables, values):
    terms = []
    for _ in range(3 * variables):
        pair = rng.sample([None, *range(variables)], 2)
        rows, columns = (1 if variable is None else values for variable in pair)
        table = [[rng.choice([0, 0, 1, 50]) for _ in range(columns)] for _ in range(rows)]
        terms.append(Term(*pair, table))
    return terms


@pytest.mark.parametrize("values", [2, 4])
def test_both_methods_reach_the_mean_over_all_outcomes(values):
    for seed in range(30):
        terms = random_terms(random.Random(seed), 3, values)
        totals = [total(terms, outcome) for outcome in product(range(values), repeat=3)]
        assert expectation(terms) == Fraction(sum(totals), len(totals))
        assert total(terms, by_conditional_expectations(terms, values)) >= expectation(terms)
        assert total(terms, choose(terms, values)) == max(totals)


def test_many_variables_are_settled_without_listing_outcomes():
    terms = random_terms(random.Random(0), 200, 4)
    assert total(terms, choose(terms, 4)) >= expectation(terms)


def test_random_choices_follow_the_seed_and_reach_every_value():
    terms = random_terms(random.Random(0), 40, 4)
    first = choose(terms, 4, random.Random(1))
    assert first == choose(terms, 4, random.Random(1)) != choose(terms, 4, random.Random(2))
    assert set(first.values()) == {0, 1, 2, 3}


def test_a_settled_neighbour_weighs_as_much_as_all_values_of_a_random_one():
    """Variable 0 is worth 3 for certain at the value 1, and 2 on average at 0."""
    terms = [Term(0, None, [[0], [3]]), Term(0, 1, [[2, 2], [0, 0]])]
    assert by_conditional_expectations(terms, 2)[0] == 1


@pytest.mark.parametrize(("variables", "earned"), [(8, 3), (9, 2)])
def test_up_to_256_outcomes_are_all_tried(variables, earned):
    """Fixed one by one, the first variable takes the safe 2 and misses the 3."""
    idle = [Term(variable, None, [[0], [0]]) for variable in range(2, variables)]
    terms = [Term(0, 1, [[2, 2], [0, 3]]), *idle]
    assert total(terms, choose(terms, 2)) == earned
