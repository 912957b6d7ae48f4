"""Best-first search with plunging, and reliability branching (Achterberg, Koch, Martin, 2005)."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from ...model.cases import MAX_DEPTH, MAX_LEAVES, Leaf, Split
from ..budget import Budget
from .branching import Pseudocosts, candidates
from .envelope import FINE
from .relaxation import NodeLP, Relaxation

_Child: TypeAlias = tuple[NodeLP | None, Fraction | None]


@dataclass(slots=True)
class _TreeNode:
    depth: int
    leaf: Leaf
    """Proves `bound`, so that the tree is a proof at every moment."""
    bound: Fraction | None
    """None if the node cannot beat the incumbent."""
    relaxed: NodeLP | None
    split: Split | None = None
    children: tuple["_TreeNode", ...] = ()


class TreeSearch:
    """Revenues and bounds are in the model's units, times `FINE`."""

    def __init__(
        self, relaxation: Relaxation, prices: Sequence[int], scale: int, budget: Budget
    ) -> None:
        """`prices` are `scale` times the first incumbent."""
        self._relaxation, self._params, self._budget = relaxation, relaxation.params, budget
        self._model = model = relaxation.model
        self._pseudocosts, self._pivots, self._leaves = Pseudocosts(), 0, 1
        entries = relaxation.variables * relaxation.forms
        size = 60 + entries // 400 + len(model.pairs) // 2 + len(model.all_paths) // 20
        self._pivot_work = size / 1.5e6
        self.revenue, self.prices = Fraction(-1), (prices, scale)
        self._offer(prices, scale)

    def run(self) -> tuple[Fraction, tuple[Leaf, ...]]:
        """The bound that is reached, and its proof."""
        relaxation, params = self._relaxation, self._params
        most_open = params.memory // ((relaxation.variables + 64) * relaxation.forms + 1)
        root = self._node(0, *self._solved(relaxation.root()))
        waiting: list[tuple[float, int, _TreeNode]] = []
        plunging = [root]
        while (plunging or waiting) and self._leaves < MAX_LEAVES and self._spend(3):
            node = plunging.pop() if plunging else heapq.heappop(waiting)[2]
            self._branch(node)
            children = [(child.bound, child.relaxed, child) for child in node.children]
            ranked = sorted(((b, r, c) for b, r, c in children if b and r), key=lambda c: c[0])
            floor = self.revenue + params.plunge * (-waiting[0][0] - self.revenue) if waiting else 0
            for rank, (bound, relaxed, child) in enumerate(ranked, 1):
                if (rank == len(ranked) and bound >= floor) or len(waiting) >= most_open:
                    plunging.append(child)
                else:
                    relaxed.lp.pack()
                    heapq.heappush(waiting, (-float(bound), -2 * self._leaves - rank, child))
        return self._proof(root)

    def _branch(self, node: _TreeNode) -> None:
        """Try the prices of the node's LP, and branch unless that prunes it."""
        relaxed, bound, node.relaxed = node.relaxed, node.bound, None
        if relaxed is None or bound is None or bound <= self.revenue:
            return
        prices, scale = relaxed.lp.values[: len(self._model.low)].tolist(), relaxed.lp.scale
        routes = self._model.routes(prices, scale)
        revenues = self._model.revenues(routes, scale)
        if (step := self._model.step) is not None:
            self._offer([price // (step * scale) * step for price in prices], 1)
        else:
            self._keep_if_better(prices, scale, revenues)
        if bound <= self.revenue or node.depth + 1 >= MAX_DEPTH:
            return

        relaxed.lp.unpack()
        found = candidates(self._relaxation, relaxed, routes, revenues)
        node.split, children = self._best_branching(relaxed, bound, found)
        node.children = tuple(self._node(node.depth + 1, *child) for child in children)
        node.leaf = Leaf()
        self._leaves += 1

    def _best_branching(
        self, node: NodeLP, bound: Fraction, found: dict[Split, float]
    ) -> tuple[Split, list[_Child]]:
        """By the product of how far its children's bounds fall. With those children and bounds."""
        gap, history = float(bound - self.revenue), self._pseudocosts

        def score(holds: float, fails: float) -> float:
            return (min(holds / gap, 1) + 1e-3) * (min(fails / gap, 1) + 1e-3)

        ranked = sorted(found, key=lambda s: score(*history.expected(s, found[s])), reverse=True)
        tried: list[tuple[float, Split, list[_Child]]] = []
        for split in ranked[: self._params.strong_candidates]:
            if tried and (history.trials(split) >= self._params.reliability or not self._spend(0)):
                continue
            children = [self._solved(self._relaxation.child(node, split, h)) for h in (True, False)]
            drops = [gap if left is None else max(float(bound - left), 0) for _, left in children]
            history.note(split, found[split], *drops)
            tried.append((score(*drops), split, children))
            if min(drops) == gap:
                break
        return max(tried, key=lambda trial: trial[0])[1:]

    def _solved(self, node: NodeLP | None) -> _Child:
        """With its bound, or with None if it cannot beat the incumbent."""
        self._spend(8 if self._model.tolls_only else 2)
        if node and self._relaxation.solve(node, self.revenue, self._spend):
            return node, node.lp.bound()
        return node, None

    def _spend(self, pivots: int = 1) -> bool:
        """Count the work of so many pivots, and say whether the search may go on."""
        self._pivots += pivots
        return not self._budget.is_spent(self._pivots * self._pivot_work)

    def _node(self, depth: int, relaxed: NodeLP | None, bound: Fraction | None) -> _TreeNode:
        leaf = Leaf() if relaxed is None else self._relaxation.leaf(relaxed)
        return _TreeNode(depth, leaf, bound, None if bound is None else relaxed)

    def _offer(self, prices: Sequence[int], scale: int) -> None:
        revenues = self._model.revenues(self._model.routes(prices, scale), scale)
        self._keep_if_better(prices, scale, revenues)

    def _keep_if_better(self, prices: Sequence[int], scale: int, revenues: Sequence[int]) -> None:
        if (revenue := Fraction(sum(revenues) * FINE, scale)) > self.revenue:
            self.revenue, self.prices = revenue, (prices, scale)

    def _proof(self, root: _TreeNode) -> tuple[Fraction, tuple[Leaf, ...]]:
        bound, leaves, splits, stack = self.revenue, [], [], [root]
        while stack:
            node = stack.pop()
            if node.split is not None:
                splits.append(self._stated(node.split))
                stack += reversed(node.children)
            else:
                leaves.append(replace(node.leaf, splits=tuple(splits)))
                bound, splits = max(bound, node.bound or bound), []
        return bound, tuple(leaves)

    def _stated(self, split: Split) -> Split:
        """With the instance's own number for its edge, and a price in place of a count of units."""
        edge = None if split.edge is None else self._model.edges[split.edge]
        if split.steps is not None and self._model.step is None:
            return Split(edge=edge, price=split.steps * self._model.unit)
        return Split(split.buyer, split.leg, edge, split.steps)
