"""The routes and distances of a cactus."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import TypeAlias

from ..model.errors import NotACactusError
from ..model.instance import Instance

Arc: TypeAlias = tuple[int, ...]
"""The edges of a path inside one bridge or cycle."""

Leg: TypeAlias = tuple[Arc, ...]
"""The ways across one block: one arc for a bridge, two for a cycle."""

Route: TypeAlias = tuple[Leg, ...]
"""All simple paths between two vertices: each takes one arc of every leg."""


class Cactus:
    """The network, or the part of it made of `edges`, as a forest of bridges and cycles.

    A block lists its edges in order from its top vertex. Every vertex but a root hangs in one
    block, some steps along from the top. Building takes linear time.
    """

    def __init__(self, instance: Instance, edges: Iterable[int] | None = None) -> None:
        size = len(instance.labels)
        order, parent, edge_up, chords = _depth_first_forest(instance, edges)
        self._blocks: list[Arc] = []
        self._top = parent.copy()
        self._block = [-1] * size
        self._steps = [1] * size
        cycles: list[list[int]] = []
        for top, bottom, chord in chords:
            cycle = [bottom]
            while cycle[-1] != top:
                cycle.append(parent[cycle[-1]])
            cycle.reverse()
            for steps, v in enumerate(cycle[1:], 1):
                if self._block[v] >= 0:
                    name = instance.labels.__getitem__
                    both = tuple(map(name, cycles[self._block[v]])), tuple(map(name, cycle))
                    raise NotACactusError((name(parent[v]), name(v)), both)
                self._top[v], self._block[v], self._steps[v] = top, len(cycles), steps
            cycles.append(cycle)
            self._blocks.append((*(edge_up[v] for v in cycle[1:]), chord))

        self._hanging = [v for v in order if parent[v] != v]
        self._root, self._level, self._jump = list(range(size)), [0] * size, list(range(size))
        level, jump = self._level, self._jump
        for v in self._hanging:
            if self._block[v] < 0:
                self._block[v] = len(self._blocks)
                self._blocks.append((edge_up[v],))
            top = self._top[v]
            self._root[v], level[v] = self._root[top], level[top] + 1
            # Skew-binary jump pointers: any ancestor is a logarithmic number of moves away.
            doubles = level[top] - level[jump[top]] == level[jump[top]] - level[jump[jump[top]]]
            jump[v] = jump[jump[top]] if doubles else top

    def joins(self, u: int, v: int) -> bool:
        return self._root[u] == self._root[v]

    def route(self, u: int, v: int) -> Route:
        """The legs between two joined vertices. A leg is spelled alike in every route."""
        legs = []
        for end, turn in zip((u, v), turns := self.turns(u, v), strict=True):
            while end != turn:
                legs.append(self._leg(self._block[end], 0, self._steps[end]))
                end = self._top[end]
        x, y = turns
        if x != y:
            legs.append(self._leg(self._block[x], *sorted((self._steps[x], self._steps[y]))))
        return tuple(legs)

    def turns(self, u: int, v: int) -> tuple[int, int]:
        """Where the climbs from two joined vertices end: at one vertex, or two of one cycle."""
        level, jump, top = self._level, self._jump, self._top
        while level[u] > level[v]:
            u = jump[u] if level[jump[u]] >= level[v] else top[u]
        while level[v] > level[u]:
            v = jump[v] if level[jump[v]] >= level[u] else top[v]
        while top[u] != top[v]:
            u, v = (jump[u], jump[v]) if jump[u] != jump[v] else (top[u], top[v])
        return (u, v) if self._block[u] == self._block[v] else (top[u], top[v])

    def distances(self, prices: Sequence[int], pairs: Iterable[tuple[int, int]]) -> list[int]:
        """The cheapest cost between each pair of joined vertices, in O(m + pairs · log m)."""
        sums = [[0, *accumulate(prices[e] for e in block)] for block in self._blocks]

        def across(block: int, start: int, stop: int) -> int:
            along = sums[block]
            arc = abs(along[stop] - along[start])
            return arc if len(along) == 2 else min(arc, along[-1] - arc)

        depth = [0] * len(self._top)
        for v in self._hanging:
            depth[v] = depth[self._top[v]] + across(self._block[v], 0, self._steps[v])
        costs = []
        for u, v in pairs:
            x, y = self.turns(u, v)
            turn = across(self._block[x], self._steps[x], self._steps[y]) if x != y else 0
            costs.append(depth[u] - depth[x] + turn + depth[v] - depth[y])
        return costs

    def _leg(self, block: int, start: int, stop: int) -> Leg:
        edges = self._blocks[block]
        return (edges,) if len(edges) == 1 else (edges[start:stop], edges[stop:] + edges[:start])


def _depth_first_forest(
    instance: Instance, edges: Iterable[int] | None
) -> tuple[list[int], list[int], list[int], list[tuple[int, int, int]]]:
    """The preorder, each vertex's parent and edge to it, and the other edges.

    A root is its own parent. The other edges come as (ancestor, descendant, edge).
    """
    size = len(instance.labels)
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for edge in range(len(instance.edges)) if edges is None else sorted(set(edges)):
        u, v = instance.edges[edge]
        neighbours[u].append((v, edge))
        neighbours[v].append((u, edge))
    order, parent, edge_up, chords = [], [-1] * size, [-1] * size, []
    stack = [(v, v, -1) for v in reversed(range(size))]
    while stack:
        v, above, arrival = stack.pop()
        if parent[v] >= 0:
            continue
        order.append(v)
        parent[v], edge_up[v] = above, arrival
        for w, edge in reversed(neighbours[v]):
            if parent[w] < 0:
                stack.append((w, v, edge))
            elif edge != arrival:
                chords.append((w, v, edge))
    return order, parent, edge_up, chords
