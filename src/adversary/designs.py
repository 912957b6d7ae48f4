"""Instances in the form that the search changes, and its moves.

A design has hidden prices, and states each budget as a multiple of the buyer's cost under them. So
one changed price moves the budgets with it, and an instance keeps the property that makes it hard:
that some prices take nearly every budget in full. Each count follows from the row's total budget,
so a move can change the scale of a budget without changing what the row is worth.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random
from typing import TypeAlias

from ..generators.cacti import random_cactus
from ..model.errors import NotACactusError
from ..model.instance import Buyer, Instance, Prices
from ..reference.blocks import block_tree
from ..reference.distances import Routes

HIGHEST_PRICE = 1_000
USUAL_WORTH, HIGHEST_WORTH = 10_000, 100_000
"""Of a buyer row. Amounts stay whole and small enough for a solver that uses floating point."""


@dataclass(frozen=True)
class DesignedRow:
    ends: tuple[int, int]
    worth: int
    """Its budget times its count, up to rounding."""
    markup: float = 1.0
    """Its budget divided by its cost under the hidden prices."""


@dataclass(frozen=True)
class Design:
    """A connected cactus with hidden prices, and its buyers. A vertex is any number."""

    edges: tuple[tuple[int, int], ...]
    prices: tuple[int, ...]
    rows: tuple[DesignedRow, ...]

    @property
    def vertices(self) -> list[int]:
        return list(dict.fromkeys(end for edge in self.edges for end in edge))

    def realised(self) -> tuple[Instance, Prices]:
        """The instance, with vertices called "0", "1" and so on, and the hidden prices."""
        number = {vertex: place for place, vertex in enumerate(self.vertices)}
        ends = (row.ends for row in self.rows)
        trips = tuple(Buyer(number[u], number[v], Fraction(0)) for u, v in ends)
        edges = tuple((number[u], number[v]) for u, v in self.edges)
        network = Instance(tuple(map(str, range(len(number)))), edges, trips)
        costs, buyers = Routes(block_tree(network)).costs(self.prices), []
        for row, trip, cost in zip(self.rows, trips, costs, strict=True):
            budget = max(1, round(row.markup * (cost or 0)))
            count = max(1, round(row.worth / budget))
            buyers.append(replace(trip, budget=Fraction(budget), count=Fraction(count)))
        return replace(network, buyers=tuple(buyers)), tuple(map(Fraction, self.prices))


def random_design(edges: int, rows: int, rng: Random) -> Design:
    """Prices on every scale, and rows of equal worth."""
    family = rng.choice(("path", "tree", "chain", "mixed"))
    prices = tuple(_any_price(rng) for _ in range(edges))
    design = Design(random_cactus(edges, family, rng).edges, prices, ())
    return replace(design, rows=tuple(_any_row(design, rng) for _ in range(rows)))


def neighbour(design: Design, most_rows: int, rng: Random) -> Design:
    """`design` after one random move that changes it."""
    while True:
        (move,) = rng.choices(list(_MOVES), list(_MOVES.values()))
        moved = move(design, rng)
        if moved != design and 1 <= len(moved.rows) <= most_rows:
            return moved


def reweighted(design: Design, paid: Sequence[float], rate: float) -> Design:
    """Each row's worth falls with the part of its budget that was `paid`. The mean is restored."""
    worths = [
        row.worth * math.exp(-rate * part) for row, part in zip(design.rows, paid, strict=True)
    ]
    scale = USUAL_WORTH * len(worths) / sum(worths)
    rows = (
        replace(row, worth=min(HIGHEST_WORTH, math.ceil(worth * scale)))
        for row, worth in zip(design.rows, worths, strict=True)
    )
    return replace(design, rows=tuple(rows))


_Move: TypeAlias = Callable[[Design, Random], Design]


def _any_price(rng: Random) -> int:
    return round(math.pow(HIGHEST_PRICE, rng.random()))


def _any_row(design: Design, rng: Random) -> DesignedRow:
    """Short trips belong to the last levels, and are rare among random pairs."""
    u, v = rng.choice(design.edges) if rng.random() < 0.3 else rng.sample(design.vertices, 2)
    return DesignedRow((u, v), rng.choice(design.rows).worth if design.rows else USUAL_WORTH)


