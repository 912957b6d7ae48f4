"""Minimising the Lagrangian dual: choose constraints, solve on ever finer grids, and round."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from ...model.bound import BoundProof
from ..budget import OVERTIME, Budget, OutOfTime
from ..digits import round_up
from .constraints import ConstraintFinder
from .dual.breakpoints import Breakpoints
from .dual.exact import ExactDual
from .dual.placement import Placement, placements
from .dual.problem import DualProblem
from .dual.smoothing import SmoothedDual
from .generation.pool import ConstraintPool
from .params import PARAMS
from .revenue import PairRevenues
from .selection import select
from .work import WorkModel, default_work, finishing_work

_SLOWEST = 0.6
"""The least work that is expected of a second. The first run may have waited for Numba."""


def minimise(
    revenues: PairRevenues, earned: Fraction | None, budget: Budget
) -> tuple[Fraction, BoundProof]:
    """See `lagrangian_bound`."""
    best, pair_bound = None, revenues.pair_bound
    with suppress(OutOfTime):
        for found in filter(None, _Relaxer(revenues).runs(budget)):
            least_gain = Fraction(PARAMS.least_gain_per_entry) * found.multipliers.size
            if found.bound == earned:
                return earned, found.proof()
            if found.bound < (best.bound if best else pair_bound * (1 - least_gain)):
                best = found
    if best is None:
        return pair_bound, BoundProof()
    # A bound that is as round as the budgets and counts are may well be the optimum.
    is_round = (best.bound * revenues.demand.scale).denominator == 1
    bound = best.bound if is_round else min(round_up(best.bound), pair_bound)
    return bound, best.proof()


class _Relaxer:
    """What all the runs on one instance share."""

    def __init__(self, revenues: PairRevenues) -> None:
        self._revenues, self._instance = revenues, revenues.instance
        self._finder = ConstraintFinder(revenues.instance, revenues.demand.directed)
        self._needs_generation = not all(block.is_edge_or_cycle for block in self._finder.blocks)
        self._shares = revenues.shares

    def runs(self, budget: Budget) -> Iterator[ExactDual | None]:
        """A run with the default work and, under a time limit, a larger one that fills the time."""
        choices, pair_bound = placements(self._revenues), self._revenues.pair_bound
        is_even = choices[0](PARAMS.breakpoints[0]).is_even
        work = min(default_work(len(self._shares), self._needs_generation, is_even), budget.work)
        if budget.seconds_left < 2.5 * work:  # There is no time for a second run.
            work = budget.seconds_left
        placement, least, start, share = choices[0], pair_bound, budget.clock(), 1.0
        if len(choices) > 1:
            share, each = 1 - PARAMS.pilot_share, PARAMS.pilot_share / len(choices)
            for choice in choices:
                with suppress(OutOfTime):
                    yield (pilot := self._run(choice, each * work, budget.share(each)))
                    if pilot and pilot.bound < least:
                        placement, least = choice, pilot.bound
        yield (first := self._run(placement, share * work, budget))
        is_futile = not first or first.bound > pair_bound * Fraction(9_999, 10_000)
        if budget.is_timed and not (self._needs_generation and is_futile):
            speed = min(max(_SLOWEST, work / (budget.clock() - start + 1e-3)), 1.0)
            if 1.5 * work < (affordable := speed * budget.seconds_left):
                yield self._run(placement, min(affordable, PARAMS.most_growth * work), budget)

    def _run(self, placement: Placement, work: float, budget: Budget) -> ExactDual | None:
        """None if no constraints are worth having. Raises `OutOfTime` if it has nothing in time."""
        budget.check()
        count, revenues = PARAMS.generation_breakpoints, self._revenues
        size = len(self._instance.labels), len(self._instance.edges)
        model = WorkModel(placement(count).is_even, *size)
        grid = placement(count if model.is_even else 2 * count)
        dual: SmoothedDual | None = None
        if self._needs_generation and model.can_generate(len(grid)):
            part = budget.share(PARAMS.generation_share).with_work(PARAMS.generation_share * work)
            dual, spent = self._generate(grid, model, part)
            selection, work = dual.problem.selection, work - spent
        else:
            selection = select(self._finder, self._shares, *model.constraint_counts(work), budget)
        held = {length for constraint in selection.constraints for length in constraint.lengths}
        if sum(s for length, s in self._shares.items() if length in held) < PARAMS.least_covered:
            return None

        count = len(selection.constraints)
        grids = [placement(model.breakpoints(0.6 * work, count))]
        while len(grids[-1]) >= 2 * PARAMS.coarsest and len(grids) < len(PARAMS.levels):
            grids.append(placement(len(grids[-1]) // 2 + 1))
        reserve = finishing_work(count, len(grids[0]))
        first = PARAMS.round_progress[0] if dual else 0
        with suppress(OutOfTime):
            for grid, (share, reach) in zip(grids[::-1], PARAMS.levels[-len(grids) :], strict=True):
                iterations = model.iterations(share * work, count, len(grid))
                last = reach * model.last_progress(iterations)
                dual = SmoothedDual(DualProblem(revenues, selection, grid, budget), dual)
                dual.solve(iterations, first, last, budget.share(share, reserve))
                work -= iterations * model.iteration(count, len(grid))
                first = last - PARAMS.reheating
        return ExactDual(revenues, dual, budget.extended(OVERTIME)) if dual else None

    def _generate(
        self, grid: Breakpoints, model: WorkModel, budget: Budget
    ) -> tuple[SmoothedDual, float]:
        """Solve and revise the constraints in turn. Returns the last dual and the work done."""
        plan, revenues = model.round_plan(budget.work, len(grid)), self._revenues
        selection = select(self._finder, self._shares, 0, plan.most // 2, budget)
        dual, spent = SmoothedDual(DualProblem(revenues, selection, grid, budget)), 0.0
        dual.solve(PARAMS.round_iterations, 0.0, PARAMS.round_progress[1], budget)
        pool = ConstraintPool(self._finder, revenues, dual.problem)
        with suppress(OutOfTime):
            for _ in range(PARAMS.rounds[1]):
                if budget.is_spent(spent):
                    break
                selection, tests, added = pool.revised(dual, plan, budget)
                spent += model.round(plan, len(selection.constraints), len(grid), tests)
                if added <= PARAMS.settled * len(selection.constraints):
                    break
                dual = SmoothedDual(DualProblem(revenues, selection, grid, budget), dual)
                dual.solve(PARAMS.round_iterations, *PARAMS.round_progress, budget)
        return dual, spent
