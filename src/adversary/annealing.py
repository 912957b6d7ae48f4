"""Simulated annealing over designs, restarted in rounds of growing length.

The schedule counts steps and never reads the clock. So one seed always gives the same sequence of
instances, and a limit only says where it ends.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from random import Random
from typing import NoReturn

from .designs import Design, neighbour, random_design


@dataclass(frozen=True)
class AdversaryParams:
    """Set by `python -m benchmarks.worst_case` on eight edges."""

    starts: int = 30
    """A round begins with the hardest of so many random designs."""
    steps: int = 600
    """Of the first round. Each later round has this many more than the one before."""
    first_temperature: float = 0.02
    last_temperature: float = 0.002
    """A move that raises the share by this part of itself is kept with probability 1/e."""


def anneal(
    share_of: Callable[[Design], Fraction | None],
    edges: int,
    most_rows: int,
    rng: Random,
    params: AdversaryParams,
) -> NoReturn:
    """Steer towards a low share until `share_of` raises. None is for a design without a share."""

    def energy(design: Design) -> float:
        share = share_of(design)
        return math.log(share.numerator) - math.log(share.denominator) if share else math.inf

    for steps in count(params.steps, params.steps):
        starts = (random_design(edges, most_rows, rng) for _ in range(params.starts))
        level, design = min(((energy(start), start) for start in starts), key=lambda pair: pair[0])
        cooling = params.last_temperature / params.first_temperature
        for step in range(steps):
            temperature = params.first_temperature * cooling ** (step / steps)
            moved = neighbour(design, most_rows, rng)
            if (reached := energy(moved)) <= level + temperature * rng.expovariate(1):
                level, design = reached, moved
    raise AssertionError("the rounds never end")
