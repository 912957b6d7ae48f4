"""`cactoll.explain`."""

import math
import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction

from ..analysis.figures import Explanation
from ..analysis.run import explain_run, obstacle
from ..model.certificate import Certificate
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.numbers import parse_time_limit
from ..model.problem import Optimiser, Optimum, Problem
from ..model.progress import Progress, silent
from ..model.terms import PLAIN, Terms
from ..model.verdict import CheckReport
from ..reference.skeleton_subproblem import Search
from .check import check
from .optimum import bound_by_search, checked_bound
from .solve import solve

EFFORT = 2.0
"""The counted work for each optimum, in about seconds of one core, if there is no time limit."""
Z3_SECONDS = 60.0
"""For all of Z3's answers together, if there is no time limit."""


class FalseCertificateError(InputError):
    """A checker refuted the certificate, so it has no figures to explain."""


def explain(
    network: object,
    buyers: Iterable[object] | None = None,
    *,
    certificate: Certificate | None = None,
    search: Search = "certified",
    k: int | None = None,
    root: Hashable | None = None,
    seed: int = 0,
    exact: bool = False,
    time_limit: float | None = None,
    progress: Progress = silent,
) -> Explanation:
    """Where the revenue went in a run of the paper's method, level by level and lemma by lemma.

    The run is checked first. An optimum is exact only if a checked proof or Z3 says so, and is
    otherwise a range. Without `time_limit` and `exact`, equal arguments give equal results.

    Args:
        network: A networkx graph, a list of edges or an `Instance`.
        buyers: Rows of `(source, target, budget)`, maybe with a count. See `Instance.of`.
        certificate: The run to explain. By default it is ours, with `search`, `k`, `root` and
            `seed` as for `solve`.
        exact: Ask Z3 for each fragment's best score, which branch and bound cannot find.
        time_limit: Seconds for all the optima together, in place of a counted effort for each.
        progress: Called with the current stage and the share of the work that is done.

    Raises:
        InputError: For bad input, and for a certificate that is false or has no levels.
    """
    instance, seconds = Instance.of(network, buyers), parse_time_limit(time_limit)
    if not instance.edges:
        raise InputError("the network has no edges, so there is no run to explain")
    if certificate is None:
        run = solve(
            instance, method="paper", search=search, k=k, root=root, seed=seed, progress=progress
        )
        certificate = run.certificate
    elif (search, k, root, seed) != ("certified", None, None, 0):
        raise InputError("search, k, root and seed steer our own run. A certificate has its own.")
    checks = check(instance, certificate=certificate)
    assert certificate is not None, "`check` refuses None"
    require_explicable(instance, certificate, checks)
    return explain_run(instance, certificate, checks, optimiser_within(seconds, exact), progress)


def require_explicable(instance: Instance, certificate: Certificate, checks: CheckReport) -> None:
    require_same_instance(instance, certificate)
    if (cause := obstacle(certificate, checks)) is None:
        return
    if checks.refuted:
        raise FalseCertificateError(
            f"the certificate is false: {cause}. `cactoll check` gives the witnesses."
        )
    raise InputError(
        f"the certificate cannot be explained: {cause}. "
        "`cactoll solve --method paper --certificate FILE` writes a whole run."
    )


def require_same_instance(instance: Instance, certificate: Certificate) -> None:
    if certificate.instance not in (None, instance.fingerprint):
        raise InputError(
            "the certificate is for another instance: its edges or buyers differ from these. "
            "Give the input that it was made from."
        )


def optimiser_within(seconds: float = math.inf, exact: bool = False) -> Optimiser:
    """Branch and bound, whose proofs are checked, and with `exact` Z3 for fixed distances."""
    deadline = time.monotonic() + (Z3_SECONDS if seconds == math.inf else seconds)

    def optimiser(problem: Problem) -> Optimum:
        left = deadline - time.monotonic()
        if problem.fixed_distances:
            if not exact or left <= 0:
                return _nothing_learnt(problem)
            from ..bruteforce.optimise import optimise

            return optimise(problem, "z3", left)
        instance = _with_fixed_prices(problem)
        if seconds == math.inf:
            found = bound_by_search(instance, effort=EFFORT)
        else:
            found = bound_by_search(instance, deadline=deadline) if left > 0 else None
        if found is None or (bound := checked_bound(instance, found)) is None:
            return _nothing_learnt(problem)
        is_optimal = bound == found.revenue
        return Optimum(
            "optimal" if is_optimal else "limit", found.prices, found.revenue, bound, "exact"
        )

    return optimiser


def _with_fixed_prices(problem: Problem) -> Instance:
    """A fixed price is one whose lower and upper limits are equal."""
    instance, fixed = problem.instance, problem.fixed_prices
    terms = (
        Terms(min_price=fixed[edge], max_price=fixed[edge]) if edge in fixed else PLAIN
        for edge in range(len(instance.edges))
    )
    return replace(instance, terms=tuple(terms)) if fixed else instance


def _nothing_learnt(problem: Problem) -> Optimum:
    budgets = sum((buyer.budget * buyer.count for buyer in problem.instance.buyers), Fraction(0))
    return Optimum("limit", None, Fraction(0), budgets, "exact")
