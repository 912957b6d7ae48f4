"""Every rooted cactus with a given number of edges, once up to isomorphism.

A shape is the tuple of blocks that hang from its root. A block is the tuple of shapes at its other
vertices: one for a bridge, and two or more, in order, for a cycle.
"""

from functools import cache
from itertools import pairwise


@cache
def shapes(edges):
    """Blocks at one vertex have no order, so each shape lists its blocks sorted."""
    if edges == 0:
        return ((),)
    found = {
        tuple(sorted((block, *rest)))
        for size in range(1, edges + 1)
        for block in _blocks(size)
        for rest in shapes(edges - size)
    }
    return tuple(sorted(found))


def _blocks(edges):
    """A cycle read backwards is the same cycle."""
    bridges = {(below,) for below in shapes(edges - 1)}
    return bridges | {min(ring, ring[::-1]) for ring in _rows(edges - 1) if len(ring) >= 2}


@cache
def _rows(edges):
    """Sequences of shapes, where each costs its own edges and the one that leads to it."""
    if edges == 0:
        return ((),)
    return tuple(
        (first, *rest)
        for size in range(edges)
        for first in shapes(size)
        for rest in _rows(edges - size - 1)
    )


def rooted_cacti(edges):
    """Each as a list of edges, with vertex 0 as the root."""
    for shape in shapes(edges):
        listed, pending, vertices = [], [(0, shape)], 1
        while pending:
            top, blocks = pending.pop()
            for block in blocks:
                fresh = range(vertices, vertices + len(block))
                listed += pairwise([top, *fresh, top] if len(block) > 1 else [top, *fresh])
                pending += zip(fresh, block, strict=True)
                vertices += len(block)
        yield listed
