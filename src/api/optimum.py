"""Optima that other commands need on the way: found by branch and bound, and then checked."""

import math
from dataclasses import replace
from fractions import Fraction

from ..checkers.entry import check_certificate
from ..model.certificate import Certificate
from ..model.instance import Instance, Prices
from ..optimise.branch_and_bound import prove
from ..optimise.budget import Budget

LARGEST = 2_500
"""Edges times buyer rows. Past this, seconds of branch and bound seldom reach the optimum."""


def bound_by_search(
    instance: Instance,
    start: Prices | None = None,
    *,
    effort: float | None = None,
    deadline: float | None = None,
) -> Certificate | None:
    """The best prices found, with a proof of the bound that was reached. It is not yet checked.

    `effort` is counted work, in about seconds of one core, so the answer is the same on every
    machine. A `deadline` is on the clock `time.monotonic`. None if the instance is too large.
    """
    if deadline is None and len(instance.edges) * len(instance.buyers) > LARGEST:
        return None
    budget = Budget(math.inf if effort is None else effort, deadline=deadline or math.inf)
    if (found := prove(instance, start, budget=budget)) is None:
        return None
    return Certificate(found.prices, found.revenue, upper_bound=found.bound, case_proof=found.proof)


def checked_bound(instance: Instance, claims: Certificate) -> Fraction | None:
    """The upper bound in `claims`, if the checkers accept its proof."""
    bare = replace(claims, method=None, levels=None, k=None, allocation=None)
    checks = check_certificate(instance, bare).checks
    is_proved = any((check.name, check.status) == ("upper-bound", "passed") for check in checks)
    return claims.upper_bound if is_proved else None
