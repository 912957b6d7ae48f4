"""The optimum itself, for small instances."""

import threading
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import TYPE_CHECKING

from ..bruteforce.idle import without_idle_prices
from ..bruteforce.market import Market
from ..bruteforce.optimise import EngineName, Interrupted, optimise
from ..model.certificate import Certificate
from ..model.instance import Instance, Prices
from ..model.limits import Limits, parse_step
from ..model.numbers import Number, format_number, parse_time_limit
from ..model.problem import Problem
from ..model.provenance import Provenance
from ..model.result import Result
from ..optimise.lagrangian import pair_bound
from ..optimise.lagrangian.digits import round_up
from ..optimise.local_search.uniform import single_price
from ..optimise.router import Router
from .evaluate import evaluate

if TYPE_CHECKING:
    from ..optimise.branch_and_bound import Proved


def exact(
    network: object,
    buyers: Iterable[object] | None = None,
    *,
    engine: EngineName = "ortools",
    time_limit: float | None = None,
    step: Number | None = None,
    certificate: bool = False,
) -> Result:
    """The prices that earn the most, on any network. Exponential time.

    Args:
        network: A networkx graph, a list of edges or an `Instance`.
        buyers: Rows of `(source, target, budget)`, maybe with a count. See `Instance.of`.
        engine: "ortools" suits about 20 edges and 30 buyers, and its claim of optimality rests on
            floating point. "z3" works in rational arithmetic, for about 10 edges and 15 buyers.
            "enumeration" uses no solver, for about 6 of each. Prices and revenue are always exact.
        time_limit: Seconds. After them `status` is "limit". The prices are then the best so far,
            never worse than the best single price, and `upper_bound` says what might be left.
            Ctrl-C does the same, and sets `interrupted`.
        step: Makes every price a multiple of this. `status` and `upper_bound` then speak of such
            prices only.
        certificate: Split cases instead of asking an engine, and put a proof that `check` verifies
            in the result's `certificate`. For about 20 edges and 30 buyers.
    """
    problem = Problem(Instance.of(network, buyers), step=parse_step(step))
    deadline = time.monotonic() + parse_time_limit(time_limit)
    start, _ = single_price(Router(problem.instance), Limits.of(problem.instance, problem.step))
    if certificate:
        result = _by_cases(problem, start, deadline)
    else:
        result = _by_engine(problem, start, engine, time_limit)
    notices = list(result.notices)
    if certificate and engine != "ortools":
        notices.append(f'a certificate comes from splitting cases, so "{engine}" was not used')
    if problem.step:
        multiples = f"multiples of {format_number(problem.step)}"
        notices.append(f"the status and the upper bound speak only of prices that are {multiples}")
    if result.interrupted:
        notices.append("interrupted: these are the best prices so far")
    made = Provenance.of(result.method, time_limit=time_limit, step=problem.step)
    claims = result.certificate and replace(result.certificate, provenance=made)
    return replace(result, notices=tuple(notices), certificate=claims, provenance=made)


def _by_engine(
    problem: Problem, start: Prices, engine: EngineName, time_limit: float | None
) -> Result:
    try:
        optimum, interrupted = optimise(problem, engine, time_limit, start), False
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


def _search_cases(
    problem: Problem, prices: Prices, deadline: float
) -> tuple["Proved | None", bool]:
    """Also whether Ctrl-C came. On its own thread, the search is asked to end, not broken into."""
    from ..optimise.branch_and_bound import prove

    stop, interrupted = threading.Event(), False
    with ThreadPoolExecutor(1) as pool:
        try:
            job = pool.submit(
                prove, problem.instance, prices, step=problem.step, deadline=deadline, stop=stop
            )
            try:
                while not wait([job], 0.1).done:
                    pass
            except KeyboardInterrupt:
                interrupted = True
        finally:
            stop.set()
    return job.result(), interrupted


def _by_cases(problem: Problem, start: Prices, deadline: float) -> Result:
    from ..optimise.branch_and_bound import is_small

    instance = problem.instance
    proved, interrupted = _search_cases(problem, start, deadline)
    outcome = evaluate(
        instance, prices=without_idle_prices(Market(problem), proved.prices) if proved else start
    )
    # A certificate's upper bound covers all prices, which a proof with a step does not.
    bound, bound_proof = (
        (proved.bound, None) if proved and not problem.step else pair_bound(instance)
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
    if reached > outcome.revenue and not (proved and is_small(instance)):
        size = "large" if proved else "too large"
        notices.append(
            f"the instance is {size} for a proof by cases. "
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
        interrupted=interrupted,
    )
