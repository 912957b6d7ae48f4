"""The subproblem of column generation: each pair's shortest path, in floating point."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ...arrays import Floats, Indices, Records
from ...budget import Budget
from ...shortest_paths.compiled import ForwardStar, Queries, search
from ..model import PairCosts

TIE_BREAK = 1e-9
"""A fixed cost weighs this share more than a price, so that ties go to the seller."""


class PathColumns(NamedTuple):
    """Paths as linear forms in the prices. Amounts leave out the pair's least fixed cost."""

    pair: Indices
    uses: csr_array
    """1 for each path and each of its priced edges."""
    constant: Floats
    """What a path weighs besides those prices."""
    fixed: Floats


class ArcWeights(NamedTuple):
    """An arc weighs `constant` plus the price numbered `price`, if that is not -1."""

    price: Indices
    constant: Floats
    fixed: Floats
    """The part of `constant` that the seller does not get."""


class PathOracle:
    """Every pair must have a path. Long runs of searches raise `OutOfTime` after `budget`."""

    def __init__(
        self,
        graph: ForwardStar,
        arcs: ArcWeights,
        queries: Queries,
        least_fixed: Floats,
        budget: Budget,
    ) -> None:
        self._graph, self._arcs, self._queries, self._budget = graph, arcs, queries, budget
        self.least_fixed, self.has_fixed_costs = least_fixed, bool(arcs.fixed.any())
        vertices = len(graph.first)
        each = 8e-9 * vertices * math.log2(vertices) + 5e-9 * len(graph.head)
        self.work = 4e-5 + len(queries.origins) * each + 3e-8 * len(least_fixed)
        """Of one call of `costs` or `columns`."""

    def costs(self, prices: Floats) -> PairCosts:
        return self._costs(self._search(prices, np.full(len(self.least_fixed), -np.inf))[0])

    def columns(self, prices: Floats, known: Floats) -> tuple[PairCosts, PathColumns | None]:
        """Also gives each pair's shortest path, if that weighs clearly less than `known`."""
        offset = self.least_fixed * (1 + TIE_BREAK)
        found, arcs = self._search(prices, (known + offset) * (1 - 1e-12))
        if not len(arcs):
            return self._costs(found), None
        pairs = np.flatnonzero(found["arcs"])
        starts, edges = np.append(0, found["arcs"][pairs].cumsum()), self._arcs.price[arcs]
        priced = np.flatnonzero(edges >= 0)
        indices = edges[priced].astype(np.int32), np.searchsorted(priced, starts).astype(np.int32)
        uses = csr_array((np.ones(len(priced)), *indices), (len(pairs), len(prices)))
        constant = np.add.reduceat(self._arcs.constant[arcs], starts[:-1]) - offset[pairs]
        fixed = found["minor"][pairs] - self.least_fixed[pairs]
        return self._costs(found), PathColumns(pairs, uses, constant, fixed)

    def _search(self, prices: Floats, known: Floats) -> tuple[Records, Records]:
        weights = np.append(prices, 0)[self._arcs.price] + self._arcs.constant
        return search(self._graph, weights, self._arcs.fixed, self._queries, known, self._budget)

    def _costs(self, found: Records) -> PairCosts:
        if not self.has_fixed_costs:
            return PairCosts(found["major"], None)
        total = found["major"] - TIE_BREAK * found["minor"] - self.least_fixed
        return PairCosts(total, found["minor"] - self.least_fixed)
