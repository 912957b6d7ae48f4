"""Step 4: optimal prices for a rooted instance, with some depths fixed.

Amounts are integers in any common unit. A table is one row of the paper's dp: for each candidate
depth of a vertex, the most revenue from that vertex and all below it. Tables are NumPy arrays of
exact integers: 64-bit ones where every sum provably fits, and Python's own otherwise.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .blocks import Block, BlockTree

Table: TypeAlias = NDArray[Any]


class Demand(NamedTuple):
    """`crowd` buyers, who each pay up to `budget` to travel from the root to `destination`."""

    destination: int
    budget: int
    crowd: int


@dataclass(frozen=True)
class RootedOptimum:
    prices: dict[int, int]
    revenue: int


def solve_rooted(
    tree: BlockTree, demands: Iterable[Demand], fixed_depths: Mapping[int, int] | None = None
) -> RootedOptimum:
    """The best prices that put each vertex of `fixed_depths` at its depth; ValueError if none do.

    Each depth is 0, a budget or a fixed depth. With D such values, a bridge costs O(D), a cycle
    of c edges O(cD) at the root and O(c²D) below it. See proofs_notes/rooted.md.
    """
    (root,) = tree.roots
    program = _Program(demands, fixed_depths or {})
    plans = [program.absorb(block, block.top == root) for block in reversed(tree.blocks)]
    table = program.take(root)
    revenue = 0 if table is None else int(table[0])
    if revenue < 0:
        raise ValueError("no prices give the fixed depths")

    depths = program.depths
    # Above every candidate depth, so that no cheapest path takes the edge (erratum 9).
    blocking = max(2 * depths[-1], 1)
    rank, prices = {root: 0}, {}
    for block, plan in zip(tree.blocks, reversed(plans), strict=True):
        if plan is None:
            rank.update(dict.fromkeys(block.vertices, rank[block.top]))
            prices.update(dict.fromkeys(block.edges, 0))
            continue
        unused = plan.unused_edge(rank[block.top])
        prices.update(dict.fromkeys(block.edges, blocking))
        for arm in _arms(block, unused):
            above = rank[block.top]
            for edge, vertex in arm:
                rank[vertex] = _next_record(plan.records[unused].get(vertex, -1), above)
                prices[edge] = depths[rank[vertex]] - depths[above]
                above = rank[vertex]
    return RootedOptimum(prices, revenue * program.unit)


def path_optima(vertices: Sequence[int], demands: Iterable[Demand]) -> list[int]:
    """For each i from 0, the optimum of the path from a root through the first i `vertices`."""
    program = _Program(demands, {})
    return [value * program.unit for value in _prefix_optima(map(program.take, vertices))]


@dataclass(frozen=True)
class _Plan:
    """How to price one block, once the depth of its top is known."""

    winners: NDArray[np.int32] | int
    """The place of the unused edge, for each depth of the top or for all."""
    records: Mapping[int, Mapping[int, int]]
    """By unused edge and vertex: a bit for each depth that no greater depth beats."""

    def unused_edge(self, top_rank: int) -> int:
        return self.winners if isinstance(self.winners, int) else int(self.winners[top_rank])


class _Program:
    """The tables of the vertices whose lower blocks are done. Vertices of no concern have none."""

    def __init__(self, demands: Iterable[Demand], fixed_depths: Mapping[int, int]) -> None:
        paying = [demand for demand in demands if demand.budget > 0 and demand.crowd > 0]
        self.depths = sorted({0, *(demand.budget for demand in paying), *fixed_depths.values()})
        self.unit = gcd(*self.depths) or 1
        self._rank = {depth: rank for rank, depth in enumerate(self.depths)}
        self._fixed_depths = fixed_depths
        self._demands: dict[int, list[Demand]] = {}
        for demand in paying:
            self._demands.setdefault(demand.destination, []).append(demand)
        # Missing a fixed depth costs more than all buyers can pay. This stands for minus infinity.
        crowd = 1 + sum(demand.crowd for demand in paying)
        self._penalty = crowd * (1 + self.depths[-1] // self.unit)
        fits = self._penalty * (1 + len(fixed_depths)) < 2**62
        self._values = np.array([d // self.unit for d in self.depths], np.int64 if fits else object)
        self._below: dict[int, Table] = {}

    def take(self, vertex: int) -> Table | None:
        """The vertex's own buyers and the blocks below it, for each depth of the vertex."""
        table = self._below.pop(vertex, None)
        if vertex in self._demands:
            counts = np.zeros_like(self._values)
            for demand in self._demands[vertex]:
                counts[self._rank[demand.budget]] += demand.crowd
            table = _add(table, np.cumsum(counts[::-1])[::-1] * self._values)
        if vertex in self._fixed_depths:
            penalties = np.full_like(self._values, -self._penalty)
            penalties[self._rank[self._fixed_depths[vertex]]] = 0
            table = _add(table, penalties)
        return table

    def absorb(self, block: Block, at_root: bool) -> _Plan | None:
        """Add the block's row of dp to the table of its top."""
        tables = {v: table for v in block.vertices[1:] if (table := self.take(v)) is not None}
        if not tables:
            return None
        first, *others = _unused_edge_candidates(block, tables, at_root)
        best, first_records = _solve_arms(block, first, tables)
        plan = _Plan(first, {first: first_records})
        if others:
            winners, records = np.full(len(best), first, np.int32), dict(plan.records)
            for unused in others:
                row, row_records = _solve_arms(block, unused, tables)
                if (better := row > best).any():
                    winners[better], records[unused] = unused, row_records
                    best = np.maximum(best, row)
            plan = _Plan(winners, {unused: records[unused] for unused in set(winners.tolist())})
        self._below[block.top] = _add(self._below.get(block.top), best)
        return plan


