"""Where every vertex and edge of a network goes. The same input gives the same drawing.

Points are complex numbers, and the unit is about the length of a usual edge.
"""

from contextlib import suppress
from itertools import chain

import numpy as np

from ...model.errors import NotACactusError
from ...model.instance import Instance
from ...reference.blocks import block_tree
from .boxes import NetworkLayout, corner_of, size_of
from .cactus import lay_out_cactus
from .curves import apart, clear_lines
from .geography import projected
from .stress import place

__all__ = ["NetworkLayout", "lay_out"]


def lay_out(instance: Instance) -> NetworkLayout:
    """At the coordinates if there are any. A gate lies on its station, and its edge is a point."""
    stations = {
        gate: station for station, gate in (instance.edges[e] for e in instance.access_edges)
    }
    kept = [vertex for vertex in range(len(instance.labels)) if vertex not in stations]
    spots = {vertex: spot for spot, vertex in enumerate(kept)}
    spots |= {gate: spots[station] for gate, station in stations.items()}
    ends = [(spots[u], spots[v]) for u, v in instance.edges]
    bundles: dict[frozenset[int], list[int]] = {}
    for edge, (u, v) in enumerate(ends):
        if u != v:
            bundles.setdefault(frozenset((u, v)), []).append(edge)
    simple = _lay_out_simple(
        Instance(
            tuple(kept),
            tuple(ends[bundle[0]] for bundle in bundles.values()),
            (),
            coordinates=instance.coordinates and tuple(instance.coordinates[v] for v in kept),
            geographic=instance.geographic,
        )
    )
    lines: list[tuple[complex, ...]] = [(simple.vertices[u],) * 2 for u, _ in ends]
    for bundle, middle in zip(bundles.values(), simple.edges, strict=True):
        # Of two opposite one-way edges, each keeps to its right.
        ordered = sorted((ends[edge] != ends[bundle[0]], edge) for edge in bundle)
        for (returns, edge), line in zip(ordered, apart(middle, len(bundle)), strict=True):
            lines[edge] = line[::-1] if returns else line
    points = np.array([*simple.vertices, *chain.from_iterable(lines)] or [0j])
    corner = corner_of(points)

    def moved(line: tuple[complex, ...]) -> tuple[complex, ...]:
        return tuple(point - corner for point in line)

    return NetworkLayout(
        moved(tuple(simple.vertices[spots[vertex]] for vertex in range(len(instance.labels)))),
        tuple(map(moved, lines)),
        tuple(map(moved, simple.rings)),
        size_of(points),
        simple.is_plane,
    )


def _lay_out_simple(network: Instance) -> NetworkLayout:
    """For a network without gates or parallel edges. The drawing may lie anywhere in the plane."""
    known = projected(network)
    if not known:
        with suppress(NotACactusError):
            return lay_out_cactus(block_tree(network))
    points = place(len(network.labels), network.edges, known)
    lines = clear_lines(points, network.edges)
    return NetworkLayout(tuple(points.tolist()), lines, (), size_of(points), is_plane=False)
