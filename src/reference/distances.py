"""Exact costs and revenue on a cactus, in time linear in the edges plus the buyers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from ..model.numbers import to_integers
from .blocks import BlockTree


def depths(tree: BlockTree, prices: Mapping[int, int]) -> dict[int, int]:
    """Each vertex's distance from its root, within the tree's own edges."""
    depth = dict.fromkeys(tree.roots, 0)
    for block in tree.blocks:
        base = depth[block.top]
        if block.is_cycle:
            *along, perimeter = accumulate(prices[edge] for edge in block.edges)
            for vertex, way in zip(block.vertices[1:], along, strict=True):
                depth[vertex] = base + min(way, perimeter - way)
        else:
            depth[block.vertices[1]] = base + prices[block.edges[0]]
    return depth


@dataclass(frozen=True, slots=True)
class Meeting:
    """Where the ways up from a buyer's source and target come together.

    They reach the vertices `left` and `right`, which are equal unless they lie on one cycle below
    its top. In that case `cycle` is its block number.
    """

    left: int
    right: int
    cycle: int | None


@dataclass(frozen=True)
class Routes:
    """The part of every buyer's route that does not depend on the prices."""

    tree: BlockTree

    @cached_property
    def meetings(self) -> tuple[Meeting | None, ...]:
        """For each buyer row; None if no path joins her ends."""
        tree = self.tree
        height, root_of = tree.height, tree.root_of
        up = {vertex: block.top for block in tree.blocks for vertex in block.vertices[1:]}
        # Skew-binary jump pointers: one per vertex reaches any ancestor in logarithmic time.
        jump = {root: root for root in tree.roots}
        for vertex, above in up.items():
            far = jump[above]
            even = height[above] - height[far] == height[far] - height[jump[far]]
            jump[vertex] = jump[far] if even else above

        def climb(vertex: int, goal: int) -> int:
            while height[vertex] > goal:
                vertex = jump[vertex] if height[jump[vertex]] >= goal else up[vertex]
            return vertex

        def meet(u: int, v: int) -> Meeting | None:
            if root_of.get(u, u) != root_of.get(v, v):
                return None
            if u != v:
                u, v = climb(u, height[v]), climb(v, height[u])
            if u == v:
                return Meeting(u, u, None)
            while up[u] != up[v]:
                u, v = (jump[u], jump[v]) if jump[u] != jump[v] else (up[u], up[v])
            block = tree.main_block[u][0]
            if block == tree.main_block[v][0]:
                return Meeting(u, v, block)
            return Meeting(up[u], up[u], None)

        return tuple(meet(buyer.source, buyer.target) for buyer in tree.instance.buyers)

    def costs(self, prices: Sequence[int], rows: Iterable[int] | None = None) -> list[int | None]:
        """What the cheapest path of each buyer in `rows` (by default all) costs."""
        buyers, meetings = self.tree.instance.buyers, self.meetings
        depth = [0] * len(self.tree.instance.labels)
        offset = list(depth)
        perimeter = []
        for block in self.tree.blocks:
            along = list(accumulate(prices[edge] for edge in block.edges))
            total, base = along[-1], depth[block.top]
            perimeter.append(total)
            if not block.is_cycle:
                depth[block.vertices[1]] = base + total
                continue
            for vertex, way in zip(block.vertices[1:], along, strict=False):
                offset[vertex] = way
                depth[vertex] = base + min(way, total - way)

        costs: list[int | None] = []
        for row in range(len(buyers)) if rows is None else rows:
            buyer, meeting = buyers[row], meetings[row]
            if meeting is None:
                costs.append(None)
                continue
            left, right = meeting.left, meeting.right
            cost = depth[buyer.source] - depth[left] + depth[buyer.target] - depth[right]
            if meeting.cycle is not None:
                arc = abs(offset[left] - offset[right])
                cost += min(arc, perimeter[meeting.cycle] - arc)
            costs.append(cost)
        return costs

    def revenue(self, prices: Sequence[Fraction], rows: Sequence[int] | None = None) -> Fraction:
        """What the buyers in `rows` (by default all) pay in total."""
        (budgets, budget_scale), (counts, count_scale) = self._budgets, self._counts
        whole, scale = to_integers(prices, budget_scale)
        factor = scale // budget_scale
        rows = range(len(budgets)) if rows is None else rows
        paid = sum(
            cost * counts[row]
            for row, cost in zip(rows, self.costs(whole, rows), strict=True)
            if cost and cost <= budgets[row] * factor
        )
        return Fraction(paid, scale * count_scale)

    @cached_property
    def _budgets(self) -> tuple[list[int], int]:
        return to_integers(buyer.budget for buyer in self.tree.instance.buyers)

    @cached_property
    def _counts(self) -> tuple[list[int], int]:
        return to_integers(buyer.count for buyer in self.tree.instance.buyers)
