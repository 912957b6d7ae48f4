"""Runs engines in a process that can be killed, whatever a solver is doing.

A worker is a fresh interpreter, so it neither forks a threaded program nor imports the caller's
main module. Starting one is slow, so a worker that finishes waits for the next problem. Each
thread that asks at the same time gets its own. Only standard streams and threads are used, which
every system has.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import IO, cast

from ..model.instance import Instance, Prices
from ..model.problem import Problem
from .claims import Bounded, Claim, Ending, Failed, Found, Search
from .idle import without_idle_prices
from .market import Market

# Ctrl-C is for the caller to act on. The package is loaded from the caller's copy. The caller's
# other folders come last on the path, so that a file in them cannot stand in for a solver or the
# standard library.
_BOOTSTRAP = """
import signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
import importlib.util, sys
package, origin, *folders = sys.argv[1:]
sys.path += folders
spec = importlib.util.spec_from_file_location(package, origin)
sys.modules[package] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[package])
importlib.import_module(package + ".bruteforce.worker").serve()
"""

# A solver may hold its interpreter's lock, so a second, tiny process kills the worker when the
# caller ends. Nothing is written to its input, which closes however that happens. Windows has no
# SIGKILL, and needs none: there SIGTERM cannot be caught.
_GUARD = """
import signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
import os, sys
os.read(0, 1)
os.kill(int(sys.argv[1]), getattr(signal, "SIGKILL", signal.SIGTERM))
"""

_READY = b"cactoll: answers follow\n"
"""Whatever an interpreter prints while it starts comes before this."""
_DIED = Failed("its process ended without an answer, perhaps for lack of memory")

# Z3 takes and returns megabytes for each problem. Unless glibc keeps them, that is most of the time
# that a tiny problem needs.
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}


class _Worker:
    def __init__(self) -> None:
        package = __name__.rsplit(".", 2)[0], Path(__file__).parent.with_name("__init__.py")
        self.process = _python(["-P", "-c", _BOOTSTRAP, *package, *sys.path], subprocess.PIPE)
        self.guard = _python(["-I", "-S", "-c", _GUARD, self.process.pid], subprocess.DEVNULL)
        self.lifeline = cast(IO[bytes], self.guard.stdin)
        self._questions = cast(IO[bytes], self.process.stdin)
        self._answers = cast(IO[bytes], self.process.stdout)
        self._relay: threading.Thread | None = None
        self._is_ready = False
        _alive.add(self)

    def ask(self, *question: object) -> queue.SimpleQueue[Claim]:
        """The claims as they arrive. A thread waits on the pipes, so that the caller need not."""
        claims: queue.SimpleQueue[Claim] = queue.SimpleQueue()
        relay = threading.Thread(
            target=self._converse, args=(pickle.dumps(question), claims), daemon=True
        )
        relay.start()
        self._relay = relay
        return claims

    def _converse(self, question: bytes, claims: queue.SimpleQueue[Claim]) -> None:
        try:
            self._is_ready = self._is_ready or _READY in self._answers
            self._questions.write(question)
            self._questions.flush()
            while not isinstance(claim := pickle.load(self._answers), Ending):
                claims.put(claim)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            claim = _DIED
        claims.put(claim)

    def is_alive(self) -> bool:
        return [self.process.poll(), self.guard.poll()] == [None, None]

    def end(self) -> None:
        for process in (self.process, self.guard):
            process.kill()
        for process in (self.guard, self.process):  # The guard must not outlive the pid it holds.
            process.wait()
        if self._relay is not None:
            self._relay.join()
        for pipe in (self._questions, self._answers, self.lifeline):
            with suppress(OSError):
                pipe.close()
        _alive.discard(self)


_alive: set[_Worker] = set()
_idle: list[_Worker] = []


def _python(arguments: list[object], output: int) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.DEVNULL,
        env={**_KEEP_FREED_MEMORY, **os.environ},
    )


def claims_of(
    module: str, problem: Problem, start: Prices | None, deadline: float
) -> Generator[Claim, None, None]:
    """What the `search` of `module` says, until it ends or `time.monotonic()` reaches `deadline`.

    Closing the generator early, or any exception in it, kills the solver.
    """
    if time.monotonic() >= deadline:
        return
    # Labels can be any objects, so they stay behind.
    instance = problem.instance
    labels = tuple(range(len(instance.labels)))
    bare = Instance(labels, instance.edges, instance.buyers, terms=instance.terms)
    question = replace(problem, instance=bare, fixed_prices=dict(problem.fixed_prices))
    worker, reusable = _take_worker(), False
    try:
        claims = worker.ask(module, question, start, deadline)
        while not reusable and (left := deadline - time.monotonic()) > 0:
            try:
                # Short waits let in Ctrl-C on Windows, and an interrupt from a notebook.
                claim = claims.get(timeout=min(left, 0.1))
            except queue.Empty:
                continue
            if claim is _DIED:
                yield claim
                return
            reusable = isinstance(claim, Ending)
            yield claim
    finally:
        if reusable:
            _idle.append(worker)
        else:
            worker.end()


def _take_worker() -> _Worker:
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if worker.is_alive():
            return worker
        worker.end()


@atexit.register
def end_idle_workers() -> None:
    while _idle:
        _idle.pop().end()


def _disown_workers() -> None:
    """A forked copy of the caller must neither talk to its workers nor keep them alive."""
    for worker in _alive:
        worker.is_alive()  # Finds no such children, and so never signals them.
        worker.lifeline.close()
    end_idle_workers()
    _alive.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_workers)


def serve() -> None:
    """The worker's side: answer problems for as long as the caller lives."""
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # What a solver prints is lost, as its errors are.

        def send(claim: Claim) -> None:
            answers.write(pickle.dumps(claim))
            answers.flush()

        answers.write(b"\n" + _READY)
        answers.flush()
        while True:
            send(_answer(send, *pickle.load(sys.stdin.buffer)))


def _answer(
    send: Callable[[Claim], None],
    module: str,
    problem: Problem,
    start: Prices | None,
    deadline: float,
) -> Ending:
    def report(claim: Found | Bounded) -> None:
        if isinstance(claim, Found) and market.allows(claim.prices):
            claim = Found(without_idle_prices(market, claim.prices))
        send(claim)

    try:
        search: Search = import_module(module, __package__).search
        market = Market(problem)
        if start is not None:
            report(Found(start))
        return search(market, start, report, deadline)
    except MemoryError:
        return Failed("the problem is too large to model")
    except Exception:
        return Failed("it stopped on an internal error")
