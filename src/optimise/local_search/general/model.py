"""The revenue function of any network, from one shortest-path search for each origin."""

import math
from collections import Counter
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ....model.limits import Limits
from ...arrays import Floats, Indices
from ...budget import Budget
from ...demand import Pair
from ...router import Router
from ...shortest_paths.compiled import ArcWeights, Queries, search
from .. import params
from ..model import WIDEST, PairCosts, RevenueModel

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


class GeneralModel(RevenueModel):
    """An edge whose limits are equal has no price here: it is part of the constant weights."""

    def __init__(
        self, router: Router, limits: Limits, least_fixed: dict[Pair, int], budget: Budget
    ) -> None:
        instance, demand = router.instance, router.demand
        free = [edge for edge, low in enumerate(limits.lowest) if low != limits.highest[edge]]
        # One search serves all the pairs from a vertex, so a pair starts at its busier end.
        busy = Counter(end for pair in least_fixed for end in pair)

        def oriented(pair: Pair) -> Pair:
            u, v = pair
            return (u, v) if demand.directed or (busy[u], u) > (busy[v], v) else (v, u)

        ordered = {pair: least_fixed[pair] for pair in sorted(least_fixed, key=oriented)}
        self.params = params.FIXED_COSTS if router.has_fixed_costs else params.GENERAL
        super().__init__(router, limits, ordered, np.array(free, np.intp))
        self.tail, self.head = np.array(instance.edges, np.intp)[free].T.copy()
        self._graph, self._budget = router.arcs.forward_star, budget
        number = np.full(len(instance.edges), -1)
        number[free] = np.arange(len(free))
        fixed = self.floats(router.fixed_costs)
        constant = np.where(number < 0, self.floats(limits.lowest), 0) + fixed * (1 + TIE_BREAK)
        edge = self._graph.edge
        self._price, self._constant, self._fixed = number[edge], constant[edge], fixed[edge]
        """An arc weighs a constant, and the price with that number unless it is -1."""
        self._least = self.floats(Fraction(ordered[p], demand.budget_scale) for p in self.pairs)
        self._queries = Queries.of([oriented(pair) for pair in self.pairs])
        hub = busy.most_common(1)[0][0]
        self._from_hub = Queries.of([(hub, vertex) for vertex in range(len(instance.labels))])

        paths = self.params.paths_per_pair[0] * len(self.pairs) + 500
        each = 8e-9 * (size := len(self._graph.first)) * math.log2(size) + 5e-9 * len(edge)
        self.evaluation_work = 4e-5 + len(self._queries.origins) * each + 3e-8 * len(self.pairs)
        self.ascent_step_work = 1.5e-4 + 3e-8 * len(self.budgets)
        self.ascent_step_work += 2e-9 * paths * (25 + 0.7 * math.sqrt(self.edges))
        self.ascent_step_work += self.evaluation_work / self.params.generation_interval

    @cached_property
    def tolerance(self) -> Floats:
        if not self.router.has_fixed_costs:
            return super().tolerance
        return 1e-7 + 2 * TIE_BREAK * self.budgets + 1e-14 * self._least[self.pair]

    @cached_property
    def binding_budgets(self) -> Floats:
        dearest, _ = self.payments(self.pair_costs(self.max_prices))
        return np.where(self.buying(dearest), np.inf, self.budgets)

    def pair_costs(self, prices: Floats) -> PairCosts:
        return self.columns(prices, np.full(len(self.pairs), -np.inf))[0]

    def columns(self, prices: Floats, known: Floats) -> tuple[PairCosts, PathColumns | None]:
        """Column generation's subproblem: the costs, and the paths clearly lighter than `known`."""
        weights = ArcWeights(np.append(prices, 0)[self._price] + self._constant, self._fixed)
        known = (known + (offset := self._least * (1 + TIE_BREAK))) * (1 - 1e-12)
        found, arcs = search(self._graph, weights, self._queries, known, self._budget)
        fixed, total = found["minor"] - self._least, found["major"] - TIE_BREAK * found["minor"]
        costs = PairCosts(total - self._least, fixed if self.router.has_fixed_costs else None)
        if not len(arcs):
            return costs, None
        pairs = np.flatnonzero(found["arcs"])
        starts, edges = np.append(0, found["arcs"][pairs].cumsum()), self._price[arcs]
        priced = np.flatnonzero(edges >= 0)
        indices = edges[priced].astype(np.int32), np.searchsorted(priced, starts).astype(np.int32)
        uses = csr_array((np.ones(len(priced)), *indices), (len(pairs), len(prices)))
        constant = np.add.reduceat(self._constant[arcs], starts[:-1]) - offset[pairs]
        return costs, PathColumns(pairs, uses, constant, fixed[pairs])

    def depths(self, prices: Floats) -> Floats:
        """From the busiest vertex, by the prices alone. Where there is no path, 0."""
        weights, hub = ArcWeights(np.append(prices, 0)[self._price], self._fixed), self._from_hub
        unlisted = np.full(len(hub.destinations), -np.inf)
        found, _ = search(self._graph, weights, hub, unlisted, self._budget)
        return np.where(found["major"] < WIDEST, found["major"], 0)

    def nearby(self, edge: int, size: int) -> Indices:
        graph, hops = self._graph, np.full(len(self._graph.first), np.inf)
        hops[self.tail[edge]] = 0
        while np.count_nonzero(np.isfinite(distances := hops[self.tail])) < 2 * size:
            before = hops.copy()
            np.minimum.at(hops, graph.head, before[graph.tail] + 1)
            np.minimum.at(hops, graph.tail, before[graph.head] + 1)
            if (hops == before).all():
                break
        return np.argsort(distances + hops[self.head], kind="stable")[:size]
