"""On a whole suite, true certificates are not enough: every step must have been exercised."""

import runpy
from dataclasses import replace
from functools import cache

import pytest

import cactoll
from cactoll.grading import Case, grade, load_suite
from cactoll.grading.documents import junit_xml, report_document
from cactoll.grading.judging.coverage import unexercised
from cactoll.grading.summary import summary
from cactoll.grading.tasks.judging import as_json
from tests.grading.support import EXAMPLES, ONE_EDGE, python

CHAIN = load_suite(families=["deep"])[:1]


@cache
def paper(k):
    return lambda instance: cactoll.solve(instance, method="paper", k=k)


def test_one_split_fails_the_whole_suite_and_is_told_which_step():
    # Only the names make a suite whole, so all cases but one are cheap here.
    suite = [*(replace(ONE_EDGE, name=case.name) for case in load_suite()), *CHAIN]
    report = grade(paper(10**9), suite, require="paper")
    assert (report.ok, report.certified, report.counterexample) == (False, len(suite), None)
    (options,) = (u for u in report.unexercised if "cyclic segment" in u.subject)
    assert (options.step, "segment-options" in options.lemmas) == ("skeleton_solution", True)
    assert options.message in summary(report)
    assert options.message in junit_xml(report).decode()
    document = report_document(report)
    assert len(document["unexercised"]) == len(report.unexercised)
    (lemma,) = (row for row in document["lemmas"] if row["name"] == "segment-options")
    assert lemma["exercised"] <= 1 < lemma["held"] == len(suite)
    assert not unexercised([replace(CHAIN[0], k=10**9)], report.cases)


def test_part_of_a_suite_is_not_held_to_every_step():
    assert grade(paper(10**9), families=["detours"], require="paper").ok


def test_the_largest_honest_k_exercises_every_step_on_one_deep_case():
    assert not unexercised(CHAIN, grade(paper(8), CHAIN).cases)


@pytest.mark.deep
@pytest.mark.parametrize("k", [*range(2, 9), 10**9])
def test_whole_fresh_suites_pass_exactly_for_an_honest_k(k):
    assert grade(paper(k), require="paper", seed=k).ok == (k <= 8)


@pytest.mark.deep
def test_the_example_built_from_the_eight_steps_is_certified():
    run = runpy.run_path(str(EXAMPLES / "steps.py"))["run"]
    assert grade(lambda i: as_json(run(Case("", "", i).question())), require="paper").ok


def test_a_fixed_k_is_sent_and_must_be_used():
    echo = python("import json, sys; print(json.dumps({'prices': [json.load(sys.stdin)['k']]}))")
    assert grade(echo, [ONE_EDGE], k=5).score == 1
    assert grade(paper(3), [ONE_EDGE], k=3, require="paper").ok
    result = grade(paper(4), [ONE_EDGE], k=3).counterexample.result
    assert (result.verdict, result.message) == ("uncertified", 'the run has k = 4, but "k" was 3')


def test_a_refuted_lemma_is_reported_before_any_number_of_missing_steps():
    cases = load_suite(families=["ties", "detours"])

    def unfinished(instance):
        run = paper(2)(instance).certificate
        levels = [replace(level, skeleton_solution=None) for level in run.levels]
        if instance == cases[-1].instance:
            levels[0] = replace(levels[0], border=())
        return replace(run, levels=tuple(levels))

    report = grade(unfinished, cases, require="paper", shrink=False)
    assert (report.counterexample.case, report.counterexample.result.lemma) == (cases[-1], "border")
    text = summary(report)
    assert text.index("wrong-claim: in the certificate, border") < text.index("uncertified:")
