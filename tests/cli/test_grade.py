import json
import shlex
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from cactoll import read_instance
from cactoll.cli.main import main
from tests.grading.support import eventually, example, is_gone, python
from tests.support import ROOT

SOLVER = example("single_price.py")
NO_CYCLES = example("wrong/invalid.py")
DETOUR = str(ROOT / "examples" / "detour.json")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def grade(*arguments):
    return CliRunner().invoke(main, ["grade", *arguments], catch_exceptions=False)


def test_a_pass_prints_shares_by_family_and_leaves_no_file(tmp_path):
    result = grade("--family", "crowd", "--jobs", "2", "--", *SOLVER)
    header, row = (line.split() for line in result.stdout.splitlines()[:2])
    assert header == ["family", "accepted", "yours", "uniform", "paper", "best"]
    assert row[:2] == ["crowd", "4/4"]
    assert "PASSED: 4 accepted" in result.stdout
    assert (result.exit_code, result.stderr, list(tmp_path.iterdir())) == (0, "", [])


def test_json_has_the_contracts_fields():
    result = grade("--family", "fractional", "--seed", "3", "--json", "--", *SOLVER)
    document = json.loads(result.stdout)
    assert (document["ok"], document["counterexample"]) == (True, None)
    assert [case["verdict"] for case in document["cases"]] == ["accepted"] * 4
    assert document["cases"][0]["name"] == "fractional-01"
    assert document["score"] == pytest.approx(sum(c["ratio"] for c in document["cases"]) / 4)


def test_a_failure_is_shrunk_saved_and_reproduced_by_the_printed_command(tmp_path):
    result = grade("--family", "fractional", "--junit", "out.xml", "--", *NO_CYCLES)
    assert result.exit_code == 1
    saved = tmp_path / "cactoll-counterexample.json"
    assert len(read_instance(saved).edges) == 3
    command, written = result.stdout.splitlines()[-1].strip(), saved.stat().st_ino
    again = subprocess.run(command, shell=True, capture_output=True, text=True, check=False)
    assert again.returncode == 1
    assert "FAILED: 1 invalid" in again.stdout
    assert saved.stat().st_ino == written
    assert command in ElementTree.parse("out.xml").find(".//failure").text


def test_the_reproduction_keeps_the_rules_and_the_chosen_file():
    rules = ["--min-ratio", "99/100", "--time-limit", "90.0"]
    result = grade(
        "--case", DETOUR, *rules, "--counterexample", "a b.json", "--json", "--", *SOLVER
    )
    document = json.loads(result.stdout)
    assert (result.exit_code, document["cases"][0]["verdict"]) == (1, "low-revenue")
    assert len(document["counterexample"]["edges"]) == 2
    assert "Saved as a b.json" in result.stderr
    words = shlex.split(document["reproduce"])
    words = words[words.index("grade") + 1 :]
    assert words == ["--case", "a b.json", *rules, "--", *SOLVER]
    assert "FAILED: 1 low-revenue" in grade(*words).stdout


def test_the_summary_says_when_the_tolerance_was_used(tmp_path):
    (tmp_path / "one.json").write_text('{"edges": [[0, 1]], "buyers": [[0, 1, 0.3]]}')
    result = grade("--case", "one.json", "echo", '{"prices": [0.30000000000000004]}')
    assert result.exit_code == 0
    assert "tolerance of 1e-09 was used for ties on 1 case" in result.stdout


def test_the_paper_can_be_required_and_is_again_in_the_reproduction():
    result = grade("--case", DETOUR, "--require", "paper", "--", *SOLVER)
    assert (result.exit_code, "FAILED: 1 uncertified" in result.stdout) == (1, True)
    assert "--require paper" in result.stdout.splitlines()[-1]


def test_input_options_change_a_case_and_void_its_optimum(tmp_path):
    (tmp_path / "one.json").write_text('{"edges": [[0, 1]], "buyers": [[0, 1, 5]], "optimum": 5}')
    result = grade("--case", "one.json", "--max-price", "4", "echo", '{"prices": [4]}')
    assert "Score 100.0%" in result.stdout
    assert "any revenue passes" in result.stderr


def test_verdicts_stand_where_the_counterexample_cannot_be_saved(tmp_path):
    (tmp_path / "cactoll-counterexample.json").mkdir()
    result = grade("--case", DETOUR, "--", "false")
    assert (result.exit_code, "FAILED: 1 crash" in result.stdout) == (1, True)
    assert "--counterexample" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--", "./no-such-solver"], 'cannot run "./no-such-solver"'),
        (["--max-price", "4", "--", "true"], "apply to --case"),
        ([], "Missing argument"),
        (["--min-ratio", "90", "--", "true"], "--min-ratio"),
        (["--junit", "absent/out.xml", "--", "true"], "no folder"),
        (["--junit", "-", "--", "true"], "need a file"),
        (["--case", "absent.json", "--", "true"], "cannot be read"),
        (["--case", DETOUR, "--seed", "1", "--", "true"], "named suite"),
    ],
)
def test_bad_usage_exits_with_2_and_prints_no_report(arguments, message):
    result = grade("--json", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it watches processes through /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_every_running_program_and_its_children(tmp_path, number):
    sleeper = python("import os, time; os.fork(); open(str(os.getpid()), 'w'); time.sleep(600)")
    # A test run in the background inherits an ignored SIGINT.
    start = "import signal, runpy; signal.signal(2, signal.default_int_handler); "
    start += "runpy.run_module('cactoll', run_name='__main__')"
    command = [sys.executable, "-c", start, "grade", "--jobs", "2", "--time-limit", "600"]
    with subprocess.Popen([*command, "--", *sleeper], stderr=subprocess.PIPE) as grader:
        started = eventually(lambda: len(list(tmp_path.iterdir())) == 4, 60)
        grader.send_signal(number)
        errors = grader.communicate(timeout=60)[1]
    assert started
    assert (grader.returncode, b"Traceback" in errors) == (128 + number, False)
    assert eventually(lambda: all(is_gone(path.name) for path in tmp_path.iterdir()))
