"""Where every vertex and edge of a cactus goes: cycles on circles, and no edge crosses another.

Each part is drawn inside a region of its own (a wedge, a sector, a slab or a box), so there is no
search that could fail. A small drawing may then be bent, where that is checked to keep clear.
The time is near-linear.
"""

from collections.abc import Sequence

import numpy as np

from ...model.instance import Instance
from ...reference.blocks import BlockTree, block_tree
from .bending import ASPECT, bend, room, upright
from .boxes import NetworkLayout, corner_of, shelve, size_of
from .sketch import Sketch
from .spines import Weights, draw_tree


def lay_out_cactus(tree: BlockTree) -> NetworkLayout:
    """Draw the components side by side, largest first, and then the isolated vertices."""
    instance = tree.instance
    components: dict[int, list[int]] = {root: [] for root in tree.roots}
    for block in tree.blocks:
        components[tree.root_of[block.top]] += block.edges
    drawings = [_component(instance, edges) for edges in components.values()]
    isolated = [vertex for vertex in range(len(instance.labels)) if vertex not in tree.root_of]
    sizes = [size_of(sketch.points) for _, sketch in drawings] + [0j] * len(isolated)
    corners = shelve(sizes)

    vertices = dict(zip(isolated, corners[len(drawings) :], strict=True))
    edges: dict[int, tuple[complex, ...]] = {}
    rings = []
    for (rooted, sketch), corner in zip(drawings, corners, strict=False):
        lines = _lines(sketch.moved(corner - corner_of(sketch.points)))
        for block in rooted.blocks:
            for vertex, edge in zip(block.vertices, block.edges, strict=False):
                line = lines[edge] if instance.edges[edge][0] == vertex else lines[edge][::-1]
                edges[edge] = line
                vertices.update(zip(instance.edges[edge], (line[0], line[-1]), strict=True))
            if block.is_cycle:
                rings.append(tuple(point for edge in block.edges for point in lines[edge][1:]))
    far = [corner + size for corner, size in zip(corners, sizes, strict=True)]
    return NetworkLayout(
        tuple(vertices[vertex] for vertex in range(len(instance.labels))),
        tuple(edges[edge] for edge in range(len(instance.edges))),
        tuple(rings),
        size_of(np.array([0j, *far])),
    )


def _component(instance: Instance, edges: Sequence[int]) -> tuple[BlockTree, Sketch]:
    """Spread round the middle, unless the blocks form one line, or a line needs much less room."""
    central, is_ring = _centred(block_tree(instance, edges=edges), edges)
    weights = Weights.of(central)
    last = weights.spine(weights.children[central.roots[0]][0])[-1]
    lengthwise = block_tree(instance, last.vertices[len(last.vertices) // 2], edges)
    far_end = max(lengthwise.height, key=lengthwise.height.__getitem__)
    if far_end < lengthwise.roots[0]:  # A line should read in the order of the input.
        lengthwise = block_tree(instance, far_end, edges)
    lined_up = upright(draw_tree(lengthwise, ASPECT, False), np.array([1, 1j]))
    if max(lengthwise.height.values()) == len(lengthwise.blocks) > 1 or len(edges) == 1:
        return lengthwise, lined_up
    spread = upright(bend(central, draw_tree(central, ASPECT, is_ring)))
    if not is_ring and any(block.is_cycle for block in weights.children[central.roots[0]]):
        rounder = upright(bend(central, draw_tree(central, ASPECT, True)))
        spread = rounder if room(rounder.points) < 1.2 * room(spread.points) else spread
    if room(lined_up.points) < 0.85 * room(spread.points):
        return lengthwise, lined_up
    return central, spread


def _centred(tree: BlockTree, edges: Sequence[int]) -> tuple[BlockTree, bool]:
    """Rooted again at the centroid, and whether that is the heaviest ring at the new root."""
    weights, vertex = Weights.of(tree), tree.roots[0]
    while weights.children[vertex]:
        block = weights.children[vertex][0]
        if 2 * weights.weight(block) <= len(edges):
            break
        vertex = weights.heaviest(block)
        if block.is_cycle and 2 * weights.below[vertex] <= len(edges):
            lightest = min(block.vertices[1:], key=weights.below.__getitem__)
            return block_tree(tree.instance, lightest, edges), True
    return block_tree(tree.instance, vertex, edges), False


def _lines(sketch: Sketch) -> dict[int, tuple[complex, ...]]:
    lines: dict[int, list[complex]] = {}
    for edge, point in zip(sketch.edges.tolist(), sketch.points.tolist(), strict=True):
        lines.setdefault(edge, []).append(point)
    return {edge: tuple(points) for edge, points in lines.items()}
