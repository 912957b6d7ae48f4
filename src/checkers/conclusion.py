"""What the checks establish when taken together, and what a certificate lacks."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import TypeAlias

from ..model.certificate import LEVEL_LISTS
from ..model.numbers import format_gap, format_number
from ..model.verdict import VERIFIER, Basis, CheckReport
from .common.claims import Claims
from .theorem import run_divisor

_SHOWN_CHARACTERS = 20

BASES: dict[Basis, str] = {
    "machine-checked": "machine-checked in Lean",
    "python-checkers": "our Python checkers",
    "z3": "Z3, which gives no proof",
}
"""In words, the strongest first."""

_Bounds: TypeAlias = dict[Fraction | None, Fraction]
"""The verified bounds: on the multiples of a step, and under None on all prices."""


def concluded(run: Claims, report: CheckReport) -> CheckReport:
    """`report`, which has every registered check that applies, with the rest filled in."""
    report = replace(report, missing=tuple(_missing(run, report)))
    if any((check.name, check.status) == (VERIFIER, "failed") for check in report.checks):
        disputed = "Nothing is established: the verifier in Lean and our Python checkers disagree."
        return replace(report, conclusion=disputed, optimal=False, basis={})
    if report.refuted:
        return _with_basis(report, ["The certificate is false."], {"refutation": "python-checkers"})
    bounds = _bounds(run, report)
    sentences = (
        *_earnings(run, bounds, report.certified),
        *_on_steps(run, bounds),
        *_guarantee(run, report),
    )
    report = replace(report, optimal=bounds.get(None) == run.revenue)
    return _with_basis(report, sentences, _basis(report, bool(bounds)))


def _basis(report: CheckReport, has_bound: bool) -> dict[str, Basis]:
    """A statement is as weak as the weakest check that it rests on."""
    of_check = {check.name: check.basis for check in report.checks}
    basis = {"revenue": of_check["revenue"]}
    if has_bound:
        basis["bound"] = of_check["upper-bound"]
    if report.certified:
        lemmas = (check.basis for check in report.checks if check.backs_guarantee)
        basis["guarantee"] = max(lemmas, key=list(BASES).index)
    return basis


def _with_basis(
    report: CheckReport, sentences: Iterable[str], basis: dict[str, Basis]
) -> CheckReport:
    parts = {
        words: " and the ".join(statement for statement in basis if basis[statement] == one)
        for one, words in BASES.items()
        if one in basis.values()
    }
    named = parts if len(parts) == 1 else (f"for the {of}, {words}" for words, of in parts.items())
    conclusion = " ".join((*sentences, f"Basis: {'; '.join(named)}."))
    return replace(report, conclusion=conclusion, basis=basis)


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


def _bounds(run: Claims, report: CheckReport) -> _Bounds:
    bounds: _Bounds = {}
    if any((check.name, check.status) == ("upper-bound", "passed") for check in report.checks):
        if run.certificate.upper_bound is not None:
            bounds[None] = run.certificate.upper_bound
        if cases := run.certificate.case_proof:
            bounds[cases.step] = min(cases.bound, bounds.get(None, cases.bound))
    return bounds


def _earnings(run: Claims, bounds: _Bounds, certified: bool) -> Iterator[str]:
    earned = f"Established: these prices earn {_shown(run.revenue, ROUND_FLOOR)}"
    if None not in bounds:
        yield f"{earned}." if certified else f"{earned}. No bound on the optimum is proved."
    elif bounds[None] == run.revenue:
        yield f"{earned} and are optimal."
    else:
        yield (
            f"{earned}, and no prices earn more than {_shown(bounds[None], ROUND_CEILING)}, "
            f"a gap of at most {format_gap(1 - run.revenue / bounds[None])}."
        )


def _on_steps(run: Claims, bounds: _Bounds) -> Iterator[str]:
    for step, bound in bounds.items():
        if step is None or bounds.get(None) == run.revenue:
            continue
        multiples = f"multiples of {format_number(step)}"
        if bound == run.revenue and not any(price % step for price in run.certificate.prices):
            yield f"The prices are optimal among the {multiples}."
        else:
            yield f"No {multiples} earn more than {_shown(bound, ROUND_CEILING)}."


def _guarantee(run: Claims, report: CheckReport) -> Iterator[str]:
    if report.certified:
        divisor, levels = run_divisor(run), len(run.levels)
        yield f"The paper's guarantee holds with L = {levels}: OPT <= {divisor} * L * revenue."
    elif any(check.step != "result" for check in report.checks):
        yield f"The run of the paper's method is not certified: {report.uncertified}."


def _shown(number: Fraction, rounding: str) -> str:
    """A long number is rounded to the side on which the sentence stays true."""
    if len(exact := format_number(number)) <= _SHOWN_CHARACTERS:
        return exact
    return f"about {Context(9, rounding).divide(number.numerator, number.denominator):g}"
