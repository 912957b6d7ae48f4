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
    verified: bool = False,
) -> CheckReport:
    """Test every claim in `certificate`, trusting none of it and using no code of the solver's.

    A false claim is reported as `failed` with a witness, never raised. A claim about an optimum
    is decided by bounds that take near-linear time, or else `skipped`. With `exact`, Z3 also finds
    the optima that are small enough, for at most `time_limit` seconds in all (None for no limit).

    With `verified`, the program `cactoll-verify`, which is proved sound in Lean, checks the revenue
    and the bounds again. It is found through CACTOLL_VERIFIER or the PATH.

    The report is `ok` if no claim failed, and with `strict` only if none was skipped either. Its
    `conclusion` says what has been established, and its `basis` on what grounds.
    """
    instance = Instance.of(network, buyers)
    if not isinstance(certificate, Certificate):
        raise InputError(
            f"certificate: expected a Certificate, found {type(certificate).__name__}. "
            "Take it from solve(...).certificate or from read_certificate(path)."
        )
    seconds = parse_time_limit(time_limit)
    optimiser = _z3_within(seconds) if exact else None
    if not verified:
        return check_certificate(instance, certificate, optimiser, strict=bool(strict))
    from .verifier import find_verifier, with_verifier

    program = find_verifier()
    report = check_certificate(instance, certificate, optimiser, strict=bool(strict))
    return with_verifier(program, instance, certificate, report)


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
