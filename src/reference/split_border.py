"""Step 2, phase two: split a part that holds too many old border vertices."""

from collections.abc import Set

from .blocks import Block, BlockTree, block_tree, vertices_of
from .groups import linked_groups
from .split_edges import Fragment


def split_border(tree: BlockTree, part: Fragment, old_border: Set[int]) -> list[Fragment]:
    """At most three connected pieces, with associated edges kept together.

    If the part holds b ≥ 2 old border vertices, each piece has at most the larger of
    ⌈2b/3⌉ + 2 and ⌈b/2⌉ + 4 border vertices, old and new (erratum 11).
    See proofs_notes/decomposition.md.
    """
    border = vertices_of(tree.instance, part) & old_border
    half = len(border) // 2
    local = block_tree(tree.instance, edges=part)

    # `hanging[v]` counts the old border vertices at v and in the blocks below it. Going upwards,
    # the first block to pass half of them has a minimal subtree graph among those that do.
    hanging = {vertex: int(vertex in border) for vertex in local.root_of}
    for pivot in reversed(local.blocks):
        below = sum(hanging[vertex] for vertex in pivot.vertices[1:])
        if below + (pivot.top in border) > half:
            break
        hanging[pivot.top] += below
    else:
        return _split_at_vertex(tree, part, border, local.roots[0])

    if not pivot.is_cycle:
        return _split_at_vertex(tree, part, border, pivot.vertices[1])
    weights = [len(border) - below, *(hanging[vertex] for vertex in pivot.vertices[1:])]
    if max(weights) > half:
        return _split_at_vertex(tree, part, border, pivot.vertices[weights.index(max(weights))])
    return _split_across_cycle(tree, part, pivot, weights)


def _split_at_vertex(
    tree: BlockTree, part: Fragment, border: Set[int], centre: int
) -> list[Fragment]:
    instance = tree.instance
    limit = -(-len(border) // 2)
    branches = linked_groups(part, lambda edge: (v for v in instance.edges[edge] if v != centre))
    pieces = [set(branch) for branch in branches]
    piece_of = {edge: piece for piece in pieces for edge in piece}

    new_border = {centre}
    for edge in part:
        mine, other = piece_of[edge], piece_of.get(tree.associated.get(edge, -1))
        if other is None or other is mine:
            continue
        together = vertices_of(instance, mine | other) & border
        moved = set(mine) if len(together) <= limit + 1 else {edge}
        mine -= moved
        other |= moved
        piece_of.update(dict.fromkeys(moved, other))
        if mine:
            new_border.update(instance.edges[edge])

    # Pieces merge only if they touch (erratum 4).
    merged: list[tuple[set[int], set[int]]] = []
    for piece in filter(None, pieces):
        marked = {v for v in vertices_of(instance, piece) if v in border or v in new_border}
        for edges, vertices in merged:
            if vertices & marked and len(vertices | marked) <= limit + 4:
                edges |= piece
                vertices |= marked
                break
        else:
            merged.append((piece, marked))
    return [tuple(sorted(edges)) for edges, _ in merged]


def _split_across_cycle(
    tree: BlockTree, part: Fragment, cycle: Block, weights: list[int]
) -> list[Fragment]:
    """Paint a run of the cycle black, with all that hangs from it, and the rest white."""
    ends = tree.instance.edges
    third = max(1, sum(weights) // 3)
    if max(weights) >= third:
        black = {cycle.vertices[weights.index(max(weights))]}
    else:
        black, weight = set(), 0
        while weight < third:
            weight += weights[len(black)]
            black.add(cycle.vertices[len(black)])
    on_cycle = set(cycle.edges)
    for hanging in linked_groups((e for e in part if e not in on_cycle), ends.__getitem__):
        if not black.isdisjoint(vertices := vertices_of(tree.instance, hanging)):
            black |= vertices

    inside = set(part)

    def is_black(edge: int) -> bool:
        """Associated edges take the colour of the vertex that they share."""
        deciding = set(ends[edge])
        if (partner := tree.associated.get(edge)) in inside:
            deciding &= set(ends[partner])
        return not black.isdisjoint(deciding)

    sides = (tuple(edge for edge in part if is_black(edge) is colour) for colour in (True, False))
    return [side for side in sides if side]
