"""Assertions for a Python solver's own tests. A failure carries the code that rebuilds its case."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ...model.certificate import Certificate
from ...model.instance import Instance
from ...model.numbers import Number, format_number, parse_number
from ...model.prices import PricesLike, as_prices
from ..judging.answer import returned_answer
from ..judging.judge import check_claim, judge, parse_ratio, rejected
from ..judging.outcome import CaseResult, Rejection
from ..judging.tolerance import takings
from ..running.process import Limits
from ..running.shrink import PATIENCE, shrink
from ..running.trial import Function, Trial, call
from ..suite.cases import Case

_SHRINKING_SECONDS = 5.0


def assert_solves(
    solver: Function, case: Case | Instance, *, min_ratio: Number | None = None
) -> CaseResult:
    """`solver`'s answer is valid, its claims are true, and it earns enough.

    Enough is `min_ratio` of the optimum, by default the paper's guarantee. The solver's own
    exceptions pass through. A failing `Case` is shrunk; an `Instance` is left to Hypothesis.
    """
    __tracebackhide__ = True
    required = parse_ratio(min_ratio)
    given = case if isinstance(case, Case) else Case("instance", "given", Instance.of(case))
    result = _judged(given, call(solver, given.instance), required)
    if result.ok:
        return result
    if isinstance(case, Case):
        trial = Trial(solver, required, Limits(seconds=math.inf), PATIENCE)
        smallest = shrink(case, result, trial, seconds=_SHRINKING_SECONDS)
        given, result = smallest.case, smallest.result
    raise failure(f"{result.verdict}: {result.message}", given.instance)


def assert_revenue(instance: Instance, prices: PricesLike, revenue: Number) -> None:
    """`prices` earn `revenue`. The tolerance applies only if `revenue` is a float."""
    __tracebackhide__ = True
    exact, claim = as_prices(instance, prices), parse_number(revenue, "revenue")
    earned = takings(instance, exact)
    try:
        check_claim(earned, claim, tolerant=isinstance(revenue, float))
    except Rejection as rejection:
        message = f"wrong-claim: {rejection.message}"
        raise failure(message, instance, prices=[format_number(p) for p in exact]) from None


def assert_certificate(
    instance: Instance, certificate: Certificate | Mapping[str, Any]
) -> tuple[str, ...]:
    """No checker refutes `certificate`, which is a `Certificate` or its JSON document.

    Returns the names of the checks that could not be decided.
    """
    __tracebackhide__ = True
    if not isinstance(certificate, Certificate):
        certificate = {"prices": certificate.get("prices"), "certificate": certificate}
    result = _judged(Case("instance", "given", instance), certificate, Fraction(0))
    if not result.ok:
        raise failure(f"{result.verdict}: {result.message}", instance)
    return result.skipped


def _judged(case: Case, value: object, min_ratio: Fraction | None) -> CaseResult:
    try:
        return judge(case, returned_answer(value, case.instance), min_ratio)
    except Rejection as rejection:
        return rejected(case, rejection)


def failure(message: str, instance: Instance, **others: object) -> AssertionError:
    """An error that ends with Python code for `instance` and for each of `others`."""
    labels = instance.labels
    edges = [(labels[u], labels[v]) for u, v in instance.edges]
    buyers = [
        (labels[b.source], labels[b.target], format_number(b.budget), format_number(b.count))
        for b in instance.buyers
    ]
    code = f"cactoll.Instance.of({edges!r}, {buyers!r})"
    if list(dict.fromkeys(v for edge in instance.edges for v in edge)) != list(range(len(labels))):
        # The edges alone would number the vertices differently.
        network = f"cactoll.Instance({labels!r}, {instance.edges!r}, ())"
        code = f"cactoll.Instance.of({network}, {buyers!r})"
    lines = [f"instance = {code}", *(f"{name} = {value!r}" for name, value in others.items())]
    return AssertionError("\n    ".join([f"{message}\nTo reproduce:", *lines]))
