"""Just-in-time compilation of inner loops with Numba, within the work budget.

Compiling takes seconds and cannot be interrupted, so a child process does it and saves the code in
Numba's cache. If the budget expires first, the child finishes by itself, for the next run to use.
The cache is loaded only if it matches a checksum, since damaged machine code can end the process.
"""

import hashlib
import inspect
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar, cast

import numba
from numba.extending import register_jitable

from .budget import Budget

_P = ParamSpec("_P")
_R = TypeVar("_R")
_njit: Any = numba.njit
_OPTIONS = {"error_model": "numpy"}
_INLINED: list[object] = []


def inlined(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Lets kernels call `function`. A call from Python still runs it as Python."""
    _INLINED.append(function)
    return cast(
        Callable[_P, _R], cast(Any, register_jitable)(forceinline=True, **_OPTIONS)(function)
    )


class Kernel(Generic[_P, _R]):
    """A decorator for a loop that Python calls, always with the same types. It releases the GIL."""

    def __init__(self, function: Callable[_P, _R]) -> None:
        self._function, self._lock = function, threading.Lock()
        self._compiler: subprocess.Popen[bytes] | None = None
        self._compiled: Callable[_P, _R] | None = None

    def __call__(self, budget: Budget, /, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        """Raises `OutOfTime` if `budget` expires while the loop is being compiled."""
        if self._compiled is None:
            self._compiled = self._load(budget, tuple(map(cast(Any, numba.typeof), args)))
        return self._compiled(*args, **kwargs)

    def _load(self, budget: Budget, signature: tuple[object, ...]) -> Callable[_P, _R]:
        start = budget.clock()
        try:
            cache = _KernelCache(self._function)
            if not cache.is_intact():
                with self._lock:
                    self._compiler = self._compiler or self._start_compiler(signature)
                while self._compiler.poll() is None:
                    budget.note_compiling(start)
                    budget.check()
                    time.sleep(0.02)
            if cache.is_intact():
                return cache.dispatcher
        except (OSError, RuntimeError):  # No folder is writable, or no process can be started.
            pass
        budget.check()
        uncached = _njit(signature, nogil=True, **_OPTIONS)(self._function)
        budget.note_compiling(start)
        return cast(Callable[_P, _R], uncached)

    def _start_compiler(self, signature: tuple[object, ...]) -> "subprocess.Popen[bytes]":
        if not sys.executable or getattr(sys, "frozen", False):
            raise OSError("there is no interpreter to start")
        order = pickle.dumps((self._function.__module__, self._function.__name__, signature))
        code = f"import {__name__} as kernels; kernels._compile_to_cache('{order.hex()}')"
        return subprocess.Popen(
            [sys.executable, "-P", "-c", code],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is not for the compiler.
        )


class _KernelCache:
    """The files in which Numba keeps one kernel, and our checksum of them and of their sources."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.dispatcher: Callable[..., Any] = _njit(cache=True, nogil=True, **_OPTIONS)(function)
        self._folder = Path(cast(Any, self.dispatcher).stats.cache_path)
        self._name = f"{Path(inspect.getfile(function)).stem}.{function.__name__}"
        self._python = f"py{sys.version_info.major}{sys.version_info.minor}"
        self._checksum_file = self._folder / f"{self._name}.{self._python}.sha256"
        called = (f for f in function.__globals__.values() if any(f is g for g in _INLINED))
        self._sources = sorted({Path(inspect.getfile(f)) for f in (function, inlined, *called)})

    def is_intact(self) -> bool:
        with suppress(OSError):
            return self._checksum_file.read_bytes() == self._checksum()
        return False

    def rebuild(self, signature: tuple[object, ...]) -> None:
        for path in self._files():
            path.unlink(missing_ok=True)
        cast(Any, self.dispatcher).compile(signature)
        self._checksum_file.write_bytes(self._checksum())

    def _files(self) -> list[Path]:
        return sorted(self._folder.glob(f"{self._name}-*.{self._python}*.nb[ic]"))

    def _checksum(self) -> bytes:
        """It covers the sources' times too, since Numba discards its cache when those change."""
        stamps = numba.__version__, [path.stat().st_mtime for path in self._sources]
        contents = (path.read_bytes() for path in self._files())
        return hashlib.sha256(b"".join((repr(stamps).encode(), *contents))).hexdigest().encode()


def _compile_to_cache(order: str) -> None:
    """What the child process runs."""
    module, name, signature = pickle.loads(bytes.fromhex(order))
    _KernelCache(getattr(import_module(module), name)._function).rebuild(signature)
