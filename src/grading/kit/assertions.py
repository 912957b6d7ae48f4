"""Assertions for a Python solver's own tests. A failure carries the code that rebuilds its case."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ...checkers.steps import check_allocation
from ...model.certificate import Certificate
from ...model.instance import Instance
from ...model.numbers import Number, parse_number
from ...model.prices import PricesLike, as_prices, require_allowed
from ..judging.answer import returned_answer
from ..judging.fidelity import Requirement, require_possible
from ..judging.judge import check_claim, judge, parse_ratio, rejected
from ..judging.outcome import CaseResult, Rejection
from ..judging.tolerance import takings
from ..running.limits import RunLimits
from ..running.shrink import PATIENCE, shrink
from ..running.trial import Function, Trial, call
from ..suite.cases import Case
from .failures import failure, require_passed, valid_prices, written

_SHRINKING_SECONDS = 5.0


def assert_solves(
    solver: Function,
    case: Case | Instance,
    *,
    min_ratio: Number | None = None,
    require: Requirement = None,
) -> CaseResult:
    """`solver`'s answer is valid, its claims are true, and it earns enough.

    Enough is `min_ratio` of the optimum, by default the paper's guarantee. With `require="paper"`
    the answer needs a whole certificate of the paper's method. The solver's own exceptions pass
    through. A failing `Case` is shrunk; an `Instance` is left to Hypothesis.
    """
    __tracebackhide__ = True
    required = parse_ratio(min_ratio)
    given = case if isinstance(case, Case) else Case("instance", "given", Instance.of(case))
    require_possible(require, given)
    result = _judged(given, call(solver, given), required, require)
    if result.ok:
        return result
    if isinstance(case, Case):
        trial = Trial(solver, required, RunLimits(seconds=math.inf), PATIENCE, require)
        smallest = shrink(case, result, trial, seconds=_SHRINKING_SECONDS)
        given, result = smallest.case, smallest.result
    better = {"better_prices": written(result.better_prices)} if result.better_prices else {}
    raise failure(f"{result.verdict}: {result.message}", given.instance, **better)


def assert_revenue(instance: Instance, prices: PricesLike, revenue: Number) -> None:
    """`prices` earn `revenue`. The tolerance applies only if `revenue` is a float."""
    __tracebackhide__ = True
    exact, claim = as_prices(instance, prices), parse_number(revenue, "revenue")
    require_allowed(instance, exact)
    earned = takings(instance, exact)
    try:
        check_claim(earned, claim, tolerant=isinstance(revenue, float))
    except Rejection as rejection:
        message = f"wrong-claim: {rejection.message}"
        raise failure(message, instance, prices=written(exact)) from None


def assert_envy_free(
    instance: Instance, prices: PricesLike, allocation: Iterable[Iterable[int] | None]
) -> None:
    """Whoever can afford a path under `prices` buys a cheapest one, and nobody else buys.

    `allocation` gives for each buyer row her edge numbers from source to target, or None. With
    fixed costs, her path must also pay the seller most among the cheapest. Arithmetic is exact.
    """
    __tracebackhide__ = True
    exact = valid_prices(instance, prices)
    paths = [None if path is None else list(path) for path in allocation]
    checks = check_allocation(instance, exact, paths)
    require_passed(checks, instance, prices=written(exact), allocation=paths)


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


def _judged(
    case: Case, value: object, min_ratio: Fraction | None, require: Requirement = None
) -> CaseResult:
    try:
        return judge(case, returned_answer(value, case.instance), min_ratio, require=require)
    except Rejection as rejection:
        return rejected(case, rejection)
