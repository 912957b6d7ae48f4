"""One search for charges, from the choice of equations to the exact bound."""

from dataclasses import dataclass
from functools import cached_property

from ...model.instance import Instance
from . import effort
from .charges.descent import Descent
from .charges.grid import Grid
from .charges.layout import lay_out
from .charges.rounding import Rounded, round_charges
from .charges.scales import Scale
from .clock import Clock
from .demand import Demand
from .laws.equations import Equations, Length
from .laws.selection import select
from .meshes.pursuit import Pursuit

_NEGLIGIBLE = 1e-12
"""A pair that can earn less than this share of the pair bound is not worth an equation."""
_LEAST_COVERED = 0.15
"""Pairs that hold less of the pair bound than this seldom conflict enough to repay a descent."""
_PURSUIT_SHARE = 0.7
_PURSUIT_KNOTS = 12
_MOST_ROUNDS = 30
_SETTLED = 0.01
"""A pursuit ends when no more than this share of its equations are new."""
_WARM = 0.35, 0.45
"""The progress over which each round of a pursuit descends."""
_COARSEST = 14
"""A grid with twice so many knots starts from the charges on one with half as many."""
_RUNGS = (0.15, 0.8), (0.3, 0.9), (1.0, 1.0)
"""From coarse grids to fine: each one's share of the work that is left, and of the hardening."""
_SOFTENING = 0.3
"""The progress that is given back on moving to a finer grid."""


@dataclass(frozen=True)
class Attempts:
    """What all the attempts on one instance share."""

    instance: Instance
    demand: Demand

    @cached_property
    def equations(self) -> Equations:
        return Equations(self.instance, self.demand.paths)

    @cached_property
    def has_mesh(self) -> bool:
        return any(not block.is_edge_or_cycle for block in self.equations.blocks)

    @cached_property
    def revenues(self) -> dict[Length, float]:
        """What each distance could earn, as a share of the pair bound."""
        shares = ((pair, best / self.demand.total) for pair, best in self.demand.best.items())
        return {(u, v, False): share for (u, v), share in shares if share > _NEGLIGIBLE}

    def make(self, scale: Scale, work: float, compiled: bool, clock: Clock) -> Rounded | None:
        """None if no equations are worth having, or if there was no time for any."""
        size = len(self.instance.labels), len(self.instance.edges)
        costs = effort.Costs(compiled, scale(_PURSUIT_KNOTS).is_even, *size)
        grid = scale(_PURSUIT_KNOTS if costs.even else 2 * _PURSUIT_KNOTS)
        descent: Descent | None = None
        if self.has_mesh and costs.can_pursue(len(grid)):
            part = clock.part(_PURSUIT_SHARE)
            descent, spent = self._pursue(grid, _PURSUIT_SHARE * work, costs, part)
            selection, work = descent.layout.selection, work - spent
        else:
            counts = costs.equation_counts(work)
            selection = select(self.equations, self.revenues, *counts, clock.interrupted)
        held = {length for equation in selection.equations for length in equation.lengths}
        if sum(share for length, share in self.revenues.items() if length in held) < _LEAST_COVERED:
            return None

        count = len(selection.equations)
        ladder = [scale(costs.knots(0.6 * work, count))]
        while len(ladder[-1]) >= 2 * _COARSEST and len(ladder) < len(_RUNGS):
            ladder.append(scale(len(ladder[-1]) // 2 + 1))
        reserve, first = effort.to_finish(count, len(ladder[0])), _WARM[0] if descent else 0.0
        for grid, (share, reach) in zip(ladder[::-1], _RUNGS[-len(ladder) :], strict=True):
            if clock.interrupted():
                break
            descent = Descent(lay_out(self.demand, selection, grid), compiled, descent)
            sweeps = costs.sweeps(share * work, count, len(grid))
            last = reach * costs.hardest(sweeps)
            schedule = clock.part(share, reserve).schedule(sweeps, first, last)
            descent.run(schedule, effort.momentum(sweeps))
            work, first = work - sweeps * costs.sweep(count, len(grid)), last - _SOFTENING
        return round_charges(self.demand, descent.layout, descent.charges) if descent else None

    def _pursue(
        self, grid: Grid, work: float, costs: effort.Costs, clock: Clock
    ) -> tuple[Descent, float]:
        """Descend and revise the equations in turn. Returns the last descent and the work done."""
        plan, momentum = costs.round(work, len(grid)), effort.momentum(effort.ROUND_SWEEPS)
        base = select(self.equations, self.revenues, 0, plan.most // 2, clock.interrupted)
        descent, spent = Descent(lay_out(self.demand, base, grid), costs.compiled), 0.0
        descent.run(clock.schedule(effort.ROUND_SWEEPS, 0.0, _WARM[1]), momentum)
        pursuit = Pursuit(self.instance, self.demand, self.equations, self.revenues, descent)
        for _ in range(_MOST_ROUNDS):
            if spent >= work or clock.interrupted():
                break
            selection, tests, added = pursuit.revised(descent, plan, clock)
            spent += costs.of_round(plan, len(selection.equations), len(grid), tests)
            if added <= _SETTLED * len(selection.equations) or clock.interrupted():
                break
            descent = Descent(lay_out(self.demand, selection, grid), costs.compiled, descent)
            descent.run(clock.schedule(effort.ROUND_SWEEPS, *_WARM), momentum)
        return descent, spent
