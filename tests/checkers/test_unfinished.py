"""A run may stop after any step: what it has is decided, and what it lacks is skipped."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import cactoll
from cactoll.checkers.registry import CHECKERS
from cactoll.checkers.run import run_checks
from cactoll.model.certificate import LEVEL_LISTS
from cactoll.model.verdict import STEPS
from tests.checkers.faults import OPTIONS, path_of
from tests.checkers.runs import by_name, one_segment, put, solved, verdicts, with_status
from tests.support import ROOT

KEYS = (*LEVEL_LISTS, "non_skeleton_solution", "skeleton_solution")
SHARES = {"non-skeleton-share", "skeleton-share", "level-share", "theorem"}


def without(certificate, keys):
    absent = dict.fromkeys(keys)
    return replace(certificate, levels=tuple(replace(v, **absent) for v in certificate.levels))


def priced_at_nothing(certificate):
    prices = (Fraction(0),) * len(certificate.prices)
    return replace(certificate, prices=prices, revenue=Fraction(0), allocation=None)


def test_every_checker_has_a_step_and_every_step_a_checker():
    assert tuple(dict.fromkeys(checker.step for checker in CHECKERS)) == STEPS


@pytest.mark.parametrize("done", range(len(KEYS)))
def test_exactly_the_steps_that_were_taken_pass(done):
    instance, certificate = solved(14, 25, 0)
    report = run_checks(instance, without(certificate, KEYS[done:]))
    taken = {"result", "fragments", *KEYS[:done]}
    due = {checker.name for checker in CHECKERS if checker.step in taken}
    assert with_status(by_name(report.checks), "passed") == due | (
        SHARES if "segments" in taken else set()
    )
    assert (report.ok, report.complete, report.certified) == (True, False, False)
    assert report.missing == KEYS[done:]
    for check in report.checks:
        assert check.status == "passed" or "the certificate gives no" in check.witness["message"]


@pytest.mark.parametrize("keys", [*combinations(KEYS, 1), *combinations(KEYS, 2)], ids="+".join)
def test_leaving_out_any_keys_refutes_nothing_and_passes_none_of_their_steps(keys):
    instance, certificate = solved(14, 25, 0)
    report = run_checks(instance, without(certificate, keys))
    assert report.ok
    assert set(keys) <= set(report.missing)
    assert {c.name for c in report.checks if c.step in keys and c.status == "passed"} <= SHARES


def test_the_non_skeleton_subproblem_needs_no_segments():
    instance, certificate = solved(14, 25, 0)
    checks = run_checks(instance, without(certificate, ["segments", "skeleton_solution"])).checks
    assert {c.status for c in checks if c.step == "non_skeleton_solution"} == {"passed"}


def test_a_gap_on_one_level_hides_no_fault_on_another():
    instance, certificate = solved(14, 25, 0)
    gapped = put(certificate, ("levels", 0, "border"), None)
    checks = verdicts(instance, gapped)
    assert checks["level-share"].levels[:2] == ((1, "skipped"), (2, "passed"))
    assert checks["theorem"].witness == {"message": 'the certificate gives no "border"'}
    false = put(gapped, ("levels", len(gapped.levels) - 1, "skeleton_solution", "revenue"), 10**9)
    assert verdicts(instance, false)["skeleton-revenue"].status == "failed"


@pytest.mark.parametrize("keys", [KEYS[3:], KEYS[4:], KEYS[5:], KEYS[4:5]], ids="+".join)
def test_placeholder_prices_refute_nothing_in_an_unfinished_run(keys):
    instance, certificate = solved(14, 25, 0)
    checks = verdicts(instance, without(priced_at_nothing(certificate), keys))
    assert not with_status(checks, "failed")
    for name in ("best-level", "theorem"):
        assert "the certificate gives no" in checks[name].witness["message"]


def test_a_run_that_stops_after_a_whole_level_has_not_chosen_its_prices_yet():
    instance, certificate = solved(14, 25, 0)
    idle, last = priced_at_nothing(certificate), len(certificate.levels) - 1
    assert with_status(verdicts(instance, idle), "failed") == {"best-level", "theorem"}
    assert run_checks(instance, put(idle, ("levels", last, "skeleton_solution"), None)).ok


def test_the_papers_name_without_levels_is_held_to_every_lemma():
    instance = cactoll.read_instance(ROOT / "examples" / "valley.json")
    hollow = cactoll.read_certificate(Path(__file__).parent / "paper_without_levels.json")
    for method in ("paper", " Paper"):
        report = cactoll.check(instance, certificate=replace(hollow, method=method))
        assert (report.ok, report.complete, report.missing) == (True, False, ("levels",))
        assert [c.name for c in report.checks if c.step != "result" and c.status != "skipped"] == [
            "cactus"
        ]
    assert not cactoll.check(instance, certificate=hollow, strict=True).ok
    other = cactoll.check(instance, certificate=replace(hollow, method="mine"), strict=True)
    assert (other.ok, other.complete, other.uncertified) == (True, True, 'it lacks "levels"')


@pytest.mark.parametrize(
    ("change", "complete"),
    [({}, False), ({"k": None}, True), ({"root": None}, True), ({"method": "mine"}, True)],
)
def test_the_papers_parameters_name_its_method_if_nothing_else_is_named(change, complete):
    instance, certificate = solved(14, 25, 0)
    nameless = replace(certificate, levels=None, method=None)
    assert run_checks(instance, replace(nameless, **change)).complete == complete


def test_a_run_is_certified_without_what_only_serves_the_proof():
    instance, certificate = solved(14, 25, 0)
    for number, level in enumerate(certificate.levels):
        if solution := level.skeleton_solution:
            bare = replace(solution, rounding=None)
            certificate = put(certificate, ("levels", number, "skeleton_solution"), bare)
    report = run_checks(instance, replace(certificate, instance=None, allocation=None))
    assert (report.certified, report.complete, report.missing) == (True, False, ())


def test_a_solution_is_missing_only_where_it_is_due():
    instance, certificate = one_segment(1, OPTIONS, 2)
    assert certificate.levels[1].skeleton_solution is None
    assert run_checks(instance, certificate).missing == ("non_skeleton_solution",)


@pytest.mark.parametrize("instance", [cactoll.Instance((), (), ()), path_of(1)])
def test_a_run_with_nothing_to_price_is_certified(instance):
    report = run_checks(instance, cactoll.solve(instance, method="paper").certificate)
    assert report.certified
    assert f"L = {len(instance.edges)}: OPT <= 262 * L * revenue." in report.conclusion
