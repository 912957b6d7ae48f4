"""The objective, split by origin-destination pair: what each pays as a function of its distance."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...model.numbers import to_integers
from ..budget import Budget, OutOfTime
from ..demand import Pair
from ..router import Router
from .constraints import Length

MOST_SEARCHED = 50_000_000
"""Origins times edges. Past this the checker would need minutes for the ranges, so none is used."""


class DistanceRange(NamedTuple):
    """A pair's least fixed cost, and its least and greatest distance. None is infinite."""

    fixed: int
    low: int | None
    high: int | None


ANY = DistanceRange(0, 0, None)


class PairRevenues:
    """The demand table, with each budget brought within the range of its pair's distance."""

    def __init__(self, router: Router, budget: Budget) -> None:
        self.instance, self.demand, self._router = router.instance, router.demand, router
        self.ranges: dict[Pair, DistanceRange] = {}
        """Empty if no edge has terms, or if they would take too long."""
        with suppress(OutOfTime):
            self.add_ranges(self.demand.curves, budget)
        self.curves: dict[Pair, Sequence[tuple[int, int]]] = {}
        """(budget, how many can afford it) from the highest down, for the pairs that can pay."""
        self.best: dict[Pair, int] = {}
        """The most that each of them can pay."""
        for pair, steps in self.demand.curves.items():
            fixed, low, high = self.ranges.get(pair, ANY)
            capped = {b if high is None else min(b, high): buyers for b, buyers, _ in steps}
            if curve := [
                step for step in capped.items() if low is not None and low <= step[0] > fixed
            ]:
                self.curves[pair] = curve
                self.best[pair] = max((most - fixed) * buyers for most, buyers in curve)
        self.total = sum(self.best.values())
        self.pair_bound = Fraction(self.total, self.demand.scale)

    @cached_property
    def shares(self) -> dict[Length, float]:
        """What each distance can earn, as a share of the pair bound, unless that is negligible."""
        shares = ((pair, best / self.total) for pair, best in self.best.items())
        return {(*pair, False): share for pair, share in shares if share > 1e-12}

    def best_distance(self, pair: Pair) -> int:
        fixed = self.ranges.get(pair, ANY).fixed
        return max(self.curves[pair], key=lambda step: (step[0] - fixed) * step[1])[0]

    def add_ranges(self, pairs: Iterable[Pair], budget: Budget) -> None:
        """For those of `pairs` that lack one. Raises `OutOfTime` if `budget` expires."""
        terms, scale = self.instance.terms, self.demand.budget_scale
        new = [pair for pair in pairs if pair not in self.ranges] if terms else []
        if not new or len({origin for origin, _ in new}) * len(terms) > MOST_SEARCHED:
            return
        fixed, _ = to_integers((t.fixed_cost for t in terms), scale)
        low, _ = to_integers((t.fixed_cost + t.min_price for t in terms), scale)
        tops = (None if t.max_price is None else t.fixed_cost + t.max_price for t in terms)
        high = [None if top is None else int(top * scale) for top in tops]
        distances = self._router.arcs.distances
        lows, highs = distances(low, new, budget), distances(high, new, budget)
        least = lows if low == fixed else distances(fixed, new, budget) if any(fixed) else {}
        self.ranges |= {p: DistanceRange(least.get(p, 0), lows.get(p), highs.get(p)) for p in new}

    def is_flat(self, pair: Pair) -> bool:
        """Whether the pair pays nothing, and may be at any distance."""
        return pair not in self.curves and self.ranges.get(pair, ANY) == ANY

    def payments(self, pair: Pair, points: Collection[int]) -> Iterator[tuple[int, int]]:
        """(distance, revenue) within the range: at its ends, the budgets and rising `points`."""
        fixed, low, high = self.ranges.get(pair, ANY)
        if low is None:
            yield max(points), 0
            return
        inside = [point for point in points if low < point and (high is None or point < high)]
        inside, place = [low, *inside] if high is None else [low, *inside, high], 0
        for most, buyers in reversed(self.curves.get(pair, ())):
            while place < len(inside) and inside[place] < most:
                yield inside[place], (inside[place] - fixed) * buyers
                place += 1
            yield most, (most - fixed) * buyers
        for point in inside[place:]:
            yield point, 0
