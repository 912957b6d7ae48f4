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
from .dual.placement import placement
from .dual.problem import DualProblem
from .dual.smoothing import SmoothedDual
from .generation.pool import ConstraintPool
from .params import PARAMS
from .revenue import PairRevenues
from .selection import select
from .work import WorkModel, default_work, finishing_work


def minimise(
    revenues: PairRevenues, earned: Fraction | None, budget: Budget
) -> tuple[Fraction, BoundProof]:
    """See `lagrangian_bound`."""
    best, pair_bound = None, revenues.pair_bound
    with suppress(OutOfTime):
        for found in filter(None, _LagrangianRuns(revenues).runs(budget)):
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


class _LagrangianRuns:
    """What all the runs on one instance share."""

    def __init__(self, revenues: PairRevenues) -> None:
        self._revenues = revenues
        self._finder = ConstraintFinder(revenues.instance, revenues.demand.directed)
        self._needs_generation = not all(block.is_edge_or_cycle for block in self._finder.blocks)
        self._placement, self._shares = placement(revenues), revenues.shares
        size = len(revenues.instance.labels), len(revenues.instance.edges)
        self._model = WorkModel(self._placement(PARAMS.generation_breakpoints).is_even, *size)

    def runs(self, budget: Budget) -> Iterator[ExactDual | None]:
        """A run with the default work and, under a time limit, a larger one that fills the time."""
        pairs = len(self._shares)
        work = min(default_work(pairs, self._needs_generation, self._model.is_even), budget.work)
        if budget.seconds_left < 2.5 * work:  # There is no time for a second run.
            work = budget.seconds_left
        yield (first := self._run(work, budget))
        gain = 1 - first.bound / self._revenues.pair_bound if first else 0
        is_futile = self._needs_generation and gain < 1e-4
        affordable = min(PARAMS.speed * budget.seconds_left, PARAMS.most_growth * work)
        if budget.is_timed and affordable > 1.5 * work and not is_futile:
            yield self._run(affordable, budget)

    def _run(self, work: float, budget: Budget) -> ExactDual | None:
        """None if no constraints are worth having. Raises `OutOfTime` if it has nothing in time."""
        budget.check()
        model, placed, revenues = self._model, self._placement, self._revenues
        grid = placed(PARAMS.generation_breakpoints * (1 if model.is_even else 2))
        dual: SmoothedDual | None = None
        if self._needs_generation and model.can_generate(len(grid)):
            part = budget.share(PARAMS.generation_share).with_work(PARAMS.generation_share * work)
            dual, spent = self._generate(grid, part)
            selection, work = dual.problem.selection, work - spent
        else:
            selection = select(self._finder, self._shares, *model.constraint_counts(work), budget)
        held = {length for constraint in selection.constraints for length in constraint.lengths}
        if sum(s for length, s in self._shares.items() if length in held) < PARAMS.least_covered:
            return None

        count = len(selection.constraints)
        grids = [placed(model.breakpoints(0.6 * work, count))]
        while len(grids[-1]) >= 2 * PARAMS.coarsest and len(grids) < len(PARAMS.levels):
            grids.append(placed(len(grids[-1]) // 2 + 1))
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

    def _generate(self, grid: Breakpoints, budget: Budget) -> tuple[SmoothedDual, float]:
        """Solve and revise the constraints in turn. Returns the last dual and the work done."""
        model, revenues = self._model, self._revenues
        plan = model.round_plan(budget.work, len(grid))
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
