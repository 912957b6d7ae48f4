import json
import multiprocessing
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from xml.etree import ElementTree

import pytest

import cactoll
from cactoll.grading import CaseResult, GradeReport, grade, load_suite
from cactoll.grading.documents import junit_xml, report_document
from cactoll.grading.summary import summary
from tests.grading.support import ONE_EDGE, example, free, has_cycle, uniform

SOLVER = example("single_price.py")
FEW = load_suite(families=["fractional"])


def test_the_optimal_prices_score_one():
    best = {case.instance: case.prices for case in load_suite()}
    report = grade(best.get, min_ratio=1)
    assert (report.ok, report.score, report.counterexample) == (True, 1, None)


def test_the_score_is_the_mean_share_and_stands_beside_ours():
    report = grade(uniform)
    assert report.ok
    assert report.score == pytest.approx(float(sum(case.ratio for case in report.cases) / 43))
    for row in report.families:
        assert row.score == pytest.approx(row.baselines["uniform"])


def test_fresh_cases_are_shown_beside_our_shares_on_the_shipped_ones():
    (fresh,), (shipped,) = (grade(uniform, seed=s, families=["ties"]).families for s in (5, None))
    assert fresh.score != shipped.score
    assert fresh.baselines == shipped.baselines


def test_the_papers_method_passes_with_every_certificate_checked():
    small = [case for case in load_suite() if len(case.instance.edges) <= 15]
    report = grade(partial(cactoll.solve, method="paper"), small)
    assert [(case.name, case.message) for case in report.cases if not case.ok] == []


def test_the_first_failure_is_shrunk_unless_that_is_declined():
    def solver(instance):
        assert not has_cycle(instance), "a cycle"
        return uniform(instance)

    kept, shrunk = (grade(solver, FEW, shrink=flag) for flag in (False, True))
    assert kept.counterexample.case == FEW[1]
    assert len(shrunk.counterexample.case.instance.edges) == 3
    assert shrunk.counterexample.result.verdict == "crash"
    assert "test_grader.py, line" in shrunk.cases[1].message


@pytest.mark.parametrize(
    ("solver", "verdict"),
    [
        (lambda _: sys.exit(1), "crash"),
        (lambda _: (1 / 0 for _ in "x"), "crash"),
        (lambda _: bytearray(2**60), "memory-limit"),
        (lambda _: None, "malformed"),
    ],
)
def test_whatever_a_function_does_gets_a_verdict(solver, verdict):
    assert grade(solver, [ONE_EDGE]).cases[0].verdict == verdict


def test_a_slow_function_times_out_once_it_returns():
    report = grade(lambda _: time.sleep(0.05) or [5], [ONE_EDGE], time_limit=0.01, shrink=False)
    assert report.cases[0].verdict == "timeout"


def test_jobs_run_at_the_same_time_and_keep_the_order():
    together = threading.Barrier(4, timeout=20)

    def solver(instance):
        together.wait()
        return uniform(instance)

    assert grade(solver, FEW, jobs=4) == grade(uniform, FEW)


@pytest.mark.parametrize(
    "pool",
    [
        ThreadPoolExecutor,
        partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn")),
    ],
)
def test_any_executor_gives_the_same_report_and_stays_open(pool):
    with pool(1) as executor:
        assert grade(SOLVER, FEW, executor=executor) == grade(uniform, FEW)
        assert executor.submit(abs, -1).result() == 1


def test_submissions_can_be_graded_on_a_dask_cluster(caplog):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with (
        distributed.LocalCluster(n_workers=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        executor = client.get_executor(pure=False)
        with pytest.raises(cactoll.InputError, match="cannot run"):
            grade("./absent", executor=executor)
        right, wrong = (
            grade(s, FEW, executor=executor) for s in (SOLVER, example("wrong/invalid.py"))
        )
    assert "InvalidStateError" not in caplog.text
    assert right == grade(uniform, FEW)
    assert len(wrong.counterexample.case.instance.edges) == 3


def test_a_path_runs_from_its_own_folder(tmp_path, monkeypatch):
    script = tmp_path / "solver"
    script.write_text("#!/bin/sh\necho '{\"prices\": [5]}'\n")
    script.chmod(0o755)
    monkeypatch.chdir(tmp_path)
    assert grade(script.relative_to(tmp_path), [ONE_EDGE]).ok


@pytest.mark.parametrize(
    "options",
    [
        {"solver": []},
        {"solver": 5},
        {"solver": ["./no-such-solver"]},
        {"suite": []},
        {"suite": [ONE_EDGE.instance]},
        {"suite": [ONE_EDGE], "seed": 1},
        {"min_ratio": 90},
        {"min_ratio": float("nan")},
        {"time_limit": 0},
        {"memory_limit": float("nan")},
        {"jobs": 0},
    ],
    ids=str,
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(cactoll.InputError):
        grade(**{"solver": free} | options)


def test_what_a_solver_says_cannot_act_on_a_terminal_or_break_the_xml():
    def solver(_):
        raise ValueError("\x1b[2J\x00\ud800\uffff <b>&]]>\nPASSED")

    report = grade(solver, [ONE_EDGE])
    assert all(line.isprintable() for line in summary(report).split("\n"))
    failure = ElementTree.fromstring(junit_xml(report)).find("testsuite/testcase/failure")
    assert failure.get("type") == "crash"
    assert "<b>&]]>\\nPASSED" in failure.get("message")
    json.dumps(report_document(report), ensure_ascii=False).encode()


def test_junit_tells_failures_from_the_judges_errors():
    verdicts = ["accepted", "timeout", "judge-error", "crash"]
    report = GradeReport(tuple(CaseResult(v, "given", v) for v in verdicts), ())
    suite = ElementTree.fromstring(junit_xml(report, "run this")).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["4", "2", "1"]
    tests = suite.findall("testcase")
    assert [[child.tag for child in t] for t in tests] == [[], ["failure"], ["error"], ["failure"]]
    assert ["run this" in "".join(test.itertext()) for test in tests] == [0, 1, 0, 0]


def test_the_summary_never_rounds_up_to_the_whole_optimum():
    report = grade(lambda _: [5 - Fraction(1, 10**6)], [ONE_EDGE])
    assert "PASSED: 1 accepted. Score 99.9%." in summary(report)


@pytest.mark.parametrize("output", [r"\377\000\033", '{"prices": [NaN]}', '{"prices": ["1/0"]}'])
def test_a_program_that_prints_no_numbers_is_malformed(output):
    (result,) = grade(["printf", output], [ONE_EDGE]).cases
    assert (result.verdict, result.message.isprintable()) == ("malformed", True)


def test_a_program_that_always_times_out_is_shrunk_to_one_edge():
    example = grade(["sleep", "600"], FEW[-1:], time_limit=0.05).counterexample
    assert (example.result.verdict, len(example.case.instance.edges)) == ("timeout", 1)
