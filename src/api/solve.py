"""`cactoll.solve`."""

import math
import time
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Literal, get_args

from ..bounds import pair_bound
from ..model.builder import suggestion
from ..model.certificate import MAX_K, Certificate
from ..model.errors import InputError, LimitError, quote
from ..model.instance import Instance
from ..model.numbers import Number, parse_amount
from ..model.progress import Progress, silent
from ..model.result import Result
from ..reference.algorithm import solve_by_paper
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from ..reference.single_price import best_single_price
from ..reference.skeleton_subproblem import Search
from .evaluate import evaluate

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
    progress: Progress = silent,
) -> Result:
    """Price the edges of a cactus. Without `time_limit`, equal arguments give equal results.

    Args:
        network: A networkx graph, a list of edges or an `Instance`.
        buyers: Rows of `(source, target, budget)`, maybe with a count. See `Instance.of`.
        method: "best" seeks the most revenue, "paper" is Turko and Byrka's algorithm, and
            "uniform" puts the best single price on every edge.
        search: How "paper" looks for strategies. "exhaustive" is for a handful of edges.
        k: The number of parts that "paper" aims for in each split; by default the paper's.
        root: The vertex at which "paper" roots the network; by default the first.
        seed: Steers the searches of "best" and "paper".
        time_limit: Seconds. "best" spends them; "paper" raises `LimitError` after them.
        step: Makes every price a multiple of this. Not for "paper".
        progress: Called with the current stage and the share of the work that is done.

    Raises:
        InputError: For bad input, and `NotACactusError` in particular.
    """
    instance = Instance.of(network, buyers)
    _validate(method, search, k, seed, time_limit)
    grid = _step(step, method)
    notices = []
    if method != "paper" and (search != "certified" or k is not None or root is not None):
        notices.append(f'search, k and root apply to the method "paper" alone, not to "{method}"')

    if method == "best":
        from ..search.best import best_prices

        found = best_prices(
            instance, seed=seed, time_limit=time_limit, step=grid, progress=progress
        )
        claims, bound = (
            Certificate(found.prices, found.revenue),
            (found.upper_bound, found.bound_proof),
        )
        notices += found.notices
    elif method == "paper":
        start = None if root is None else _vertex(instance, root)
        watched = _with_deadline(progress, time_limit)
        claims = solve_by_paper(
            instance, k=k, root=start, search=search, seed=seed, progress=watched
        )
        bound = pair_bound(instance)
    else:
        routes = Routes(block_tree(instance))
        prices = best_single_price(routes, step=grid)
        claims, bound = Certificate(prices, routes.revenue(prices)), pair_bound(instance)

    outcome = evaluate(instance, prices=claims.prices)
    certificate = replace(
        claims,
        edges=tuple((instance.names[u], instance.names[v]) for u, v in instance.edges),
        instance=instance.fingerprint,
        method=method,
        allocation=outcome.allocation,
        upper_bound=bound[0],
        bound_proof=bound[1],
    )
    notices += outcome.notices
    return Result(
        instance,
        method,
        claims.prices,
        outcome.revenue,
        bound[0],
        certificate,
        notices=tuple(notices),
    )


def _validate(method: str, search: str, k: object, seed: object, time_limit: object) -> None:
    for name, value, choices in (("method", method, Method), ("search", search, Search)):
        if value not in get_args(choices):
            raise InputError(
                f"no {name} {quote(value)}. Choose from {', '.join(get_args(choices))}."
            )
    if k is not None and not (isinstance(k, int) and 2 <= k <= MAX_K):
        raise InputError(f"k: expected a whole number from 2 to {MAX_K:,}, found {quote(k)}")
    if not isinstance(seed, int):
        raise InputError(f"seed: expected a whole number, found {quote(seed)}")
    if time_limit is not None and not (
        isinstance(time_limit, int | float) and 0 < time_limit < math.inf
    ):
        raise InputError(f"time limit: expected a positive number, found {quote(time_limit)}")


def _step(step: Number | None, method: str) -> Fraction | None:
    if step is None:
        return None
    if method == "paper":
        raise InputError('step: the method "paper" has its own grid of prices. Use "best".')
    if not (grid := parse_amount(step, "step")):
        raise InputError("step: must be more than 0")
    return grid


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
