"""Heuristic separation: separator constraints and triangle inequalities that the marginals violate.

However x and y depend on each other, P(x + y ≤ c) is at most P(x ≤ a) + P(y < c - a), for every a.
If a separator lies between u and v, then d(u, v) ≤ c needs d(u, w) + d(w, v) ≤ c for one of its
vertices w. So with those chances for weights, a separator that is lighter than P(d(u, v) ≤ c) is
violated, and a minimum cut finds it. Triangle inequalities are alike.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from ...budget import Budget
from ..constraints import Length
from ..dual.smoothing import SmoothedDual
from ..params import PARAMS
from ..selection import Stakes
from .vertex_cuts import Separator, VertexCuts

Modes = dict[Length, int]
_SURE = 100
"""Chances are whole percentages."""
_NOISE = 2
_FINER = 10
"""A flow's units in one percent."""


class Violated(NamedTuple):
    """The triangle inequality by the one vertex of `middle`, or the separator `middle`."""

    is_triangle: bool
    u: int
    middle: tuple[int, ...]
    v: int


class DistanceMarginals:
    """The distribution of the distance between any two vertices, under the smoothed dual.

    `modes` has the best breakpoint of each pair with buyers, where it is if no constraint holds it.
    """

    def __init__(
        self, dual: SmoothedDual, stakes: Stakes, modes: Modes, size: int, directed: bool
    ) -> None:
        self._grid, numbers = dual.problem.grid, dual.problem.lengths
        self._directed = directed
        held = [length for length in numbers if not length[2]]
        free = [length for length in modes if length not in numbers]
        grid = np.arange(len(self._grid))[:, None]
        marginals = dual.marginals.take([numbers[length] for length in held], axis=1)
        marginals = np.hstack((marginals, grid == np.array([modes[length] for length in free])))
        self._u, self._v, _ = np.array(held + free, np.intp).T
        self._stakes = np.array([stakes[length] for length in held + free])
        below = np.rint(_SURE * marginals.cumsum(axis=0) / marginals.sum(axis=0)).astype(np.uint8)
        self._likely = np.diff(below, axis=0, prepend=np.uint8(0)) > PARAMS.tested_percent

        # By breakpoint, start and end: the chance that the distance is at most that, or above.
        self._below = np.full((len(grid), size, size), _SURE, np.uint8)
        self._above = self._below.copy()
        if size <= PARAMS.guessed_vertices:
            points = np.array([m / self._grid.multiples[-1] for m in self._grid.multiples])
            means = (marginals * points[:, None]).sum(axis=0) / marginals.sum(axis=0) + 1e-30
            known = csr_array((means, (self._u, self._v)), shape=(size, size))
            guesses = shortest_path(known, "FW", directed).clip(0, 1)
            self._below *= guesses <= points[:, None, None]
            self._above -= self._below
        least = PARAMS.least_stake * self._stakes.mean()
        # The inverse of each distance's stake: how cheaply it can ease way.
        self._ease = np.full((size, size), 1 / least, np.float32)
        for u, v in ((self._u, self._v), (self._v, self._u))[: 1 if directed else 2]:
            self._below[:, u, v], self._above[:, u, v] = below, _SURE - below
            self._ease[u, v] = 1 / (self._stakes + least)

    def sample(self, tests: int, rng: np.random.Generator) -> int:
        """Keep up to so many tests, mostly of lengths with much at stake. Returns how many."""
        grid, lengths = np.nonzero(self._likely)
        dropped = _weighted_order(self._stakes[lengths], rng)[tests:]
        self._likely[grid[dropped], lengths[dropped]] = False
        return len(grid) - len(dropped)

    def triangles(self, budget: Budget) -> Iterator[Violated]:
        """The worst for each test, from the worst down."""
        grid, found = self._grid.multiples, []
        onward = np.ascontiguousarray(self._above.transpose(0, 2, 1))
        for c in range(1, len(grid)):
            budget.check()
            u, v = self._u[self._likely[c]], self._v[self._likely[c]]
            chances = np.full((len(u), len(self._ease)), _SURE, np.uint8)
            for a in range(c):
                b = self._grid.floor(grid[c] - grid[a]) - 1
                np.minimum(chances, self._above[a][u] + onward[b][v], out=chances)
            excess = self._above[c - 1, u, v, None].astype(np.int16) - _NOISE - chances
            gains = excess / (self._ease[u, v, None] + self._ease[u] + self._ease.T[v])
            gains[np.arange(len(u)), u] = gains[np.arange(len(u)), v] = 0
            found.append((gains.max(axis=1), u, gains.argmax(axis=1), v))
        gains, u, w, v = map(np.concatenate, zip(*found, strict=True))
        for test in _best_first(gains):
            yield Violated(True, int(u[test]), (int(w[test]),), int(v[test]))

    def separators(
        self, cuts: VertexCuts, flows: int, rng: np.random.Generator, budget: Budget
    ) -> Iterator[Violated]:
        """Find the lightest for some tests, and try each of those on all. The worst come first."""
        u, v, need, chances = self._tests(budget)
        pool: dict[tuple[int, ...], Separator] = {}
        usual = np.sort(self._ease[self._u, self._v])[len(self._u) // 2]
        for test in _weighted_order(need / np.sqrt(self._ease[u, v]), rng)[:flows].tolist():
            budget.check()
            start, end = int(u[test]), int(v[test])
            # Small sets are cheap, and those whose distances cannot ease way are strong.
            ease = np.minimum((self._ease[start] + self._ease[:, end]) / (2 * usual), 5)
            weights = _FINER * (chances[:, test] + (5 + 10 * ease))
            found = cuts.lightest(start, end, weights.astype(np.int64), 2 * _FINER * _SURE, budget)
            if found and len(found.vertices) <= PARAMS.separator_vertices:
                pool.setdefault(found.vertices, found)

        gains, choices = np.zeros(len(u), np.float32), np.zeros(len(u), np.intp)
        own, towards = self._ease[u, v], np.ascontiguousarray(self._ease.T)
        for number, (vertices, before, behind) in enumerate(pool.values()):
            budget.check()
            excess = need - chances[vertices[0]]
            for w in vertices[1:]:
                excess -= chances[w]
            tests = np.flatnonzero(excess > 0)
            starts, ends = u[tests], v[tests]
            across = before[starts] & behind[ends]
            if not self._directed:
                across |= before[ends] & behind[starts]
            tests, starts, ends = tests[across], starts[across], ends[across]
            rows = list(vertices)
            ease = (
                own[tests] + towards[rows].sum(axis=0)[starts] + self._ease[rows].sum(axis=0)[ends]
            )
            gain = excess[tests] / ease / (2 * len(vertices) + 0.5)
            better = gain > gains[tests]
            gains[tests[better]], choices[tests[better]] = gain[better], number
        listed = list(pool)
        for test in _best_first(gains):
            yield Violated(False, int(u[test]), listed[choices[test]], int(v[test]))

    def _tests(self, budget: Budget) -> tuple[NDArray[Any], ...]:
        """In each, `chances[w]` for the vertices w on the way from u to v must reach `need`."""
        grid, found = self._grid.multiples, []
        onward = np.ascontiguousarray(self._below.transpose(0, 2, 1))
        for c in range(len(grid) - 1):
            budget.check()
            u, v = self._u[self._likely[c]], self._v[self._likely[c]]
            chances = np.minimum(self._below[c][u], onward[c][v])
            for a in range(c):
                b = self._grid.floor(grid[c] - grid[a + 1])
                np.minimum(chances, self._below[a][u] + onward[b][v], out=chances)
            found.append((u, v, self._below[c, u, v].astype(np.int16) - _NOISE, chances))
        u, v, need, chances = map(np.concatenate, zip(*found, strict=True))
        return u, v, need, np.ascontiguousarray(chances.T)


def _weighted_order(weights: NDArray[np.floating], rng: np.random.Generator) -> NDArray[np.intp]:
    """A random order in which heavy items tend to come first."""
    return np.argsort(-weights / (1 - rng.random(len(weights))), kind="stable")


def _best_first(gains: NDArray[np.floating]) -> NDArray[np.intp]:
    return np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)]
