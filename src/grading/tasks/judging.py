"""The verdict on one answer to a task."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import is_dataclass, replace
from fractions import Fraction
from itertools import islice
from numbers import Integral

from ...documents.fields import as_object
from ...documents.typed_json import from_json, near_misses
from ...model.errors import InputError
from ...model.numbers import format_number, require_summable
from ..judging.fidelity import described, first_open
from ..judging.judge import rejected
from ..judging.outcome import CaseResult, Rejection
from .task import TaskCase

_FORM = ("well-formed", "prices")
"""The checks that fail on a number or name that refers to nothing, or on a negative price."""


def judge_task(case: TaskCase, answer: object) -> CaseResult:
    """Judge `answer`, which is parsed JSON. Arithmetic is exact, with no tolerance."""
    try:
        _require_right(case, answer)
    except Rejection as rejection:
        return replace(rejected(case, rejection), task=case.task.name, answer=answer)
    return CaseResult(case.name, case.family, "accepted", ratio=Fraction(1), task=case.task.name)


def as_json(value: object) -> object:
    """What a Python function returned, as the JSON that a program would have printed."""

    def plain(item: object) -> object:
        if isinstance(item, Integral):
            return int(item)
        if isinstance(item, Fraction):
            return format_number(item)
        if isinstance(item, Mapping):
            return dict(item)
        return list(item) if isinstance(item, Iterable) else str(item)

    try:
        return json.loads(json.dumps(value, default=plain))
    except (TypeError, ValueError, RecursionError) as error:
        raise Rejection("malformed", f"answer: not JSON values: {error}") from None


def _require_right(case: TaskCase, document: object) -> None:
    try:
        record = as_object(document, "answer")
        answer = from_json(case.task.answer_type, record, "answer")
        require_summable(_amounts(answer), "answer, prices")
    except InputError as error:
        raise Rejection("malformed", str(error)) from None

    def with_any_slip(fault: str) -> str:
        """A misspelt optional key is ignored, and may be the cause."""
        return "; ".join([fault, *islice(near_misses(case.task.answer_type, record, "answer"), 1)])

    try:
        check = first_open(case.task.check(case.instance, case.given, answer))
    except InputError as error:
        raise Rejection("invalid", with_any_slip(f"answer, {error}")) from None
    except Rejection:
        raise
    except Exception as error:  # One answer must not end the grading of the others.
        raise Rejection("judge-error", f"the checkers raised {error!r}") from None
    if check:
        message = with_any_slip(described(check))
        raise Rejection("invalid" if check.name in _FORM else "wrong-claim", message, check.name)


def _amounts(answer: object) -> Iterator[Fraction]:
    pending = [answer]
    while pending:
        if isinstance(item := pending.pop(), Fraction):
            yield item
        elif isinstance(item, tuple):
            pending += item
        elif is_dataclass(item):
            pending += vars(item).values()
