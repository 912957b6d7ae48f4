"""The bound against the exact optimum, with honest proofs and with altered ones."""

import random
from dataclasses import replace
from fractions import Fraction
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll import generate
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.grading import cacti, instances, networks
from cactoll.model.bound import ConstraintKind
from cactoll.model.problem import Problem
from cactoll.optimise.budget import Budget
from cactoll.optimise.lagrangian import pair_bound, tight_bound
from tests.support import CASES, ROAD_CASES, load_case

HAIR = Fraction(1, 10**40)


def hasty_bound(instance):
    return tight_bound(instance, budget=Budget(work=0.04))


def altered(proof, names, rng):
    """`proof` with one change to a number, a vertex, a kind or the list of relations."""
    relations = list(proof.relations)
    if not relations or rng.random() < 0.15:
        field, factor = rng.choice(("step", "unit")), Fraction(rng.randint(-2, 12), 6)
        return replace(proof, **{field: getattr(proof, field) * factor})
    if rng.random() < 0.1:
        knots = sorted(rng.sample(range(1, 300), len(relations[0].x) or 1))
        return replace(proof, knots=(0, *knots[1:]))
    index = rng.randrange(len(relations))
    relation, role = relations[index], rng.choice("xyz")
    table, vertices = getattr(relation, role), relation.vertices
    start, end = sorted(rng.choices(range(len(table) + 1), k=2))
    change = rng.choice((-1, 1)) * 10 ** rng.randint(0, 10)
    moved = tuple(entry + change * (start <= k <= end) for k, entry in enumerate(table))
    relations[index : index + 1] = rng.choice(
        (
            [],
            [relation, relation],
            [replace(relation, kind=rng.choice(get_args(ConstraintKind)))],
            [replace(relation, vertices=tuple(rng.sample(vertices, len(vertices))))],
            [replace(relation, vertices=tuple(rng.choices(names, k=len(vertices))))],
            [replace(relation, **{role: table[:end]})],
            [replace(relation, **{role: moved})],
            [replace(relation, **{role: moved})],
        )
    )
    return replace(proof, relations=tuple(relations))


def assert_sound(instance, optimum, seed):
    bound, proof = hasty_bound(instance)
    assert optimum <= bound <= pair_bound(instance)[0]
    assert not list(bound_violations(instance, proof, bound))
    rng = random.Random(seed)
    for _ in range(4):
        changed = proof
        for _ in range(3):
            changed = altered(changed, instance.names, rng)
            assert list(bound_violations(instance, changed, optimum - HAIR))


@given(
    instances(
        cacti(2, 6, connected=False) | networks(4, 7, terms=False) | networks(2, 7),
        min_buyers=3,
        max_buyers=7,
    ),
    st.integers(),
)
def test_no_proof_honest_or_altered_goes_under_the_exact_optimum(instance, seed):
    best = optimise(Problem(instance), "z3")
    assert best.status == "optimal"
    assert_sound(instance, best.revenue, seed)


@pytest.mark.parametrize("path", CASES + ROAD_CASES, ids=lambda path: path.stem)
def test_no_proof_goes_under_a_known_optimum(path):
    assert_sound(*load_case(path), seed=0)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_proof_does_not_carry_its_bound_over_to_richer_buyers(path):
    instance, optimum = load_case(path)
    bound, proof = hasty_bound(instance)
    richer = tuple(replace(buyer, budget=2 * buyer.budget) for buyer in instance.buyers)
    assert bound < 2 * optimum
    assert list(bound_violations(replace(instance, buyers=richer), proof, 2 * optimum - HAIR))


@pytest.mark.parametrize("family", ["grid", "roads"])
@pytest.mark.parametrize("model", ["uniform", "distance", "wide"])
def test_no_proof_with_separators_goes_under_the_exact_optimum(family, model):
    instance = generate(7, 10, family=family, budget_model=model, seed=1)
    best = optimise(Problem(instance), "z3")
    assert best.status == "optimal"
    assert_sound(instance, best.revenue, seed=0)
