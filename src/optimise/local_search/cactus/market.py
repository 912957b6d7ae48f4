"""A cactus as the search sees it."""

import math

import numpy as np

from ....reference.distances import Routes
from ..arrays import Floats, Indices
from ..market import Demand, Journeys, Lane, Market, Slope, Walked, Walker
from .network import Network, Routing, Trips
from .region import region_of


class CactusMarket(Market):
    """It has nothing to learn, so it serves as every lane."""

    is_rugged = False

    def __init__(self, demand: Demand, routes: Routes) -> None:
        self.network = network = Network.of(routes.tree)
        buyers, number = routes.tree.instance.buyers, network.vertex_number

        def trip_of(row: int) -> tuple[int, ...]:
            buyer, meeting = buyers[row], routes.meetings[row]
            assert meeting is not None
            ends = sorted((number[buyer.source], number[buyer.target]))
            return *ends, *sorted((number[meeting.left], number[meeting.right]))

        super().__init__(demand, network.instance_edge, trip_of)
        self.trips = Trips(*np.array(self.trip_keys, np.intp).T.copy())
        self.tail, self.head = network.tail, network.head

    def routing(self, prices: Floats) -> Routing:
        return Routing(self.network, self.trips, prices)

    def journeys(self, prices: Floats) -> Journeys:
        return Journeys(self.routing(prices).costs, None)

    def depths(self, prices: Floats) -> Floats:
        return self.routing(prices).depths

    def nearby(self, edge: int, size: int) -> Indices:
        return np.arange(edge, edge + size) % self.edges

    def lane(self) -> Lane:
        return self

    def slope(self, prices: Floats, blur: float, step: int) -> Slope:
        routing = self.routing(prices)
        journeys = Journeys(routing.costs, None)
        return Slope(journeys, True, lambda pull, _: routing.loads(pull), lambda: routing.depths)

    def walker(self, prices: Floats, edges: Indices, rng: np.random.Generator) -> Walker:
        from .walk import walk

        region = region_of(self, self.network, self.trips, prices, edges)
        rows, links = len(region.rows), len(region.links)
        set_up = 1e-3 + 3e-5 * len(edges) + 3e-8 * len(self.budgets) + 6e-8 * self.edges
        set_up += 2e-9 * region.uses.size + 3e-7 * rows + 1e-7 * links

        def onwards(start: Floats, steps: int, heat: float, depth: float, _: float) -> Walked:
            return Walked(*walk(region, start, steps, heat, depth, self.on_grid, rng))

        step = 1e-6 + 1e-8 * len(region.fixed) + 2e-9 * (links + rows)
        return Walker(onwards, region.rows["worth"], set_up, step)

    def load_walk(self) -> None:
        walker = self.walker(self.lowest, np.arange(1), np.random.default_rng(0))
        walker.walk(self.lowest[:1], 0, 0, 0, 0)

    @property
    def step_seconds(self) -> float:
        return 1.5e-4 + 9e-8 * len(self.budgets) + 1e-7 * self.edges

    @property
    def revenue_seconds(self) -> float:
        return self.step_seconds / 4

    @property
    def default_seconds(self) -> float:
        size = self.edges * math.sqrt(len(self.budgets))
        return min(0.05 + size / 300, 2 + math.pow(size, 0.45) / 38)