def _unused_edge_candidates(block: Block, tables: Mapping[int, Table], at_root: bool) -> list[int]:
    if not block.is_cycle:
        return [1]  # A bridge has no edge in this place, so it loses none.
    if at_root:  # The top's depth is known, so one pass each way round finds the best edge.
        around = [tables.get(vertex) for vertex in block.vertices[1:]]
        forth, back = _prefix_optima(around), _prefix_optima(reversed(around))
        return [max(range(len(forth)), key=lambda place: forth[place] + back[-1 - place])]
    # The edges between two consecutive vertices with tables are all equally good.
    return [0, *(place for place, vertex in enumerate(block.vertices) if vertex in tables)]


def _arms(block: Block, unused: int) -> list[list[tuple[int, int]]]:
    """The paths down from the top that remain without the unused edge, as (edge, vertex) steps."""
    forth = list(zip(block.edges, block.vertices[1:], strict=False))
    back = list(zip(block.edges[1:], block.vertices[1:], strict=False))
    return [forth[:unused], back[unused:][::-1]]


def _solve_arms(
    block: Block, unused: int, tables: Mapping[int, Table]
) -> tuple[Table, dict[int, int]]:
    """The single-edge rule, applied from the bottom of each arm up to the top."""
    rows, records = [], {}
    for arm in _arms(block, unused):
        row = None
        for _, vertex in reversed(arm):
            if vertex in tables:
                table = _add(row, tables[vertex])
                row = np.maximum.accumulate(table[::-1])[::-1]
                bits = np.packbits(table == row, bitorder="little")
                records[vertex] = int.from_bytes(bits.tobytes(), "little")
        if row is not None:
            rows.append(row)
    return sum(rows[1:], rows[0]), records


def _next_record(records: int, rank: int) -> int:
    """The first set bit from `rank` on: the least of the best depths that are allowed."""
    later = records >> rank
    return rank + (later & -later).bit_length() - 1


def _prefix_optima(tables: Iterable[Table | None]) -> list[int]:
    optima, row = [0], None
    for table in tables:
        if table is not None:
            row = np.maximum.accumulate(_add(row, table))
        optima.append(0 if row is None else int(row[-1]))
    return optima


def _add(first: Table | None, second: Table) -> Table:
    return second if first is None else first + second
