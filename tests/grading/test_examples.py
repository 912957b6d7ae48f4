import os
import shutil
import subprocess
import sys
from typing import get_args

import pytest

from cactoll.grading import grade, load_suite
from cactoll.grading.judging.outcome import Verdict
from cactoll.grading.suite.cases import read_case
from tests.grading.support import EXAMPLES, example

# Each wrong solver's file is named after the verdict that it must get.
WRONG = {
    "low-revenue": ("crowd-01", {}),
    "uncertified": ("ties-01", {"require": "paper"}),
    "wrong-claim": ("ties-01", {}),
    "invalid": ("detours-01", {}),
    "malformed": ("ties-01", {}),
    "crash": ("degenerate-02", {}),
    "timeout": ("ties-01", {"time_limit": 0.2}),
    "output-limit": ("ties-01", {"output_limit": 1}),
    "memory-limit": ("ties-01", {"memory_limit": 64}),
}
PAPER = [sys.executable, "-m", "cactoll", "solve", "-", "--method", "paper", "--json"]
CERTIFIED = [sys.executable, str(EXAMPLES / "certified.py")]


def named(*names):
    return [case for case in load_suite() if case.name in names]


def assert_matches_uniform(report):
    assert report.ok
    for row in report.families:
        assert row.score == pytest.approx(row.baselines["uniform"])


def test_the_python_program_finds_the_best_single_price_exactly():
    report = grade(example("single_price.py"), families=["detours", "degenerate"])
    assert_matches_uniform(report)
    assert not any(case.tolerance_used for case in report.cases)


def test_the_c_program_passes_within_the_tolerance(tmp_path):
    if not (compiler := shutil.which("cc")):
        pytest.skip("there is no C compiler")
    subprocess.run([compiler, "-o", tmp_path / "solver", EXAMPLES / "single_price.c"], check=True)
    report = grade(tmp_path / "solver")
    assert_matches_uniform(report)
    assert any("claim" in case.tolerance_used for case in report.cases)


def test_the_pytest_example_passes_beside_files_with_our_modules_names(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    for name in ("reference", "bruteforce", "checkers", "model", "grading"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the user file was imported')")
    command = [sys.executable, "-m", "pytest", "-q"]
    environment = os.environ | {"CI": "1"}  # Hypothesis then draws the same examples each time.
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "44 passed" in run.stdout, run.stdout


def test_there_is_a_wrong_example_for_each_verdict():
    files = {path.stem.replace("_", "-") for path in (EXAMPLES / "wrong").glob("[a-z]*.*")}
    assert files == {*WRONG, "judge-error"} == set(get_args(Verdict)) - {"accepted"}


@pytest.mark.parametrize("verdict", WRONG)
def test_each_wrong_solver_gets_its_verdict(verdict):
    name, limits = WRONG[verdict]
    solver = example(f"wrong/{verdict.replace('-', '_')}.py")
    assert grade(solver, named(name), shrink=False, **limits).cases[0].verdict == verdict


def test_an_understated_optimum_is_the_judges_error():
    case = read_case(EXAMPLES / "wrong" / "judge_error.json")
    assert grade(example("single_price.py"), [case]).cases[0].verdict == "judge-error"


@pytest.mark.parametrize(("command", "require"), [(PAPER, None), (CERTIFIED, "paper")])
def test_the_reference_solver_passes_through_the_protocol(command, require):
    assert grade(command, named("degenerate-08"), require=require, time_limit=300).ok


@pytest.mark.deep
@pytest.mark.parametrize("command", [PAPER, CERTIFIED], ids=["plain", "certified"])
def test_the_reference_solver_passes_the_quick_suite(command):
    assert grade(command, require="paper" if command is CERTIFIED else None, time_limit=300).ok
