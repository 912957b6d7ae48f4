"""Everything but running graded programs works without the modules and calls that Windows lacks.

They are hidden by portability_site/sitecustomize.py, in the command and in its child processes.
"""

import json
import os
import subprocess
import sys

import pytest

from tests.support import ROOT, run_cactoll

SITE = ROOT / "tests" / "portability_site"
PATH = os.pathsep.join(filter(None, (str(SITE), os.environ.get("PYTHONPATH"))))
PORTABLE = {**os.environ, "PYTHONPATH": PATH}
DETOUR = ROOT / "tests" / "cases" / "detour.json"
ROADS = ROOT / "tests" / "cases" / "roads" / "side_by_side.json"


def run(*arguments, status=0, **options):
    done = run_cactoll(*arguments, env=PORTABLE, **options)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def answer(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def optimum(case):
    return json.loads(case.read_text())["optimum"]


def test_each_kind_of_call_is_refused_in_a_child_process_too():
    attempts = [
        "import fcntl",
        "from resource import getrusage",
        "from os import fork",
        "os.killpg",
        "signal.SIGKILL",
        "select.select",
        "subprocess.Popen([sys.executable, '-V'], pass_fds=[0])",
        "subprocess.run([sys.executable, '-V'], start_new_session=True)",
        "multiprocessing.get_context('fork')",
    ]
    child = f"""
import multiprocessing, os, select, signal, subprocess, sys
for attempt in {attempts}:
    try:
        exec(attempt)
    except (ImportError, AttributeError, ValueError):
        print(attempt)
"""
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    printed = subprocess.check_output([sys.executable, "-c", parent], env=PORTABLE, text=True)
    assert printed.splitlines() == attempts


@pytest.mark.parametrize("case", [DETOUR, ROADS], ids=lambda case: case.stem)
def test_the_default_method_finds_the_optimum(case):
    result = answer("solve", case)
    assert result["revenue"] == optimum(case)
    assert not [n for n in result.get("notices", ()) if "took over" in n or "could not" in n]


@pytest.mark.parametrize("engine", ["ortools", "z3", "enumeration"])
def test_each_engine_answers_by_itself(engine):
    result = answer("exact", ROADS, "--engine", engine)
    assert (result["status"], result["revenue"]) == ("optimal", optimum(ROADS))
    assert result["method"] == f"exact-{engine}"


def test_a_generated_instance_is_priced_and_a_solver_is_stopped_at_its_limit(tmp_path):
    ring = tmp_path / "ring.json"
    run("generate", "--family", "ring", "--edges", 40, "-o", ring)
    uniform = answer("solve", ring, "--method", "uniform")
    stopped = run("exact", ring, "--engine", "z3", "--time-limit", 0.3, "--json", status=3)
    assert json.loads(stopped.stdout)["status"] == "limit"
    assert uniform["revenue"] != "0"


def test_the_papers_prices_are_evaluated_checked_and_drawn(tmp_path):
    proof, prices, page = (tmp_path / name for name in ("proof.json", "prices.csv", "page.html"))
    result = answer("solve", DETOUR, "--method", "paper", "--certificate", proof, "-o", prices)
    assert answer("evaluate", DETOUR, "--prices", prices)["revenue"] == result["revenue"]
    run("check", DETOUR, "--certificate", proof, "--exact")
    run("report", DETOUR, "--certificate", proof, "-o", page)
    assert "<svg" in page.read_text()


def test_an_answer_is_validated(tmp_path):
    best = tmp_path / "case.ans"
    run("exact", DETOUR, "--engine", "enumeration", "-o", tmp_path / "best.json")
    best.write_text((tmp_path / "best.json").read_text())
    run("validate", DETOUR, best, tmp_path, input=best.read_text(), status=42)


def test_grade_says_what_it_needs(tmp_path):
    done = run("grade", "--case", DETOUR, "--", sys.executable, "-V", status=2, cwd=tmp_path)
    assert "POSIX" in done.stderr or "Linux" in done.stderr
