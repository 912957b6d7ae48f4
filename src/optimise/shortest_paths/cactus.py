"""Shortest paths on a cactus, from prefix sums over its block tree."""

from collections.abc import Sequence
from itertools import accumulate

from ...reference.distances import Meeting, Routes


class CactusRouting:
    """A `Routing` whose costs and loads take time linear in the edges plus the rows."""

    def __init__(self, routes: Routes, weights: Sequence[int]) -> None:
        self.costs = routes.costs(weights)
        self._tree, self._meetings = routes.tree, routes.meetings
        self._offsets = [
            list(accumulate((weights[edge] for edge in block.edges), initial=0))
            for block in routes.tree.blocks
        ]

    def path(self, row: int) -> list[int]:
        buyer, meeting = self._tree.instance.buyers[row], self._meetings[row]
        assert meeting is not None
        across = [] if meeting.cycle is None else self._walk(meeting.cycle, *self._places(meeting))
        down = self._climb(buyer.target, meeting.right)[::-1]
        return self._climb(buyer.source, meeting.left) + across + down

    def loads(self, flows: Sequence[int]) -> list[int]:
        tree = self._tree
        climbing = [0] * len(tree.instance.labels)
        changes = [[0] * (len(block.edges) + 1) for block in tree.blocks]

        def carry(block: int, start: int, end: int, flow: int) -> None:
            low, high = sorted((start, end))
            if not self._is_direct(block, low, high):
                changes[block][0] += flow
                flow = -flow
            changes[block][low] += flow
            changes[block][high] -= flow

        for buyer, meeting, flow in zip(tree.instance.buyers, self._meetings, flows, strict=True):
            if flow and meeting:
                for start, end in ((buyer.source, meeting.left), (buyer.target, meeting.right)):
                    climbing[start] += flow
                    climbing[end] -= flow
                if meeting.cycle is not None:
                    carry(meeting.cycle, *self._places(meeting), flow)

        loads = [0] * len(tree.instance.edges)
        for number, block in reversed(list(enumerate(tree.blocks))):
            for place, vertex in enumerate(block.vertices[1:], start=1):
                carry(number, place, 0, climbing[vertex])
                climbing[block.top] += climbing[vertex]
            for edge, load in zip(block.edges, accumulate(changes[number]), strict=False):
                loads[edge] = load
        return loads

    def _places(self, meeting: Meeting) -> tuple[int, int]:
        return self._tree.main_block[meeting.left][1], self._tree.main_block[meeting.right][1]

    def _is_direct(self, block: int, low: int, high: int) -> bool:
        """Whether the way between two places on a block is by the edges listed between them."""
        offsets = self._offsets[block]
        return len(offsets) == 2 or 2 * (offsets[high] - offsets[low]) <= offsets[-1]

    def _walk(self, block: int, start: int, end: int) -> list[int]:
        edges, (low, high) = self._tree.blocks[block].edges, sorted((start, end))
        direct = self._is_direct(block, low, high)
        upwards = list(edges[low:high] if direct else (edges[high:] + edges[:low])[::-1])
        return upwards if start < end else upwards[::-1]

    def _climb(self, vertex: int, goal: int) -> list[int]:
        edges: list[int] = []
        while vertex != goal:
            block, place = self._tree.main_block[vertex]
            edges += self._walk(block, place, 0)
            vertex = self._tree.blocks[block].top
        return edges
