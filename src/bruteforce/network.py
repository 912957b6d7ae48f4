"""The routes and distances of any network."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate

from ..model.instance import Instance
from .legs import Arc, Leg, Link, Pathfinder, Route, search_from, search_to


class Network:
    """The network, or the part of it made of `edges`, as a forest of blocks.

    Every vertex but a root hangs in one block, below the block's top vertex. A bridge or cycle
    lists its edges in order from the top, so its vertices are some steps along. Only the other
    blocks, and those with a one-way edge, need a path search. Building takes linear time.
    """

    def __init__(self, instance: Instance, edges: Iterable[int] | None = None) -> None:
        self._instance, size = instance, len(instance.labels)
        order, parent, edge_up, chords = _depth_first_forest(instance, edges)
        rank = {v: position for position, v in enumerate(order)}
        reach = rank.copy()  # The earliest rank that a chord from the vertex's subtree leads to.
        for top, bottom, _ in chords:
            reach[bottom] = min(reach[bottom], rank[top])
        for v in reversed(order):
            reach[parent[v]] = min(reach[parent[v]], reach[v])

        blocks: list[list[int]] = []
        self._top, self._block, self._steps = parent.copy(), [-1] * size, [0] * size
        self._hanging = [v for v in order if parent[v] != v]
        self._root, self._level, self._jump = list(range(size)), [0] * size, list(range(size))
        level, jump = self._level, self._jump
        for v in self._hanging:
            if reach[v] < rank[parent[v]]:
                self._top[v], self._block[v] = self._top[parent[v]], self._block[parent[v]]
            else:
                self._block[v] = len(blocks)
                blocks.append([])
            blocks[self._block[v]].append(edge_up[v])
            top, self._steps[v] = self._top[v], len(blocks[self._block[v]])
            self._root[v], level[v] = self._root[top], level[top] + 1
            # Skew-binary jump pointers: any ancestor is a logarithmic number of moves away.
            doubles = level[top] - level[jump[top]] == level[jump[top]] - level[jump[jump[top]]]
            jump[v] = jump[jump[top]] if doubles else top
        for _, bottom, chord in chords:
            blocks[self._block[bottom]].append(chord)
        self._blocks: list[Arc] = list(map(tuple, blocks))

        cycles = Counter(self._block[bottom] for _, bottom, _ in chords)
        searched = {block for block, number in cycles.items() if number > 1}
        if instance.terms:
            one_way = {edge for edge, terms in enumerate(instance.terms) if terms.one_way}
            searched |= {b for b, block in enumerate(blocks) if not one_way.isdisjoint(block)}
        self._links: dict[int, list[Link]] = {block: [] for block in searched}
        block_of = {edge: block for block in searched for edge in blocks[block]}
        for link in instance.arcs() if searched else ():
            if link[2] in block_of:
                self._links[block_of[link[2]]].append(link)
        self.is_two_way = not any(terms.one_way for terms in instance.terms)
        self._legs: dict[tuple[int, int], Leg] = {}

    def joins(self, u: int, v: int) -> bool:
        """Whether a path would lead from one to the other if no edge were one-way."""
        return self._root[u] == self._root[v]

    def route(self, u: int, v: int) -> Route:
        """The legs of the way from u to v, which must exist. A leg is spelled alike everywhere."""
        legs = []
        x, y = self.turns(u, v)
        while u != x:
            legs.append(self._leg(self._block[u], u, self._top[u]))
            u = self._top[u]
        while v != y:
            legs.append(self._leg(self._block[v], self._top[v], v))
            v = self._top[v]
        if x != y:
            legs.append(self._leg(self._block[x], x, y))
        return tuple(legs)

    def turns(self, u: int, v: int) -> tuple[int, int]:
        """Where the climbs from two joined vertices end: at one vertex, or two of one block."""
        level, jump, top = self._level, self._jump, self._top
        while level[u] > level[v]:
            u = jump[u] if level[jump[u]] >= level[v] else top[u]
        while level[v] > level[u]:
            v = jump[v] if level[jump[v]] >= level[u] else top[v]
        while top[u] != top[v]:
            u, v = (jump[u], jump[v]) if jump[u] != jump[v] else (top[u], top[v])
        return (u, v) if self._block[u] == self._block[v] else (top[u], top[v])

    def distances(self, costs: Sequence[int], pairs: Sequence[tuple[int, int]]) -> list[int]:
        """The cheapest cost between each pair of joined vertices.

        Where one-way edges leave no path, it is more than all `costs` together. The time is
        O(m + pairs · log m) on a cactus, and elsewhere one search of a block for each entry.
        """
        sums = [[0, *accumulate(costs[e] for e in block)] for block in self._blocks]
        blocked = sum(costs) + 1

        def across(block: int, start: int, stop: int) -> int:
            along = sums[block]
            arc = abs(along[stop] - along[start])
            return arc if len(along) == 2 else min(arc, along[-1] - arc)

        down, up = [0] * len(self._top), [0] * len(self._top)
        searches: dict[int, tuple[dict[int, int], dict[int, int]]] = {}
        for v in self._hanging:
            block, top = self._block[v], self._top[v]
            if links := self._links.get(block):
                if block not in searches:
                    searches[block] = search_from(top, links, costs), search_to(top, links, costs)
                descent, climb = (found.get(v, blocked) for found in searches[block])
            else:
                descent = climb = across(block, 0, self._steps[v])
            down[v], up[v] = down[top] + descent, up[top] + climb

        lengths, waiting = [], defaultdict(list)
        for position, (u, v) in enumerate(pairs):
            x, y = self.turns(u, v)
            lengths.append(up[u] - up[x] + down[v] - down[y])
            if x != y and self._block[x] in self._links:
                waiting[x].append((position, y))
            elif x != y:
                lengths[-1] += across(self._block[x], self._steps[x], self._steps[y])
        for x, exits in waiting.items():
            found = search_from(x, self._links[self._block[x]], costs)
            for position, y in exits:
                lengths[position] += found.get(y, blocked)
        return lengths

    def _leg(self, block: int, entry: int, exit: int) -> Leg:
        if block in self._links:
            ends = (exit, entry) if self.is_two_way and exit < entry else (entry, exit)
            if ends not in self._legs:
                self._legs[ends] = self._pathfinder.leg(*ends, self._links[block])
            return self._legs[ends]
        edges = self._blocks[block]
        if len(edges) == 1:
            return (edges,)
        start, stop = sorted(
            self._steps[v] if self._block[v] == block else 0 for v in (entry, exit)
        )
        return edges[start:stop], edges[stop:] + edges[:start]

    @cached_property
    def _pathfinder(self) -> Pathfinder:
        return Pathfinder(self._instance)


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
