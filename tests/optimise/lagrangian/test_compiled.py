"""A kernel works whatever has become of its cache."""

import importlib.util
import sys

import pytest
from numba.core.caching import CacheImpl

SOURCE = """
from cactoll.optimise.lagrangian.compiled import kernel

@kernel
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
    (tmp_path / "doubling.py").write_text(SOURCE)

    def fresh():
        spec = importlib.util.spec_from_file_location("doubling", tmp_path / "doubling.py")
        monkeypatch.setitem(sys.modules, "doubling", importlib.util.module_from_spec(spec))
        spec.loader.exec_module(sys.modules["doubling"])
        return sys.modules["doubling"].double

    return fresh


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda data: b""),
        ("nbi", lambda data: data[:-20]),
        ("nbc", lambda data: b"not a pickle"),
        ("nbc", flip_a_late_byte),
    ],
)
def test_a_damaged_cache_is_compiled_again_and_mended(load, tmp_path, suffix, damage):
    load()(1)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    again, mended = load(), load()
    assert (again(2), mended(3)) == (4, 6)
    assert (len(again.stats.cache_hits), len(mended.stats.cache_hits)) == (0, 1)


def test_a_kernel_runs_where_no_cache_can_be_written(load, monkeypatch):
    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    double = load()
    assert (double(2), double.stats.cache_path) == (4, None)
