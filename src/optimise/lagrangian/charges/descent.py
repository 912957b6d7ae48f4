"""Looks for charges that make the bound small, in floating point. Any charges are valid.

Every maximum in the bound is softened to a log-sum-exp. A sweep then moves each charge towards the
value at which its length and its equation agree on how likely each knot is. Sweeps have momentum,
and the softening fades.
"""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.sparse import csr_array

from .beliefs import Beliefs
from .grid import Corners
from .layout import Layout
from .powers import Floats, exp2, log2

_FIRST_TEMPERATURE = 0.14
_OCTAVES = 7.5
"""How often the temperature halves."""
_DAMPING = 0.4
_LEAST_STAKE = 0.02
"""Every length counts for at least this share of the mean stake."""
_FORGETTING = 0.15
"""The weight of the latest sweep in the odds."""


class Descent:
    """The charges of one layout. With an `earlier` descent, it goes on from there."""

    def __init__(self, layout: Layout, compiled: bool, earlier: "Descent | None" = None) -> None:
        self.layout, self.compiled, members = layout, compiled, layout.members
        self.charges = np.zeros((len(layout.grid), *members.shape), np.float32)
        """By knot, role and equation, as shares of the pair bound."""
        self.odds = exp2(np.sign(layout.revenues - layout.revenues.max(axis=0)) * 100)
        """By knot and length: how likely it has lately been there, up to a factor."""
        self._temperature = np.float32(_FIRST_TEMPERATURE)
        self._weights = self._length_weights = np.zeros(0, np.float32)
        if not layout.equations:
            return
        ones = np.ones(members.size, np.float32)
        self._gather = csr_array((ones, (members.ravel(), np.arange(members.size))))
        stakes = layout.stakes + _LEAST_STAKE * layout.stakes.mean()
        each = log2((stakes / np.bincount(members.ravel())).astype(np.float32))
        self._weigh(exp2((each - each.max())[members].sum(axis=0) / 3))
        if earlier and earlier.layout.equations:
            self._take_over(earlier)
        law = _compiled_beliefs() if compiled else Beliefs
        self._runs = [(law(corners, slack), run) for run, corners, slack in layout.runs]

    def _weigh(self, weights: Floats) -> None:
        """Scale the equations' weights to the revenue at stake."""
        total = max(self.layout.share, _LEAST_STAKE)
        self._weights = weights * np.float32(total / weights.sum(dtype=np.float64))
        self._length_weights = self._gather @ np.tile(self._weights, 3)

    def _take_over(self, earlier: "Descent") -> None:
        """Copy the charges. An equation with large ones gets softer, and so moves faster."""
        columns = {equation: column for column, equation in enumerate(earlier.layout.equations)}
        old = np.array([columns.get(equation, -1) for equation in self.layout.equations])
        new = np.flatnonzero(old >= 0)
        if not len(new):
            return
        charges, grid = earlier.charges.take(old[new], axis=2), earlier.layout.grid
        for table, point in zip(self.charges, self.layout.grid.points, strict=True):
            knot, past, width = grid.locate(point)
            rise = (charges[knot + 1] - charges[knot]) * np.float32(past / width) if past else 0
            table[:, new] = charges[knot] + rise
        sizes = earlier.spread()[old[new]] / self._weights[new] + np.float32(1e-20)
        self._weights[new] *= np.sqrt((sizes / np.median(sizes)).clip(1 / 32, 32))
        self._weigh(self._weights)

    @property
    def softness(self) -> Floats:
        return self._weights * self._temperature

    def spread(self) -> Floats:
        """How much each equation's charges vary over the knots where its lengths are."""
        odds = (self.odds / self.odds.sum(axis=0)).take(self.layout.members, axis=1)
        offsets = self.charges - (odds * self.charges).sum(axis=0)
        deviations: Floats = np.sqrt((odds * offsets * offsets).sum(axis=0)).sum(axis=0)
        return deviations

    def run(self, schedule: Iterable[float], momentum: float) -> None:
        """One sweep for each item of `schedule`, where 0 is the softest and 1 is hard."""
        layout, weights, charges = self.layout, self._weights, self.charges
        ahead, beliefs, spare = charges.copy(), np.empty_like(charges), np.empty_like(charges)
        for progress in schedule if layout.equations else ():
            temperature = _FIRST_TEMPERATURE * exp2(np.array([-_OCTAVES * progress], np.float32))[0]
            for believe, run in self._runs:
                believe(ahead, weights * temperature, beliefs, run)
            np.subtract(beliefs, ahead, out=spare)
            pooled = layout.revenues + (self._gather @ spare.reshape(len(spare), -1).T).T
            pooled += _lifts(layout, pooled, self._length_weights * temperature)
            pooled -= pooled.max(axis=0)
            pooled /= self._length_weights
            odds = exp2(pooled / temperature)
            self.odds += _FORGETTING * (odds / odds.sum(axis=0) - self.odds)
            pooled.take(layout.members, axis=1, out=spare, mode="clip")
            spare *= weights
            spare -= beliefs
            spare *= _DAMPING
            spare += ahead
            spare -= spare[0].copy()
            np.subtract(spare, charges, out=ahead)
            ahead *= momentum
            ahead += spare
            charges, spare = spare, charges
            self.charges, self._temperature = charges, temperature


def _compiled_beliefs() -> Callable[
    [Corners, bool], Callable[[Floats, Floats, Floats, slice], None]
]:
    from .beliefs_compiled import CompiledBeliefs

    return CompiledBeliefs


def _lifts(layout: Layout, pooled: Floats, softness: Floats) -> Floats:
    """What to add at the knots so that straight lines between them clear every peak of revenue.

    A peak can be cleared by raising either neighbour. This raises the one that costs less.
    """
    peaks = layout.peaks
    left, right = (peaks.knot, peaks.length), (peaks.knot + 1, peaks.length)
    past, short = peaks.position, 1 - peaks.position
    lead = pooled[right] - pooled[left] + softness[peaks.length] * log2(short / past)
    lifts = np.zeros_like(pooled)
    np.maximum.at(lifts, left, np.clip(peaks.excess + past * lead, 0, peaks.excess / short))
    np.maximum.at(lifts, right, np.clip(peaks.excess - short * lead, 0, peaks.excess / past))
    return lifts
