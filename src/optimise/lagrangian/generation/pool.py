"""Relax-and-cut (Lucena, 2005): dualise violated constraints, and drop the inactive ones."""

from collections.abc import Iterator
from itertools import chain, compress

import numpy as np

from ...budget import Budget
from ..constraints import Constraint, ConstraintFinder
from ..dual.problem import DualProblem
from ..dual.smoothing import SmoothedDual
from ..params import PARAMS
from ..revenue import PairRevenues
from ..selection import Selection
from ..work import RoundPlan
from .separation import DistanceMarginals, Violated
from .vertex_cuts import VertexCuts


class ConstraintPool:
    """The constraints of the `base` problem, which stay, and those generated since."""

    def __init__(self, finder: ConstraintFinder, revenues: PairRevenues, base: DualProblem) -> None:
        self._size, self._finder, shares = len(revenues.instance.labels), finder, revenues.shares
        self._base, self._stakes = base.selection.constraints, {**shares, **base.selection.stakes}
        self._cuts = VertexCuts(revenues.instance)
        self._added: dict[Violated, list[Constraint]] = {}
        self._rng = np.random.default_rng(0)
        self._modes = {key: base.grid.locate(revenues.best_distance(key[:2]))[0] for key in shares}

    def revised(
        self, dual: SmoothedDual, plan: RoundPlan, budget: Budget
    ) -> tuple[Selection, int, int]:
        """The next constraints, how many tests that took, and how many of them are new.

        Raises `OutOfTime` if `budget` expires.
        """
        is_active = dual.spread() >= PARAMS.slack_spread * dual.temperatures
        active = set(compress(dual.problem.constraints, is_active))
        self._added = {key: group for key, group in self._added.items() if group[-1] in active}
        directed = self._finder.directed
        marginals = DistanceMarginals(dual, self._stakes, self._modes, self._size, directed)
        tests = marginals.sample(plan.tests, self._rng)
        chosen = dict.fromkeys(chain(self._base, *self._added.values()))
        kept = len(chosen)
        places = min(plan.additions, plan.most - kept)
        separators = marginals.separators(self._cuts, plan.flows, self._rng, budget)
        self._add(separators, chosen, kept + (1 - PARAMS.triangle_share) * places)
        self._add(marginals.triangles(budget), chosen, kept + places)
        return Selection(list(chosen), self._stakes), tests, len(chosen) - kept

    def _add(self, found: Iterator[Violated], chosen: dict[Constraint, None], most: float) -> None:
        stakes, finder, inherited = self._stakes, self._finder, PARAMS.generated_stake
        for violated in found:
            if len(chosen) >= most:
                return
            is_triangle, u, middle, v = violated
            if is_triangle:
                group = [finder.through("detour", u, middle[0], v)]
            else:
                group = finder.across(u, middle, v)
            if group[-1] in chosen or finder.through("cut", u, middle[0], v) in chosen:
                continue
            whole = stakes[group[-1].lengths[2]]
            for x, y, z in (constraint.lengths for constraint in group):
                least = min(whole, *(stakes.setdefault(part, inherited * whole) for part in (x, y)))
                stakes.setdefault(z, least if x[2] else inherited * least)
            self._added[violated] = group
            chosen.update(dict.fromkeys(group))
