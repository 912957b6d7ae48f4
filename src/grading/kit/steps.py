"""Assertions on single steps of the paper's algorithm, each by its own lemma's checker.

Any legal choice passes, not only the one that our solver makes. Arithmetic is exact: there is no
floating-point tolerance here.
"""

from collections.abc import Iterable, Mapping

from ...checkers.steps import (
    check_decomposition,
    check_rooted,
    check_rounding,
    check_segments,
    check_skeleton,
)
from ...model.instance import Instance
from ...model.numbers import Number, format_number, parse_amount
from ...model.prices import PricesLike
from ...reference.decomposition import default_k
from ..tasks.rooted import best_rooted_prices
from .failures import require_passed, valid_prices, written
from .subproblems import RootedInstance, RoundingInstance


def assert_decomposition(
    instance: Instance,
    levels: Iterable[Iterable[Iterable[int]]],
    *,
    k: int | None = None,
    root: int = 0,
) -> None:
    """`levels` are D_1, D_2 and so on: each a list of fragments, each a list of edge numbers.

    They keep the five invariants and the bounds of docs/reference/certificate.md, at `k` (by
    default the paper's) with the cactus hung from vertex number `root`.
    """
    __tracebackhide__ = True
    k = default_k(len(instance.edges)) if k is None else k
    listed = [[list(fragment) for fragment in level] for level in levels]
    require_passed(
        check_decomposition(instance, k, root, listed), instance, levels=listed, k=k, root=root
    )


def assert_skeleton(instance: Instance, border: Iterable[int], skeleton: Iterable[int]) -> None:
    """`skeleton` is the numbers of the edges on simple paths between the vertices of `border`.

    So no simple path between two of its vertices leaves it. If one does, the failure shows it.
    """
    __tracebackhide__ = True
    vertices, edges = sorted(set(border)), list(skeleton)
    checks = check_skeleton(instance, vertices, edges)
    require_passed(checks, instance, border=vertices, skeleton=edges)


def assert_segments(
    instance: Instance, parts: Iterable[Iterable[int]], segments: Iterable[Iterable[int]]
) -> None:
    """`segments` are what compression leaves of the skeleton of a level that has these `parts`.

    The parts are the next level's fragments. They and the segments are lists of edge numbers.
    """
    __tracebackhide__ = True
    given, found = [list(part) for part in parts], [list(segment) for segment in segments]
    require_passed(check_segments(instance, given, found), instance, parts=given, segments=found)


def assert_rooted(
    rooted: RootedInstance,
    prices: PricesLike,
    *,
    fixed_depths: Mapping[int, Number] | None = None,
    depth_set: bool = True,
) -> None:
    """`prices` are optimal among those that put each vertex of `fixed_depths` at its depth.

    With `depth_set`, every depth must also be 0, a budget or a fixed depth, as in the paper.
    Where they are not optimal, the failure gives `better_prices` that are.
    """
    __tracebackhide__ = True
    fixed = {v: parse_amount(depth, "fixed_depths") for v, depth in (fixed_depths or {}).items()}
    exact = valid_prices(rooted.instance, prices)
    checks = check_rooted(rooted.instance, rooted.root, exact, fixed)
    better = {}
    if any("optimum" in (check.witness or ()) for check in checks):
        better["better_prices"] = written(best_rooted_prices(rooted.instance, rooted.root, fixed))
    require_passed(
        [check for check in checks if depth_set or check.name != "rooted-depths"],
        rooted.instance,
        root=rooted.root,
        fixed_depths={vertex: format_number(depth) for vertex, depth in fixed.items()},
        prices=written(exact),
        **better,
    )


def assert_rounding(rounding: RoundingInstance, rounded: PricesLike) -> None:
    """`rounded` is `rounding.prices`, capped at b_max and with each segment scaled down into P.

    Each buyer's cost falls by little more than half, and a quarter of the revenue stays.
    """
    __tracebackhide__ = True
    exact = valid_prices(rounding.instance, rounded)
    require_passed(
        check_rounding(rounding.instance, rounding.level, rounding.prices, exact),
        rounding.instance,
        segments=rounding.level.segments,
        prices=written(rounding.prices),
        rounded=written(exact),
    )
