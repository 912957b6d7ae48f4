"""Every lemma's share, on every level, against optima that Z3 finds without our optimiser."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

import cactoll
from cactoll.analysis.lemmas import RATIOS
from cactoll.analysis.run import explain_run
from tests.properties import oracle
from tests.properties.runs import runs, small_runs


def explained_by_z3(run, search="certified"):
    certificate = run.solve(search).certificate
    checks = cactoll.check(run.instance, certificate=certificate)
    return explain_run(run.instance, certificate, checks, oracle.exact_optimiser)


def assert_promises_are_kept(explanation):
    for share in explanation.shares:
        assert share.whole.is_exact, share
        assert share.part.lower >= share.promised * share.whole.upper, share
    for above, step in zip(explanation.chain, explanation.chain[1:], strict=False):
        assert step.amount >= step.promised * above.amount, step
    assert bool(explanation.chain) == bool(explanation.revenue)


@given(runs())
def test_each_lemma_gives_its_share(run):
    assert_promises_are_kept(explained_by_z3(run))


@given(small_runs())
def test_a_best_combination_gives_the_larger_share(run):
    explanation = explained_by_z3(run, "exhaustive")
    assert_promises_are_kept(explanation)
    assert explanation.theorem.promised == Fraction(1, 262 * len(run.levels))


@settings(max_examples=settings().max_examples // 4)
@given(runs())
def test_explain_finds_the_optima_that_z3_does(run):
    explanation = cactoll.explain(run.instance, certificate=run.solve().certificate)
    every = set(range(len(run.instance.edges)))
    for steps, level in zip(run.levels, explanation.levels, strict=True):
        skeleton = set(steps.skeleton.edges)
        for found, free in (
            (level.optimum, ()),
            (level.subproblems["skeleton"].optimum, every - skeleton),
            (level.subproblems["non-skeleton"].optimum, skeleton),
        ):
            best = oracle.optimum(run.instance, level.buyers, dict.fromkeys(free, Fraction(0)))
            assert found.lower == best.revenue == found.upper
    optimum = explanation.optimum
    assert optimum.lower == oracle.optimum(run.instance).revenue == optimum.upper


@pytest.mark.deep
@pytest.mark.parametrize("lemma", RATIOS)
def test_the_search_for_a_worst_case_refutes_no_lemma(lemma):
    found = cactoll.worst_case(lemma=lemma, evaluations=300, time_limit=None)
    assert found.failure is None
    assert 0 < found.share <= 1
