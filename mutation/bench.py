"""Runs tests in forks of one process that has already imported and collected them.

A fault exists only in the memory of a fork, never in a file.
"""

import builtins
import gc
import importlib
import json
import os
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType
from typing import NoReturn

import pytest
from hypothesis import Phase, settings

from .mutants import PROBE, Mutant, Source

PACKAGE = "cactoll"
_IMPORTED_LATE = ("z3",)
_LONGEST_WAIT = 600
"""Seconds by the clock, for a fork that hangs without using the processor."""


class BenchError(Exception):
    """The tests could not be run."""


def with_bench(tests: Sequence[str], sources: Sequence[Source], work: Callable) -> None:
    """Collect the quick tests among `tests`, and call `work` with a `Bench` of them."""
    os.environ.update(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", OPENBLAS_NUM_THREADS="1")
    for source in sources:
        name = source.name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        imported = Path(importlib.import_module(f"{PACKAGE}.{name}").__file__)
        if imported.resolve() != source.path.resolve():
            raise BenchError(f"{PACKAGE} is imported from {imported}, not from {source.path}")
    for name in _IMPORTED_LATE:
        importlib.import_module(name)
    _in_pytest(tests, lambda items: work(Bench(items, sources)))


def _in_pytest(tests: Sequence[str], work: Callable[[dict[str, pytest.Item]], None]) -> None:
    endings: list[BaseException | None] = []

    class Plugin:
        @pytest.hookimpl(tryfirst=True)
        def pytest_collection(self) -> None:
            phases = [Phase.explicit, Phase.generate]  # One failure is enough: do not shrink it.
            settings.register_profile("mutation", settings.default, phases=phases)
            settings.load_profile("mutation")

        def pytest_runtestloop(self, session: pytest.Session) -> bool:
            if session.items and not session.testsfailed:
                try:
                    endings.append(work({item.nodeid: item for item in session.items}))
                except (BenchError, KeyboardInterrupt) as error:
                    endings.append(error)  # pytest would take it for a fault of its own.
            return True

        @pytest.hookimpl(tryfirst=True)
        def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo) -> None:
            if call.excinfo:
                _Fork.answer(outcome="killed", test=item.nodeid)

    with tempfile.TemporaryDirectory() as scratch:
        options = ["-qq", "-s", "--assert=plain", "-m", "not deep", "-p", "no:cacheprovider"]
        status = pytest.main([*options, f"--basetemp={scratch}/tests", *tests], [Plugin()])
    if not endings or status != pytest.ExitCode.OK:
        raise BenchError(f"pytest could not run {' '.join(tests)}")
    if endings[0]:
        raise endings[0]


class Bench:
    def __init__(self, items: dict[str, pytest.Item], sources: Sequence[Source]) -> None:
        self.items = items
        self._sources = sources
        self._functions: dict[Path, list[FunctionType]] = {s.path.resolve(): [] for s in sources}
        gc.unfreeze()  # What an earlier bench froze would be hidden from this search.
        for found in gc.get_objects():
            if type(found) is FunctionType and PACKAGE in (found.__module__ or ""):
                self._functions.get(Path(found.__code__.co_filename).resolve(), []).append(found)
        gc.freeze()  # So that a fork does not copy every object at its first collection.

    def survey(self, tests: Iterable[str], longest: float) -> dict[str, dict]:
        """How each test ends when run alone, its processor time, and the probes that it passes."""

        def alone(test: str) -> dict:
            setattr(builtins, PROBE, (passed := set()).add)
            _run(self.items, {test: longest}, longest)
            return {"outcome": "passed", "seconds": _spent(), "probes": sorted(passed)}

        def every() -> dict:
            for source in self._sources:
                self._install(source, source.compile_with_probes())
            signal.alarm(0)
            return {test: _Fork.ask(alone, test) for test in tests}

        return _Fork.ask(every)

    def attempt(self, mutant: Mutant, limits: dict[str, float], effort: float) -> dict:
        """Run tests in order, each within its limit, until one fails or `effort` is spent."""

        def in_place() -> dict:
            self._install(mutant.site.source, mutant.compile())
            _run(self.items, limits, effort)
            return {"outcome": "survived"}

        def imported_afresh() -> dict:
            _forget_imports(mutant.site.source.path.resolve(), mutant.compile())
            files = list(dict.fromkeys(test.split("::")[0] for test in limits))
            signal.setitimer(signal.ITIMER_PROF, 10 + effort)
            try:
                _in_pytest(files, lambda items: _run(items, limits, effort))
            except BenchError:
                return {"outcome": "killed", "test": next(iter(limits))}
            return {"outcome": "survived"}

        return _Fork.ask(in_place if mutant.site.function else imported_afresh)

    def _install(self, source: Source, module: CodeType) -> None:
        """Give the file's living functions the code that they have in `module`."""
        codes = [module]
        for code in codes:
            codes += (constant for constant in code.co_consts if isinstance(constant, CodeType))
        by_place = {(code.co_qualname, code.co_firstlineno): code for code in codes}
        for function in self._functions[source.path.resolve()]:
            old = function.__code__
            if old.co_name != "<lambda>":
                function.__code__ = by_place[old.co_qualname, old.co_firstlineno]


def _forget_imports(path: Path, module: CodeType) -> None:
    """Have the package and the tests imported anew, with `module` in place of the file."""
    for name in list(sys.modules):
        if name.split(".")[0] in (PACKAGE, "tests"):
            del sys.modules[name]
    load = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda loader, name: (
        module if Path(loader.path).resolve() == path else load(loader, name)
    )


def _spent() -> float:
    """Processor seconds of this process, and of those that it started and that have ended."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _run(items: dict[str, pytest.Item], limits: dict[str, float], effort: float) -> None:
    start = _spent()
    queue = [items[test] for test in limits if test in items]
    for item, following in zip(queue, [*queue[1:], None], strict=False):
        if _spent() - start > effort:
            break
        signal.setitimer(signal.ITIMER_PROF, limits[item.nodeid])
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
    signal.setitimer(signal.ITIMER_PROF, 0)


class _Fork:
    """A silent copy of this process, which gives one answer."""

    _reply = None

    @classmethod
    def ask(cls, question: Callable[..., dict], *arguments: object) -> dict:
        sys.stdout.flush()
        with tempfile.TemporaryFile("w+") as reply:
            if not (child := os.fork()):
                cls._reply = reply
                try:
                    os.setpgid(0, 0)
                    signal.alarm(_LONGEST_WAIT)
                    for stream in (1, 2):
                        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
                    cls.answer(**question(*arguments))
                except BaseException as error:
                    cls.answer(error=repr(error))
            try:
                status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            finally:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(child, signal.SIGKILL)
            if status in (-signal.SIGPROF, -signal.SIGALRM):
                return {"outcome": "timed out"}
            reply.seek(0)
            answer = json.loads(reply.read() or "{}")
        if status or "error" in answer:
            raise BenchError(f"a fork ended with {answer.get('error', f'status {status}')}")
        return answer

    @classmethod
    def answer(cls, **fields: object) -> NoReturn:
        json.dump(fields, cls._reply)
        cls._reply.flush()
        os._exit(0)
