"""Hypothesis strategies for networks, buyers and prices.

Every value is built, none is filtered. Vertex v is labelled `str(v)`, and all amounts are finite
decimals. Examples shrink towards few edges, bridges, few buyers and amounts of 1.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from operator import mul
from typing import TypeVar

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from ..model.instance import Buyer, Instance, Prices
from ..model.numbers import to_integers
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from .kit.subproblems import RootedInstance, RoundingInstance, rounding_instances_of

__all__ = [
    "RootedInstance",
    "RoundingInstance",
    "amounts",
    "cacti",
    "instances",
    "prices",
    "rooted_instances",
    "rounding_instances",
    "trees",
]

_T = TypeVar("_T")

_POWERS = [Fraction(10) ** exponent for exponent in (0, 1, -1, 2, -2, *range(3, 11))]
_SMALL = st.integers(1, 6).map(Fraction)
_WIDE = st.builds(mul, st.sampled_from(_POWERS), st.integers(1, 4) | st.integers(1, 99))


def amounts() -> st.SearchStrategy[Fraction]:
    """Positive decimals from 0.01 to 99 · 10¹⁰, spread evenly over the orders of magnitude."""
    return _WIDE


def cacti(
    min_edges: int = 1, max_edges: int = 8, *, connected: bool = True
) -> st.SearchStrategy[Instance]:
    """Cacti without buyers: every shape, with the edges in any order and direction."""
    return _networks(min_edges, max_edges, cycles=True, connected=connected)


def trees(min_edges: int = 1, max_edges: int = 8) -> st.SearchStrategy[Instance]:
    """Trees without buyers."""
    return _networks(min_edges, max_edges, cycles=False, connected=True)


@st.composite
def instances(
    draw: st.DrawFn,
    networks: st.SearchStrategy[Instance] | None = None,
    *,
    min_buyers: int = 0,
    max_buyers: int = 6,
    wide: bool = True,
    degenerate: bool = True,
) -> Instance:
    """One of `networks` (by default `cacti()`) with buyers.

    Many budgets equal the buyer's cost under one hidden price vector, so that ties abound. With
    `wide`, about half of the instances take budgets and counts from `amounts()`; the others have
    small whole ones. With `degenerate`, a budget or a count may be 0 and ends may coincide.
    """
    network = draw(cacti() if networks is None else networks)
    return draw(_with_buyers(network, None, min_buyers, max_buyers, wide, degenerate))


@st.composite
def rooted_instances(
    draw: st.DrawFn,
    networks: st.SearchStrategy[Instance] | None = None,
    *,
    min_buyers: int = 0,
    max_buyers: int = 6,
    wide: bool = True,
    degenerate: bool = True,
) -> RootedInstance:
    """Like `instances`, but all buyers start at one vertex."""
    network = draw(cacti() if networks is None else networks)
    root = draw(st.integers(0, len(network.labels) - 1))
    instance = draw(_with_buyers(network, root, min_buyers, max_buyers, wide, degenerate))
    return RootedInstance(instance, root)


@st.composite
def prices(draw: st.DrawFn, instance: Instance) -> Prices:
    """Prices for a cactus. Many are 0, and many make some buyer pay exactly her budget."""
    budgets = sorted({buyer.budget for buyer in instance.buyers} - {0}) or [Fraction(1)]
    shares = st.sampled_from([Fraction(1), Fraction(1, 2), Fraction(1, 4), Fraction(2)])
    near = st.builds(mul, st.sampled_from(budgets), shares)
    price = st.one_of(st.just(Fraction(0)), _SMALL, near, amounts())
    chosen = [draw(price) for _ in instance.edges]
    if instance.edges and instance.buyers and draw(st.booleans()):
        # One edge takes what is left of one budget: a tie, if her cheapest path uses that edge.
        buyer = draw(st.sampled_from(instance.buyers))
        edge = draw(st.integers(0, len(chosen) - 1))
        chosen[edge] = Fraction(0)
        (cost,) = _costs(replace(instance, buyers=(buyer,)), chosen)
        chosen[edge] = max(buyer.budget - cost, Fraction(0))
    return tuple(chosen)


@st.composite
def rounding_instances(
    draw: st.DrawFn, source: st.SearchStrategy[Instance] | None = None
) -> RoundingInstance:
    """Prices to round, on one level of an instance from `source` (by default `instances()`).

    One more buyer wants just the first edge, so that some level has a skeleton buyer.
    """
    given = draw(instances() if source is None else source)
    instance = replace(given, buyers=(*given.buyers, Buyer(*given.edges[0], draw(_SMALL))))
    levels = list(rounding_instances_of(instance, draw(prices(instance))))
    return levels[draw(st.integers(0, len(levels) - 1))]


def _several(draw: st.DrawFn, item: st.SearchStrategy[_T], fewest: int, most: int) -> list[_T]:
    """Like `st.lists`, which alone would seldom come near `most`.

    The spare place keeps the list's length free. One of fixed length is drawn differently, and
    would not shrink to a shorter one.
    """
    least = draw(st.integers(fewest, most))
    return draw(st.lists(item, min_size=least, max_size=most + 1))[:most]


@st.composite
def _networks(
    draw: st.DrawFn, min_edges: int, max_edges: int, *, cycles: bool, connected: bool
) -> Instance:
    if not 1 <= min_edges <= max_edges:
        raise InvalidArgument(f"need 1 <= min_edges <= max_edges, not {min_edges} and {max_edges}")
    # Each step adds one edge, so that any step can be deleted. It starts a block at a vertex,
    # counted back from the newest, or it lengthens the last block.
    step = st.tuples(
        st.sampled_from([False, False, True, True, True]) if cycles else st.just(False),
        st.integers(0, max_edges),
    )
    blocks: list[list[int]] = []
    for lengthens, back in _several(draw, step, min_edges, max_edges):
        if lengthens and blocks:
            blocks[-1][1] += 1
        else:
            blocks.append([back, 1])

    edges: list[tuple[int, int]] = []
    vertices = 1
    for back, size in blocks:
        if edges and not connected and draw(st.booleans()):
            vertices, back = vertices + 1, 0
        top = vertices - 1 - back % vertices
        fresh = range(vertices, vertices + (size - 1 if size >= 3 else size))
        edges += pairwise([top, *fresh, top] if size >= 3 else [top, *fresh])
        vertices += len(fresh)
    if draw(st.booleans()):
        edges = [(v, u) if draw(st.booleans()) else (u, v) for u, v in draw(st.permutations(edges))]
    number: dict[int, int] = {}
    edges = [
        (number.setdefault(u, len(number)), number.setdefault(v, len(number))) for u, v in edges
    ]
    return Instance(tuple(map(str, range(vertices))), tuple(edges), ())


@st.composite
def _with_buyers(
    draw: st.DrawFn,
    network: Instance,
    root: int | None,
    min_buyers: int,
    max_buyers: int,
    wide: bool,
    degenerate: bool,
) -> Instance:
    if not 0 <= min_buyers <= max_buyers:
        raise InvalidArgument(
            f"need 0 <= min_buyers <= max_buyers, not {min_buyers} and {max_buyers}"
        )
    size = len(network.labels)
    amount = amounts() if wide and draw(st.booleans()) else _SMALL
    flaws = [None] * 17 + ["budget", "count", "ends"] if degenerate else [None]
    row = st.tuples(
        st.integers(0, size - 1) if root is None else st.just(root),
        st.integers(1, size - 1),
        amount,
        amount,
        st.booleans(),
        st.sampled_from(flaws),
    )
    buyers, tied = [], []
    for source, shift, budget, count, tie, flaw in _several(draw, row, min_buyers, max_buyers):
        target = source if flaw == "ends" else (source + shift) % size
        buyers.append(Buyer(source, target, budget * (flaw != "budget"), count * (flaw != "count")))
        tied.append(tie and flaw is None)
    if any(tied):
        hidden = [draw(amount) for _ in network.edges]
        costs = _costs(replace(network, buyers=tuple(buyers)), hidden)
        buyers = [
            replace(buyer, budget=cost) if tie and cost else buyer
            for buyer, tie, cost in zip(buyers, tied, costs, strict=True)
        ]
    return replace(network, buyers=tuple(buyers))


def _costs(instance: Instance, tolls: list[Fraction]) -> list[Fraction]:
    whole, scale = to_integers(tolls)
    return [Fraction(cost or 0, scale) for cost in Routes(block_tree(instance)).costs(whole)]
