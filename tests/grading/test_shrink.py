import time
from fractions import Fraction

import pytest
from hypothesis import given, settings

from cactoll import Instance
from cactoll.documents.instance import instance_document
from cactoll.grading import Case, CaseResult, cacti, instances, load_suite
from cactoll.grading.running import shrink as shrinking
from cactoll.grading.running.shrink import shrink
from cactoll.grading.running.trial import Trial
from cactoll.importers.json_instance import instance_from_document
from cactoll.reference.blocks import block_tree
from tests.grading.support import has_cycle, uniform

LARGE = load_suite(families=["planted"])[0]


def shrunk(case, fails, **limits):
    """The counterexample for a solver that crashes where `fails` holds, and the runs it took."""
    runs = []

    def run(case):
        runs.append(case)
        return CaseResult(case.name, case.family, "crash" if fails(case.instance) else "accepted")

    return shrink(case, CaseResult(case.name, case.family, "crash"), run, **limits), runs


@pytest.mark.parametrize(
    "case", [c for c in load_suite() if has_cycle(c.instance)], ids=lambda c: c.name
)
def test_a_fault_on_any_cycle_ends_at_a_triangle(case):
    example, _ = shrunk(case, has_cycle)
    assert len(example.case.instance.edges) == len(example.case.instance.labels) == 3
    assert example.minimal


def test_a_fault_that_needs_two_cycles_and_a_rich_buyer_ends_at_just_that():
    def fails(instance):
        cycles = sum(block.is_cycle for block in block_tree(instance).blocks)
        return cycles >= 2 and any(buyer.budget >= 100 for buyer in instance.buyers)

    instance = shrunk(LARGE, fails)[0].case.instance
    assert len(instance.edges) == 6
    assert [(buyer.budget, buyer.count) for buyer in instance.buyers] == [(100, 1)]
    assert instance.labels == tuple("01234")


def test_a_fault_that_shows_everywhere_costs_one_run():
    example, runs = shrunk(LARGE, lambda _: True)
    assert (len(example.case.instance.edges), len(runs), example.minimal) == (1, 1, True)


def test_runs_are_bounded():
    example, runs = shrunk(LARGE, lambda _: False, runs=7)
    assert (example.case, len(runs), example.minimal) == (LARGE, 7, False)


def test_time_is_bounded():
    example, runs = shrunk(LARGE, lambda _: time.sleep(0.2), seconds=0.1)
    assert len(runs) <= 1
    assert not example.minimal


def test_the_verdict_is_kept_where_smaller_cases_fail_otherwise():
    def solver(instance):
        return [-1] * len(instance.edges) if len(instance.edges) >= 5 else None

    example = shrink(LARGE, Trial(solver)(LARGE), Trial(solver))
    assert (example.result.verdict, len(example.case.instance.edges)) == ("invalid", 5)


def test_low_revenue_shrinks_against_the_optimum_of_each_smaller_case():
    trial = Trial(uniform, Fraction(1))
    case = load_suite(families=["detours"])[2]
    example = shrink(case, trial(case), trial)
    assert example.result.verdict == trial(example.case).verdict == "low-revenue"
    assert len(example.case.instance.edges) == len(example.case.instance.buyers) == 2


def test_a_judges_error_is_left_as_it_is():
    error = CaseResult(LARGE.name, LARGE.family, "judge-error")
    assert shrink(LARGE, error, pytest.fail).case == LARGE


@settings(max_examples=15)
@given(instances(cacti(max_edges=10, connected=False)))
def test_every_candidate_is_a_cactus_in_the_form_that_programs_expect(instance):
    for step in shrinking.STEPS:
        for candidate in shrinking.smaller_by(step, instance):
            block_tree(candidate)
            assert len(candidate.edges) <= len(instance.edges)
            assert bool(candidate.buyers) == bool(instance.buyers)
            document = instance_document(candidate)
            assert list(document) == ["edges", "buyers"]
            assert instance_from_document(document, "file") == candidate


def test_a_case_without_edges_is_already_smallest():
    case = Case("empty", "given", Instance(("a",), (), ()))
    assert shrunk(case, lambda _: True)[0].case.instance.edges == ()
