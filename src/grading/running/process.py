"""Runs one program under limits, and leaves none of its processes behind. This is no sandbox."""

import os
import re
import resource
import selectors
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError
from contextlib import suppress

from ...model.errors import InputError, printable, quote
from ..choices import MIB
from ..judging.outcome import Rejection
from .limits import RunLimits, StopEvent
from .memory import hold_more_than

_TICK = 0.02
_UNDERLINING = b"^~ \t"
"""A traceback's lines of these alone would push its file and line number out of the message."""
_REFUSED_MEMORY = re.compile(
    rb"MemoryError|std::bad_alloc|out of memory|memory allocation of \d+ bytes failed"
)


def run_program(command: Sequence[str], given: bytes, limits: RunLimits, stop: StopEvent) -> bytes:
    """What `command` prints when it reads `given`. Raises `Rejection` unless it ends well.

    The run is over when the first process exits, whoever else still holds its pipes. Memory is
    what is resident: a limit on address space would break runtimes that reserve much more.
    """
    with _start(command, given) as process:
        try:
            output, errors = _watch(process, limits, stop)
        finally:
            _kill_session(process.pid)
    if process.returncode:
        raise _failure(process.returncode, errors)
    return output


def _start(command: Sequence[str], given: bytes) -> "subprocess.Popen[bytes]":
    # Input comes from a file, so that a program that never reads it blocks nobody.
    with tempfile.TemporaryFile() as source:
        source.write(given)
        source.seek(0)
        try:
            return subprocess.Popen(
                command,
                stdin=source,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            name = command[0]
            raise InputError(f"cannot run {quote(name, 200)}: {cause}.{_cure(name)}") from None


def _cure(name: str) -> str:
    if not os.path.isfile(name):  # noqa: PTH113 - unlike Path.is_file, it never raises
        return " No shell is used, so give each word as its own argument." if " " in name else ""
    if os.sep not in name and not shutil.which(name):
        return f" For the file in this folder, write {quote('./' + name, 200)}."
    return " Make it executable, with a #! line if it is a script, or name its interpreter first."


def _watch(
    process: "subprocess.Popen[bytes]", limits: RunLimits, stop: StopEvent
) -> tuple[bytes, bytes]:
    """Read both pipes until the process has exited and they hold no more."""
    assert process.stdout is not None
    assert process.stderr is not None
    output, errors = bytearray(), bytearray()
    start = time.monotonic()
    next_weighing, pause = start + _TICK, _TICK
    with selectors.DefaultSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ, output)
        pipes.register(process.stderr, selectors.EVENT_READ, errors)
        while True:
            exited = process.returncode is not None
            ready = pipes.select(0 if exited else pause)
            pause = min(2 * pause, _TICK)
            for key, _ in ready:
                if chunk := os.read(key.fd, MIB):
                    key.data.extend(chunk)
                else:
                    pipes.unregister(key.fd)
                    pause = _TICK / 64  # An exit is likely to follow at once.
            if len(output) + len(errors) > limits.output_mib * MIB:
                raise Rejection("output-limit", f"printed more than {limits.output_mib:g} MiB")
            if stop.is_set():
                raise CancelledError
            if exited:
                if not ready:
                    return bytes(output), bytes(errors)
                continue
            now, allowed = time.monotonic(), limits.memory_mib * MIB
            too_large = _reap(process) > allowed
            if process.returncode is not None:
                _kill_session(process.pid)
            elif now > start + limits.seconds:
                raise Rejection("timeout", f"still running after {limits.seconds:g} s")
            elif now > next_weighing:
                too_large = hold_more_than(allowed, _session(process.pid))
                # A slow weighing must not take the processor from the program.
                done = time.monotonic()
                next_weighing = done + max(_TICK, 4 * (done - now))
            if too_large:
                raise Rejection("memory-limit", f"used more than {limits.memory_mib:g} MiB")


def _reap(process: "subprocess.Popen[bytes]") -> int:
    """Record the exit, if there was one, and return the peak memory in bytes if that is known."""
    pid, status, usage = os.wait4(process.pid, os.WNOHANG)
    if not pid:
        return 0
    process.returncode = os.waitstatus_to_exitcode(status)
    # A child starts with its parent's peak, so only a higher one is its own.
    if usage.ru_maxrss <= resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
        return 0
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _session(leader: int) -> list[int]:
    """The processes in the session that `leader` began. Empty where there is no /proc."""
    members = []
    with suppress(OSError), os.scandir("/proc") as entries:
        for pid in (int(entry.name) for entry in entries if entry.name.isdigit()):
            with suppress(OSError):
                if os.getsid(pid) == leader:
                    members.append(pid)
    return members


def _kill_session(leader: int) -> None:
    """Kill the process group, and the groups that it founded, as `timeout` and shells do."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)
    for pid in _session(leader):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(os.getpgid(pid), signal.SIGKILL)


def _failure(status: int, errors: bytes) -> Rejection:
    ending = f"exit status {status}"
    if status < 0:
        ending = f"ended by signal {-status} ({signal.strsignal(-status)})"
    tail = errors[-4096:]
    if lines := [line.strip() for line in tail.splitlines() if line.strip(_UNDERLINING)]:
        said = b" | ".join(lines[-3:]).decode(errors="replace")
        ending += f"; standard error ends: {printable(said[-300:])}"
    return Rejection("memory-limit" if _REFUSED_MEMORY.search(tail) else "crash", ending)
