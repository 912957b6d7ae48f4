"""Any network as the search sees it."""

import math
from collections import Counter
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Records
from ..market import WIDEST, Demand, Journeys, Lane, Market
from .dijkstra import ARC, Roads, cheapest_paths
from .lane import RoadLane
from .network import DISLIKE, Network


class RoadMarket(Market):
    """An edge whose limits are equal has no price here: it is part of the fixed weights."""

    is_rugged = True

    def __init__(self, demand: Demand) -> None:
        instance, limits = demand.router.instance, demand.limits
        free = [e for e, low in enumerate(limits.lowest) if low != limits.highest[e]]
        buyers, is_directed = instance.buyers, any(terms.one_way for terms in instance.terms)
        # One search serves all the trips from a vertex, so a trip starts at its busier end.
        busy = Counter(end for buyer in buyers for end in (buyer.source, buyer.target))

        def trip_of(row: int) -> tuple[int, int]:
            u, v = buyers[row].source, buyers[row].target
            return (u, v) if is_directed or (busy[u], u) > (busy[v], v) else (v, u)

        super().__init__(demand, np.array(free, np.intp), trip_of)
        self.tail, self.head = np.array(instance.edges, np.intp)[free].T.copy()
        number = np.full(len(instance.edges), -1)
        number[free] = np.arange(len(free))
        borne = self.floats(demand.router.fixed_costs)
        pinned = np.where(number < 0, self.floats(limits.lowest), 0)
        tails, heads, edges = np.array(sorted(instance.arcs()), np.intp).T
        arcs = np.empty(len(edges), ARC)
        arcs["tail"], arcs["head"], arcs["edge"] = tails, heads, number[edges]
        arcs["fixed"], arcs["borne"] = (pinned + borne * (1 + DISLIKE))[edges], borne[edges]

        self._vertices = len(instance.labels)
        sources, targets = np.array(self.trip_keys, np.intp).T.copy()
        bases = np.zeros(len(sources))
        if demand.router.has_fixed_costs:
            rows, scale = self.instance_row.tolist(), demand.scale
            bases[self.trip] = self.floats(Fraction(demand.bases[row], scale) for row in rows)
        self.network = Network(self._roads(arcs, sources, targets), bases)
        self._hub = busy.most_common(1)[0][0]

    def _roads(self, arcs: Records, sources: Indices, targets: Indices) -> Roads:
        """`arcs` must be in the order of their tails."""
        vertices, order = np.arange(self._vertices + 1), np.argsort(sources, kind="stable")
        arc_start = np.searchsorted(arcs["tail"], vertices)
        return Roads(arc_start, arcs, np.searchsorted(sources[order], vertices), order, targets)

    @cached_property
    def slack(self) -> Floats:
        if not self.network.has_fixed_costs:
            return super().slack
        return 1e-7 + 2 * DISLIKE * self.budgets + 1e-14 * self.network.bases[self.trip]

    @cached_property
    def reach(self) -> Floats:
        dearest = self.costs(self.in_units(self.limits.highest))
        return np.where(self.buying(dearest), np.inf, self.budgets)

    def journeys(self, prices: Floats) -> Journeys:
        return self.network.journeys(prices)

    def depths(self, prices: Floats) -> Floats:
        """From the busiest vertex, by the prices alone. Where there is no path, 0."""
        found, _ = cheapest_paths(self._from_hub, prices, np.full(self._vertices, -np.inf))
        return np.where(found["cost"] < WIDEST, found["cost"], 0)

    @cached_property
    def _from_hub(self) -> Roads:
        arcs = self.network.roads.arcs.copy()
        arcs["fixed"] = 0
        return self._roads(arcs, np.full(self._vertices, self._hub), np.arange(self._vertices))

    def nearby(self, edge: int, size: int) -> Indices:
        arcs, steps = self.network.roads.arcs, np.full(self._vertices, np.inf)
        steps[self.tail[edge]] = 0
        while np.count_nonzero(np.isfinite(distances := steps[self.tail])) < 2 * size:
            before = steps.copy()
            np.minimum.at(steps, arcs["head"], before[arcs["tail"]] + 1)
            np.minimum.at(steps, arcs["tail"], before[arcs["head"]] + 1)
            if (steps == before).all():
                break
        return np.argsort(distances + steps[self.head], kind="stable")[:size]

    def lane(self) -> Lane:
        return RoadLane(self, self.network)

    def load_walk(self) -> None:
        walker = self.lane().walker(self.lowest, np.arange(1), np.random.default_rng(0))
        walker.walk(self.lowest[:1], 1, 0, 0, 1)

    @property
    def step_seconds(self) -> float:
        return RoadLane.step_seconds(self, self.network)

    @property
    def revenue_seconds(self) -> float:
        return self.network.seconds

    @property
    def default_seconds(self) -> float:
        size = self.edges * math.sqrt(len(self.budgets))
        return min(0.1 + size / 30, 3 + math.pow(size, 0.7) / 77, 90)
