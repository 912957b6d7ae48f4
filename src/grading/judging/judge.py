"""The verdict on one answer: first its claims, then its revenue."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ...model.errors import InputError, printable, quote
from ...model.instance import Instance, Prices
from ...model.numbers import Number, format_number, parse_number
from ...model.prices import require_allowed
from ...reference.blocks import block_tree
from ...reference.decomposition import decompose, default_k
from ..suite.cases import PATIENCE, Case, search_optimum
from .answer import Answer
from .fidelity import (
    Requirement,
    checked,
    in_papers_model,
    require_certified,
    require_k,
    require_unrefuted,
)
from .outcome import CaseResult, Rejection
from .tolerance import TOLERANCE, Takings, takings, within_limits

_SHOWN_PRICES = 12
_FEW_DIGITS = (
    ". Printing too few digits would explain this: C and C++ print six unless told otherwise. "
    "Use %.17g or std::setprecision(17)"
)


def guarantee(instance: Instance) -> Fraction:
    """The theorem's share of the optimum: 1 / (2052 L), for the levels at the default k.

    Outside the paper's model nothing is promised.
    """
    if not in_papers_model(instance):
        return Fraction(0)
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
    case: Case,
    answer: Answer,
    min_ratio: Fraction | None = None,
    patience: float = PATIENCE,
    require: Requirement = None,
) -> CaseResult:
    """Judge `answer`, at `min_ratio` or else at the guarantee.

    Where the case has no optimum, up to `patience` seconds go to finding it, and only if cheap
    bounds leave the verdict open.
    """
    instance, report = case.instance, None
    required = guarantee(instance) if min_ratio is None else min_ratio
    try:
        prices = _allowed_prices(instance, answer)
        earned = takings(instance, prices)
        if report := checked(instance, answer):
            require_unrefuted(report)
        check_claim(earned, answer.revenue)
        require_k(answer, case.k)
        if require:
            require_certified(answer, report)
        result = _judge_revenue(case, earned.credited, required, patience)
        used = ["limits"] if prices != answer.prices else []
        used += ["ties"] if earned.credited != earned.exact else []
        used += ["claim"] if answer.revenue not in (None, earned.exact) else []
        result = replace(result, tolerance_used=(*used, *result.tolerance_used))
    except Rejection as rejection:
        result = rejected(case, rejection)
    if _lacks_digits(instance, answer, result, required):
        result = replace(result, message=result.message + _FEW_DIGITS)
    if report is None:
        return result
    return replace(
        result,
        certified=report.certified,
        lemmas=tuple(check for check in report.checks if check.step != "result"),
        skipped=tuple(check.name for check in report.checks if check.status == "skipped"),
    )


def check_claim(earned: Takings, claim: Fraction | None, tolerant: bool = True) -> None:
    if claim is not None and claim != earned.exact and not (tolerant and earned.nearly(claim)):
        raise Rejection(
            "wrong-claim",
            f"claims a revenue of {shown(claim)}, but the prices earn {shown(earned.exact)}",
        )


def _allowed_prices(instance: Instance, answer: Answer) -> Prices:
    prices = answer.prices if answer.certificate else within_limits(instance, answer.prices)
    try:
        require_allowed(instance, prices)
    except InputError as error:
        raise Rejection("invalid", str(error)) from None
    return prices


def _lacks_digits(
    instance: Instance, answer: Answer, result: CaseResult, required: Fraction
) -> bool:
    """Whether the fault is within what rounding to six digits, or to six decimals, can do."""
    if answer.certificate or result.verdict not in ("invalid", "wrong-claim", "low-revenue"):
        return False
    printed = (*answer.prices, answer.revenue or Fraction(0))
    least = min((number for number in printed if number > 0), default=Fraction(1))
    slack = min(max(Fraction(2, 10**5), Fraction(1, 10**6) / least), Fraction(1, 10**3))
    prices = within_limits(instance, answer.prices, slack)
    if not all(terms.allows(prices[edge]) for edge, terms in enumerate(instance.terms)):
        return False
    earned = takings(instance, prices, slack)
    if result.better_prices is not None:
        best = takings(instance, result.better_prices).exact
        return earned.credited >= required * best * (1 - 2 * slack) > 0
    return result.verdict != "low-revenue" and (
        answer.revenue is None or earned.nearly(answer.revenue)
    )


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
    return replace(result, verdict="low-revenue", message=message, better_prices=prices)


def shown(number: Fraction) -> str:
    """The exact number if it is short, else its first digits."""
    if number.numerator.bit_length() + number.denominator.bit_length() <= 160:
        return format_number(number)
    return f"about {Decimal(number.numerator) / Decimal(number.denominator):.17g}"
