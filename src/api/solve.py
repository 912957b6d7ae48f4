"""`cactoll.solve`."""

import math
import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Literal, get_args

from ..model.bound import BoundProof
from ..model.builder import suggestion
from ..model.cases import CaseProof
from ..model.certificate import MAX_K, Certificate
from ..model.errors import InputError, LimitError, NotACactusError, quote
from ..model.instance import Instance
from ..model.limits import Limits, parse_step
from ..model.numbers import Number
from ..model.progress import Announcement, Progress, silent
from ..model.provenance import Provenance
from ..model.result import Result
from ..optimise.lagrangian import pair_bound
from ..optimise.local_search.uniform import SAMPLED, single_price
from ..optimise.router import Router
from ..reference.algorithm import solve_by_paper
from ..reference.skeleton_subproblem import Search

MAX_JOBS = 256
_USE_BEST = 'The method "paper" needs the paper\'s model. The default, "best", prices any network.'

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
        time_limit: Seconds. "best" spends them; "paper" raises `LimitError` after them.
        step: Makes every price a multiple of this. Not for "paper".
        jobs: How many threads "best" searches on. Over 2, they do more and may find more.
        progress: Called with the current stage and the share of the work that is done.

    Raises:
        InputError: For bad input, and for "paper" `NotACactusError` in particular.
    """
    instance = Instance.of(network, buyers)
    _validate(method, search, k, seed, time_limit, jobs)
    if step is not None and method == "paper":
        raise InputError('step: the method "paper" has its own grid of prices. Use "best".')
    grid, router, interrupted = parse_step(step), Router(instance), False
    proof: BoundProof | CaseProof
    notices = []
    if method != "paper" and (search != "certified" or k is not None or root is not None):
        notices.append(f'search, k and root apply to the method "paper" alone, not to "{method}"')

    if method == "best":
        from ..optimise.local_search.best import best_prices

        found = best_prices(
            router, seed=seed, time_limit=time_limit, step=grid, jobs=jobs, progress=progress
        )
        claims, interrupted = Certificate(found.prices, found.revenue), found.interrupted
        bound, proof = found.upper_bound, found.proof
        notices += found.notices
    elif method == "paper":

        def announce(notice: str) -> None:
            notices.append(Announcement(notice))
            progress(notices[-1], 0.0)

        _require_plain(instance)
        start = None if root is None else _vertex(instance, root)
        watched = _with_deadline(progress, time_limit)
        try:
            claims = solve_by_paper(
                instance,
                k=k,
                root=start,
                search=search,
                seed=seed,
                progress=watched,
                announce=announce,
            )
        except NotACactusError as error:
            raise NotACactusError(error.edge, error.cycles, _USE_BEST) from None
        bound, proof = pair_bound(instance)
    else:
        prices, is_best = single_price(router, Limits.of(instance, grid))
        claims, (bound, proof) = Certificate(prices, router.revenue(prices)), pair_bound(instance)
        notices += [] if is_best else [SAMPLED]

    outcome = router.evaluation(claims.prices)
    options: dict[str, object] = {"time_limit": time_limit, "step": grid}
    if method == "paper":
        options |= {"search": search, "k": claims.k, "root": claims.root}
    elif method == "best" and jobs > 2:  # One thread and two give the same result.
        options["jobs"] = jobs
    provenance = Provenance.of(method, seed, **options)
    certificate = replace(
        claims,
        provenance=provenance,
        edges=tuple((instance.names[u], instance.names[v]) for u, v in instance.edges),
        instance=instance.fingerprint,
        method=method,
        allocation=outcome.allocation,
        upper_bound=bound,
        bound_proof=proof if isinstance(proof, BoundProof) else None,
        case_proof=proof if isinstance(proof, CaseProof) else None,
    )
    return Result(
        instance,
        method,
        claims.prices,
        outcome.revenue,
        bound,
        certificate,
        notices=(*notices, *outcome.notices),
        interrupted=interrupted,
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


def _with_deadline(progress: Progress, time_limit: float | None) -> Progress:
    deadline = time.monotonic() + (time_limit or math.inf)

    def watch(stage: str, done: float) -> None:
        if time.monotonic() > deadline:
            raise LimitError(
                f"the paper's method met the limit of {time_limit:g} s at {stage}. Its guarantee "
                'needs every level: allow more time, or use the method "best".'
            )
        progress(stage, done)

    return watch
