"""One solver on one case. A `Trial` pickles, so that any executor can run it."""

import os
import time
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

from ...model.certificate import Certificate
from ...model.errors import InputError, quote
from ...model.instance import Instance
from ...model.prices import PricesLike
from ...model.result import Result
from ..judging.answer import printed_answer, printed_json, returned_answer
from ..judging.fidelity import Requirement
from ..judging.judge import judge, rejected
from ..judging.outcome import CaseResult, Rejection
from ..suite.cases import PATIENCE, Case, protocol_line
from ..tasks.judging import as_json, judge_task
from ..tasks.task import TaskCase
from .limits import RunLimits, StopEvent, require_posix

Function: TypeAlias = Callable[[Instance], PricesLike | Result | Certificate | Mapping[str, Any]]
TaskFunction: TypeAlias = Callable[[dict[str, Any]], Mapping[str, Any]]
"""From a task's question to its answer, both as JSON documents."""
Solver: TypeAlias = Function | TaskFunction | Sequence[str | os.PathLike[str]] | os.PathLike[str]
"""A Python function, or a program: its path, or the words of its command."""


@dataclass(frozen=True)
class Trial:
    """A solver, and the rules that it is graded by."""

    solver: Function | TaskFunction | tuple[str, ...]
    min_ratio: Fraction | None = None
    limits: RunLimits = field(default_factory=RunLimits)
    patience: float = PATIENCE
    require: Requirement = None
    stop: StopEvent = field(default_factory=StopEvent)

    def __call__(self, case: Case) -> CaseResult:
        start = time.monotonic()
        try:
            try:
                output = self._run(case)
            finally:
                seconds = time.monotonic() - start
            result = self._judge(case, output)
        except Rejection as rejection:
            result = rejected(case, rejection)
        task = case.task.name if isinstance(case, TaskCase) else None
        return replace(result, seconds=seconds, task=task)

    def _run(self, case: Case) -> Any:
        """What the program prints, or what the function returns."""
        if isinstance(self.solver, tuple):
            require_posix()
            from .process import run_program

            return run_program(self.solver, protocol_line(case), self.limits, self.stop)
        start = time.monotonic()
        try:
            value = call(self.solver, case)
        except (Exception, SystemExit) as error:
            raise _crash(error) from None
        if time.monotonic() - start > self.limits.seconds:
            raise Rejection("timeout", f"took more than {self.limits.seconds:g} s")
        return value

    def _judge(self, case: Case, output: Any) -> CaseResult:
        is_printed = isinstance(self.solver, tuple)
        if isinstance(case, TaskCase):
            return judge_task(case, printed_json(output) if is_printed else as_json(output))
        answer = (printed_answer if is_printed else returned_answer)(output, case.instance)
        return judge(case, answer, self.min_ratio, self.patience, self.require)


def call(function: Callable[[Any], object], case: Case) -> object:
    """What `function` returns. A generator is run to its end, since that is the solver's work."""
    value = function(case.question() if isinstance(case, TaskCase) else case.instance)
    return list(value) if isinstance(value, Iterator) else value


def as_solver(solver: Solver) -> Function | TaskFunction | tuple[str, ...]:
    """The function itself, or the words of the command."""
    if callable(solver):
        return solver
    words = [solver] if isinstance(solver, str | os.PathLike) else solver
    if (
        not isinstance(words, Sequence)
        or not words
        or not all(isinstance(word, str | os.PathLike) for word in words)
    ):
        raise InputError(
            f"solver: expected a function or the words of a command, found {quote(solver)}"
        )
    # Path("./solver") forgets its folder, and the bare name would be looked up on PATH.
    first = words[0] if isinstance(words[0], str) else Path(words[0]).absolute()
    return tuple(os.fsdecode(word) for word in (first, *words[1:]))


def _crash(error: BaseException) -> Rejection:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    what = f"{type(error).__name__}: {error}".removesuffix(": ")[:300]
    message = f"{Path(frame.filename).name}, line {frame.lineno}: {what}"
    return Rejection("memory-limit" if isinstance(error, MemoryError) else "crash", message)
