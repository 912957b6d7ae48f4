"""Equations that come and go, by what the descent makes of them."""

from collections.abc import Iterator, Mapping
from itertools import compress

import numpy as np

from ....model.instance import Instance
from ..charges.descent import Descent
from ..clock import Clock
from ..demand import Demand
from ..effort import Round
from ..laws.equations import Equation, Equations, Length
from ..laws.selection import Selection
from .breaches import Breach, Odds
from .separators import Separators

_IDLE = 10
"""An equation is dropped if its charges vary by less than so many times its softness."""
_DETOURS = 0.07
"""The share of the new equations that is kept for detours."""
_INHERITED = 0.3
"""The stake of a new length, as a share of those that it ties together."""


class Pursuit:
    """Adds the laws that are broken to those of a `first` descent, and drops them when idle."""

    def __init__(
        self,
        instance: Instance,
        demand: Demand,
        equations: Equations,
        revenues: Mapping[Length, float],
        first: Descent,
    ) -> None:
        base, grid = first.layout.selection, first.layout.grid
        self._size, self._equations = len(instance.labels), equations
        self._base, self._stakes = base.equations, {**revenues, **base.stakes}
        self._finder = Separators(instance, first.compiled)
        self._added: dict[Breach, list[Equation]] = {}
        self._rng = np.random.default_rng(0)
        self._peaks = {key: grid.locate(demand.best_price(key[:2]))[0] for key in revenues}

    def revised(self, descent: Descent, effort: Round, clock: Clock) -> tuple[Selection, int, int]:
        """The next equations, how many tests that took, and how many of the equations are new."""
        is_busy = descent.spread() >= _IDLE * descent.softness
        busy = set(compress(descent.layout.equations, is_busy))
        self._added = {breach: group for breach, group in self._added.items() if group[-1] in busy}
        odds = Odds(descent, self._stakes, self._peaks, self._size, self._equations.directed)
        tests = odds.sample(effort.tests, self._rng)
        chosen = dict.fromkeys(self._base) | dict.fromkeys(
            equation for group in self._added.values() for equation in group
        )
        kept = len(chosen)
        room = min(effort.additions, effort.most - kept)
        separators = odds.separators(self._finder, effort.flows, self._rng, clock)
        self._add(separators, chosen, kept + (1 - _DETOURS) * room)
        self._add(odds.detours(), chosen, kept + room)
        return Selection(list(chosen), self._stakes), tests, len(chosen) - kept

    def _add(self, breaches: Iterator[Breach], chosen: dict[Equation, None], most: float) -> None:
        stakes = self._stakes
        for breach in breaches:
            if len(chosen) >= most:
                return
            is_detour, u, middle, v = breach
            if is_detour:
                group = [self._equations.through("detour", u, middle[0], v)]
            else:
                group = self._equations.across(u, middle, v)
            if group[-1] in chosen or self._equations.through("cut", u, middle[0], v) in chosen:
                continue
            whole = stakes[group[-1].lengths[2]]
            for x, y, z in (equation.lengths for equation in group):
                least = min(
                    whole, *(stakes.setdefault(part, _INHERITED * whole) for part in (x, y))
                )
                stakes.setdefault(z, least if x[2] else _INHERITED * least)
            self._added[breach] = group
            chosen.update(dict.fromkeys(group))