def _factor(rng: Random) -> float:
    """Mostly near 1, to settle just below a value of the grid, and sometimes far from it."""
    return math.exp(rng.gauss(0, rng.choice((0.05, 0.25, 1))))


def _scaled(amount: int, highest: int, rng: Random) -> int:
    return min(highest, max(1, math.floor(amount * _factor(rng) + rng.random())))


def _change_price(design: Design, rng: Random) -> Design:
    prices, edge = list(design.prices), rng.randrange(len(design.edges))
    is_new = rng.random() < 0.25
    prices[edge] = _any_price(rng) if is_new else _scaled(prices[edge], HIGHEST_PRICE, rng)
    return replace(design, prices=tuple(prices))


def _of_one_row(change: Callable[[Design, DesignedRow, Random], list[DesignedRow]]) -> _Move:
    """The move that puts `change`'s rows in the place of a random one."""

    def move(design: Design, rng: Random) -> Design:
        rows, place = list(design.rows), rng.randrange(len(design.rows))
        rows[place : place + 1] = change(design, rows[place], rng)
        return replace(design, rows=tuple(rows))

    return move


def _change_worth(design: Design, row: DesignedRow, rng: Random) -> list[DesignedRow]:
    return [replace(row, worth=_scaled(row.worth, HIGHEST_WORTH, rng))]


def _change_markup(design: Design, row: DesignedRow, rng: Random) -> list[DesignedRow]:
    return [replace(row, markup=1.0 if row.markup != 1 and rng.random() < 0.5 else _factor(rng))]


def _change_end(design: Design, row: DesignedRow, rng: Random) -> list[DesignedRow]:
    kept, other = rng.choice(row.ends), rng.choice(design.vertices)
    return [row if kept == other else replace(row, ends=(kept, other))]


def _add_row(design: Design, row: DesignedRow, rng: Random) -> list[DesignedRow]:
    return [row, _any_row(design, rng)]


def _replace_row(design: Design, row: DesignedRow, rng: Random) -> list[DesignedRow]:
    return [_any_row(design, rng)]


def _drop_row(design: Design, row: DesignedRow, rng: Random) -> list[DesignedRow]:
    return []


def _move_edge(design: Design, rng: Random) -> Design:
    """Attach one end of an edge elsewhere, which may open or close a cycle, or grow a leaf."""
    edges, edge = list(design.edges), rng.randrange(len(design.edges))
    kept, lost = rng.sample(edges[edge], 2)
    target = rng.choice([*design.vertices, max(design.vertices) + 1])
    if kept == target or {kept, target} in map(set, edges):
        return design
    edges[edge] = (kept, target)
    network = Instance(tuple(range(max(*design.vertices, target) + 1)), tuple(edges), ())
    try:
        tree = block_tree(network)
    except NotACactusError:
        return design
    if len(tree.roots) > 1:
        return design
    heir = lost if lost in tree.root_of else target
    rows = (
        replace(row, ends=(u, v))
        for row in design.rows
        for u, v in [[heir if end == lost else end for end in row.ends]]
        if u != v
    )
    return Design(tuple(edges), design.prices, tuple(rows))


def _swap_edges(design: Design, rng: Random) -> Design:
    """The order of the edges sets the root, and how a solver breaks its ties."""
    edges, prices = list(design.edges), list(design.prices)
    a, b = rng.choices(range(len(edges)), k=2)
    edges[a], edges[b] = edges[b], edges[a][::-1]
    prices[a], prices[b] = prices[b], prices[a]
    return replace(design, edges=tuple(edges), prices=tuple(prices))


_MOVES: dict[_Move, int] = {
    _change_price: 8,
    _of_one_row(_change_worth): 3,
    _of_one_row(_change_markup): 1,
    _of_one_row(_change_end): 2,
    _of_one_row(_add_row): 3,
    _of_one_row(_replace_row): 2,
    _of_one_row(_drop_row): 1,
    _move_edge: 2,
    _swap_edges: 1,
}
"""Each move, and how often it is tried."""
