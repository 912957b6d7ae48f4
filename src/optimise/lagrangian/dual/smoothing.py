"""Entropy smoothing of the dual (Nesterov, 2005), minimised by message passing with momentum.

Every maximum in the bound becomes a log-sum-exp, as in dual decomposition for graphical models
(Sontag, Globerson and Jaakkola, 2011). An iteration moves each multiplier towards the value at
which its length and its constraint have the same marginals. The temperature falls as it goes.
"""

import numpy as np
from scipy.sparse import csr_array

from ...budget import Budget
from ..params import PARAMS
from .marginals import log_marginals
from .powers import Singles, exp2, log2
from .problem import DualProblem


class SmoothedDual:
    """Multipliers in floating point. Any are valid. An `earlier` dual gives a warm start."""

    def __init__(self, problem: DualProblem, earlier: "SmoothedDual | None" = None) -> None:
        self.problem, members = problem, problem.members
        self.multipliers = np.zeros((len(problem.grid), *members.shape), np.float32)
        """By breakpoint, role and constraint, as shares of the pair bound."""
        self.marginals = exp2(np.sign(problem.revenues - problem.revenues.max(axis=0)) * 100)
        """By breakpoint and length: a running average, up to a factor."""
        self._temperature = np.float32(PARAMS.first_temperature)
        self._weights = self._length_weights = np.zeros(0, np.float32)
        if not problem.constraints:
            return
        ones = np.ones(members.size, np.float32)
        self._gather = csr_array((ones, (members.ravel(), np.arange(members.size))))
        stakes = problem.stakes + PARAMS.least_stake * problem.stakes.mean()
        each = log2((stakes / np.bincount(members.ravel())).astype(np.float32))
        self._weigh(exp2((each - each.max())[members].sum(axis=0) / 3))
        if earlier and earlier.problem.constraints:
            self._warm_start(earlier)

    def _weigh(self, weights: Singles) -> None:
        """Scale the constraints' entropy weights to the revenue at stake."""
        total = max(self.problem.share, PARAMS.least_stake)
        self._weights = weights * np.float32(total / weights.sum(dtype=np.float64))
        self._length_weights = self._gather @ np.tile(self._weights, 3)

    def _warm_start(self, earlier: "SmoothedDual") -> None:
        """Interpolate the multipliers. A constraint with large ones is smoothed more."""
        columns = {each: column for column, each in enumerate(earlier.problem.constraints)}
        old = np.array([columns.get(constraint, -1) for constraint in self.problem.constraints])
        new = np.flatnonzero(old >= 0)
        if not len(new):
            return
        tables, grid = earlier.multipliers.take(old[new], axis=2), earlier.problem.grid
        for table, distance in zip(self.multipliers, self.problem.grid.points, strict=True):
            point, past, width = grid.locate(distance)
            rise = (tables[point + 1] - tables[point]) * np.float32(past / width) if past else 0
            table[:, new] = tables[point] + rise
        sizes = earlier.spread()[old[new]] / self._weights[new] + np.float32(1e-20)
        self._weights[new] *= np.sqrt((sizes / np.median(sizes)).clip(1 / 32, 32))
        self._weigh(self._weights)

    @property
    def temperatures(self) -> Singles:
        """Of each constraint."""
        return self._weights * self._temperature

    def spread(self) -> Singles:
        """For each constraint, its multipliers' standard deviations under the marginals, summed."""
        chances = (self.marginals / self.marginals.sum(axis=0)).take(self.problem.members, axis=1)
        offsets = self.multipliers - (chances * self.multipliers).sum(axis=0)
        deviations: Singles = np.sqrt((chances * offsets * offsets).sum(axis=0)).sum(axis=0)
        return deviations

    def solve(self, iterations: int, first: float, last: float, budget: Budget) -> None:
        """Cool from progress `first` to `last`, in fewer iterations if time runs short."""
        problem, weights, current = self.problem, self._weights, self.multipliers
        ahead, messages, spare = current.copy(), np.empty_like(current), np.empty_like(current)
        momentum = min(max(PARAMS.momentum[0], 1 - 10 / iterations), PARAMS.momentum[1])
        budget = budget.with_work(iterations)
        for done in range(1, iterations + 1) if problem.constraints else ():
            if budget.expired:
                return
            halvings = PARAMS.halvings * (first + (last - first) * budget.used(done))
            temperature = PARAMS.first_temperature * exp2(np.array([-halvings], np.float32))[0]
            given, out = (each.reshape(-1, len(weights)) for each in (ahead, messages))
            for batch in problem.batches:
                log_marginals(budget, given, weights * temperature, batch, out)
            np.subtract(messages, ahead, out=spare)
            scores = problem.revenues + (self._gather @ spare.reshape(len(spare), -1).T).T
            scores += _lifts(problem, scores, self._length_weights * temperature)
            scores -= scores.max(axis=0)
            scores /= self._length_weights
            chances = exp2(scores / temperature)
            self.marginals += PARAMS.averaging * (chances / chances.sum(axis=0) - self.marginals)
            scores.take(problem.members, axis=1, out=spare, mode="clip")
            spare *= weights
            spare -= messages
            spare *= PARAMS.damping
            spare += ahead
            spare -= spare[0].copy()
            np.subtract(spare, current, out=ahead)
            ahead *= momentum
            ahead += spare
            current, spare = spare, current
            self.multipliers, self._temperature = current, temperature


def _lifts(problem: DualProblem, scores: Singles, temperatures: Singles) -> Singles:
    """What to add at the breakpoints so that the chords between them clear every peak of revenue.

    A peak can be cleared by raising either neighbour. This raises the one that costs less.
    """
    length, before, past, excess = problem.peaks
    left, right, short = (before, length), (before + 1, length), 1 - past
    lead = scores[right] - scores[left] + temperatures[length] * log2(short / past)
    lifts = np.zeros_like(scores)
    np.maximum.at(lifts, left, np.clip(excess + past * lead, 0, excess / short))
    np.maximum.at(lifts, right, np.clip(excess - short * lead, 0, excess / past))
    return lifts
