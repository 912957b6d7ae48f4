"""The column pool: the paths that have been generated for each pair."""

import numpy as np
from scipy.sparse import issparse, vstack

from ...arrays import Floats, Indices
from ..model import PairCosts
from .model import GeneralModel, PathColumns


class PathPool:
    """At least one path for each pair, in the order of the pairs.

    Under the pool a cost is the least of a few linear forms. That is never less than the true cost,
    and equals it at the prices last given to `generate`.
    """

    def __init__(self, model: GeneralModel, prices: Floats) -> None:
        self._model, self._pairs = model, np.arange(len(model.pairs) + 1)
        _, paths = model.columns(prices, np.full(len(model.pairs), np.inf))
        assert paths is not None
        self._keep(paths, paths.pair)

    def _keep(self, paths: PathColumns, chosen: Indices) -> None:
        pair, uses, constant, fixed = paths
        self.paths = PathColumns(pair[chosen], uses[chosen], constant[chosen], fixed[chosen])
        self.by_edge = self.paths.uses.T
        self.start: Indices = np.searchsorted(self.paths.pair, self._pairs)
        """Each pair's first path, and at the end the number of paths."""

    def weights(self, prices: Floats) -> Floats:
        return np.asarray(self.paths.uses @ prices + self.paths.constant)

    def least(self, weights: Floats) -> Floats:
        """For each pair."""
        return np.minimum.reduceat(weights, self.start[:-1])

    def generate(self, prices: Floats) -> PairCosts:
        """The true costs. Their paths join the pool, unless it has one as cheap."""
        costs, new = self._model.columns(prices, self.least(self.weights(prices)))
        if new is not None:
            parts = zip(self.paths, new, strict=True)
            joined = [vstack(p, "csr") if issparse(p[0]) else np.append(*p) for p in parts]
            both = PathColumns._make(joined)
            self._keep(both, np.argsort(both.pair, kind="stable"))
        return costs

    def prune(self, prices: Floats, budgets: Floats, most: int) -> None:
        """Keep about `most` paths: those nearest to their pair's cheapest, for its budget."""
        pair = self.paths.pair
        if len(pair) > 1.2 * most:
            weights = self.weights(prices)
            excess = (weights - self.least(weights)[pair]) / budgets[pair]
            self._keep(self.paths, np.flatnonzero(excess <= np.partition(excess, most)[most]))
