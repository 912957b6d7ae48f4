"""The optimum itself, for small instances."""

from collections.abc import Iterable

from ..bruteforce.optimise import EngineName, Interrupted, optimise
from ..model.instance import Instance
from ..model.problem import Problem
from ..model.result import Result


def exact(
    network: object,
    buyers: Iterable[object] | None = None,
    *,
    engine: EngineName = "ortools",
    time_limit: float | None = None,
) -> Result:
    """The prices that earn the most on a cactus, among all real prices. Exponential time.

    "ortools" suits about 20 edges and 30 buyers, and its claim of optimality rests on floating
    point. "z3" proves the optimum in rational arithmetic, for about 10 edges and 15 buyers.
    "enumeration" uses no solver, for about 6 of each. Prices and revenue are always exact.

    After `time_limit` seconds, or on Ctrl-C, `status` is "limit". The prices are then the best so
    far, never worse than the best single price, and `upper_bound` says what might be left.
    """
    instance = Instance.of(network, buyers)
    try:
        optimum = optimise(Problem(instance), engine, time_limit)
    except Interrupted as interrupted:
        optimum = interrupted.best
    assert optimum.prices is not None, "without conditions, a single price is always allowed"
    return Result(
        instance,
        method=f"exact-{engine}",
        prices=optimum.prices,
        revenue=optimum.revenue,
        upper_bound=optimum.upper_bound,
        status="optimal" if optimum.status == "optimal" else "limit",
        arithmetic=optimum.arithmetic,
        notices=optimum.notices,
    )
