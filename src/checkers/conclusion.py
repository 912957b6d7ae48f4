"""What the checks establish when taken together, and what a certificate lacks."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction

from ..model.certificate import LEVEL_LISTS
from ..model.numbers import format_number
from ..model.verdict import CheckReport
from .common.claims import Claims
from .theorem import run_divisor

_SHOWN_CHARACTERS = 20


def concluded(run: Claims, report: CheckReport) -> CheckReport:
    """`report`, which has every registered check that applies, with the rest filled in."""
    report = replace(report, missing=tuple(_missing(run, report)))
    if report.refuted:
        return replace(report, conclusion="The certificate is false.")
    return replace(report, conclusion=f"Established: {_earnings(run, report)}.{_run(run, report)}")


def _missing(run: Claims, report: CheckReport) -> Iterator[str]:
    if run.certificate.levels is None:
        yield from ["levels"] if run.instance.edges else []
        return
    levels = run.certificate.levels
    yield from (key for key in LEVEL_LISTS if any(getattr(v, key) is None for v in levels))
    if any(level.non_skeleton_solution is None for level in levels[:-1]):
        yield "non_skeleton_solution"
    # A level needs this solution unless it is known to have no skeleton buyers.
    (pricing,) = (check for check in report.checks if check.name == "skeleton-revenue")
    if any(levels[number - 1].skeleton_solution is None for number, _ in pricing.levels):
        yield "skeleton_solution"


def _earnings(run: Claims, report: CheckReport) -> str:
    earned, bound = f"these prices earn {_shown(run.revenue, ROUND_FLOOR)}", None
    if any((check.name, check.status) == ("upper-bound", "passed") for check in report.checks):
        bound = run.certificate.upper_bound
    if bound is None:
        return earned if report.certified else f"{earned}. No bound on the optimum is proved"
    if bound == run.revenue:
        return f"{earned} and are optimal"
    hundredths = math.ceil(10_000 * (1 - run.revenue / bound))
    return (
        f"{earned}, and no prices earn more than {_shown(bound, ROUND_CEILING)}, "
        f"a gap of at most {hundredths / 100:.2f}%"
    )


def _run(run: Claims, report: CheckReport) -> str:
    if all(check.step == "result" for check in report.checks):
        return ""
    if not report.certified:
        return f" The run of the paper's method is not certified: {report.uncertified}."
    divisor, levels = run_divisor(run), len(run.levels)
    return f" The paper's guarantee holds with L = {levels}: OPT <= {divisor} * L * revenue."


def _shown(number: Fraction, rounding: str) -> str:
    """A long number is rounded to the side on which the sentence stays true."""
    if len(exact := format_number(number)) <= _SHOWN_CHARACTERS:
        return exact
    return f"about {Context(9, rounding).divide(number.numerator, number.denominator):g}"
