import json
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import pytest

import cactoll
from cactoll.documents.certificate import certificate_document
from cactoll.grading import assert_solves, grade, load_suite
from cactoll.grading.documents import junit_xml, report_document
from cactoll.grading.summary import summary
from tests.grading.support import uniform
from tests.support import ROAD_CASES, load_case, numbered

CASES = load_suite(families=["detours"])[2:4]
KEYS = ("border", "buyers", "skeleton", "segments", "non_skeleton_solution", "skeleton_solution")


@cache
def paper(instance):
    return cactoll.solve(instance, method="paper").certificate


def altered(change):
    """The paper's solver, with `change` applied to each level of its certificate."""
    return lambda i: replace(paper(i), levels=tuple(map(change, paper(i).levels)))


def stopping_before(key):
    return altered(lambda level: replace(level, **dict.fromkeys(KEYS[KEYS.index(key) :])))


def graded(solver, require="paper", **options):
    return grade(solver, CASES, require=require, shrink=False, **options)


def test_the_papers_method_is_certified_and_one_price_is_not():
    report = graded(paper)
    assert (report.ok, report.certified) == (True, 2)
    assert {held for row in report.steps for held in (row.held, *row.lemmas.values())} == {2}
    flat = graded(uniform)
    assert (flat.certified, flat.score, flat.steps) == (0, 0, ())
    assert {(c.verdict, c.message) for c in flat.cases} == {
        ("uncertified", 'the answer has no "certificate"')
    }


def test_cases_are_counted_as_certified_where_nothing_is_required():
    assert [(r.ok, r.certified) for r in (graded(s, None) for s in (paper, uniform))] == [
        (True, 2),
        (True, 0),
    ]


def test_another_legal_k_is_certified():
    assert graded(lambda i: cactoll.solve(i, method="paper", k=3)).ok


@pytest.mark.parametrize("method", [None, "paper"])
@pytest.mark.parametrize("levels", [None, ()])
def test_a_true_revenue_without_levels_is_not_enough(method, levels):
    report = graded(lambda i: replace(paper(i), method=method, levels=levels))
    assert (report.certified, any(case.ok for case in report.cases)) == (0, False)


@pytest.mark.parametrize("key", KEYS)
def test_a_run_that_stops_gets_credit_for_the_steps_before(key):
    report = graded(stopping_before(key))
    assert {case.verdict for case in report.cases} == {"uncertified"}
    assert f'lacks "{key}"' in report.cases[0].message
    held = {row.step: row.held for row in report.steps}
    assert {held[step] for step in ("fragments", *KEYS[: KEYS.index(key)])} == {2}
    assert held[key] == 0


def test_placeholder_prices_do_not_hide_what_is_missing():
    def halfway(instance):
        levels = stopping_before("non_skeleton_solution")(instance).levels
        zeros = (0 * paper(instance).revenue,) * len(instance.edges)
        return replace(paper(instance), levels=levels, prices=zeros, revenue=0, allocation=None)

    assert {case.verdict for case in graded(halfway).cases} == {"uncertified"}
    assert {case.verdict for case in graded(halfway, None).cases} == {"low-revenue"}


def test_a_false_lemma_is_a_wrong_claim_and_the_true_ones_still_count():
    report = graded(altered(lambda level: replace(level, border=level.border[1:])))
    assert {(case.verdict, case.lemma) for case in report.cases} == {("wrong-claim", "border")}
    fragments, border, *_ = report.steps
    assert (fragments.held, border.lemmas, border.refuted) == (2, {"border": 0}, {"border": 2})
    assert "border 0 (false on 2)" in summary(report)


def test_a_certificate_does_not_excuse_low_revenue():
    report = graded(paper, min_ratio=1)
    assert ({case.verdict for case in report.cases}, report.certified) == ({"low-revenue"}, 2)


def test_a_misspelt_key_is_pointed_out():
    def solver(instance):
        text = json.dumps(certificate_document(paper(instance)))
        return json.loads(text.replace('"levels"', '"levles"'))

    assert "levles" in graded(solver).cases[0].message


def test_every_form_of_the_report_counts_certified_cases_and_lemmas():
    report = graded(
        lambda i: paper(i) if i == CASES[0].instance else stopping_before("segments")(i)
    )
    text, document = summary(report), report_document(report)
    assert "1 of 2 cases certified" in text
    assert all(part in text for part in ("well-formed 2", "(+1)", "not fidelity"))
    assert (document["certified"], [c["certified"] for c in document["cases"]]) == (1, [1, 0])
    assert {"name": "segments", "step": "segments", "held": 1, "refuted": 0}.items() <= next(
        row.items() for row in document["lemmas"] if row["name"] == "segments"
    )
    assert {"step": "skeleton", "held": 2} in document["steps"]
    assert ["segments" in case["held"] for case in document["cases"]] == [True, False]
    properties = ElementTree.fromstring(junit_xml(report)).iter("property")
    figures = {each.get("name"): each.get("value") for each in properties}
    assert [figures[key] for key in ("certified", "lemma.border", "step.segments")] == [*"121"]


def test_the_assertion_requires_the_paper_also_while_it_shrinks():
    assert assert_solves(paper, CASES[0], require="paper").certified
    with pytest.raises(AssertionError, match=r"(?s)^uncertified.*of\(\[\('0', '1'\)\]"):
        assert_solves(uniform, CASES[0], require="paper")


def test_a_requirement_that_nothing_could_meet_is_refused():
    diamond = numbered([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    for instance in (diamond, load_case(ROAD_CASES[0])[0]):
        with pytest.raises(cactoll.InputError, match="cannot be required"):
            assert_solves(uniform, instance, require="paper")
    with pytest.raises(cactoll.InputError, match='expected "paper"'):
        graded(paper, "Paper")
