"""The optimum itself, for small instances and for a few tolls."""

from collections.abc import Iterable
from dataclasses import replace

from ..bruteforce.idle import without_idle_prices
from ..bruteforce.market import Market
from ..bruteforce.optimise import EngineName, Interrupted, optimise
from ..model.certificate import Certificate
from ..model.instance import Instance, Prices, reading_notices
from ..model.limits import Limits, parse_step
from ..model.numbers import Number, format_number, parse_time_limit
from ..model.problem import Problem
from ..model.provenance import Provenance
from ..model.result import Result
from ..optimise.branch_and_bound import Proved, is_small, prove
from ..optimise.budget import OVERTIME, Budget, OutOfTime
from ..optimise.digits import round_up
from ..optimise.idle import price_idle_edges
from ..optimise.lagrangian import pair_bound
from ..optimise.router import Router
from ..optimise.uniform import single_price
from .evaluate import evaluate

_SET_UP_SECONDS = 6e-6
"""What an engine takes before it can start, for each origin and edge."""


def exact(
    network: object,
    buyers: Iterable[object] | None = None,
    *,
    engine: EngineName | None = None,
    time_limit: float | None = None,
    step: Number | None = None,
    certificate: bool = False,
) -> Result:
    """The prices that earn the most, on any network. Exponential time.

    Args:
        network: A networkx graph, a list of edges or an `Instance`.
        buyers: Rows of `(source, target, budget)`, maybe with a count. See `Instance.of`.
        engine: By default branch and bound, whose proof is the result's `certificate`. It suits
            about 20 edges and 30 buyers, or a few tolls among any number of free roads. Where it
            cannot start, "ortools" answers, whose optimality rests on floating point. "z3" works
            in rational arithmetic, and "enumeration" uses no solver. These three give no proof.
        time_limit: Seconds. After them `status` is "limit". The prices are then the best so far,
            never worse than the best single price unless a notice says so, and `upper_bound` says
            what might be left. Ctrl-C does the same, and sets `interrupted`.
        step: Makes every price a multiple of this. `status` and `upper_bound` then speak of such
            prices only.
        certificate: Insist on a `certificate` that `check` verifies, so ask no engine.
    """
    instance = Instance.of(network, buyers)
    problem = Problem(instance, step=parse_step(step))
    budget = Budget.of(parse_time_limit(time_limit))
    limits = Limits.of(instance, problem.step)
    overtime = budget.extended(OVERTIME)
    start, is_best_single = budget.run(lambda: single_price(Router(instance), limits, overtime))
    notices = list(reading_notices(network, instance))
    # An engine's set-up searches from every origin, and cannot be cut short.
    searched = len({buyer.source for buyer in instance.buyers}) * len(instance.edges)
    can_start = _SET_UP_SECONDS * searched <= budget.seconds_left + OVERTIME
    if engine is None or certificate:
        proved = budget.run(lambda: prove(instance, start, step=problem.step, budget=budget))
        if proved or certificate or budget.expired or not can_start:
            result = _with_proof(problem, proved, start, budget)
        else:
            notices.append("too large for branch and bound, so OR-Tools was asked, with no proof")
            result = _by_engine(problem, start, "ortools", budget)
    elif can_start:
        result = _by_engine(problem, start, engine, budget)
    else:
        notices.append(f'the time limit is too short for "{engine}" to start on this instance')
        result = _with_proof(problem, None, start, budget)
    notices += result.notices
    if result.status == "limit" and not is_best_single:
        notices.append("only a sample of the single prices was tried, so one may earn more")
    if certificate and engine:
        notices.append(f'a certificate comes from branch and bound, so "{engine}" was not used')
    if problem.step:
        multiples = f"multiples of {format_number(problem.step)}"
        notices.append(f"the status and the upper bound speak only of prices that are {multiples}")
    if result.interrupted:
        notices.append("interrupted: these are the best prices so far")
    made = Provenance.of(result.method, engine=engine, time_limit=time_limit, step=problem.step)
    claims = result.certificate and replace(result.certificate, provenance=made)
    return replace(result, notices=tuple(notices), certificate=claims, provenance=made)


def _by_engine(problem: Problem, start: Prices, engine: EngineName, budget: Budget) -> Result:
    time_limit = budget.seconds_left if budget.is_timed or budget.expired else None
    try:
        optimum, interrupted = optimise(problem, engine, time_limit, start), budget.interrupted
    except Interrupted as interruption:
        optimum, interrupted = interruption.best, True
    assert optimum.prices is not None, "without conditions, a single price is always allowed"
    bound = optimum.upper_bound
    is_rough = optimum.arithmetic != "exact" and bound > optimum.revenue
    return Result(
        problem.instance,
        method=f"exact-{optimum.engine}",
        prices=optimum.prices,
        revenue=optimum.revenue,
        upper_bound=round_up(bound) if is_rough else bound,
        status="optimal" if optimum.status == "optimal" else "limit",
        arithmetic=optimum.arithmetic,
        notices=optimum.notices,
        interrupted=interrupted,
    )


def _tidied(problem: Problem, proved: Proved, budget: Budget) -> Prices:
    """An optimum leaves the prices that nobody pays to chance."""
    if not proved.proof.tolls_only:
        return without_idle_prices(Market(problem), proved.prices)
    router, overtime = Router(problem.instance), budget.extended(OVERTIME)
    limits = Limits.of(problem.instance, problem.step)
    try:
        bills = router.bills(proved.prices, overtime)
        return price_idle_edges(router, limits, bills, overtime).prices
    except OutOfTime:
        return proved.prices


def _with_proof(problem: Problem, proved: Proved | None, start: Prices, budget: Budget) -> Result:
    """Without `proved`, the prices are `start` and the proof is the pair bound's."""
    instance = problem.instance
    outcome = evaluate(instance, prices=_tidied(problem, proved, budget) if proved else start)
    # A certificate's upper bound covers all prices, which a proof with a step does not.
    bound, bound_proof = (
        (proved.bound, None) if proved and not problem.step else pair_bound(instance, budget)
    )
    claims = Certificate(
        outcome.prices,
        outcome.revenue,
        edges=tuple((instance.names[u], instance.names[v]) for u, v in instance.edges),
        instance=instance.fingerprint,
        method="exact-cases",
        allocation=outcome.allocation,
        upper_bound=bound,
        bound_proof=bound_proof,
        case_proof=proved.proof if proved else None,
    )
    reached = proved.bound if proved else bound
    notices = list(outcome.notices)
    if reached > outcome.revenue and not ((proved or budget.expired) and is_small(instance)):
        size = "large" if proved or budget.expired else "too large"
        notices.append(
            f"the instance is {size} for branch and bound. "
            "`solve` is likely to find better prices and a tighter bound."
        )
    return Result(
        instance,
        "exact-cases",
        outcome.prices,
        outcome.revenue,
        reached,
        claims,
        status="optimal" if reached == outcome.revenue else "limit",
        notices=tuple(notices),
        interrupted=budget.interrupted,
    )
