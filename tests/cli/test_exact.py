"""`cactoll exact`."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import wait
from fractions import Fraction
from itertools import count
from pathlib import Path

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.bruteforce.optimise import ENGINES, Interrupted
from cactoll.cli.main import main
from cactoll.generators.cacti import random_instance
from cactoll.model.problem import Optimum
from cactoll.optimise import budget
from tests.bruteforce.problems import revenue
from tests.support import ROAD_CASES, ROOT, load_case, run_cactoll

HALVES = ROOT / "tests" / "cases" / "half_prices.json"


def exact(*arguments, **options):
    return CliRunner().invoke(main, ["exact", *map(str, arguments)], **options)


def check(path, certificate):
    arguments = ["check", str(path), "--certificate", str(certificate), "--json"]
    done = CliRunner().invoke(main, arguments)
    statuses = {each["name"]: each["status"] for each in json.loads(done.stdout)["checks"]}
    assert (done.exit_code, statuses["upper-bound"]) == (0, "passed")
    return json.loads(done.stdout)


@pytest.fixture
def hard(tmp_path):
    path = tmp_path / "hard.json"
    cactoll.write_instance(random_instance(60, 150, "ring").instance, path)
    return path


def assert_stopped(path, status, output):
    document, instance = json.loads(output), cactoll.read_instance(path)
    assert (status, document["status"]) == (3, "limit")
    prices = [Fraction(row["price"]) for row in document["prices"]]
    earned, bound = Fraction(document["revenue"]), Fraction(document["upper_bound"])
    assert 0 < revenue(instance, prices) == earned < bound


@pytest.mark.parametrize("engine", ENGINES)
def test_json_holds_the_optimum_and_what_it_rests_on(engine):
    done = exact(HALVES, "--engine", engine, "--json")
    document = json.loads(done.stdout)
    assert (done.exit_code, document["status"]) == (0, "optimal")
    assert document["revenue"] == document["upper_bound"] == "3"
    assert [row["price"] for row in document["prices"]] == ["0.5"] * 3
    assert document["arithmetic"] == ("floating-point" if engine == "ortools" else "exact")


def test_without_an_engine_the_basis_is_a_proof():
    assert "basis        a proof, which --certificate saves" in exact(HALVES).stdout


def test_the_summary_gives_the_status_and_owns_up_to_floating_point():
    summary = exact(HALVES, "--engine", "ortools").stdout
    assert "status       optimal" in summary
    assert "the word of OR-Tools, which gives no proof" in summary
    assert "no proof" not in exact(HALVES).stdout
    assert "floating point" in summary
    assert "floating point" not in exact(HALVES, "--engine", "z3").stdout


def test_two_runs_print_the_same_and_no_solver_chatters():
    case = HALVES.with_name("random_mixed.json")
    done = run_cactoll("exact", case, "--json")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == exact(case, "--json").stdout


@pytest.mark.parametrize("name", ["prices.json", "prices.csv"])
def test_the_output_file_reads_back(tmp_path, name):
    assert exact(HALVES, "-o", tmp_path / name).exit_code == 0
    prices = cactoll.read_prices(tmp_path / name, cactoll.read_instance(HALVES))
    assert prices == (Fraction(1, 2),) * 3


@pytest.mark.parametrize("name", ["missing/prices.json", "prices.doc"])
def test_a_bad_output_path_is_refused_before_the_search(hard, name):
    assert exact(hard, "--certificate", hard.parent / "missing" / name).exit_code == 2
    assert exact(hard, "-o", hard.parent / name).exit_code == 2


def test_a_hand_over_is_a_notice_on_standard_error():
    rows = [{"source": 0, "target": 1, "budget": "1e12"}, {"source": 1, "target": 2, "budget": 1}]
    done = exact(
        "-",
        "--json",
        "--engine",
        "ortools",
        input=json.dumps({"edges": [[0, 1], [1, 2]], "buyers": rows}),
    )
    assert json.loads(done.stdout)["revenue"] == "1000000000001"
    assert json.loads(done.stdout)["method"] == "exact-z3"
    assert "notice: Z3 took over" in done.stderr


@pytest.mark.parametrize("path", [HALVES.with_name("random_mixed.json"), *ROAD_CASES[:2]])
def test_check_calls_the_prices_of_a_certificate_optimal(tmp_path, path):
    done = exact(path, "--certificate", tmp_path / "proof.json", "--json")
    document, saved = json.loads(done.stdout), json.loads((tmp_path / "proof.json").read_text())
    assert (done.exit_code, document["method"], document["arithmetic"]) == (
        0,
        "exact-cases",
        "exact",
    )
    assert saved["upper_bound"] == saved["revenue"] == document["revenue"]
    assert Fraction(saved["revenue"]) == load_case(path)[1]
    assert check(path, tmp_path / "proof.json")["optimal"]


def test_a_certificate_may_go_to_standard_output_and_no_engine_is_asked():
    done = run_cactoll("exact", HALVES, "--certificate", "-", "--engine", "z3")
    assert json.loads(done.stdout)["case_proof"]["bound"] == "3"
    assert '"z3" was not used' in done.stderr


@pytest.mark.parametrize("engine", ENGINES)
def test_with_a_step_the_optimum_is_among_its_multiples(engine):
    done = exact(HALVES, "--step", 1, "--engine", engine)
    assert "revenue      2\n" in done.stdout
    assert "status       optimal among the multiples of 1\n" in done.stdout


def test_a_certificate_with_a_step_claims_no_more_than_that(tmp_path):
    assert exact(HALVES, "--step", 1, "--certificate", tmp_path / "proof.json").exit_code == 0
    certificate = cactoll.read_certificate(tmp_path / "proof.json")
    assert (certificate.revenue, certificate.case_proof.bound, certificate.upper_bound) == (2, 2, 3)
    report = check(HALVES, tmp_path / "proof.json")
    assert not report["optimal"]
    assert "optimal among the multiples of 1" in report["conclusion"]


@pytest.mark.parametrize("proof", [[], ["--certificate", "-"]])
@pytest.mark.parametrize("step", [["0"], ["x"], ["2", "--min-price", "0.5", "--max-price", "1"]])
def test_a_step_that_allows_no_price_is_bad_input(proof, step):
    done = exact(HALVES, *proof, "--step", *step)
    assert (done.exit_code, done.stdout) == (2, "")
    assert "step: " in done.stderr


def test_a_stopped_search_saves_the_proof_of_its_bound(hard):
    done = exact(hard, "--time-limit", 0.3, "--json", "--certificate", hard.parent / "proof.json")
    assert_stopped(hard, done.exit_code, done.stdout)
    certificate = cactoll.read_certificate(hard.parent / "proof.json")
    assert certificate.upper_bound == Fraction(json.loads(done.stdout)["upper_bound"])
    assert certificate.upper_bound == certificate.case_proof.bound
    assert not check(hard, hard.parent / "proof.json")["optimal"]


def test_an_instance_past_the_limits_gets_the_pair_bound_and_a_notice():
    instance = cactoll.generate(501, 20, family="path")
    result = cactoll.exact(instance, certificate=True)
    assert (result.status, result.certificate.case_proof) == ("limit", None)
    assert "too large" in result.notices[0]
    assert cactoll.check(instance, certificate=result.certificate).complete


def test_the_default_is_a_proof_and_an_engine_answers_where_that_cannot_start():
    small = cactoll.read_instance(HALVES)
    assert cactoll.check(small, certificate=cactoll.exact(small).certificate).optimal
    result = cactoll.exact([(v, v + 1) for v in range(501)], [(0, 1, 3), (0, 2, 2)])
    assert (result.method, result.status, result.revenue) == ("exact-ortools", "optimal", 4)
    assert "OR-Tools was asked" in result.notices[0]


def test_a_floating_point_bound_is_rounded_up_and_ctrl_c_is_told(monkeypatch):
    def interrupted(*_):
        bound = Fraction(1659333.5526609342)
        best = Optimum("limit", (Fraction(1),), Fraction(1), bound, "floating-point", (), "ortools")
        raise Interrupted(best)

    monkeypatch.setattr(sys.modules[cactoll.exact.__module__], "optimise", interrupted)
    result = cactoll.exact([(0, 1)], [(0, 1, 10**7)], engine="ortools")
    assert (result.upper_bound, result.status, result.interrupted) == (1659334, "limit", True)
    assert result.notices == ("interrupted: these are the best prices so far",)


def test_ctrl_c_keeps_the_proof_so_far(monkeypatch, hard):
    def press(jobs, _):
        if not (presses := next(calls)):
            wait(jobs, 0.2)
            raise KeyboardInterrupt
        return wait(jobs, presses)

    calls = count()
    monkeypatch.setattr(budget, "wait", press)
    instance = cactoll.read_instance(hard)
    result = cactoll.exact(instance, certificate=True)
    assert (result.status, result.interrupted) == ("limit", True)
    report = cactoll.check(instance, certificate=result.certificate)
    assert report.ok
    assert report.complete


def test_a_search_with_no_time_keeps_the_best_single_toll_or_says_that_it_sampled(monkeypatch):
    # The toll 10.007 has more digits than any price that a sample tries.
    roads = [("A", "B"), ("A", "B", {"fixed_cost": "10.007", "max_price": 0})]
    drivers = [("A", "B", "unlimited")]
    monkeypatch.setattr("cactoll.api.exact.OVERTIME", 600)
    stopped = cactoll.exact(roads, drivers, time_limit=1e-9)
    assert (stopped.revenue, stopped.notices) == (Fraction("10.007"), ())
    monkeypatch.setattr("cactoll.api.exact.OVERTIME", 0)
    assert "only a sample" in cactoll.exact(roads, drivers, time_limit=1e-9).notices[-1]


def test_the_limit_gives_the_best_prices_so_far(hard):
    done = exact(hard, "--time-limit", 0.3, "--json", "--engine", "ortools")
    assert_stopped(hard, done.exit_code, done.stdout)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc to see the solver start")
def test_ctrl_c_gives_the_best_prices_so_far(hard):
    def solver_has_started():
        for status in Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                if f"\nPPid:\t{process.pid}\n".encode() in status.read_bytes():
                    return True
        return False

    command = [sys.executable, "-m", "cactoll", "exact", hard, "--engine", "ortools"]
    with subprocess.Popen(
        [*command, "--json", "--time-limit", "300"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not solver_has_started():
            time.sleep(0.05)
        time.sleep(0.3)
        os.killpg(process.pid, signal.SIGINT)
        output, errors = process.communicate(timeout=120)
    assert errors == b"notice: interrupted: these are the best prices so far\n"
    assert json.loads(output)["interrupted"]
    assert_stopped(hard, process.returncode, output)
