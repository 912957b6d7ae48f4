"""The mutation tool, on a package of one small checker."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from mutation.mutants import Source
from tests.support import ROOT

CHECKER = """
LARGEST = 1

def is_small(size):
    return size <= LARGEST

def settle(size):
    while size != size:
        pass

def unused():
    return True
"""
TESTS = """
from cactoll.checkers.size import is_small, settle

def test_on_the_boundary():
    assert is_small(1)

def test_settling():
    settle(3)

def test_broken():
    assert is_small(100)
"""
SECOND_TESTS = """
import cactoll

def test_a_function_that_was_imported_for_the_first_folder():
    assert cactoll.is_true()
"""
RECORDS = """
["checkers/size.py: unused"]
"return «True → False»" = "Nothing calls it."
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


@pytest.fixture
def changes(tmp_path, monkeypatch):
    def of(text):
        write(tmp_path / "src/file.py", text)
        return [mutant.change for mutant in Source(Path("src/file.py")).mutants]

    monkeypatch.chdir(tmp_path)
    return of


@pytest.mark.parametrize(
    ("code", "change"),
    [
        ("2048 * x", "«2048 → 4096» * x"),
        ("2048 * x", "«2048 → 1024» * x"),
        ("3 * k", "3 * «k → k + 1»"),
        ("divisor * len(levels)", "divisor * «len(levels) → len(levels) + 1»"),
        ("a <= b < c", "«a <= b < c → a <= b <= c»"),
        ("f(values * chances)", "f(«values * chances → chances»)"),
        ("if a != b: raise Error", "«a != b → a > b»"),
        ("if a > b: raise Error", "«a > b → a > b + 1»"),
        ("f(-1); f(-1)", "f(«-1 → 0») #2"),
        ("for a in cycles: f(a)", "«first(cycles)»"),
        ("any(f(a) for a in edges)", "«first(edges)»"),
        ("one_way.intersection(edges)", "«first(edges)»"),
        ("all(flags)", "«first(flags)»"),
        ("while more: a = f(batch)", "«kept(f(batch))»"),
    ],
)
def test_each_kind_of_fault_is_planted(changes, code, change):
    assert change in changes(code)


@pytest.mark.parametrize(("change", "found"), [("«first(xs)»", [-1]), ("«kept(-x)»", [-1, -1])])
def test_a_loop_stops_or_keeps_its_first_value(changes, change, found):
    changes("class C:\n def f(xs):\n  for x in xs:\n   y = -x\n   yield y")
    (mutant,) = (one for one in Source(Path("src/file.py")).mutants if one.change == change)
    exec(mutant.compile(), module := {})
    assert list(module["C"].f([1, 2])) == found
    assert next(module["C"].f([3])) == -3


def test_names_do_not_depend_on_lines(changes):
    assert changes(CHECKER) == changes(f"import math\n\n\n{CHECKER}") != []


@pytest.mark.deep
def test_a_run_fails_until_every_survivor_is_killed_or_recorded(tmp_path):
    def mutate():
        command = [sys.executable, "-m", "mutation"]
        env = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    for name in ("checkers/__init__", "reference/__init__"):
        write(tmp_path / f"src/{name}.py", "")
    write(source := tmp_path / "src/checkers/size.py", CHECKER)
    write(tests := tmp_path / "tests/checkers/test_size.py", TESTS)
    write(tmp_path / "src/__init__.py", "from .reference.sign import is_true")
    write(tmp_path / "src/reference/sign.py", "def is_true(): return True")
    write(tmp_path / "tests/reference/test_sign.py", SECOND_TESTS)
    write(tmp_path / "pytest.ini", "[pytest]\naddopts = --import-mode=importlib")
    (tmp_path / "cactoll").symlink_to("src")

    run = mutate()
    assert run.returncode == 1
    assert "5 mutants, 2 killed, 1 timed out, 0 equivalent, 2 survived" in run.stdout, run.stderr
    assert '"LARGEST = «1 → 2»" = ""' in run.stdout
    assert "reference: 1 mutants, 1 killed" in run.stdout
    assert "test_broken" in run.stderr

    write(tests, f"{TESTS}\ndef test_past_the_boundary():\n    assert not is_small(2)")
    write(records := tmp_path / "mutation/equivalent/checkers.toml", RECORDS)
    run = mutate()
    assert run.returncode == 0
    assert "3 killed, 1 timed out, 1 equivalent, 0 survived" in run.stdout

    write(records, RECORDS + '"gone" = "Why."\n["checkers/size.py: module"]\n')
    write(records, records.read_text() + '"LARGEST = «1 → 0»" = "A wrong reason."')
    run = mutate()
    assert run.returncode == 1
    assert "Stale record, no such mutant: checkers/size.py: unused: gone" in run.stdout
    assert "Stale record, noticed by tests/checkers/test_size.py::test_on_the" in run.stdout
    assert source.read_text() == CHECKER
