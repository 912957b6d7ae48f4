"""The paths that the trips have been seen to take."""

import numpy as np
from scipy.sparse import vstack

from ..arrays import Floats, Indices
from ..market import Journeys
from .network import Network, Paths


class Pool:
    """At least one path for each trip, in the order of the trips.

    Under the pool a cost is the least of a few linear forms. That is never less than the true cost,
    and equals it at the prices last given to `learn`.
    """

    def __init__(self, network: Network, prices: Floats) -> None:
        self._network, self._trips = network, np.arange(len(network.bases) + 1)
        _, paths = network.explore(prices, np.full(len(network.bases), np.inf))
        assert paths is not None
        self._keep(paths, np.argsort(paths.trip))

    def _keep(self, paths: Paths, chosen: Indices) -> None:
        trip, uses, fixed, borne = paths
        self.paths = Paths(trip[chosen], uses[chosen], fixed[chosen], borne[chosen])
        self.start: Indices = np.searchsorted(self.paths.trip, self._trips)
        """Each trip's first path, and at the end the number of paths."""

    def weights(self, prices: Floats) -> Floats:
        return np.asarray(self.paths.uses @ prices + self.paths.fixed)

    def least(self, weights: Floats) -> Floats:
        """For each trip."""
        return np.minimum.reduceat(weights, self.start[:-1])

    def learn(self, prices: Floats) -> Journeys:
        """The true journeys. Their paths join the pool, unless it has one as cheap."""
        journeys, new = self._network.explore(prices, self.least(self.weights(prices)))
        if new is not None:
            old = self.paths
            both = Paths(
                np.append(old.trip, new.trip),
                vstack((old.uses, new.uses), "csr"),
                np.append(old.fixed, new.fixed),
                np.append(old.borne, new.borne),
            )
            self._keep(both, np.argsort(both.trip, kind="stable"))
        return journeys

    def prune(self, prices: Floats, budgets: Floats, most: int) -> None:
        """Keep about `most` paths: those nearest to their trip's cheapest, for its budget."""
        trip = self.paths.trip
        if len(trip) > 1.2 * most:
            weights = self.weights(prices)
            excess = (weights - self.least(weights)[trip]) / budgets[trip]
            self._keep(self.paths, np.flatnonzero(excess <= np.partition(excess, most)[most]))
