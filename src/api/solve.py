"""`cactoll.solve`."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Literal, get_args

from ..model.bound import BoundProof
from ..model.builder import suggestion
from ..model.cases import CaseProof
from ..model.certificate import MAX_K, Certificate
from ..model.errors import InputError, LimitError, NotACactusError, quote
from ..model.instance import Instance, Prices, reading_notices
from ..model.limits import Limits, parse_step
from ..model.numbers import Number, format_number
from ..model.prices import PricesLike, as_prices, require_allowed
from ..model.progress import Announcement, Progress, silent
from ..model.provenance import Provenance
from ..model.result import Result
from ..optimise.budget import Budget
from ..optimise.lagrangian import PairRevenues, pair_bound
from ..optimise.router import Found, Router
from ..optimise.uniform import SAMPLED, single_price
from ..reference.algorithm import solve_by_paper
from ..reference.skeleton_subproblem import Search

MAX_JOBS = 256
_USE_BEST = 'The method "paper" needs the paper\'s model. The default, "best", prices any network.'
_INTERRUPTED = "interrupted: these are the best prices found so far"

Method = Literal["best", "paper", "uniform"]


def solve(
    network: object,
    buyers: Iterable[object] | None = None,
    *,
    method: Method = "best",
    search: Search = "certified",
    k: int | None = None,
    root: Hashable | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    step: Number | None = None,
    start: PricesLike | None = None,
    jobs: int = 2,
    progress: Progress = silent,
) -> Result:
    """Price the edges of a network. Without `time_limit`, equal arguments give equal results.

    Args:
        network: A networkx graph, a list of edges or an `Instance`.
        buyers: Rows of `(source, target, budget)`, maybe with a count. See `Instance.of`.
        method: "best" seeks the most revenue, "paper" is Turko and Byrka's algorithm for a
            cactus, and "uniform" puts the best single price on every edge.
        search: How "paper" looks for strategies. "exhaustive" finds the best combination, on a
            handful of edges. "full" scores every strategy, as the paper does, on fewer still.
        k: The number of parts that "paper" aims for in each split; by default the paper's.
        root: The vertex at which "paper" roots the network; by default the first.
        seed: Steers the searches of "best" and "paper".
        time_limit: Seconds. "best" spends them, "uniform" samples if they are too few, and "paper"
            raises `LimitError` after them.
        step: Makes every price a multiple of this. Not for "paper".
        start: Prices, as for `evaluate`, from which "best" begins. It never returns less than they
            earn. They must keep to the edges' limits and to `step`. Not for the other methods.
        jobs: How many threads "best" searches on. Over 2, they do more and may find more.
        progress: Called with the current stage and the share of the work that is done.

    Raises:
        InputError: For bad input, and for "paper" `NotACactusError` in particular.
    """
    instance = Instance.of(network, buyers)
    _validate(method, search, k, seed, time_limit, jobs)
    if step is not None and method == "paper":
        raise InputError('step: the method "paper" has its own grid of prices. Use "best".')
    budget, grid, router = Budget.of(time_limit), parse_step(step), Router(instance)
    given = None if start is None else _start_prices(instance, start, method, grid)
    proof: BoundProof | CaseProof
    notices = list(reading_notices(network, instance))
    if method != "paper" and (search != "certified" or k is not None or root is not None):
        notices.append(f'search, k and root apply to the method "paper" alone, not to "{method}"')

    if method == "paper":

        def announce(notice: str) -> None:
            notices.append(Announcement(notice))
            progress(notices[-1], 0.0)

        _require_plain(instance)
        top = None if root is None else _vertex(instance, root)
        watched = _watched(progress, budget)
        try:
            claims = solve_by_paper(
                instance,
                k=k,
                root=top,
                search=search,
                seed=seed,
                progress=watched,
                announce=announce,
            )
        except NotACactusError as error:
            raise NotACactusError(error.edge, error.cycles, _USE_BEST) from None
        bills, (bound, proof) = router.bills(claims.prices), pair_bound(instance)
    else:
        limits = Limits.of(instance, grid)
        if method == "best":
            from ..optimise.best import Best

            found = Best(router, limits, budget, seed).solve(given, jobs, progress)
        else:
            found = budget.run(lambda: _by_single_price(router, limits, budget))
        bills, bound, proof = found.bills, found.upper_bound, found.proof
        claims = Certificate(bills.prices, bills.revenue)
        notices += found.notices
        notices += [_INTERRUPTED] if budget.interrupted else []

    options: dict[str, object] = {"time_limit": time_limit, "step": grid}
    if method == "paper":
        options |= {"search": search, "k": claims.k, "root": claims.root}
    elif method == "best" and jobs > 2:  # One thread and two give the same result.
        options["jobs"] = jobs
    if given is not None:
        options["start"] = "given prices"
    provenance = Provenance.of(method, seed, **options)
    certificate = replace(
        claims,
        provenance=provenance,
        edges=tuple((instance.names[u], instance.names[v]) for u, v in instance.edges),
        instance=instance.fingerprint,
        method=method,
        allocation=bills.allocation,
        upper_bound=bound,
        bound_proof=proof if isinstance(proof, BoundProof) else None,
        case_proof=proof if isinstance(proof, CaseProof) else None,
    )
    return Result(
        instance,
        method,
        claims.prices,
        bills.revenue,
        bound,
        certificate,
        notices=(*notices, *bills.notices),
        interrupted=budget.interrupted,
        provenance=provenance,
    )


def _validate(
    method: str, search: str, k: object, seed: object, time_limit: object, jobs: object
) -> None:
    for name, value, choices in (("method", method, Method), ("search", search, Search)):
        if value not in get_args(choices):
            raise InputError(
                f"no {name} {quote(value)}. Choose from {', '.join(get_args(choices))}."
            )
    if k is not None and not (isinstance(k, int) and 2 <= k <= MAX_K):
        raise InputError(f"k: expected a whole number from 2 to {MAX_K:,}, found {quote(k)}")
    if not (isinstance(jobs, int) and 1 <= jobs <= MAX_JOBS):
        raise InputError(f"jobs: expected a whole number from 1 to {MAX_JOBS}, found {quote(jobs)}")
    if not isinstance(seed, int):
        raise InputError(f"seed: expected a whole number, found {quote(seed)}")
    if time_limit is not None and not (
        isinstance(time_limit, int | float) and 0 < time_limit < math.inf
    ):
        raise InputError(f"time limit: expected a positive number, found {quote(time_limit)}")


def _require_plain(instance: Instance) -> None:
    for (u, v), terms in zip(instance.edges, instance.terms, strict=False):
        if given := terms.given():
            ends = f"{quote(instance.labels[u])} - {quote(instance.labels[v])}"
            raise InputError(f"edge {ends} has {' and '.join(given)}. {_USE_BEST}")
    if not instance.is_plain:
        raise InputError(f"a budget is unlimited. {_USE_BEST}")


def _vertex(instance: Instance, label: Hashable) -> int:
    if label in instance.labels:
        vertex = instance.labels.index(label)
    elif str(label) in instance.names:
        vertex = instance.names.index(str(label))
    else:
        hint = suggestion(str(label), instance.names)
        raise InputError(f"root: no vertex {quote(label)} in the network.{hint}")
    if not any(vertex in edge for edge in instance.edges):
        raise InputError(f"root: the vertex {quote(label)} has no edge")
    return vertex


def _start_prices(
    instance: Instance, start: PricesLike, method: str, step: Fraction | None
) -> Prices:
    if method != "best":
        raise InputError(
            f'start: the method "{method}" cannot begin from given prices. Use "best".'
        )
    prices = as_prices(instance, start, "start")
    require_allowed(instance, prices, "start")
    for edge, price in enumerate(prices):
        if step and price % step:
            u, v = (quote(instance.labels[end]) for end in instance.edges[edge])
            raise InputError(
                f"start[{edge}]: {format_number(price)}, the price of edge {u} - {v}, is no "
                f"multiple of the step {format_number(step)}. Round the prices, or drop the step."
            )
    return prices


def _by_single_price(router: Router, limits: Limits, budget: Budget) -> Found:
    prices, is_best = single_price(router, limits, budget)
    bills, bound = router.bills(prices), PairRevenues(router, budget).pair_bound
    return Found(bills, bound, BoundProof(), () if is_best else (SAMPLED,))


def _watched(progress: Progress, budget: Budget) -> Progress:
    def watch(stage: str, done: float) -> None:
        if budget.expired:
            raise LimitError(
                f"the paper's method met the limit of {budget.size:g} s at {stage}. Its guarantee "
                'needs every level: allow more time, or use the method "best".'
            )
        progress(stage, done)

    return watch
