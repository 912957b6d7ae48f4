"""Step 2, phase one: split a fragment into parts with few edges."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from .blocks import BlockTree, neighbours

Fragment: TypeAlias = tuple[int, ...]
"""The edge numbers of a connected subgraph, in increasing order."""


def split_edges(tree: BlockTree, fragment: Fragment, k: int) -> list[Fragment]:
    """At most k connected parts of at most 4⌈|E|/k⌉ edges, with associated edges kept together.

    For k under 4 one part may be all of the fragment, or nearly (erratum 1). Linear time.
    See proofs_notes/decomposition.md.
    """
    full = -(-len(fragment) // k)
    erased = _one_topmost_edge_per_cycle(tree, fragment)
    around = neighbours(tree.instance, (edge for edge in fragment if edge not in erased))

    order = [min(around, key=lambda vertex: _nearness_to_root(tree, vertex))]
    children: dict[int, list[tuple[int, int]]] = {}
    for vertex in order:
        children[vertex] = [(u, edge) for u, edge in around[vertex] if u not in children]
        order += (child for child, _ in children[vertex])

    closed: list[list[int]] = []
    open_at: dict[int, list[int]] = {}
    for vertex in reversed(order):
        extended: dict[int, list[int]] = {}
        for child, edge in children[vertex]:
            part = open_at.pop(child)
            part.append(edge)
            extended[edge] = _join(part, extended.pop(tree.associated.get(edge, -1), []))
        # Only the open parts at this vertex merge (erratum 2).
        merged: list[int] = []
        for part in extended.values():
            if len(part) >= full:
                closed.append(part)
            elif len(merged := _join(merged, part)) >= full:
                closed.append(merged)
                merged = []
        open_at[vertex] = merged

    returning = {tree.associated[edge]: edge for edge in erased}
    return [
        tuple(sorted(part + [returning[edge] for edge in part if edge in returning]))
        for part in (*closed, open_at[order[0]])
        if part
    ]


def _one_topmost_edge_per_cycle(tree: BlockTree, fragment: Sequence[int]) -> set[int]:
    present = Counter(tree.block_of[edge] for edge in fragment)
    blocks = ((tree.blocks[number], edges) for number, edges in present.items())
    return {
        block.edges[-1] for block, edges in blocks if block.is_cycle and edges == len(block.edges)
    }


def _nearness_to_root(tree: BlockTree, vertex: int) -> tuple[int, int]:
    if vertex not in tree.main_block:
        return 0, 0
    number, place = tree.main_block[vertex]
    return tree.height[vertex], min(place, len(tree.blocks[number].vertices) - place)


def _join(first: list[int], second: list[int]) -> list[int]:
    """Move the shorter list into the longer."""
    if len(first) < len(second):
        first, second = second, first
    first += second
    return first
