"""Certificates altered at random: the checkers must agree with the naive definitions."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cactoll
from tests.checkers.naive import false_claim
from tests.checkers.runs import get, places, put, solved, verdicts, with_status

SEEDS = range(20)
OPTIONAL = {
    *("edges", "instance", "allocation", "upper_bound", "bound_proof", "k", "root", "levels"),
    *("non_skeleton_solution", "skeleton_solution", "rounding", "choice"),
}
ABOUT_OPTIMA = {
    *("upper-bound", "colouring-expectation", "non-skeleton-share", "option-expectation"),
    *("fragment-share", "search-argument", "skeleton-share", "level-share", "theorem"),
}


def small_run(seed):
    return solved(6 + seed % 4, 5, seed)


def kind(path):
    return tuple(step if isinstance(step, str) else "*" for step in path)


def by_kind(certificate):
    """The places in a certificate, grouped so that rare fields are altered as often as prices."""
    groups = {}
    for path, _ in places(certificate):
        if path[0] != "bound_proof" or len(path) == 1:
            groups.setdefault(kind(path), []).append(path)
    return groups


@cache
def examples():
    """What each kind of place holds in true certificates."""
    found = {}
    for seed in SEEDS:
        for path, value in places(small_run(seed)[1]):
            found.setdefault(kind(path), {})[value] = None
    return {key: list(values) for key, values in found.items()}


def replacements(path, value):
    """Values of the right type: near misses, nonsense, and what other certificates have here."""
    found = [st.sampled_from(examples().get(kind(path), [value]))]
    if path[-1] in OPTIONAL and (len(path) == 1 or path[-1] != "edges"):
        found.append(st.none())
    if isinstance(value, Fraction):
        tiny = Fraction(1, 10**40)
        near = [value * 2, value / 2, value + 1, value + tiny, value - tiny, -value, value * 0]
        found.append(st.sampled_from([*near, Fraction(10**400)]))
    elif isinstance(value, int):
        found.append(st.sampled_from([value + 1, value - 1, 0, -1, 10**5000]))
    elif isinstance(value, str):
        found.append(st.sampled_from(["0", "1", "2", "", "nowhere", "exhaustive"]))
    elif isinstance(value, tuple) and value:
        found.append(st.permutations(value).map(tuple))
        if path[-1] != "ends" and kind(path) != ("edges", "*"):
            found.append(st.sampled_from([value[1:], value[:-1], (*value, value[0]), ()]))
    return st.one_of(found)


@st.composite
def altered_runs(draw):
    instance, certificate = small_run(draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.sampled_from([1, 1, 1, 2, 3]))):
        groups = by_kind(certificate)
        path = draw(st.sampled_from(groups[draw(st.sampled_from(list(groups)))]))
        certificate = put(certificate, path, draw(replacements(path, get(certificate, path))))
    return instance, certificate


@pytest.mark.parametrize("seed", SEEDS)
def test_the_unaltered_runs_are_true_by_the_naive_definitions(seed):
    assert false_claim(*small_run(seed)) is None


@settings(max_examples=15 * settings.default.max_examples)
@given(altered_runs())
def test_no_false_claim_is_accepted_and_no_true_one_refuted(run):
    checks = verdicts(*run)
    failed = with_status(checks, "failed")
    if claim := false_claim(*run):
        assert failed, claim
    else:
        assert failed <= ABOUT_OPTIMA, [checks[name] for name in failed]
    json.dumps([check.witness for check in checks.values()])


@pytest.mark.parametrize("keeps_proof", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_a_bound_just_below_the_optimum_never_passes(seed, keeps_proof):
    instance, certificate = small_run(seed)
    bound = cactoll.exact(instance, engine="z3").revenue - Fraction(1, 10**40)
    proof = certificate.bound_proof if keeps_proof else None
    checks = verdicts(instance, replace(certificate, upper_bound=bound, bound_proof=proof))
    assert checks["upper-bound"].status != "passed"
