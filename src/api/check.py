"""`check`: which claims of a certificate hold."""

import math
import time
from collections.abc import Iterable
from fractions import Fraction

from ..checkers.entry import check_certificate
from ..model.certificate import Certificate
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.numbers import parse_time_limit
from ..model.problem import Optimiser, Optimum, Problem
from ..model.verdict import CheckReport


def check(
    network: object,
    buyers: Iterable[object] | None = None,
    *,
    certificate: Certificate | None,
    exact: bool = False,
    time_limit: float | None = 60,
    strict: bool = False,
) -> CheckReport:
    """Test every claim in `certificate`, trusting none of it and using no code of the solver's.

    A false claim is reported as `failed` with a witness, never raised. A claim about an optimum
    is decided by bounds that take near-linear time, or else `skipped`. With `exact`, Z3 also finds
    the optima that are small enough, for at most `time_limit` seconds in all (None for no limit).

    The report is `ok` if no claim failed, and with `strict` only if none was skipped either. Its
    `conclusion` says what has been established.
    """
    instance = Instance.of(network, buyers)
    if not isinstance(certificate, Certificate):
        raise InputError(
            f"certificate: expected a Certificate, found {type(certificate).__name__}. "
            "Take it from solve(...).certificate or from read_certificate(path)."
        )
    seconds = parse_time_limit(time_limit)
    optimiser = _z3_within(seconds) if exact else None
    return check_certificate(instance, certificate, optimiser, strict=bool(strict))


def _z3_within(seconds: float) -> Optimiser:
    """An exact optimiser whose calls share `seconds`, and then only say that time is up."""
    from ..bruteforce.optimise import optimise

    def optimiser(problem: Problem) -> Optimum:
        nonlocal seconds
        if seconds <= 0:
            budgets = sum((b.budget * b.count for b in problem.instance.buyers), Fraction(0))
            return Optimum("limit", None, Fraction(0), budgets, "exact")
        start = time.monotonic()
        optimum = optimise(problem, "z3", None if seconds == math.inf else seconds)
        seconds -= time.monotonic() - start
        return optimum

    return optimiser
