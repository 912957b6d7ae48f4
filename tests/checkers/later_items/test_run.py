"""Running the checkers loses no later finding, question or premise. Most checkers are made up."""

from dataclasses import replace
from fractions import Fraction

import pytest

from cactoll.checkers.common.claims import Claims, given
from cactoll.checkers.common.findings import Remark, Share, Undecided, violation
from cactoll.checkers.common.optima import Best, Question, promise
from cactoll.checkers.conclusion import _on_steps, concluded
from cactoll.checkers.entry import check_certificate
from cactoll.checkers.registry import _in_steps, of_levels, of_run
from cactoll.checkers.run import LARGEST_NEEDED, run_checkers, run_checks
from cactoll.checkers.theorem import run_divisor
from cactoll.model.certificate import Certificate
from cactoll.model.problem import Optimum, Problem
from cactoll.model.verdict import VERIFIER, Check
from tests.checkers import faults
from tests.checkers.boundaries.support import (
    MIDDLE,
    amended,
    decomposed,
    judged,
    middle_priced,
)
from tests.checkers.faults import path_of
from tests.checkers.later_items.support import bow_tie
from tests.checkers.runs import amounts, finished, foreign

WHOLE = Share(Fraction(1))
FALSE = violation("it is false")


def finding(name, *found, needs=()):
    return of_run(name, lambda _: iter(found), *needs)


def report_of(*checkers, optimiser=None):
    return run_checkers(checkers, Claims(*decomposed(path_of(1), [[0]], [[0]])), optimiser)


def optimum(size=1):
    """It is 0, and is known only to be at most 1."""
    return Best("OPT", size, Fraction(1), lambda: Problem(path_of(1)))


def optimiser(_):
    return Optimum("optimal", None, Fraction(0), Fraction(0), "exact")


def test_each_checker_has_the_step_that_was_last_named():
    checkers = _in_steps("first", finding("a"), finding("b"), "second", finding("c"))
    assert [checker.step for checker in checkers] == ["first", "first", "second"]


def test_each_skipped_check_blames_its_own_premise():
    report = report_of(
        finding("a", FALSE),
        finding("b", FALSE),
        finding("after a", needs=["a"]),
        finding("after b", needs=["b"]),
        finding("after that", needs=["after b"]),
    )
    blamed = [check.witness["message"] for check in report.checks[2:]]
    assert blamed == [f"it rests on {name}, which failed" for name in "abb"]


@pytest.mark.parametrize("needs", ["ab", "ba"])
def test_a_stop_in_any_premise_reaches_what_rests_on_it(needs):
    def stop(_):
        yield given("border", None)

    stopping = of_run("a", stop)
    assert (
        report_of(stopping, finding("b"), finding("c", needs=needs)).checks[2].status == "skipped"
    )


def test_a_later_finding_decides_a_check():
    asked = Question((), lambda: [WHOLE, FALSE])
    checks = report_of(
        finding("a", WHOLE, Undecided("it is open")),
        finding("b", WHOLE, Remark("it is so")),
        finding("c", WHOLE, asked),
    ).checks
    assert [check.status for check in checks] == ["skipped", "passed", "failed"]
    assert checks[1].remark == "it is so"


def test_a_checker_goes_no_further_than_a_violation_in_an_answer():
    def checker(_):
        yield Question((), lambda: [WHOLE, FALSE])
        raise AssertionError("the checker relies on what was refuted")

    report = report_of(of_levels("a", checker), finding("b", needs=["a"]))
    assert [check.status for check in report.checks] == ["failed", "skipped"]


def test_an_optimiser_decides_every_question_on_every_level():
    def checker(_):
        return (promise("it", Fraction(0), 1, optimum(LARGEST_NEEDED)) for _ in range(2))

    (check,) = report_of(of_levels("a", checker), optimiser=optimiser).checks
    assert (check.status, check.basis) == ("passed", "z3")


def test_a_check_rests_on_the_optimiser_if_a_later_level_does():
    def checker(level):
        yield promise("it", Fraction(level.number == 1), 1, optimum())

    assert report_of(of_levels("a", checker), optimiser=optimiser).checks[0].basis == "z3"


@pytest.mark.parametrize("past", [0, 1])
def test_an_open_question_needs_each_of_its_optima(past):
    optima = optimum(), optimum(LARGEST_NEEDED + past)
    question = Question(optima, lambda: [WHOLE, Undecided("it is open", needs_optimum=True)])
    report = report_of(finding("a", WHOLE, question), optimiser=optimiser)
    assert (optima[1].asked, report.timed_out) == (not past, past)


def test_a_subject_is_met_on_a_later_level_by_a_later_component_or_at_a_target():
    assert judged("old-border-count", *bow_tie()).subjects == ("a level after the first",)
    second_earns = faults._coloured((0, 0), (0, 4), (1,), 4, (0, 4))
    assert judged("rooted-depths", *second_earns).subjects == ("a tree component that earns",)
    inbound = middle_priced([(0, 2, 1)], 1, 2)
    assert judged("single-involvement", *inbound).subjects == ("an involved buyer",)


def test_the_theorems_constant_is_that_of_a_later_level_if_it_is_weaker():
    instance = path_of(4, [(0, 1, 1)])
    assert run_divisor(Claims(instance, foreign(instance, MIDDLE))) == 2052


def test_what_only_a_later_level_lacks_is_missing():
    run = finished(*bow_tie())
    assert run_checks(*run).missing == ()
    for key in ("segments", "non_skeleton_solution", "skeleton_solution"):
        assert run_checks(*amended(run, 1, **{key: None})).missing == (key,)
    priced_on_one_of_two = middle_priced([(2, 0, 1), (1, 2, 1)], 1, 2)
    assert "skeleton_solution" in run_checks(*priced_on_one_of_two).missing


def test_a_report_is_strict_only_on_request():
    run = decomposed(path_of(1), [[0]])
    assert not check_certificate(*run).strict
    assert check_certificate(*run, strict=True).strict


def test_prices_are_not_optimal_among_multiples_if_a_later_one_is_no_multiple():
    instance, two = path_of(2, [(0, 1, 2)]), Fraction(2)
    run = Claims(instance, Certificate(amounts(2, 1), two))
    assert list(_on_steps(run, {two: two})) == ["No multiples of 2 earn more than 2."]


def test_a_disagreement_of_the_verifier_after_all_other_checks_establishes_nothing():
    run = path_of(1, [(0, 1, 1)]), Certificate(amounts(1), Fraction(1), upper_bound=Fraction(1))
    report = run_checks(*run)
    assert report.optimal
    joined = replace(report, checks=(*report.checks, Check(VERIFIER, "failed")))
    disputed = concluded(Claims(*run), joined)
    assert disputed.conclusion.startswith("Nothing is established")
    assert (disputed.optimal, disputed.basis) == (False, {})
