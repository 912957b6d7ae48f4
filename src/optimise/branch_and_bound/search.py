"""Branch and bound: split the case with the highest bound, and follow its better side down."""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from ...model.cases import MAX_DEPTH, MAX_LEAVES, Leaf, Split
from .branching import History, doubts
from .envelope import FINE
from .relaxation import Case, Relaxation

_Side: TypeAlias = tuple[Case | None, Fraction | None]

_TRIED = 6
"""The most splits that are tried on one case."""

_TRUSTED = 4
"""A split that has been tried so often is judged by its history."""

_DIVE = 0.5
"""A side is followed down while it keeps this share of the best waiting case's promise."""

_MEMORY = 400_000_000
"""Bytes for waiting cases. Past that the search goes depth first, which needs few."""


@dataclass(slots=True)
class _Node:
    depth: int
    leaf: Leaf
    """Proves `bound`, so that the tree is a proof at every moment."""
    bound: Fraction | None
    """None if the case cannot beat the best prices."""
    case: Case | None
    split: Split | None = None
    sides: tuple["_Node", ...] = ()


class Search:
    """Revenues and bounds are in the market's units, times `FINE`."""

    def __init__(
        self, relaxation: Relaxation, prices: Sequence[int], scale: int, over: Callable[[int], bool]
    ) -> None:
        """`prices` are `scale` times the best known. `over` is asked with the work so far."""
        self._relaxation, self._market, self._over = relaxation, relaxation.market, over
        self._history = History()
        self._work, self._leaves = 0, 1
        entries, ways = (
            relaxation.trip_forms.start * relaxation.forms,
            sum(map(len, self._market.ways)),
        )
        self._step_work = 60 + entries // 400 + len(self._market.trips) // 2 + ways // 20
        self.revenue, self.prices = Fraction(-1), (prices, scale)
        self._offer(prices, scale)

    def run(self) -> tuple[Fraction, tuple[Leaf, ...]]:
        """The bound that is reached, and its proof."""
        case = self._relaxation.root()
        room = _MEMORY // ((len(case.program.pinned) + 64) * self._relaxation.forms + 1)
        root = self._node(0, case, self._solve(case))
        waiting: list[tuple[float, int, _Node]] = []
        diving = [root]
        while (diving or waiting) and self._leaves < MAX_LEAVES and self._spend(3):
            node = diving.pop() if diving else heapq.heappop(waiting)[2]
            self._split(node)
            sides = [(side.bound, side.case, side) for side in node.sides]
            ranked = sorted(((b, c, s) for b, c, s in sides if b and c), key=lambda side: side[0])
            floor = self.revenue + _DIVE * (-waiting[0][0] - self.revenue) if waiting else 0
            for rank, (bound, case, side) in enumerate(ranked, 1):
                if (rank == len(ranked) and bound >= floor) or len(waiting) >= room:
                    diving.append(side)
                else:
                    case.program.pack()
                    heapq.heappush(waiting, (-float(bound), -2 * self._leaves - rank, side))
        return self._proof(root)

    def _split(self, node: _Node) -> None:
        """Try the prices of the node's program, and split it unless that settles it."""
        case, bound, node.case = node.case, node.bound, None
        if case is None or bound is None or bound <= self.revenue:
            return
        values, scale = case.program.values.tolist(), case.program.scale
        prices = values[: len(self._market.low)]
        crossings = self._market.crossings(prices, scale)
        takings = self._market.takings(crossings, scale)
        if (step := self._market.step) is not None:
            self._offer([price // (step * scale) * step for price in prices], 1)
        else:
            self._keep_if_better(prices, scale, takings)
        if bound <= self.revenue or node.depth + 1 >= MAX_DEPTH:
            return

        case.program.unpack()
        found = doubts(self._relaxation, case, values, crossings, takings)
        node.split, sides = self._best_split(case, bound, found)
        node.sides = tuple(self._node(node.depth + 1, *side) for side in sides)
        node.leaf = Leaf()
        self._leaves += 1

    def _best_split(
        self, case: Case, bound: Fraction, found: dict[Split, float]
    ) -> tuple[Split, list[_Side]]:
        """The one that lowers the bound most on both sides, with those sides and their bounds."""
        gap = float(bound - self.revenue)

        def merit(holds: float, fails: float) -> float:
            return (min(holds / gap, 1) + 1e-3) * (min(fails / gap, 1) + 1e-3)

        hopes = sorted(
            found, key=lambda s: merit(*self._history.expected(s, found[s])), reverse=True
        )
        tried: list[tuple[float, Split, list[_Side]]] = []
        for split in hopes[:_TRIED]:
            if tried and self._history.trials(split) >= _TRUSTED:
                continue
            narrowed = (self._relaxation.narrowed(case, split, holds) for holds in (True, False))
            sides = [(side, None if side is None else self._solve(side)) for side in narrowed]
            drops = [gap if left is None else max(float(bound - left), 0) for _, left in sides]
            self._history.note(split, found[split], *drops)
            tried.append((merit(*drops), split, sides))
            if min(drops) == gap:
                break
        return max(tried, key=lambda trial: trial[0])[1:]

    def _solve(self, case: Case) -> Fraction | None:
        """The case's bound, or None if it cannot beat the best prices."""
        self._spend(2)
        promising = self._relaxation.solve(case, self.revenue, self._spend)
        return case.program.bound() if promising else None

    def _spend(self, steps: int = 1) -> bool:
        """Count the work, and say whether the search may go on."""
        self._work += steps * self._step_work
        return not self._over(self._work)

    def _node(self, depth: int, case: Case | None, bound: Fraction | None) -> _Node:
        leaf = Leaf() if case is None else self._relaxation.leaf(case)
        return _Node(depth, leaf, bound, None if bound is None else case)

    def _offer(self, prices: Sequence[int], scale: int) -> None:
        takings = self._market.takings(self._market.crossings(prices, scale), scale)
        self._keep_if_better(prices, scale, takings)

    def _keep_if_better(self, prices: Sequence[int], scale: int, takings: Sequence[int]) -> None:
        if (revenue := Fraction(sum(takings) * FINE, scale)) > self.revenue:
            self.revenue, self.prices = revenue, (prices, scale)

    def _proof(self, root: _Node) -> tuple[Fraction, tuple[Leaf, ...]]:
        bound, leaves, splits, stack = self.revenue, [], [], [root]
        while stack:
            node = stack.pop()
            if node.split is not None:
                splits.append(node.split)
                stack += reversed(node.sides)
            else:
                leaves.append(replace(node.leaf, splits=tuple(splits)))
                bound, splits = max(bound, node.bound or bound), []
        return bound, tuple(leaves)
