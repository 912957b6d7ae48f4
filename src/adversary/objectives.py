"""What the search minimises: a solver's share of the optimum, or one lemma's share."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from ..api.explain import explain
from ..api.solve import solve
from ..checkers.common.claims import Claims
from ..checkers.off_skeleton.non_skeleton import coloured_prices
from ..grading.running.limits import RunLimits
from ..grading.running.trial import Solver, Trial, as_solver
from ..grading.suite.cases import Case
from ..model.certificate import Certificate
from ..model.errors import LimitError
from ..model.instance import Instance
from ..reference.skeleton_subproblem import Search


@dataclass(frozen=True)
class Offer:
    """What one price list earns. It only steers the search, so floats will do."""

    of_best: float
    """Its revenue, divided by that of the best list."""
    paid: tuple[float, ...]
    """For each row, the part of its budget that it pays."""


@dataclass(frozen=True)
class Measurement:
    share: Fraction | None
    """None if there is nothing to earn, or the share is not known exactly."""
    failure: str | None = None
    """Why the answer was rejected, or which lemma does not hold."""
    offers: tuple[Offer, ...] = ()
    """Every price list that the solver chose among, if they are known."""


Objective: TypeAlias = Callable[[Instance, Certificate, float], Measurement]
"""It gets the proof of the optimum, and raises `LimitError` once so many seconds have passed."""


def share_of_the_paper(search: Search, k: int | None) -> Objective:
    def objective(instance: Instance, optimum: Certificate, seconds: float) -> Measurement:
        run = solve(instance, method="paper", search=search, k=k, time_limit=seconds)
        assert run.certificate is not None
        offers = tuple(_offers(Claims(instance, run.certificate))) if run.revenue else ()
        return Measurement(run.revenue / optimum.revenue, offers=offers)

    return objective


def _offers(run: Claims) -> Iterator[Offer]:
    for level in run.levels:
        lists = [coloured_prices(level)] if level.claimed.non_skeleton_solution else []
        lists += [level.skeleton_solution.prices] if level.claimed.skeleton_solution else []
        for bill in map(run.market.bill, lists):
            rows = zip(bill.costs, bill.budgets, strict=True)
            paid = tuple(cost / budget if cost <= budget else 0 for cost, budget in rows)
            yield Offer(float(bill.revenue / run.revenue), paid)


def share_of_a_lemma(lemma: str, search: Search, k: int | None) -> Objective:
    """The least that `explain` shows on any level. A share that is only bounded does not count."""

    def objective(instance: Instance, optimum: Certificate, seconds: float) -> Measurement:
        deadline = time.monotonic() + seconds
        run = solve(instance, method="paper", search=search, k=k, time_limit=seconds)
        explanation = explain(
            instance,
            certificate=run.certificate,
            exact=lemma == "fragment-share",
            time_limit=max(0, deadline - time.monotonic()),
        )
        if time.monotonic() > deadline:
            raise LimitError
        for share in explanation.shares:
            if share.standing == "violated":
                return Measurement(None, f"{share.lemma} does not hold")
        shares = (s for s in explanation.shares if s.lemma == lemma and s.standing == "exact")
        achieved = (share.achieved for share in shares if share.achieved is not None)
        return Measurement(min(achieved, default=None))

    return objective


def share_of_a_solver(solver: Solver) -> Objective:
    """The grader runs it and judges its answer. Any revenue is accepted."""
    trial = Trial(as_solver(solver), min_ratio=Fraction(0))

    def objective(instance: Instance, optimum: Certificate, seconds: float) -> Measurement:
        is_cut_short = seconds < trial.limits.seconds and not callable(solver)
        case = Case("worst-case", "search", instance, optimum.revenue, optimum.prices)
        result = (replace(trial, limits=RunLimits(seconds)) if is_cut_short else trial)(case)
        if result.verdict == "timeout" and is_cut_short:
            raise LimitError
        if not result.ok:
            return Measurement(None, f"{result.verdict}: {result.message}")
        return Measurement(result.ratio)

    return objective
