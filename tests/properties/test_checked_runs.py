"""Every checker decides and passes every run, and the runs reach the algorithm's hard parts."""

from collections import Counter

import pytest
from hypothesis import event, given, settings

import cactoll
from benchmarks.paper import crowded_ring
from cactoll.checkers.run import run_checks
from cactoll.generators.cacti import random_instance
from tests.properties import oracle
from tests.properties.runs import chain_runs, runs, small_runs

HARD_PARTS = {"cyclic segment", "outer extension", "open subproblem", "pivot edge"}


def solve(run, search="certified"):
    root = run.instance.labels[run.root]
    return cactoll.solve(run.instance, method="paper", k=run.k, root=root, search=search)


def hard_parts(run, certificate):
    """Those that this run uses on some buyer's behalf, not those that it merely contains."""
    for steps, level in zip(run.levels, certificate.levels, strict=True):
        if not (problem := steps.problem):
            continue
        if any(fragment.buyers and fragment.outer_extensions for fragment in problem.fragments):
            yield "outer extension"
        if any(problem.fragments[arc.fragment].buyers for c in problem.cycles for arc in c.lower):
            yield "open subproblem"
        flows = [flow for fragment in problem.fragments for flow in fragment.flows]
        for place in {zone.segment for flow in flows for zone in (flow.first, flow.second)} - {
            None
        }:
            if problem.segments[place].is_cyclic:
                yield "cyclic segment"
            elif sum(map(bool, level.skeleton_solution.segments[place].options[3])) > 1:
                yield "pivot edge"  # Some edge besides the pivot is priced for a poor buyer.


def not_passed(run, certificate):
    report = run_checks(run.instance, certificate, oracle.exact_optimiser)
    return {(check.name, check.status) for check in report.checks if check.status != "passed"}


def test_certified_runs_pass_every_check_and_reach_the_hard_parts():
    reached = Counter()

    def check(run):
        certificate = solve(run).certificate
        assert not_passed(run, certificate) == set()
        for part in set(hard_parts(run, certificate)):
            reached[part] += 1
            event(part)

    for examples in (runs(), chain_runs()):
        given(examples)(check)()
    assert reached.keys() == HARD_PARTS, reached


@settings(max_examples=settings().max_examples // 4)
@given(small_runs())
def test_exhaustive_runs_pass_every_check(run):
    assert not_passed(run, solve(run, "exhaustive").certificate) == set()


@pytest.mark.parametrize(
    ("instance", "search"),
    [
        (random_instance(3, 5, "ring").instance, "full"),
        (random_instance(6, 9, "tree").instance, "full"),
        (crowded_ring(target=1), "certified"),
    ],
    ids=["full on a ring", "full on a tree", "crowded ring"],
)
def test_the_full_search_and_the_pair_bound_pass_every_check_without_an_optimiser(instance, search):
    certificate = cactoll.solve(instance, method="paper", search=search).certificate
    assert {check.status for check in run_checks(instance, certificate).checks} == {"passed"}
