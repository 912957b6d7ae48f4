"""The revenue function of a cactus, whose costs and gradient take linear time."""

import numpy as np
from numpy.random import Generator

from ....model.limits import Limits
from ....reference.distances import Routes
from ...arrays import Floats, Indices
from ...budget import Budget
from ...demand import Pair
from ...router import Router
from .. import params
from ..model import Linearisation, Neighbourhood, PairCosts, RevenueModel, Stage, WalkResult
from .prefix_sums import CactusArrays, PrefixSums
from .region import region_of


class CactusModel(RevenueModel):
    """It has no paths to generate, so it serves as every worker."""

    def __init__(
        self, router: Router, routes: Routes, limits: Limits, least_fixed: dict[Pair, int]
    ) -> None:
        self.params, self.cactus = params.CACTUS, (cactus := CactusArrays(routes.tree))
        super().__init__(router, limits, least_fixed, cactus.instance_edge)
        number, ends = cactus.vertex_number, []
        for u, v in self.pairs:
            meeting = routes.meetings[router.demand.curves[u, v][0].row]
            assert meeting is not None
            left, right = number[meeting.left], number[meeting.right]
            ends.append((*sorted((number[u], number[v])), *sorted((left, right))))
        self.ends = np.array(ends, np.intp).T.copy()
        self.tail, self.head, self.worker = cactus.tail, cactus.head, lambda: self
        self.ascent_step_work = 1.5e-4 + 9e-8 * len(self.budgets) + 1e-7 * self.edges
        self.evaluation_work = self.ascent_step_work / 4

    def sums(self, prices: Floats) -> PrefixSums:
        return PrefixSums(self.cactus, self.ends, prices)

    def pair_costs(self, prices: Floats) -> PairCosts:
        return PairCosts(self.sums(prices).costs, None)

    def depths(self, prices: Floats) -> Floats:
        return self.sums(prices).depths

    def nearby(self, edge: int, size: int) -> Indices:
        return np.arange(edge, edge + size) % self.edges

    def linearise(self, prices: Floats, smoothing: float, step: int) -> Linearisation:
        sums = self.sums(prices)
        return Linearisation(PairCosts(sums.costs, None), True, lambda flows, _: sums.loads(flows))

    def neighbourhood(self, prices: Floats, edges: Indices, rng: Generator) -> Neighbourhood:
        from ..pivoting import plan_walk  # These load Numba, which the ascent does without.
        from .walk import take_walk

        region = region_of(self, self.cactus, self.ends, prices, edges)
        demand, links = len(region.demand), len(region.links)
        set_up = 1e-3 + 3e-5 * len(edges) + 3e-8 * len(self.budgets) + 6e-8 * self.edges
        set_up += 2e-9 * region.uses.size + 3e-7 * demand + 1e-7 * links

        def onwards(start: Floats, stage: Stage, budget: Budget) -> WalkResult:
            walk = plan_walk(start, np.eye(len(start)), stage, self.on_grid, rng)
            revenue, nanoseconds = take_walk(budget, region, walk)
            return WalkResult(walk.prices, walk.best, revenue, 1e-4 + 1e-9 * nanoseconds)

        step = 1e-6 + 1e-8 * len(region.fixed) + 2e-9 * (links + demand)
        return Neighbourhood(onwards, region.demand["worth"], set_up, step)
