"""Every task in a Python solver's own tests: its questions, and the grader's verdict."""

import math
from functools import partial

from hypothesis import strategies as st

from ...model.errors import InputError
from ..judging.judge import rejected
from ..judging.outcome import CaseResult, Rejection
from ..running.limits import RunLimits
from ..running.shrink import shrink
from ..running.trial import TaskFunction, Trial, call
from ..tasks.judging import as_json, judge_task
from ..tasks.loading import draw_case, tasks_named
from ..tasks.task import TaskCase

_SHRINKING_SECONDS = 5.0


def questions(task: str) -> st.SearchStrategy[TaskCase]:
    """Fresh questions of one task, or of "all", from the grader's families."""
    kinds = [
        (each, family, n)
        for each in tasks_named(task)
        for n in range(len(each.sizes))
        for family in each.families
    ]
    return st.sampled_from(kinds).flatmap(
        lambda kind: st.integers(0, 10**6).map(partial(draw_case, *kind))
    )


def assert_task(solver: TaskFunction, question: TaskCase) -> CaseResult:
    """`solver` answers `question` rightly. It takes and returns the protocol's JSON documents.

    Its own exceptions pass through. A failure is shrunk for up to five seconds, and ends with the
    question, the answer and a right one as Python code.
    """
    __tracebackhide__ = True
    if not isinstance(question, TaskCase):
        raise InputError("question: expected a TaskCase. Take one from questions or load_task.")
    try:
        result = judge_task(question, as_json(call(solver, question)))
    except Rejection as rejection:
        result = rejected(question, rejection)
    if result.ok:
        return result
    trial = Trial(solver, limits=RunLimits(seconds=math.inf))
    smallest = shrink(question, result, trial, seconds=_SHRINKING_SECONDS)
    assert isinstance(smallest.case, TaskCase)
    lines = [
        f"{smallest.result.verdict}: {smallest.result.message}\nTo reproduce:",
        f"question = {smallest.case.question()!r}",
        f"answer = {smallest.result.answer!r}",
        f"right_answer = {smallest.case.right_answer()!r}",
    ]
    raise AssertionError("\n    ".join(lines))
