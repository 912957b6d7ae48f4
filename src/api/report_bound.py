"""The upper bound that a report shows: the lowest whose proof the checkers accept."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..model.certificate import Certificate
from ..model.errors import InputError
from ..model.evaluation import Evaluation
from ..model.verdict import CheckReport
from ..optimise.budget import Budget
from ..optimise.lagrangian import pair_bound, tight_bound
from ..report.facts import Bound
from ..report.text import rounded
from .check import check
from .optimum import bound_by_search

_SEARCH_EFFORT, _MOST_WORK = 3, 4
"""About so many seconds go to branch and bound, and to the Lagrangian bound. They are counted, so
that a report repeats."""


def best_bound(
    evaluation: Evaluation,
    certificate: Certificate | None,
    checks: CheckReport | None,
    stated: Fraction | None,
    *,
    tighten: bool,
    verified: bool,
) -> Bound:
    """The lower of the certificate's bound and our own.

    Args:
        evaluation: Of the prices that the report shows.
        certificate: It may be false, or be for other prices.
        checks: The verdicts on `certificate`, if they are at hand.
        stated: A bound that came without a proof. The reader is told if it is lower.
        tighten: Whether to spend time on a bound of our own.
        verified: Whether the machine-checked verifier must be asked too.
    """
    instance, given = evaluation.instance, None
    why = "it came without its proof, which a certificate from solve carries"
    if certificate is not None:
        checks = checks or check(instance, certificate=_for(evaluation, certificate))
        given = _proved(certificate, checks)
        if given is None and certificate.upper_bound is not None:
            stated, why = certificate.upper_bound, "the certificate does not prove it"

    value, proof, refusal = given, certificate, ""
    if given != evaluation.revenue:
        for own in _own_proofs(evaluation, given, tighten):
            assert own.upper_bound is not None
            if value is None or own.upper_bound < value:
                checks = check(instance, certificate=own)
                if _proved(own, checks) is not None:
                    value, proof = own.upper_bound, own
                else:
                    refusal = next(str(c.witness["message"]) for c in checks.checks if c.witness)
    if value is None or proof is None:
        raise InputError(f"no upper bound can be verified for this instance: {refusal}")

    bound = Bound(value, is_certified=value == given)
    if stated is not None and stated < value:
        bound = replace(bound, caveat=f"The stated bound of {rounded(stated)} is not used: {why}.")
    if not verified:
        return bound
    verdict = check(instance, certificate=_for(evaluation, proof), verified=True)
    if verdict.refuted:
        return replace(bound, caveat="The verifier and our Python checkers disagree on this bound.")
    return replace(bound, basis=verdict.basis["bound"], revenue_basis=verdict.basis["revenue"])


def _own_proofs(
    evaluation: Evaluation, given: Fraction | None, tighten: bool
) -> Iterator[Certificate]:
    """Cheapest first. A `given` bound that beats the pair bound has had more time than we have."""
    instance, prices, revenue = evaluation.instance, evaluation.prices, evaluation.revenue
    plain, proof = pair_bound(instance)
    yield Certificate(prices, revenue, upper_bound=plain, bound_proof=proof)
    if not tighten or plain == revenue:
        return
    if found := bound_by_search(instance, prices, effort=_SEARCH_EFFORT):
        yield _for(evaluation, found)
        if found.upper_bound == found.revenue:
            return
    if given is None or given >= plain:
        bound, proof = tight_bound(instance, prices=prices, budget=Budget(work=_MOST_WORK))
        yield Certificate(prices, revenue, upper_bound=bound, bound_proof=proof)


def _for(evaluation: Evaluation, claims: Certificate) -> Certificate:
    """The bounds of `claims` with their proofs, beside the prices that are shown."""
    return Certificate(
        evaluation.prices,
        evaluation.revenue,
        upper_bound=claims.upper_bound,
        bound_proof=claims.bound_proof,
        case_proof=claims.case_proof,
    )


def _proved(certificate: Certificate, checks: CheckReport) -> Fraction | None:
    """The least accepted bound on all prices. One on the multiples of a step is none."""
    if not any((each.name, each.status) == ("upper-bound", "passed") for each in checks.checks):
        return None
    cases = certificate.case_proof
    bounds = certificate.upper_bound, cases.bound if cases and cases.step is None else None
    return min((bound for bound in bounds if bound is not None), default=None)
