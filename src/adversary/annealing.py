"""Simulated annealing over designs, restarted in rounds of growing length.

The paper's method keeps the best of many price lists, and a move that spoils only one of them does
not lower that maximum. So where the lists are known, the search minimises a p-norm of their
revenues, with p growing as it cools. Some moves follow the norm's gradient in the rows' worth.

The schedule counts steps and never reads the clock. So one seed always gives the same sequence of
instances, and a limit only says where it ends.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from random import Random

from .designs import Design, neighbour, random_design, reweighted
from .objectives import Measurement


@dataclass(frozen=True)
class AdversaryParams:
    """Set on eight edges, with `python -m benchmarks.worst_case`. A pair is first and last."""

    starts: int = 40
    """A round begins with the hardest of so many random designs."""
    steps: int = 700
    """Of the first round. Each later round has this many more than the one before."""
    gradient_chance: float = 0.15
    """How often a step follows the gradient."""
    powers: tuple[float, float] = (3, 40)
    """The p of the norm."""
    temperatures: tuple[float, float] = (0.008, 0.001)
    """A move that raises the norm by this part of itself is kept with probability 1/e."""


@dataclass(frozen=True)
class _Measured:
    design: Design
    measurement: Measurement

    def energy(self, power: float) -> float:
        """The logarithm of the norm, or else of the share, which may be too small for a float."""
        if not (share := self.measurement.share):
            return math.inf
        spread = math.log(sum(self._relative_revenues(power)) or 1) / power
        return math.log(share.numerator) - math.log(share.denominator) + spread

    def gradient(self, power: float) -> list[float]:
        """For each row, the part of its budget that it pays, with the lists weighed by the norm."""
        weights = self._relative_revenues(power - 1)
        return [
            sum(weight * part for weight, part in zip(weights, parts, strict=True)) / sum(weights)
            for parts in zip(*(each.paid for each in self.measurement.offers), strict=True)
        ]

    def _relative_revenues(self, power: float) -> list[float]:
        return [math.pow(each.of_best, power) for each in self.measurement.offers]


def anneal(
    measure: Callable[[Design], Measurement],
    edges: int,
    most_rows: int,
    rng: Random,
    params: AdversaryParams,
) -> None:
    """Steer towards a low share, until `measure` ends the search by raising."""
    for steps in count(params.steps, params.steps):
        starts = (random_design(edges, most_rows, rng) for _ in range(params.starts))
        measured = (_Measured(design, measure(design)) for design in starts)
        current = min(measured, key=lambda each: each.energy(params.powers[0]))
        for step in range(steps):
            power = _between(*params.powers, step / steps)
            if current.measurement.offers and rng.random() < params.gradient_chance:
                design = reweighted(
                    current.design, current.gradient(power), 8 * rng.random() / power
                )
            else:
                design = neighbour(current.design, most_rows, rng)
            moved = _Measured(design, measure(design))
            allowance = _between(*params.temperatures, step / steps) * rng.expovariate(1)
            if moved.energy(power) <= current.energy(power) + allowance:
                current = moved


def _between(first: float, last: float, done: float) -> float:
    return first * math.pow(last / first, done)
