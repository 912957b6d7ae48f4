"""What an answer's certificate shows of the paper's algorithm."""

import json
import textwrap
from collections.abc import Iterable
from typing import Literal, TypeAlias

from ...model.certificate import MAX_K
from ...model.errors import InputError, NotACactusError, quote
from ...model.instance import Instance
from ...model.verdict import Check, CheckReport
from ...reference.blocks import block_tree
from ..choices import REQUIREMENTS
from ..suite.cases import Case
from .answer import Answer
from .outcome import Rejection

Requirement: TypeAlias = Literal["paper"] | None


def in_papers_model(instance: Instance) -> bool:
    """Whether the theorem covers `instance`: a cactus with no terms and no unlimited budget."""
    try:
        return instance.is_plain and block_tree(instance) is not None
    except NotACactusError:
        return False


def require_possible(require: Requirement, case: Case) -> None:
    """Refuse a requirement that no answer to `case` could meet."""
    if require not in (None, *REQUIREMENTS):
        raise InputError(f'require: expected "paper" or None, found {quote(require)}')
    if require and not in_papers_model(case.instance):
        raise InputError(
            f"{case.name}: the paper's algorithm cannot be required here, since it is only for a "
            "cactus without one-way edges, fixed costs, price limits or unlimited budgets"
        )


def parse_k(k: int | None) -> int | None:
    if k is not None and (type(k) is not int or not 2 <= k <= MAX_K):
        raise InputError(f"k: {quote(k)} is not a whole number from 2 to {MAX_K:,}")
    return k


def checked(instance: Instance, answer: Answer) -> CheckReport | None:
    """The checkers' report on the answer's certificate, if it has one. No tolerance applies."""
    if answer.certificate is None:
        return None
    if answer.certificate.prices != answer.prices:
        raise Rejection("wrong-claim", "the certificate is about other prices than the answer's")
    from ...checkers.run import run_checks

    try:
        return run_checks(instance, answer.certificate)
    except InputError as error:
        raise Rejection("malformed", f"certificate: {error}") from None
    except Exception as error:  # One answer must not end the grading of the others.
        raise Rejection("judge-error", f"the checkers raised {error!r}") from None


def require_unrefuted(report: CheckReport) -> None:
    for check in report.checks:
        if check.status == "failed":
            raise Rejection("wrong-claim", f"in the certificate, {described(check)}", check.name)


def require_certified(answer: Answer, report: CheckReport | None) -> None:
    if answer.certificate is None or report is None:
        raise Rejection("uncertified", 'the answer has no "certificate"')
    if not report.certified:
        lacking = f"it lacks {', '.join(map(quote, report.missing))}" if report.missing else None
        reason = f"the certificate is no whole run of the paper: {lacking or report.uncertified}"
        raise Rejection("uncertified", "; ".join([reason, *answer.certificate.notices[:3]]))


def require_k(answer: Answer, k: int | None) -> None:
    """A run of the paper's method must use the k that was sent, if one was."""
    certificate = answer.certificate
    if k is not None and certificate and certificate.levels and certificate.k != k:
        raise Rejection("uncertified", f'the run has k = {certificate.k}, but "k" was {k}')


def first_open(checks: Iterable[Check]) -> Check | None:
    """A check that was skipped has not passed, but one that failed says more."""
    open_checks = (check for check in checks if check.status != "passed")
    return min(open_checks, key=lambda check: check.status != "failed", default=None)


def described(check: Check) -> str:
    """A check that did not pass, with its witness."""
    witness = dict(check.witness or {})
    text = f"{check.name} {check.status}: {witness.pop('message', '')}"
    return textwrap.shorten(f"{text} {json.dumps(witness) if witness else ''}", 600)
