"""Laws that the descent's odds break, and that would therefore lower the bound.

The descent leaves each length with odds on each knot. However x and y depend on each other,
P(x + y ≤ c) is at most P(x ≤ a) + P(y < c - a), for every a. If a separator lies between u and v,
then d(u, v) ≤ c needs d(u, w) + d(w, v) ≤ c for one of its vertices w. So with those chances for
weights, a separator that is lighter than P(d(u, v) ≤ c) shows a breach. Detours are alike.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from ..charges.descent import Descent
from ..clock import Clock
from ..laws.equations import Length
from .separators import Separator, Separators

_SURE = 100
"""Chances are whole percentages."""
_NOISE = 2
_LIKELY = 10
"""A length is tested at the knots that it is on with more than this chance."""
_LEAST_STAKE = 0.02
_MOST_GUESSED = 400
"""Up to so many vertices, a distance that no equation holds is guessed from the others."""
_MOST_VERTICES = 10
_FINER = 10
"""A flow's units in one percent."""


class Breach(NamedTuple):
    """A detour by the one vertex of `middle`, or the separator `middle`, between u and v."""

    is_detour: bool
    u: int
    middle: tuple[int, ...]
    v: int


class _Tests(NamedTuple):
    """In each, `chances[w]` for the vertices w on the way from u to v must add up to `need`."""

    u: NDArray[np.intp]
    v: NDArray[np.intp]
    need: NDArray[np.int16]
    chances: NDArray[np.uint8]


