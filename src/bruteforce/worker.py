"""Runs engines in a process that can be killed, whatever a solver is doing.

A worker is a fresh interpreter, so it neither forks a threaded program nor imports the caller's
main module. Starting one is slow, so a worker that finishes waits for the next problem. Each
thread that asks at the same time gets its own.
"""

import atexit
import fcntl
import os
import subprocess
import sys
import threading
import time
from collections.abc import Generator
from dataclasses import replace
from importlib import import_module
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

from ..model.instance import Instance, Prices
from ..model.problem import Problem
from .claims import Bounded, Claim, Ending, Failed, Found, Search
from .market import Market

# The package is loaded from the caller's copy. The caller's other folders come last on the path,
# so that a file in them cannot stand in for a solver or the standard library.
_BOOTSTRAP = """
import importlib.util, sys
package, origin, channel, lifeline, *folders = sys.argv[1:]
sys.path += folders
spec = importlib.util.spec_from_file_location(package, origin)
sys.modules[package] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[package])
importlib.import_module(package + ".bruteforce.worker").serve(int(channel), int(lifeline))
"""

# Z3 takes and returns megabytes for each problem. Unless glibc keeps them, that is most of the time
# that a tiny problem needs.
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}


class _Worker:
    def __init__(self) -> None:
        self.channel, channel = Pipe()
        lifeline, self.lifeline = Pipe(duplex=False)
        with channel, lifeline:
            handles = channel.fileno(), lifeline.fileno()
            package = __name__.rsplit(".", 2)[0], Path(__file__).parent.with_name("__init__.py")
            self.process = subprocess.Popen(
                [
                    sys.executable,
                    "-P",
                    "-c",
                    _BOOTSTRAP,
                    *map(str, (*package, *handles, *sys.path)),
                ],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=handles,
                env={**_KEEP_FREED_MEMORY, **os.environ},
                start_new_session=True,  # Ctrl-C is for the caller to act on.
            )
        _alive.add(self)

    def disconnect(self) -> None:
        _alive.discard(self)
        self.channel.close()
        self.lifeline.close()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self.disconnect()


_alive: set[_Worker] = set()
_idle: list[_Worker] = []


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
    bare = Instance(tuple(range(len(instance.labels))), instance.edges, instance.buyers)
    question = replace(problem, instance=bare, fixed_prices=dict(problem.fixed_prices))
    worker, reusable = _take_worker(), False
    try:
        worker.channel.send((module, question, start, deadline))
        while not reusable and (left := deadline - time.monotonic()) > 0:
            # Short waits let in an interrupt that arrives without a signal, as in a notebook.
            if worker.channel.poll(min(left, 0.1)):
                claim: Claim = worker.channel.recv()
                reusable = isinstance(claim, Ending)
                yield claim
    except (EOFError, ConnectionError):
        yield Failed("its process ended without an answer, perhaps for lack of memory")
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
        if worker.process.poll() is None:
            return worker
        worker.end()


@atexit.register
def end_idle_workers() -> None:
    while _idle:
        _idle.pop().end()


def _disown_workers() -> None:
    """A forked copy of the caller must neither talk to its workers nor keep them alive."""
    _idle.clear()
    for worker in list(_alive):
        worker.process.poll()  # Finds no such child, and so stops tracking it.
        worker.disconnect()


os.register_at_fork(after_in_child=_disown_workers)


def serve(channel_handle: int, lifeline: int) -> None:
    """The worker's side: answer problems for as long as the caller lives."""
    _exit_when_closed(lifeline)
    channel = Connection(channel_handle)
    while True:
        channel.send(_answer(channel, *channel.recv()))


def _answer(
    channel: Connection, module: str, problem: Problem, start: Prices | None, deadline: float
) -> Ending:
    def report(claim: Found | Bounded) -> None:
        if isinstance(claim, Found) and market.allows(claim.prices):
            claim = Found(market.without_idle_prices(claim.prices))
        channel.send(claim)

    try:
        search: Search = import_module(module, __package__).search
        market = Market(problem)
        if start is not None:
            report(Found(start))
        return search(market, start, report, deadline)
    except MemoryError:
        return Failed("the problem is too large to model")
    except Exception as error:
        return Failed(f"it raised {type(error).__name__}: {error}")


def _exit_when_closed(lifeline: int) -> None:
    """Nothing is ever written to the lifeline, and it closes however the caller ends.

    On Linux that raises SIGIO, which is fatal even while a solver holds the interpreter's lock.
    The thread serves other systems, and a caller that has ended already.
    """

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(0)

    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    threading.Thread(target=watch, daemon=True).start()
