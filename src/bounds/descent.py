"""Looks for charges that make the bound small, in floating point. Any charges are valid.

Every maximum in the bound is softened to a log-sum-exp. A sweep then moves each charge towards the
value at which its length and its equation agree on how likely each knot is. Sweeps have momentum,
and the softening fades.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from .layout import Layout

Floats = NDArray[np.float32]
_Chunk = tuple[slice, csr_array, csr_array]

_FIRST_TEMPERATURE = 0.2
_LAST_TEMPERATURE = 0.001
_MOMENTUM = 0.9
_DAMPING = 0.4
_LEAST_STAKE = 0.02
"""Every length counts for at least this share of the mean stake."""
_FAINTEST = -60.0
"""Likelihoods are kept above e to this power, clear of underflow."""
_CHUNK = 2**17
"""States handled at once, so that they stay in the cache."""


def descend(layout: Layout, schedule: Iterable[float]) -> Floats:
    """Charges by knot, role and equation, as shares of the pair bound.

    There is one sweep for each item of `schedule`, which rises from 0 to 1. A sweep costs the
    number of equations times the square of the number of knots.
    """
    knots, members = layout.knots, layout.members
    ones = np.ones(members.size, np.float32)
    gather = csr_array((ones, (members.ravel(), np.arange(members.size))))
    degrees = np.bincount(members.ravel())
    stakes = layout.stakes + _LEAST_STAKE * layout.stakes.mean()
    weights = np.cbrt((stakes / degrees)[members].prod(axis=0))
    weights = (weights * (layout.share / weights.sum())).astype(np.float32)
    length_weights = gather @ np.tile(weights, 3)
    chunks = _chunks(layout)

    charges = previous = np.zeros((knots, *members.shape), np.float32)
    for progress in schedule:
        temperature = _FIRST_TEMPERATURE * (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** progress
        ahead = charges + _MOMENTUM * (charges - previous)
        softness = weights * temperature
        beliefs = _log_marginals(ahead / softness, chunks, layout.detours) * softness
        pooled = layout.revenues + (gather @ (beliefs - ahead).reshape(knots, -1).T).T
        pooled += _lifts(layout, pooled, length_weights * temperature)
        pooled = (pooled - pooled.max(axis=0)) / length_weights
        previous = charges
        charges = ahead + _DAMPING * (pooled.take(members, axis=1) * weights - beliefs)
        charges -= charges[0].copy()
    return charges


def _chunks(layout: Layout) -> list[_Chunk]:
    """Runs of like equations, with the matrix that adds up the three charges of each state."""
    knots, count = layout.knots, layout.members.shape[1]
    x, y = np.divmod(np.arange(knots**2), knots)
    width = max(32, _CHUNK // knots**2)
    chunks = []
    for start, end, z in (
        (0, layout.sums, np.minimum(x + y, knots - 1)),
        (layout.sums, count, np.minimum(x, y)),
    ):
        entries = np.tile(np.arange(knots**2), 3), np.concatenate((3 * x, 3 * y + 1, 3 * z + 2))
        states = csr_array((np.ones(3 * knots**2, np.float32), entries))
        back = states.T.tocsr()
        chunks += [(slice(a, min(a + width, end)), states, back) for a in range(start, end, width)]
    return chunks


def _log_marginals(scores: Floats, chunks: list[_Chunk], detours: int) -> Floats:
    """The log-likelihood that each equation gives to each knot of its three lengths.

    A detour is treated as a sum, for which z scores what all the knots up to x + y do together.
    """
    each = scores[:, 2, :detours].copy()
    scores[:, 2, :detours] = together = np.logaddexp.accumulate(each)
    flat = scores.reshape(-1, scores.shape[2])
    marginals = np.empty_like(flat)
    for chunk, states, back in chunks:
        likelihoods = states @ flat[:, chunk]
        likelihoods -= likelihoods.max(axis=0)
        np.exp(likelihoods.clip(_FAINTEST, 0, out=likelihoods), out=likelihoods)
        marginals[:, chunk] = back @ likelihoods
    logarithms: Floats = np.log(marginals).reshape(scores.shape)
    from_above = np.logaddexp.accumulate((logarithms[:, 2, :detours] - together)[::-1])[::-1]
    logarithms[:, 2, :detours] = each + from_above
    return logarithms


def _lifts(layout: Layout, pooled: Floats, softness: Floats) -> Floats:
    """What to add at the knots so that straight lines between them clear every peak of revenue.

    A peak can be cleared by raising either neighbour. This raises the one that costs less.
    """
    peaks = layout.peaks
    left, right = (peaks.knot, peaks.length), (peaks.knot + 1, peaks.length)
    past, short = peaks.position, 1 - peaks.position
    lead = pooled[right] - pooled[left] + softness[peaks.length] * np.log(short / past)
    lifts = np.zeros_like(pooled)
    np.maximum.at(lifts, left, np.clip(peaks.excess + past * lead, 0, peaks.excess / short))
    np.maximum.at(lifts, right, np.clip(peaks.excess - short * lead, 0, peaks.excess / past))
    return lifts
