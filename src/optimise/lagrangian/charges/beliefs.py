"""How likely an equation finds each knot of its three lengths, given its charges.

`beliefs_compiled.py` does the same about ten times as fast, once Numba has loaded.
"""

import numpy as np
from scipy.sparse import csr_array

from .grid import SHARE_BITS, Corners
from .powers import Floats, exp2, log2

_CHUNK = 2**16
"""Corners handled at once, so that they stay in the cache."""


class Beliefs:
    """For equations that share one law. With `slack`, z may be less than the corners say."""

    def __init__(self, corners: Corners, slack: bool) -> None:
        whole, split = corners.whole, corners.split
        past = (corners.shares[:, 0] / 2**SHARE_BITS).astype(np.float32)
        rows = np.concatenate((whole.ravel(), split.T.ravel(), split[:, 2] + 3))
        owners = np.arange(len(whole)).repeat(3), np.tile(np.arange(len(whole), len(corners)), 4)
        weights = np.concatenate((np.ones(whole.size + 2 * len(split), np.float32), 1 - past, past))
        self._spread = csr_array((weights, (np.concatenate(owners), rows)))
        self._gather = self._spread.T.tocsr()
        self._slack, self._width = slack, max(32, _CHUNK // len(corners))

    def __call__(self, charges: Floats, softness: Floats, out: Floats, run: slice) -> None:
        """Write `softness` times the log-likelihoods, by knot, role and equation of the `run`."""
        for start in range(run.start, run.stop, self._width):
            chunk = slice(start, min(start + self._width, run.stop))
            scores = charges[:, :, chunk] / softness[chunk]
            out[:, :, chunk] = log2(self._marginals(scores)) * softness[chunk]

    def _marginals(self, scores: Floats) -> Floats:
        """An inequality is a sum for which z scores what all the knots up to it do together."""
        if not self._slack:
            return self._of_equality(scores)
        z = scores[:, 2]
        best = np.maximum.accumulate(z)
        own, fade = exp2(z - best), exp2(best[:-1] - best[1:])
        together = own.copy()
        for knot in range(1, len(z)):
            together[knot] += together[knot - 1] * fade[knot - 1]
        z[:] = best + log2(together)
        marginals = self._of_equality(scores)
        z = marginals[:, 2]
        z /= together
        for knot in reversed(range(len(z) - 1)):
            z[knot] += z[knot + 1] * fade[knot]
        z *= own
        return marginals

    def _of_equality(self, scores: Floats) -> Floats:
        totals = self._spread @ scores.reshape(-1, scores.shape[2])
        totals -= totals.max(axis=0)
        marginals: Floats = (self._gather @ exp2(totals)).reshape(scores.shape)
        return marginals
