"""`cactoll exact`."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.bruteforce.optimise import ENGINES
from cactoll.cli.main import main
from cactoll.generators.cacti import random_instance
from tests.bruteforce.problems import revenue
from tests.support import ROOT, run_cactoll

HALVES = ROOT / "tests" / "cases" / "half_prices.json"


def exact(*arguments, **options):
    return CliRunner().invoke(main, ["exact", *map(str, arguments)], **options)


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


def test_the_summary_gives_the_status_and_owns_up_to_floating_point():
    summary = exact(HALVES).stdout
    assert "status       optimal" in summary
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
    assert exact(hard, "-o", hard.parent / name).exit_code == 2


def test_a_hand_over_is_a_notice_on_standard_error():
    rows = [{"source": 0, "target": 1, "budget": "1e12"}, {"source": 1, "target": 2, "budget": 1}]
    done = exact("-", "--json", input=json.dumps({"edges": [[0, 1], [1, 2]], "buyers": rows}))
    assert json.loads(done.stdout)["revenue"] == "1000000000001"
    assert "notice: Z3 took over" in done.stderr


def test_a_non_cactus_is_bad_input():
    edges = [[0, 1], [1, 2], [2, 0], [1, 3], [3, 2]]
    done = exact("-", input=json.dumps({"edges": edges, "buyers": []}))
    assert done.exit_code == 2
    assert "not a cactus" in done.stderr


def test_the_limit_gives_the_best_prices_so_far(hard):
    done = exact(hard, "--time-limit", 0.3, "--json")
    assert_stopped(hard, done.exit_code, done.stdout)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc to see the solver start")
def test_ctrl_c_gives_the_best_prices_so_far(hard):
    def solver_has_started():
        for status in Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                if f"\nPPid:\t{process.pid}\n".encode() in status.read_bytes():
                    return True
        return False

    with subprocess.Popen(
        [sys.executable, "-m", "cactoll", "exact", hard, "--json", "--time-limit", "300"],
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
    assert errors == b""
    assert_stopped(hard, process.returncode, output)
