"""Step 1: recognise a cactus and root its tree of biconnected components."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from ..model.errors import NotACactusError
from ..model.instance import Instance


@dataclass(frozen=True)
class Block:
    """A biconnected component: a bridge, or a cycle listed from its topmost vertex.

    `edges[i]` joins `vertices[i]` to the next vertex, and a cycle's last edge returns to the top.
    """

    vertices: tuple[int, ...]
    edges: tuple[int, ...]

    @property
    def top(self) -> int:
        return self.vertices[0]

    @property
    def is_cycle(self) -> bool:
        return len(self.edges) > 1


@dataclass(frozen=True)
class BlockTree:
    """A rooted cactus, or a forest of them. Every block comes after the one above it."""

    instance: Instance
    roots: tuple[int, ...]
    blocks: tuple[Block, ...]

    @cached_property
    def main_block(self) -> dict[int, tuple[int, int]]:
        """For each vertex but a root: the one block that it does not top, and its place there."""
        return {
            vertex: (number, place)
            for number, block in enumerate(self.blocks)
            for place, vertex in enumerate(block.vertices)
            if place
        }

    @cached_property
    def block_of(self) -> dict[int, int]:
        """The block of each edge."""
        return {edge: number for number, block in enumerate(self.blocks) for edge in block.edges}

    @cached_property
    def associated(self) -> dict[int, int]:
        """The two topmost edges of each cycle, each mapped to the other."""
        pairs = [(block.edges[0], block.edges[-1]) for block in self.blocks if block.is_cycle]
        return dict(pairs) | {second: first for first, second in pairs}

    @cached_property
    def height(self) -> dict[int, int]:
        """For each vertex, the number of blocks between it and its root."""
        height = dict.fromkeys(self.roots, 0)
        for block in self.blocks:
            height.update(dict.fromkeys(block.vertices[1:], height[block.top] + 1))
        return height

    @cached_property
    def root_of(self) -> dict[int, int]:
        """The root of each vertex's connected component."""
        root_of = {root: root for root in self.roots}
        for block in self.blocks:
            root_of.update(dict.fromkeys(block.vertices[1:], root_of[block.top]))
        return root_of


def vertices_of(instance: Instance, edges: Iterable[int]) -> set[int]:
    """The vertices of the subgraph that `edges` form."""
    return {vertex for edge in edges for vertex in instance.edges[edge]}


def neighbours(instance: Instance, edges: Iterable[int]) -> dict[int, list[tuple[int, int]]]:
    """The (neighbour, edge) pairs at each vertex of the subgraph that `edges` form."""
    around: dict[int, list[tuple[int, int]]] = {}
    for edge in edges:
        u, v = instance.edges[edge]
        around.setdefault(u, []).append((v, edge))
        around.setdefault(v, []).append((u, edge))
    return around


def block_tree(
    instance: Instance, root: int | None = None, edges: Sequence[int] | None = None
) -> BlockTree:
    """The block tree of the network, or of the subgraph that `edges` form, in linear time.

    Components that do not hold `root` are rooted at their first vertex. Isolated vertices are left
    out. Raises `NotACactusError` if some edge lies on two cycles.
    """
    around = neighbours(instance, range(len(instance.edges)) if edges is None else edges)
    parent: dict[int, tuple[int, int]] = {}
    order: dict[int, int] = {}
    roots, back_edges = [], []
    for start in chain([] if root is None else [root], around):
        if start in order or start not in around:
            continue
        roots.append(start)
        order[start] = len(order)
        stack = [(start, -1, iter(around[start]))]
        while stack:
            vertex, arrival, pending = stack[-1]
            for other, edge in pending:
                if other not in order:
                    order[other], parent[other] = len(order), (vertex, edge)
                    stack.append((other, edge, iter(around[other])))
                    break
                if edge != arrival and order[other] < order[vertex]:
                    back_edges.append((other, vertex, edge))
            else:
                stack.pop()

    cycle_of: dict[int, Block] = {}
    for top, bottom, closing_edge in back_edges:
        cycle = _close_cycle(parent, top, bottom, closing_edge)
        for edge in cycle.edges:
            if cycle_of.setdefault(edge, cycle) is not cycle:
                raise _refusal(instance, edge, cycle_of[edge], cycle)

    blocks = []
    for vertex, (above, edge) in parent.items():
        if edge not in cycle_of:
            blocks.append(Block((above, vertex), (edge,)))
        elif cycle_of[edge].edges[0] == edge:
            blocks.append(cycle_of[edge])
    return BlockTree(instance, tuple(roots), tuple(blocks))


def _close_cycle(
    parent: Mapping[int, tuple[int, int]], top: int, bottom: int, closing_edge: int
) -> Block:
    vertices, edges = [bottom], [closing_edge]
    while vertices[-1] != top:
        above, edge = parent[vertices[-1]]
        vertices.append(above)
        edges.append(edge)
    return Block(tuple(reversed(vertices)), tuple(reversed(edges)))


def _refusal(instance: Instance, edge: int, first: Block, second: Block) -> NotACactusError:
    labels = instance.labels
    u, v = instance.edges[edge]
    return NotACactusError(
        (labels[u], labels[v]),
        (tuple(labels[w] for w in first.vertices), tuple(labels[w] for w in second.vertices)),
    )
