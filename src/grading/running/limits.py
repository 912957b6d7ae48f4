"""What one run may use, and what it takes to hold a program to that."""

import os
import threading
from dataclasses import dataclass

from ...model.errors import InputError
from ..choices import DEFAULT_MEMORY_MIB, DEFAULT_OUTPUT_MIB, DEFAULT_SECONDS


@dataclass(frozen=True)
class RunLimits:
    """What one run may use."""

    seconds: float = DEFAULT_SECONDS
    memory_mib: float = DEFAULT_MEMORY_MIB
    output_mib: float = DEFAULT_OUTPUT_MIB


class StopEvent(threading.Event):
    """Ends the runs in this process. A copy that is sent to another process is never set."""

    def __reduce__(self) -> tuple[type["StopEvent"], tuple[()]]:
        return StopEvent, ()


def require_posix() -> None:
    """Call this before importing `process`, the one module that needs POSIX."""
    try:
        import resource  # noqa: F401
    except ImportError:
        pass
    else:
        if all(hasattr(os, name) for name in ("killpg", "getsid", "wait4")):
            return
    raise InputError(
        "grading a program needs a POSIX system, such as Linux, macOS or WSL on Windows, to hold "
        "it to its limits. Here, `cactoll validate` judges saved output, and `cactoll.grade` "
        "takes a Python function."
    )
