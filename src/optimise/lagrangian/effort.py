"""How a budget of work is shared among equations, knots and sweeps.

Work is counted, never timed, so that results repeat. A unit is about a second on one core.
"""

from dataclasses import dataclass
from typing import NamedTuple

from ...model.bound import MAX_BREAKPOINTS, MAX_SEARCHED

_MOST_ENTRIES = 1_500_000
"""Equations times knots, which keeps the proof's size and the memory in check."""
FEWEST_KNOTS = 8
_ENOUGH_KNOTS = 28
_LAST_KNOTS = 19
"""A pursuit leaves room for so many."""
_MOST_SWEEPS = 500
_WORTH_COMPILING = 1.5
_MOST_CELLS = 50_000_000
"""Vertices squared times knots, or vertices times tests: the bytes of a pursuit's tables."""

ROUND_SWEEPS = 30
_ROUNDS = 12
"""A pursuit plans for so many rounds at its full size."""
_LAYING_OUT = 12e-6
"""The work of a round on each equation, besides the sweeps."""


class Round(NamedTuple):
    """What one round of a pursuit may do."""

    tests: int
    flows: int
    additions: int
    most: int
    """The number of equations that it may end with."""


def default_work(pairs: int, has_mesh: bool, is_even: bool) -> float:
    """Little for a toy. A cactus has a plateau, since more work gains it little."""
    if has_mesh:
        return min(max(0.3, min(pairs / 60, 3.0), pairs / 340), 20.0)
    return min(max(0.3, min(pairs / 300, 1.8 if is_even else 4.0), pairs / 6_000), 15.0)


def is_worth_compiling(work: float) -> bool:
    return work > _WORTH_COMPILING


def to_finish(equations: int, knots: int) -> float:
    """The work of making the charges exact and writing the proof."""
    return equations * (10e-6 + knots * (0.3e-6 + knots * 8e-9))


def momentum(sweeps: int) -> float:
    """A long descent has the time to settle from a higher speed."""
    return min(max(0.93, 1 - 10 / sweeps), 0.98)


@dataclass(frozen=True)
class Costs:
    """What the steps cost on a network of this size, with grids that are even or not."""

    compiled: bool
    even: bool
    vertices: int
    edges: int

    def equation_counts(self, work: float) -> tuple[int, int]:
        """How many equations are worth having at the cost of knots, and how many can be had."""
        fewest, most = (
            int(work / _fewest_sweeps(k) / self._equation(k)) for k in (_ENOUGH_KNOTS, FEWEST_KNOTS)
        )
        # A third of the room serves most networks. One with thousands of vertices needs more.
        room = _MOST_ENTRIES // FEWEST_KNOTS
        most = min(most, room, max(room // 3, 15 * self.vertices))
        return min(fewest, _MOST_ENTRIES // _ENOUGH_KNOTS // 3), most

    def knots(self, work: float, equations: int) -> int:
        """The finest grid on which a descent can be afforded."""
        finer = range(min(MAX_BREAKPOINTS, _MOST_ENTRIES // equations), FEWEST_KNOTS, -1)
        fitting = (k for k in finer if _fewest_sweeps(k) * self.sweep(equations, k) <= work)
        return next(fitting, FEWEST_KNOTS)

    def sweeps(self, work: float, equations: int, knots: int) -> int:
        return max(20, min(int(work / self.sweep(equations, knots)), _MOST_SWEEPS))

    def hardest(self, sweeps: int) -> float:
        """How far to go. Hardening pays only as far as the descent can follow."""
        return (0.95 + min(sweeps, 400) / 2_000) * (1 if self.even else 0.73)

    def sweep(self, equations: int, knots: int) -> float:
        return 3e-4 + equations * self._equation(knots)

    def can_pursue(self, knots: int) -> bool:
        return self.vertices**2 * knots <= _MOST_CELLS

    def round(self, work: float, knots: int) -> Round:
        """For a pursuit that has this much work. Part of it goes to finding breaches."""
        each = work / _ROUNDS
        most = int(0.8 * each / (ROUND_SWEEPS * self._equation(knots) + _LAYING_OUT))
        most = min(most, _MOST_ENTRIES // _LAST_KNOTS, MAX_SEARCHED // self._size)
        tests = min(int(0.15 * each / self._test(knots)), _MOST_CELLS // self.vertices)
        return Round(tests, int(0.2 * each / self._flow(tests)) + 1, most // 7 + 1, most)

    def of_round(self, plan: Round, equations: int, knots: int, tests: int) -> float:
        descending = ROUND_SWEEPS * self.sweep(equations, knots) + equations * _LAYING_OUT
        finding = tests * self._test(knots) + min(plan.flows, tests) * self._flow(tests)
        return descending + finding + self.vertices**2 * knots * 1e-8

    @property
    def _size(self) -> int:
        return self.vertices + self.edges

    def _equation(self, knots: int) -> float:
        corners = knots**2 * (1 if self.even else 2)
        return corners * (0.6e-9 if self.compiled else 4.5e-9) + knots * 20e-9

    def _test(self, knots: int) -> float:
        return 1e-6 + self.vertices * (knots + 20) * 0.5e-9

    def _flow(self, tests: int) -> float:
        return 1e-4 + self._size * (1e-7 if self.compiled else 5e-6) + min(tests, 50_000) * 4e-9


def _fewest_sweeps(knots: int) -> int:
    """A fine grid is wasted on a descent that has no time to settle."""
    return 70 + knots
