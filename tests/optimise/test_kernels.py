"""A kernel works whatever has become of its cache, and compiling keeps to the budget."""

import importlib
import sys

import pytest

from cactoll.optimise import kernels
from cactoll.optimise.budget import Budget, OutOfTime

SOURCE = """
from cactoll.optimise.kernels import Kernel

@Kernel
def double(x):
    return 2 * x
"""


def flip_a_late_byte(data):
    middle = len(data) * 2 // 3
    return data[:middle] + bytes([data[middle] ^ 0xFF]) + data[middle + 1 :]


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports the kernel afresh, as a new process would."""
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "doubling.py").write_text(SOURCE)

    def fresh():
        sys.modules.pop("doubling", None)
        return importlib.import_module("doubling").double

    return fresh


def compiles(kernel):
    """Whether a call has to wait for the compiler. Either way it gives the right answer."""
    budget = Budget()
    assert kernel(budget, 2) == 4
    return budget.events.compiling_seconds > 0


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbc", flip_a_late_byte),
        pytest.param("nbc", lambda data: b"not a pickle", marks=pytest.mark.deep),
        pytest.param("nbi", lambda data: data[:-20], marks=pytest.mark.deep),
        pytest.param("sha256", lambda data: b"", marks=pytest.mark.deep),
    ],
)
def test_a_damaged_cache_is_compiled_again_and_mended(load, tmp_path, suffix, damage):
    assert compiles(load())
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [compiles(load()), compiles(load())] == [True, False]


def test_a_budget_that_expires_does_not_wait_and_the_next_run_has_the_code(load):
    kernel = load()
    with pytest.raises(OutOfTime):
        kernel(Budget.of(0), 1)
    kernel._compiler.wait()
    assert not compiles(load())


def test_a_kernel_runs_where_no_cache_can_be_written(load, monkeypatch):
    def refuse(function):
        raise RuntimeError("cannot cache function: no locator available")

    monkeypatch.setattr(kernels, "_KernelCache", refuse)
    assert compiles(load())


@pytest.mark.parametrize("interpreter", ["", "no such interpreter"])
def test_a_kernel_runs_where_no_process_can_be_started(load, monkeypatch, interpreter):
    monkeypatch.setattr(sys, "executable", interpreter)
    assert compiles(load())
