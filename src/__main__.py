"""The process behind `cactoll` and `python -m cactoll`: its streams, and its exit status."""

import ctypes
import io
import os
import sys
from contextlib import suppress
from typing import Any, TextIO

from .cli.main import main
from .cli.status import BAD_INPUT


def run() -> None:
    _prepare_streams()
    _at_native_exit(BAD_INPUT)  # OpenBLAS calls exit(1) when it runs out of memory.
    try:
        main(prog_name="cactoll")
    except SystemExit as ending:
        _at_native_exit(int(ending.code or 0))
        raise


def _at_native_exit(status: int) -> None:
    """Have C's `exit` end with this status, whatever it is given. The last request wins."""
    with suppress(OSError, AttributeError, TypeError):
        libc = ctypes.CDLL(None)
        libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(status), None)


class _Lossy(io.FileIO):
    def write(self, data: Any) -> int:
        with suppress(OSError):
            super().write(data)
        return len(data)


class _Named(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            error.filename = "standard output"
            raise


def _prepare_streams() -> None:
    """A result that cannot be written in full raises `OSError`. A message is dropped instead."""
    # A closed descriptor would go to the next file that is opened. Its stand-in cannot be written
    # to, so that a lost result is an error.
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, os.O_RDONLY), True)
    sys.stdout = _buffered(_Named(1, "w", closefd=False), sys.stdout)
    sys.stderr = _buffered(_Lossy(2, "w", closefd=False), sys.stderr)


def _buffered(raw: io.FileIO, like: TextIO | None) -> TextIO:
    """Without a buffer, as under PYTHONUNBUFFERED, Python ignores a write that is cut short."""
    encoding = like.encoding if like else "utf-8"  # It may lack a name's letters.
    return io.TextIOWrapper(
        io.BufferedWriter(raw), encoding, "backslashreplace", line_buffering=True
    )


if __name__ == "__main__":
    run()
