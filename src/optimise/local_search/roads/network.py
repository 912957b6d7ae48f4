"""Any network as arrays, with the cheapest path of each trip."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Indices
from ..market import Journeys
from .dijkstra import Roads, cheapest_paths

DISLIKE = 1e-9
"""A fixed cost weighs this share more than a price, so that ties go to the seller."""


class Paths(NamedTuple):
    """Some paths of the trips. As in `Journeys`, amounts leave out the least fixed cost."""

    trip: Indices
    uses: csr_array
    """1 for each path and each of its edges."""
    fixed: Floats
    """What a path weighs besides those edges' prices."""
    borne: Floats


class Network:
    def __init__(self, roads: Roads, bases: Floats) -> None:
        """`bases` has each trip's least fixed cost."""
        self.roads, self.bases = roads, bases
        self.has_fixed_costs = bool(roads.arcs["borne"].any())
        sources, vertices = np.count_nonzero(np.diff(roads.trip_start)), len(roads.arc_start)
        each = 8e-9 * vertices * math.log2(vertices) + 5e-9 * len(roads.arcs)
        self.seconds = float(4e-5 + sources * each + 3e-8 * len(bases))
        """The work of one call of `journeys` or `explore`."""

    def journeys(self, prices: Floats) -> Journeys:
        found, _ = cheapest_paths(self.roads, prices, np.full(len(self.bases), -np.inf))
        return self._journeys(found["cost"], found["borne"])

    def explore(self, prices: Floats, known: Floats) -> tuple[Journeys, Paths | None]:
        """Also gives each trip's cheapest path, if that weighs clearly less than `known`."""
        offset, order = self.bases * (1 + DISLIKE), self.roads.trips
        known = (known + offset) * (1 - 1e-12)
        found, edges = cheapest_paths(self.roads, prices, known)
        journeys = self._journeys(found["cost"], found["borne"])
        trips = order[(found["cost"] < known)[order]]
        if not len(trips):
            return journeys, None
        new = found[trips]
        starts = np.append(0, new["end"]).astype(np.int32)
        uses = csr_array(
            (np.ones(len(edges)), edges.astype(np.int32), starts), (len(trips), len(prices))
        )
        fixed, borne = new["fixed"] - offset[trips], new["borne"] - self.bases[trips]
        return journeys, Paths(trips, uses, fixed, borne)

    def _journeys(self, weights: Floats, borne: Floats) -> Journeys:
        if not self.has_fixed_costs:
            return Journeys(weights, None)
        return Journeys(weights - DISLIKE * borne - self.bases, borne - self.bases)
