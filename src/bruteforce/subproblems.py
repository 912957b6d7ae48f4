"""The paper's subproblems, as questions that any engine can answer.

Each keeps the instance's network, so the answer's prices are numbered as the instance's edges are.
`buyers` are row numbers.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from ..model.errors import InputError, quote
from ..model.instance import Instance
from ..model.problem import FixedDistance, Problem
from .legs import edges_of
from .network import Network


def level_problem(instance: Instance, buyers: Iterable[int]) -> Problem:
    """OPT_j: the most that a level's buyers can be made to pay."""
    return Problem(replace(instance, buyers=tuple(instance.buyers[row] for row in buyers)))


def skeleton_problem(instance: Instance, buyers: Iterable[int], skeleton: Iterable[int]) -> Problem:
    """SKOPT_j: the same, with every edge off the skeleton free."""
    return _with_free_edges(instance, buyers, _other_edges(instance, skeleton))


def non_skeleton_problem(
    instance: Instance, buyers: Iterable[int], skeleton: Iterable[int]
) -> Problem:
    """NSKOPT_j: the same, with every skeleton edge free."""
    return _with_free_edges(instance, buyers, skeleton)


def rooted_problem(instance: Instance, root: int, depths: Mapping[int, Fraction]) -> Problem:
    """A rooted instance, in which each vertex of `depths` lies at that distance from the root."""
    for row, buyer in enumerate(instance.buyers):
        if root not in (buyer.source, buyer.target):
            raise InputError(
                f"buyers[{row}]: neither end is the root {quote(instance.labels[root])}"
            )
    fixed = tuple(FixedDistance(root, vertex, depth) for vertex, depth in depths.items())
    return Problem(instance, fixed_distances=fixed)


def strategy_problem(
    instance: Instance,
    buyers: Iterable[int],
    fragment: Collection[int],
    inner_segments: Collection[FixedDistance],
    outer_extensions: Mapping[tuple[int, int], Fraction],
) -> Problem:
    """The best approximate revenue from a fragment's buyers, under a fixed strategy.

    Each inner segment gives its ends, its length and its edges. Each outer extension gives its
    ends and the upper end of its interval, which is what approximate revenue takes it to cost.
    """
    priced = [edge for segment in inner_segments for edge in segment.edges or ()]
    problem = skeleton_problem(instance, buyers, priced)
    prices = dict(problem.fixed_prices)
    outside = Network(instance, _other_edges(instance, fragment))
    for (u, v), length in outer_extensions.items():
        if u == v or not outside.joins(u, v):
            ends = " - ".join(quote(instance.labels[end]) for end in (u, v))
            raise InputError(f"outer extension {ends}: no path outside the fragment has these ends")
        prices[edges_of(outside.route(u, v)[0])[0]] = length
    return Problem(problem.instance, prices, tuple(inner_segments))


def _other_edges(instance: Instance, edges: Iterable[int]) -> list[int]:
    return sorted(set(range(len(instance.edges))).difference(edges))


def _with_free_edges(instance: Instance, buyers: Iterable[int], edges: Iterable[int]) -> Problem:
    return replace(level_problem(instance, buyers), fixed_prices=dict.fromkeys(edges, Fraction(0)))
