"""The whole algorithm."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from math import log10

from ..model.certificate import Certificate, Level
from ..model.instance import Instance, Prices
from ..model.progress import Progress, silent
from .blocks import BlockTree, block_tree
from .decomposition import Decomposition, decompose, default_k
from .distances import Routes
from .grids import skeleton_buyers
from .non_skeleton import non_skeleton_prices, solve_non_skeleton
from .search_full import strategy_count
from .segments import find_segments
from .skeleton import find_skeleton
from .skeleton_subproblem import Search, solve_skeleton
from .strategies import skeleton_problem


def solve_by_paper(
    instance: Instance,
    *,
    k: int | None = None,
    root: int | None = None,
    search: Search = "certified",
    seed: int = 0,
    progress: Progress = silent,
    announce: Callable[[str], None] = lambda notice: None,
) -> Certificate:
    """Prices that earn at least OPT / (2052 L) with L levels, or OPT / (262 L) unless "certified".

    Turko and Byrka, "Sublogarithmic Approximation for Tollbooth Pricing on a Cactus", with the
    repairs in proofs_notes/errata.md. L ≤ 5 + log_{5/4} m. With the default k it is
    O(log m / log log m), and the time is polynomial. `seed` only orders the certified search's
    moves. The full search first tells `announce` what it faces. See proofs_notes/theorem.md.
    """
    tree = block_tree(instance, root)
    routes, names = Routes(tree), instance.names
    k = default_k(len(instance.edges)) if k is None else k
    decompositions = decompose(tree, k)
    if search == "full":
        announce(f"the full search faces {_strategies_faced(tree, decompositions)}")

    levels = []
    candidates: list[Prices] = [(Fraction(0),) * len(instance.edges)]
    for j, level in enumerate(decompositions):
        tick = partial(progress, f"level {j + 1} of {len(decompositions)}", j / len(decompositions))
        tick()
        skeleton = find_skeleton(tree, level)
        segments = find_segments(instance, level, skeleton)
        outside = None if level.is_last else solve_non_skeleton(instance, level, skeleton)
        inside = solve_skeleton(routes, level, skeleton, segments, search, seed, tick)
        if outside:
            candidates.append(non_skeleton_prices(instance, level, outside))
        if inside:
            candidates.append(inside.prices)
        border = tuple(names[vertex] for vertex in sorted(level.border_vertices))
        pieces = tuple(segment.edges for segment in segments)
        levels.append(
            Level(level.fragments, border, level.buyers, skeleton.edges, pieces, outside, inside)
        )

    prices = max(candidates, key=routes.revenue)
    if not tree.roots:
        return Certificate(prices, Fraction(0))
    first, *others = (names[vertex] for vertex in tree.roots)
    return Certificate(
        prices,
        routes.revenue(prices),
        k=k,
        root=first,
        other_roots=tuple(others),
        levels=tuple(levels),
    )


def _strategies_faced(tree: BlockTree, decompositions: Sequence[Decomposition]) -> str:
    instance, count = tree.instance, 0
    for level in decompositions:
        skeleton = find_skeleton(tree, level)
        if rows := skeleton_buyers(instance, level, skeleton):
            segments = find_segments(instance, level, skeleton)
            count += strategy_count(skeleton_problem(instance, level, skeleton, segments, rows))
    return f"{count:,} strategies" if count < 10**18 else f"about 10^{log10(count):.0f} strategies"
