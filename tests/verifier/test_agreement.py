"""The verifier and the Python checkers share no code, and give the same verdicts."""

import random
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from itertools import accumulate, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll import Certificate
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.grading import strategies
from cactoll.model.bound import BoundProof, Relation
from tests.checkers.runs import by_name, put
from tests.checkers.test_upper_bound import KINDS, SIZE, allowed_relations, idle, random_graph
from tests.verifier.support import needs_verifier, verify

pytestmark = needs_verifier

ANY_INSTANCE = strategies.instances(strategies.networks()) | strategies.instances()


def proved_by_lean(instance, proof):
    """With no bound claimed, the verifier states the one that the proof gives, if it is valid."""
    prices = tuple(instance.terms_of(edge).min_price for edge in range(len(instance.edges)))
    revenue = cactoll.evaluate(instance, prices=prices).revenue
    answer = verify(instance, Certificate(prices, revenue, bound_proof=proof))
    assert answer["status"] == 0
    return answer["upper_bound"] and Fraction(answer["upper_bound"])


def proved_by_python(instance, proof):
    (violation,) = bound_violations(instance, proof, Fraction(-1))
    return Fraction(violation["proved"]) if "proved" in violation else None


@given(ANY_INSTANCE, st.data())
def test_on_what_any_prices_earn(instance, data):
    prices = tuple(data.draw(strategies.prices(instance)))
    revenue = cactoll.evaluate(instance, prices=prices).revenue
    assert Fraction(verify(instance, Certificate(prices, revenue))["revenue"]) == revenue
    assert verify(instance, Certificate(prices, revenue + Fraction(1, 10**9)))["status"] == 1


@pytest.mark.parametrize("seed", range(12))
def test_on_which_relations_are_allowed(seed):
    rng = random.Random(seed)
    instance = random_graph(rng, with_terms=seed % 2)
    allowed = allowed_relations(instance)
    every = tuple(idle(kind, *vertices) for kind, vertices in allowed)
    assert proved_by_lean(instance, BoundProof(relations=every)) is not None
    for kind, sizes in KINDS.items():
        tried = (some for size in sizes for some in permutations(range(SIZE), size))
        others = [some for some in tried if (kind, some) not in allowed]
        for vertices in rng.sample(others, min(8, len(others))):
            assert proved_by_lean(instance, BoundProof(relations=(idle(kind, *vertices),))) is None


@given(st.integers(0, 10**6), st.booleans(), st.booleans())
def test_on_the_bound_that_any_multipliers_give(seed, with_terms, is_even):
    """Between uneven breakpoints Python rounds twice, and the verifier only once."""
    rng = random.Random(seed)
    instance = random_graph(rng, with_terms)
    allowed, size = sorted(allowed_relations(instance)), rng.randint(1, 6)
    of_kinds = ([pick for pick in allowed if pick[0] == kind] for kind in KINDS)
    relations = tuple(
        Relation(
            kind,
            tuple(map(str, vertices)),
            *(tuple(rng.choices(range(-99, 100), k=size)) for _ in "xyz"),
        )
        for picks in of_kinds
        for kind, vertices in (rng.choices(picks, k=3) if picks else ())
    )
    knots = () if is_even else (0, *accumulate(rng.choices((1, 2, 3, 7), k=size - 1)))
    step, unit = Fraction(rng.randint(1, 9), 7), Fraction(rng.randint(1, 9), 70)
    proof = BoundProof(step, unit, relations, knots)
    rounding = proved_by_python(instance, proof) - proved_by_lean(instance, proof)
    assert 0 <= rounding <= (0 if is_even else unit * len(relations))


def places(value, path=()):
    """Every value in a certificate, with the path to it."""
    yield path, value
    if is_dataclass(value):
        for field in fields(value):
            yield from places(getattr(value, field.name), (*path, field.name))
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            yield from places(item, (*path, index))


def altered(value, names):
    if isinstance(value, str):
        return st.sampled_from(list(KINDS) if value in KINDS else names)
    if isinstance(value, tuple):
        return st.sampled_from([value[1:], value[::-1], value + value[-1:]])
    changes = (-1, 1, -value) + ((Fraction(-1, 10**9),) if isinstance(value, Fraction) else ())
    return st.sampled_from([value + change for change in changes])


@given(ANY_INSTANCE, st.sampled_from(["uniform", "exact"]), st.data())
def test_on_true_and_altered_certificates(instance, method, data):
    if method == "exact":
        result = cactoll.exact(instance, certificate=True, time_limit=1)
    else:
        result = cactoll.solve(instance, method=method)
    true = replace(result.certificate, edges=None, allocation=None, provenance=None, method=None)
    assert verify(instance, true)["status"] == 0
    alterable = [
        (path, value)
        for path, value in places(true)
        if type(value) in (int, Fraction, str, tuple) and path[0] not in ("instance", "notices")
    ]
    for _ in range(5):
        path, value = data.draw(st.sampled_from(alterable))
        forged = put(true, path, data.draw(altered(value, instance.names)))
        checks = by_name(cactoll.check(instance, certificate=forged).checks)
        statuses = {checks[name].status for name in ("prices", "revenue", "upper-bound")}
        status = verify(instance, forged)["status"]
        if statuses == {"passed"}:
            assert status == 0
        elif "failed" in statuses or checks["instance"].status == "failed":
            assert status != 0
