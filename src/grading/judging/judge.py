"""The verdict on one answer: first its claims, then its revenue."""

import json
import textwrap
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ...model.certificate import Certificate
from ...model.errors import InputError, printable, quote
from ...model.instance import Instance
from ...model.numbers import Number, format_number, parse_number
from ...model.verdict import Check
from ...reference.blocks import block_tree
from ...reference.decomposition import decompose, default_k
from ..suite.cases import PATIENCE, Case, search_optimum
from .answer import Answer
from .outcome import CaseResult, Rejection
from .tolerance import TOLERANCE, Takings, takings

_SHOWN_PRICES = 12


def guarantee(instance: Instance) -> Fraction:
    """The theorem's share of the optimum: 1 / (2052 L), for the levels at the default k."""
    levels = decompose(block_tree(instance), default_k(len(instance.edges)))
    return Fraction(1, 2052 * len(levels))


def parse_ratio(value: Number | None, place: str = "min_ratio") -> Fraction | None:
    """A share between 0 and 1, or None for the guarantee."""
    if value is None:
        return None
    if not 0 <= (ratio := parse_number(value, place)) <= 1:
        raise InputError(f"{place}: {quote(value)} is not a share from 0 to 1, such as 0.9")
    return ratio


def rejected(case: Case, rejection: Rejection) -> CaseResult:
    message = printable(rejection.message)
    return CaseResult(case.name, case.family, rejection.verdict, message, lemma=rejection.lemma)


def judge(
    case: Case, answer: Answer, min_ratio: Fraction | None = None, patience: float = PATIENCE
) -> CaseResult:
    """Judge `answer`, at `min_ratio` or else at the guarantee.

    Where the case has no optimum, up to `patience` seconds go to finding it, and only if cheap
    bounds leave the verdict open.
    """
    earned = takings(case.instance, answer.prices)
    required = guarantee(case.instance) if min_ratio is None else min_ratio
    try:
        skipped = _check_certificate(case.instance, answer)
        check_claim(earned, answer.revenue)
        result = _judge_revenue(case, earned.credited, required, patience)
    except Rejection as rejection:
        return rejected(case, rejection)
    used = ["ties"] if earned.credited != earned.exact else []
    used += ["claim"] if answer.revenue not in (None, earned.exact) else []
    return replace(result, tolerance_used=(*used, *result.tolerance_used), skipped=skipped)


def check_claim(earned: Takings, claim: Fraction | None, tolerant: bool = True) -> None:
    if claim is not None and claim != earned.exact and not (tolerant and earned.nearly(claim)):
        raise Rejection(
            "wrong-claim",
            f"claims a revenue of {shown(claim)}, but the prices earn {shown(earned.exact)}",
        )


def _check_certificate(instance: Instance, answer: Answer) -> tuple[str, ...]:
    """The names of the checks that were skipped. No tolerance applies here."""
    if answer.certificate is None:
        return ()
    if answer.certificate.prices != answer.prices:
        raise Rejection("wrong-claim", "the certificate is about other prices than the answer's")
    return _run_checkers(instance, answer.certificate)


def _run_checkers(instance: Instance, certificate: Certificate) -> tuple[str, ...]:
    from ...checkers.run import run_checks

    try:
        checks = run_checks(instance, certificate).checks
    except InputError as error:
        raise Rejection("malformed", f"certificate: {error}") from None
    except Exception as error:  # One answer must not end the grading of the others.
        raise Rejection("judge-error", f"the checkers raised {error!r}") from None
    for check in checks:
        if check.status == "failed":
            raise Rejection("wrong-claim", f"in the certificate, {described(check)}", check.name)
    return tuple(check.name for check in checks if check.status == "skipped")


def _judge_revenue(
    case: Case, revenue: Fraction, required: Fraction, patience: float
) -> CaseResult:
    # A lost tie is won back at the cost of one tolerance, and the last digits may cost another.
    lenient = required * (1 - 2 * TOLERANCE)
    if case.optimum is not None:
        low, high, prices = case.optimum, case.optimum, case.prices
    else:
        found = search_optimum(case.instance, 0)
        if lenient * found.revenue <= revenue < required * found.upper_bound:
            found = search_optimum(case.instance, patience)
        low, high, prices = found.revenue, found.upper_bound, found.prices
    span = shown(high) if low == high else f"between {shown(low)} and {shown(high)}"
    facts = f"earns {shown(revenue)} where the optimum is {span}"
    if revenue > high:
        raise Rejection("judge-error", f"{facts}, so the judge's optimum is wrong")

    ratio = Fraction(1) if revenue == high else revenue / high if low == high else None
    result = CaseResult(case.name, case.family, "accepted", ratio=ratio)
    if revenue >= lenient * high:
        return replace(result, tolerance_used=("ratio",) if revenue < required * high else ())
    if revenue >= lenient * low:
        raise Rejection("judge-error", f"{facts}, and {patience:g} s did not settle the verdict")
    message = f"{facts}, and {format_number(required)} of that is required"
    if prices is not None and len(prices) <= _SHOWN_PRICES:
        message += f"; the prices [{', '.join(map(shown, prices))}] earn {shown(low)}"
    return replace(result, verdict="low-revenue", message=message)


def described(check: Check) -> str:
    """A check that did not pass, with its witness."""
    witness = dict(check.witness or {})
    text = f"{check.name} {check.status}: {witness.pop('message', '')}"
    return textwrap.shorten(f"{text} {json.dumps(witness) if witness else ''}", 600)


def shown(number: Fraction) -> str:
    """The exact number if it is short, else its first digits."""
    if number.numerator.bit_length() + number.denominator.bit_length() <= 160:
        return format_number(number)
    return f"about {Decimal(number.numerator) / Decimal(number.denominator):.17g}"