class Odds:
    """The distances between all vertices, as the descent sees them.

    `peaks` has the best knot of each pair with buyers. There it is, unless an equation holds it.
    """

    def __init__(
        self,
        descent: Descent,
        stakes: Mapping[Length, float],
        peaks: Mapping[Length, int],
        size: int,
        directed: bool,
    ) -> None:
        self._grid, numbers = descent.layout.grid, descent.layout.lengths
        held = [length for length in numbers if not length[2]]
        free = [length for length in peaks if length not in numbers]
        knots = np.arange(len(self._grid))[:, None]
        odds = descent.odds.take([numbers[length] for length in held], axis=1)
        odds = np.hstack((odds, knots == np.array([peaks[length] for length in free])))
        self._u, self._v, _ = np.array(held + free, np.intp).T
        self._stakes = np.array([stakes[length] for length in held + free])
        below = np.rint(_SURE * odds.cumsum(axis=0) / odds.sum(axis=0)).astype(np.uint8)
        self._likely = np.diff(below, axis=0, prepend=np.uint8(0)) > _LIKELY

        # By knot, start and end: the chance that the distance is at most that knot, or above it.
        self._below = np.full((len(knots), size, size), _SURE, np.uint8)
        self._above = self._below.copy()
        if size <= _MOST_GUESSED:
            points = np.array([knot / self._grid.knots[-1] for knot in self._grid.knots])
            means = (odds * points[:, None]).sum(axis=0) / odds.sum(axis=0) + 1e-30
            known = csr_array((means, (self._u, self._v)), shape=(size, size))
            guesses = shortest_path(known, "FW", directed).clip(0, 1)
            self._below *= guesses <= points[:, None, None]
            self._above -= self._below
        least = _LEAST_STAKE * self._stakes.mean()
        # How cheaply each distance can give way.
        self._give = np.full((size, size), 1 / least, np.float32)
        for u, v in ((self._u, self._v), (self._v, self._u))[: 1 if directed else 2]:
            self._below[:, u, v], self._above[:, u, v] = below, _SURE - below
            self._give[u, v] = 1 / (self._stakes + least)

    def sample(self, tests: int, rng: np.random.Generator) -> int:
        """Keep up to so many tests, mostly of lengths with much at stake. Returns how many."""
        knots, lengths = np.nonzero(self._likely)
        dropped = _lottery(self._stakes[lengths], rng)[tests:]
        self._likely[knots[dropped], lengths[dropped]] = False
        return len(knots) - len(dropped)

    def detours(self) -> Iterator[Breach]:
        """The worst for each test, from the worst down."""
        knots, found = self._grid.knots, []
        onward = np.ascontiguousarray(self._above.transpose(0, 2, 1))
        for c in range(1, len(knots)):
            u, v = self._u[self._likely[c]], self._v[self._likely[c]]
            chances = np.full((len(u), len(self._give)), _SURE, np.uint8)
            for a in range(c):
                b = self._grid.floor(knots[c] - knots[a]) - 1
                np.minimum(chances, self._above[a][u] + onward[b][v], out=chances)
            excess = self._above[c - 1, u, v, None].astype(np.int16) - _NOISE - chances
            gains = excess / (self._give[u, v, None] + self._give[u] + self._give.T[v])
            gains[np.arange(len(u)), u] = gains[np.arange(len(u)), v] = 0
            found.append((gains.max(axis=1), u, gains.argmax(axis=1), v))
        gains, u, w, v = map(np.concatenate, zip(*found, strict=True))
        for test in _best_first(gains):
            yield Breach(True, int(u[test]), (int(w[test]),), int(v[test]))

    def separators(
        self, finder: Separators, flows: int, rng: np.random.Generator, clock: Clock
    ) -> Iterator[Breach]:
        """Find the lightest for some tests, and try each of those on all. The worst come first."""
        u, v, need, chances = self._tests()
        pool: dict[tuple[int, ...], Separator] = {}
        usual = np.sort(self._give[self._u, self._v])[len(self._u) // 2]
        for test in _lottery(need / np.sqrt(self._give[u, v]), rng)[:flows].tolist():
            if clock.interrupted():
                return
            start, end = int(u[test]), int(v[test])
            # Small sets are cheap, and those whose distances cannot give way are strong.
            give = np.minimum((self._give[start] + self._give[:, end]) / (2 * usual), 5)
            weights = _FINER * (chances[:, test] + (5 + 10 * give))
            found = finder.lightest(start, end, weights.astype(np.int64), _FINER * 2 * _SURE)
            if found and len(found.vertices) <= _MOST_VERTICES:
                pool.setdefault(found.vertices, found)

        gains, choices = np.zeros(len(u), np.float32), np.zeros(len(u), np.intp)
        own, towards = self._give[u, v], np.ascontiguousarray(self._give.T)
        for number, (vertices, before, behind) in enumerate(pool.values()):
            if clock.interrupted():
                return
            excess = need - chances[vertices[0]]
            for w in vertices[1:]:
                excess -= chances[w]
            tests = np.flatnonzero(excess > 0)
            starts, ends = u[tests], v[tests]
            across = before[starts] & behind[ends]
            if not finder.directed:
                across |= before[ends] & behind[starts]
            tests, starts, ends = tests[across], starts[across], ends[across]
            rows = list(vertices)
            give = (
                own[tests] + towards[rows].sum(axis=0)[starts] + self._give[rows].sum(axis=0)[ends]
            )
            gain = excess[tests] / give / (2 * len(vertices) + 0.5)
            better = gain > gains[tests]
            gains[tests[better]], choices[tests[better]] = gain[better], number
        listed = list(pool)
        for test in _best_first(gains):
            yield Breach(False, int(u[test]), listed[choices[test]], int(v[test]))

    def _tests(self) -> _Tests:
        knots, found = self._grid.knots, []
        onward = np.ascontiguousarray(self._below.transpose(0, 2, 1))
        for c in range(len(knots) - 1):
            u, v = self._u[self._likely[c]], self._v[self._likely[c]]
            chances = np.minimum(self._below[c][u], onward[c][v])
            for a in range(c):
                b = self._grid.floor(knots[c] - knots[a + 1])
                np.minimum(chances, self._below[a][u] + onward[b][v], out=chances)
            found.append((u, v, self._below[c, u, v].astype(np.int16) - _NOISE, chances))
        u, v, need, chances = map(np.concatenate, zip(*found, strict=True))
        return _Tests(u, v, need, np.ascontiguousarray(chances.T))


def _lottery(weights: NDArray[np.floating], rng: np.random.Generator) -> NDArray[np.intp]:
    """A random order in which heavy items tend to come first."""
    return np.argsort(-weights / (1 - rng.random(len(weights))), kind="stable")


def _best_first(gains: NDArray[np.floating]) -> NDArray[np.intp]:
    return np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)]
