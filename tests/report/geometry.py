"""What it means for a layout to be clean, measured on the very lines that are drawn."""

from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

PIECE = 0.5


def _tree(points):
    return KDTree(np.column_stack([np.real(points), np.imag(points)]))


def _pieces(layout):
    """Every line in short straight pieces, so that two which meet have close middles."""
    rows = []
    for edge, line in enumerate(layout.edges):
        for a, b in pairwise(line):
            steps = int(abs(b - a) / PIECE) + 1
            ends = [a + (b - a) * step / steps for step in range(steps)] + [b]
            rows += [(start, end, edge) for start, end in pairwise(ends)]
    return map(np.array, zip(*rows, strict=True))


def _distance(points, starts, ends):
    steps = ends - starts
    shares = np.clip(((points - starts) / steps).real, 0, 1)
    return abs(starts + shares * steps - points)


def crossings(layout):
    """Pairs of edges that cross or touch anywhere but in a vertex."""
    starts, ends, edges = _pieces(layout)
    i, j = _tree((starts + ends) / 2).query_pairs(PIECE + 1e-6, output_type="ndarray").T
    i, j = i[edges[i] != edges[j]], j[edges[i] != edges[j]]

    def straddles(one, other):
        steps = ends[one] - starts[one]
        sides = [((tip[other] - starts[one]) / steps).imag for tip in (starts, ends)]
        return (sides[0] * sides[1] < 0) & (np.minimum(*map(abs, sides)) > 1e-9)

    bad = straddles(i, j) & straddles(j, i)
    vertices = _tree(layout.vertices)
    for tips in (starts, ends):
        is_vertex = vertices.query(np.column_stack([tips.real, tips.imag]))[0] < 1e-6
        for one, other in ((i, j), (j, i)):
            bad |= ~is_vertex[one] & (_distance(tips[one], starts[other], ends[other]) < 1e-7)
    return set(zip(edges[i[bad]].tolist(), edges[j[bad]].tolist(), strict=True))


def closest_vertices(layout):
    tree = _tree(layout.vertices)
    return tree.query(tree.data, k=2)[0][:, 1].min()


def closest_vertex_and_edge(layout, instance):
    """The least distance, up to `PIECE`, from a vertex to an edge that does not end in it."""
    starts, ends, edges = _pieces(layout)
    vertices = np.array(layout.vertices)
    near = _tree(vertices).sparse_distance_matrix(
        _tree((starts + ends) / 2), 2 * PIECE, output_type="ndarray"
    )
    apart = (np.array(instance.edges)[edges[near["j"]]] != near["i"][:, None]).all(axis=1)
    vertex, piece = near["i"][apart], near["j"][apart]
    return _distance(vertices[vertex], starts[piece], ends[piece]).min(initial=PIECE)


def inside(polygon, points):
    """Which of `points` have a winding number other than 0."""
    corners = np.array(polygon)[:, None] - np.array(points)
    return abs(np.angle(np.roll(corners, -1, axis=0) / corners).sum(axis=0)) > 1
