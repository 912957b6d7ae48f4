"""The checkers' own view of a cactus: its blocks, and the costs of many trips at once.

The cycles come from a breadth-first forest, in which each remaining edge closes exactly one.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from .graphs import Edge, Graph


class SharedEdgeError(Exception):
    """`edge` lies on two cycles, which the two `closing` edges close."""

    def __init__(self, edge: int, closing: tuple[int, int]) -> None:
        super().__init__(edge, closing)
        self.edge = edge
        self.closing = closing


@dataclass(frozen=True)
class Block:
    """A bridge or a cycle. `edges` lead from `top` through `lower`, and a cycle's lead back."""

    top: int
    lower: tuple[int, ...]
    edges: tuple[int, ...]

    @property
    def is_cycle(self) -> bool:
        return len(self.edges) > 1


class Cactus:
    """A forest of cacti on vertices 0 to `size` - 1, each hung from the first root that it holds.

    `blocks` lists every block after the one above it. Building takes linear time.
    """

    def __init__(self, size: int, edges: Sequence[Edge], roots: Iterable[int] = ()) -> None:
        self.size = size
        self.root_of = [-1] * size
        neighbours = Graph(edges).neighbours
        parent, parent_edge, hops = [-1] * size, [-1] * size, [0] * size
        order: list[int] = []
        for root in chain(roots, range(size)):
            if self.root_of[root] < 0:
                self.root_of[root] = root
                queue = [root]
                for vertex in queue:
                    for other, edge in neighbours.get(vertex, ()):
                        if self.root_of[other] < 0:
                            self.root_of[other], hops[other] = root, hops[vertex] + 1
                            parent[other], parent_edge[other] = vertex, edge
                            queue.append(other)
                order += queue[1:]

        closed_by: dict[int, int] = {}
        cycles: dict[int, Block] = {}
        for edge, (u, v) in enumerate(edges):
            if edge in (parent_edge[u], parent_edge[v]):
                continue
            left: list[int] = []
            right: list[int] = []
            while u != v:
                if hops[u] >= hops[v]:
                    left.append(below := u)
                    u = parent[u]
                else:
                    right.append(below := v)
                    v = parent[v]
                if closed_by.setdefault(below, edge) != edge:
                    raise SharedEdgeError(parent_edge[below], (closed_by[below], edge))
            left.reverse()
            around = (*(parent_edge[x] for x in left), edge, *(parent_edge[x] for x in right))
            cycles[edge] = Block(u, (*left, *right), around)

        self.blocks: list[Block] = []
        for vertex in order:
            if vertex not in closed_by:
                self.blocks.append(Block(parent[vertex], (vertex,), (parent_edge[vertex],)))
            elif closed_by[vertex] in cycles:
                self.blocks.append(cycles.pop(closed_by[vertex]))

    @cached_property
    def cycles(self) -> list[Block]:
        return [block for block in self.blocks if block.is_cycle]

    def between(self, marked: Iterable[int]) -> set[int]:
        """The edges that lie on a simple path between two marked vertices."""
        below = [0] * self.size
        for vertex in marked:
            below[vertex] = 1
        for block in reversed(self.blocks):
            below[block.top] += sum(below[v] for v in block.lower)
        edges: set[int] = set()
        for block in self.blocks:
            sides = [below[v] for v in block.lower]
            sides.append(below[self.root_of[block.top]] - sum(sides))
            if len(sides) - sides.count(0) >= 2:
                edges.update(block.edges)
        return edges

    @cached_property
    def _ladders(self) -> tuple[list[int], list[int], list[int], list[int], list[int]]:
        """Heavy paths in the tree that joins each vertex to the top of its block."""
        up, home, rank = [-1] * self.size, [-1] * self.size, [0] * self.size
        weight, heavy, head = [1] * self.size, [-1] * self.size, list(range(self.size))
        for block in reversed(self.blocks):
            for vertex in block.lower:
                weight[block.top] += weight[vertex]
                if heavy[block.top] < 0 or weight[vertex] > weight[heavy[block.top]]:
                    heavy[block.top] = vertex
        for number, block in enumerate(self.blocks):
            for vertex in block.lower:
                up[vertex], home[vertex], rank[vertex] = block.top, number, rank[block.top] + 1
                if heavy[block.top] == vertex:
                    head[vertex] = head[block.top]
        return up, home, rank, heavy, head

    def meeting(self, u: int, v: int) -> tuple[int, int]:
        """Where the ways up from two joined vertices meet: one vertex twice, or two on a cycle."""
        up, home, rank, heavy, head = self._ladders
        a = b = -1
        while head[u] != head[v]:
            if rank[head[u]] > rank[head[v]]:
                a = head[u]
                u = up[a]
            else:
                b = head[v]
                v = up[b]
        if rank[u] > rank[v]:
            a, u = heavy[v], v
        elif rank[v] > rank[u]:
            b = heavy[u]
        return (a, b) if a >= 0 and b >= 0 and home[a] == home[b] else (u, u)


class Trips:
    """Pairs of joined vertices in a cactus. Each call of `costs` takes linear time."""

    def __init__(self, cactus: Cactus, pairs: Iterable[Edge]) -> None:
        self._cactus = cactus
        self._trips = [(u, v, *cactus.meeting(u, v)) for u, v in pairs]

    def costs(self, weights: Sequence[int]) -> list[int]:
        size = self._cactus.size
        depth, along, around = [0] * size, [0] * size, [0] * size
        for block in self._cactus.blocks:
            base = depth[block.top]
            if len(block.edges) == 1:
                depth[block.lower[0]] = base + weights[block.edges[0]]
                continue
            total, walked = sum(weights[edge] for edge in block.edges), 0
            for vertex, edge in zip(block.lower, block.edges, strict=False):
                walked += weights[edge]
                along[vertex], around[vertex] = walked, total
                depth[vertex] = base + min(walked, total - walked)
        return [
            depth[u] + depth[v] - depth[a] - depth[b]
            + (a != b and min(gap := abs(along[a] - along[b]), around[a] - gap))
            for u, v, a, b in self._trips
        ]  # fmt: skip
