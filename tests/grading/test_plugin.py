import os
import re
import runpy
import subprocess
import sys
import warnings

import pytest

import cactoll.grading
from cactoll.grading import assert_solves
from tests.grading.support import uniform

HEAVY = ("hypothesis", "numpy", "networkx", "scipy", "numba", "z3", "ortools")


def run_pytest(folder, source, *arguments):
    """A project's own pytest run, with our plugin found by its entry point's name."""
    (folder / "test_it.py").write_text(source)
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-v",
        "--strict-markers",
        "-p",
        "cactoll",
        *arguments,
    ]
    only_ours = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return subprocess.run(
        command, cwd=folder, env=os.environ | only_ours, capture_output=True, text=True, check=False
    ).stdout


@pytest.mark.cactoll(families=["crowd"])
def test_a_marker_chooses_the_cases(cactoll_case):
    assert cactoll_case.family == "crowd"
    assert_solves(uniform, cactoll_case)


def test_each_case_is_a_test_and_options_override_the_marker(tmp_path):
    source = """
import pytest
from cactoll.grading import assert_solves, load_suite

@pytest.mark.cactoll("quick", families=["fractional"])
def test_solver(cactoll_case):
    assert cactoll_case in load_suite("full", seed=7, families=["fractional"])
    prices = [] if cactoll_case.name == "fractional-02" else cactoll_case.prices
    assert_solves(lambda instance: prices, cactoll_case)
"""
    output = run_pytest(tmp_path, source, "--cactoll-suite=full", "--cactoll-seed=7")
    assert "1 failed, 29 passed" in output
    assert re.search(r"test_solver\[fractional-02\] FAILED", output)
    assert "To reproduce:" in output


def test_a_bad_marker_is_explained(tmp_path):
    source = "import pytest\n@pytest.mark.cactoll('huge')\ndef test_it(cactoll_case): pass"
    assert 'the cactoll marker: no suite "huge"' in run_pytest(tmp_path, source)


def test_where_it_is_unused_the_plugin_loads_next_to_nothing(tmp_path):
    source = f"""
import sys

def test_other():
    assert not set({HEAVY}) & set(sys.modules)
    assert sorted(name for name in sys.modules if name.startswith("cactoll")) == [
        "cactoll", "cactoll.grading", "cactoll.grading.choices", "cactoll.grading.plugin"
    ]
"""
    assert "1 passed" in run_pytest(tmp_path, source)


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_the_plugin_needs_no_name_that_pytest_6_lacks(monkeypatch):
    for name in ("Parser", "Config", "Metafunc"):
        monkeypatch.delattr(pytest, name)
    assert "pytest_addoption" in runpy.run_module("cactoll.grading.plugin", run_name="copy")


def test_pytest_does_not_warn_of_a_package_that_was_imported_before_it(pytestconfig):
    with warnings.catch_warnings(action="error"):
        pytestconfig.pluginmanager.rewrite_hook.mark_rewrite("cactoll", "cactoll.grading.plugin")
    assert "PYTEST_DONT_REWRITE" in cactoll.__doc__


def test_every_public_name_resolves_and_no_other():
    for name in cactoll.grading.__all__:
        assert getattr(cactoll.grading, name).__name__ == name
    assert not hasattr(cactoll.grading, "absent")
