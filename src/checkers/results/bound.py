"""The claim that no prices earn more, by whichever proof the certificate gives."""

from collections.abc import Iterator
from fractions import Fraction

from ..bounds.branch_and_bound.tree import tree_violations
from ..bounds.upper_bound import bound_violations
from ..common.claims import Claims
from ..common.findings import AbsentError, Finding, Violation, violation
from ..common.optima import Best, Findings, Question


def check_upper_bound(run: Claims) -> Findings:
    """No prices earn more than the claimed upper bound, and a search tree proves its own."""
    certificate = run.certificate
    claimed, proof, cases = certificate.upper_bound, certificate.bound_proof, certificate.case_proof
    if claimed is not None and claimed < run.revenue:
        yield violation("the bound is below the revenue", bound=claimed, revenue=run.revenue)
    for row, most in run.market.underfunded():
        yield violation(
            "an unlimited buyer's trip can cost more than the budget that bounds rely on",
            buyer=row,
            budget=run.instance.buyers[row].budget,
            highest_cost="unlimited" if most is None else most,
        )
    if cases is not None:
        yield from map(Violation, tree_violations(run.instance, cases))
    if claimed is None:
        if proof is not None:
            raise AbsentError("upper_bound")
    elif proof is not None:
        yield from map(Violation, bound_violations(run.instance, proof, claimed))
    elif not (cases is not None and cases.step is None and cases.bound <= claimed):
        yield Question((run.optimum,), lambda: _against_optimum(claimed, run.optimum))


def _against_optimum(claimed: Fraction, best: Best) -> Iterator[Finding]:
    if claimed >= best.upper:
        return
    best.guess()
    if claimed < best.lower:
        message = "some prices earn more than the bound"
        yield violation(message, bound=claimed, attainable=best.lower, prices=best.prices)
    else:
        yield best.undecided(best.upper)
