"""Connected and biconnected components (Hopcroft and Tarjan, 1973), directions aside."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..model.instance import Instance


@dataclass(frozen=True)
class Block:
    """A biconnected component. `top` is its vertex nearest the root, and `others` are the rest."""

    top: int
    others: tuple[int, ...]
    edges: tuple[int, ...]
    cycle: tuple[int, ...]
    """All the vertices in forward order if this is a cycle of two-way edges, or else none."""

    @property
    def is_edge_or_cycle(self) -> bool:
        """Parallel edges count as one edge here."""
        return len(self.others) == 1 or bool(self.cycle)


def components(instance: Instance) -> list[int]:
    """For each vertex, a representative of its connected component."""
    component = list(range(len(instance.labels)))
    for block in blocks_of(instance):
        for vertex in block.others:
            component[vertex] = component[block.top]
    return component


def blocks_of(instance: Instance) -> list[Block]:
    """Every block comes after the one above it."""
    around: list[list[tuple[int, int]]] = [[] for _ in instance.labels]
    for edge, (u, v) in enumerate(instance.edges):
        around[u].append((v, edge))
        around[v].append((u, edge))
    # Each vertex but a root, in depth-first order, with its parent and the edge from there.
    above: dict[int, tuple[int, int]] = {}
    depth = [-1] * len(around)
    for root in (u for u, _ in instance.edges if depth[u] < 0):
        depth[root] = 0
        stack: list[tuple[int, Iterator[tuple[int, int]]]] = [(root, iter(around[root]))]
        while stack:
            for other, edge in stack[-1][1]:
                if depth[other] < 0:
                    depth[other], above[other] = len(stack), (stack[-1][0], edge)
                    stack.append((other, iter(around[other])))
                    break
            else:
                stack.pop()

    highest = depth.copy()
    for vertex, (parent, _) in reversed(above.items()):
        highest[vertex] = min(highest[vertex], *(depth[other] for other, _ in around[vertex]))
        highest[parent] = min(highest[parent], highest[vertex])
    groups: list[list[int]] = []
    group_of: dict[int, list[int]] = {}
    for vertex, (parent, _) in above.items():
        if highest[vertex] >= depth[parent]:
            groups.append([])
        group_of[vertex] = groups[-1] if highest[vertex] >= depth[parent] else group_of[parent]
        group_of[vertex].append(vertex)

    blocks = []
    for others in groups:
        top, down = above[others[0]][0], [above[vertex][1] for vertex in others]
        back = [
            edge
            for vertex, arrival in zip(others, down, strict=True)
            for other, edge in around[vertex]
            if depth[other] < depth[vertex] and edge != arrival
        ]
        edges = (*down, *back)
        is_two_way = not any(instance.terms_of(edge).one_way for edge in edges)
        is_cycle = is_two_way and len(back) == 1 < len(down)
        cycle = _forward((top, *others), edges) if is_cycle else ()
        blocks.append(Block(top, tuple(others), edges, cycle))
    return blocks


def _forward(cycle: tuple[int, ...], edges: tuple[int, ...]) -> tuple[int, ...]:
    """Going forward, the lowest edge is followed by the lower of its two neighbours."""
    lowest = edges.index(min(edges))
    return cycle if edges[(lowest + 1) % len(edges)] < edges[lowest - 1] else cycle[::-1]
