"""Assertions on single steps of the paper's algorithm, each by its own lemma's checker.

Any legal choice passes, not only the one that our solver makes. Arithmetic is exact: there is no
floating-point tolerance here.
"""

from collections.abc import Iterable, Mapping

from ...checkers.steps import check_decomposition, check_rooted, check_rounding
from ...model.errors import InputError
from ...model.instance import Instance, Prices
from ...model.numbers import Number, format_number, parse_amount
from ...model.prices import PricesLike, as_prices
from ...model.verdict import Check
from ...reference.decomposition import default_k
from ..judging.judge import described
from .assertions import failure
from .subproblems import RootedInstance, RoundingInstance


def assert_decomposition(
    instance: Instance,
    levels: Iterable[Iterable[Iterable[int]]],
    *,
    k: int | None = None,
    root: int = 0,
) -> None:
    """`levels` are D_1, D_2 and so on: each a list of fragments, each a list of edge numbers.

    They keep the five invariants and the bounds of docs/certificate.md, at `k` (by default the
    paper's) with the cactus hung from vertex number `root`.
    """
    __tracebackhide__ = True
    k = default_k(len(instance.edges)) if k is None else k
    listed = [[list(fragment) for fragment in level] for level in levels]
    _require(
        check_decomposition(instance, k, root, listed), instance, levels=listed, k=k, root=root
    )


def assert_rooted(
    rooted: RootedInstance,
    prices: PricesLike,
    *,
    fixed_depths: Mapping[int, Number] | None = None,
    depth_set: bool = True,
) -> None:
    """`prices` are optimal among those that put each vertex of `fixed_depths` at its depth.

    With `depth_set`, every depth must also be 0, a budget or a fixed depth, as in the paper.
    """
    __tracebackhide__ = True
    fixed = {v: parse_amount(depth, "fixed_depths") for v, depth in (fixed_depths or {}).items()}
    exact = _prices(rooted.instance, prices)
    checks = check_rooted(rooted.instance, rooted.root, exact, fixed)
    _require(
        [check for check in checks if depth_set or check.name != "rooted-depths"],
        rooted.instance,
        root=rooted.root,
        fixed_depths={vertex: format_number(depth) for vertex, depth in fixed.items()},
        prices=list(map(format_number, exact)),
    )


def assert_rounding(rounding: RoundingInstance, rounded: PricesLike) -> None:
    """`rounded` is `rounding.prices`, capped at b_max and with each segment scaled down into P.

    Each buyer's cost falls by little more than half, and a quarter of the revenue stays.
    """
    __tracebackhide__ = True
    exact = _prices(rounding.instance, rounded)
    _require(
        check_rounding(rounding.instance, rounding.level, rounding.prices, exact),
        rounding.instance,
        segments=rounding.level.segments,
        prices=list(map(format_number, rounding.prices)),
        rounded=list(map(format_number, exact)),
    )


def _prices(instance: Instance, prices: PricesLike) -> Prices:
    __tracebackhide__ = True
    try:
        return as_prices(instance, prices)
    except InputError as error:
        raise failure(f"invalid: {error}", instance) from None


def _require(checks: Iterable[Check], instance: Instance, **others: object) -> None:
    """A check that was skipped has not passed, but one that failed says more."""
    __tracebackhide__ = True
    open_checks = [check for check in checks if check.status != "passed"]
    if check := min(open_checks, key=lambda check: check.status != "failed", default=None):
        raise failure(described(check), instance, **others)
