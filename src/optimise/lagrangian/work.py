"""The cost model that shares the work among constraints, breakpoints and iterations."""

from dataclasses import dataclass
from typing import NamedTuple

from ...model.bound import MAX_BREAKPOINTS, MAX_SEARCHED
from .params import PARAMS

_MOST_CELLS = 50_000_000
"""Vertices squared times breakpoints, or vertices times tests: the bytes of separation's tables."""
_SETTING_UP = 12e-6
"""The work of a round of generation on each constraint, besides the iterations."""


class RoundPlan(NamedTuple):
    """What one round of constraint generation may do."""

    tests: int
    flows: int
    additions: int
    most: int
    """The number of constraints that it may end with."""


def default_work(pairs: int, needs_generation: bool, is_even: bool) -> float:
    first, plateau, second = PARAMS.pairs_per_second
    if needs_generation:
        first, plateau, second = PARAMS.generation_pairs_per_second
    elif not is_even:
        plateau = PARAMS.graded_plateau
    least, most = PARAMS.work
    return min(max(least, min(pairs / first, plateau), pairs / second), most)


def finishing_work(constraints: int, breakpoints: int) -> float:
    """Of making the multipliers exact and writing the proof."""
    return constraints * (10e-6 + breakpoints * (0.3e-6 + breakpoints * 8e-9))


@dataclass(frozen=True)
class WorkModel:
    """What the steps cost on a network of this size, with breakpoints that are even or not."""

    is_even: bool
    vertices: int
    edges: int

    def constraint_counts(self, work: float) -> tuple[int, int]:
        """How many constraints are worth having at the cost of breakpoints, and the most."""
        coarse, fine = PARAMS.breakpoints
        fewest, most = (
            int(work / (PARAMS.iterations[0] + k) / self._constraint(k)) for k in (fine, coarse)
        )
        # A third of the entries serves most networks. One with thousands of vertices needs more.
        capacity = PARAMS.most_entries // coarse
        most = min(most, capacity, max(capacity // 3, 15 * self.vertices))
        return min(fewest, PARAMS.most_entries // fine // 3), most

    def breakpoints(self, work: float, constraints: int) -> int:
        """The finest grid on which the iterations have time to settle."""
        fewest, most = PARAMS.breakpoints[0], PARAMS.most_entries // constraints
        for count in range(min(MAX_BREAKPOINTS, most), fewest, -1):
            if (PARAMS.iterations[0] + count) * self.iteration(constraints, count) <= work:
                return count
        return fewest

    def iterations(self, work: float, constraints: int, breakpoints: int) -> int:
        affordable = int(work / self.iteration(constraints, breakpoints))
        return max(20, min(affordable, PARAMS.iterations[1]))

    def last_progress(self, iterations: int) -> float:
        """Cooling pays only as far as the iterations can follow."""
        return (0.95 + min(iterations, 400) / 2_000) * (1 if self.is_even else 0.73)

    def iteration(self, constraints: int, breakpoints: int) -> float:
        return 3e-4 + constraints * self._constraint(breakpoints)

    def can_generate(self, breakpoints: int) -> bool:
        return self.vertices**2 * breakpoints <= _MOST_CELLS

    def round_plan(self, work: float, breakpoints: int) -> RoundPlan:
        """For generation that has this much work in all. Part of it goes to separation."""
        each, size = work / PARAMS.rounds[0], self.vertices + self.edges
        solving = PARAMS.round_iterations * self._constraint(breakpoints) + _SETTING_UP
        capacity = min(PARAMS.most_entries // PARAMS.reserved_breakpoints, MAX_SEARCHED // size)
        most = min(int(0.8 * each / solving), capacity)
        tests = min(int(0.15 * each / self._test(breakpoints)), _MOST_CELLS // self.vertices)
        return RoundPlan(tests, int(0.2 * each / self._flow(tests)) + 1, most // 7 + 1, most)

    def round(self, plan: RoundPlan, constraints: int, breakpoints: int, tests: int) -> float:
        solving = PARAMS.round_iterations * self.iteration(constraints, breakpoints)
        separating = tests * self._test(breakpoints) + min(plan.flows, tests) * self._flow(tests)
        tables = self.vertices**2 * breakpoints * 1e-8
        return solving + constraints * _SETTING_UP + separating + tables

    def _constraint(self, breakpoints: int) -> float:
        corners = breakpoints**2 * (1 if self.is_even else 2)
        return corners * 0.6e-9 + breakpoints * 20e-9

    def _test(self, breakpoints: int) -> float:
        return 1e-6 + self.vertices * (breakpoints + 20) * 0.5e-9

    def _flow(self, tests: int) -> float:
        return 1e-4 + (self.vertices + self.edges) * 1e-7 + min(tests, 50_000) * 4e-9
