"""How loops are compiled with Numba. Importing this file loads Numba, which takes a second.

Numba's cache notices a change to a kernel's own file only. After editing an `inner` function that
another file calls, delete the `__pycache__` beside that file.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, serialize

_Function = TypeVar("_Function", bound=Callable[..., object])
_Cache: Any = caching.FunctionCache
_Contents: Any = caching.CompileResultCacheImpl
_compile: Any = partial(
    cast(Any, numba.njit), error_model="numpy", no_cfunc_wrapper=True, _nrt=False
)


def kernel(function: _Function) -> _Function:
    """For what Python calls. It is cached, runs without the GIL, and may not allocate arrays."""
    compiled = _compile(function, nogil=True)
    with suppress(RuntimeError):  # There is no writable folder for the cache.
        compiled._cache = _MendingCache(function)
    return cast(_Function, compiled)


def inner(function: _Function) -> _Function:
    """For what only compiled code calls. It is cached as part of its caller."""
    return cast(_Function, _compile(function, no_cpython_wrapper=True))


class _SummedContents(_Contents):  # type: ignore[misc]
    """Machine code with a checksum, since loading damaged code can end the process."""

    def reduce(self, compiled: object) -> tuple[bytes, bytes]:
        data = cast(Any, serialize).dumps(super().reduce(compiled))
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: object, saved: tuple[bytes, bytes]) -> object:
        digest, data = saved
        if hashlib.sha256(data).digest() != digest:
            raise pickle.UnpicklingError
        return super().rebuild(context, pickle.loads(data))


class _MendingCache(_Cache):  # type: ignore[misc]
    """A cache that cannot be read or written costs a compilation, and nothing more."""

    _impl_class = _SummedContents

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)
