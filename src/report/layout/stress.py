"""Place the vertices of any network so that distances on the page follow those along its edges.

This is stress majorisation (Gansner, Koren and North, 2004), started from pivot MDS (Brandes and
Pich, 2006). In a large network each vertex heeds only its neighbours and some pivots, which stand
for the vertices near them (Ortmann, Klimenta and Brandes, 2016). That keeps the time near-linear.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from .bending import HEADINGS, room
from .boxes import corner_of, shelve, size_of
from .sketch import Points, Reals, plane

PAIRS, FEWEST_PIVOTS, ROUNDS = 150_000, 40, 300
PER_BRANCH, LONGEST, IN_A_MESH = 0.4, 3, 1.4
APART, APART_ON_A_MAP = 0.7, 0.25
"""Vertices that are closer than this push each other away."""
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def place(count: int, edges: Sequence[tuple[int, int]], known: Mapping[int, complex]) -> Points:
    """A point for each vertex. Components without a `known` point stand beside the others."""
    u, v = np.array(edges, dtype=np.int64).reshape(-1, 2).T
    lengths = np.ones(len(u)) if known else _lengths(count, u, v)
    graph = csr_matrix((lengths, (u, v)), shape=(count, count))
    graph += graph.T
    points, pinned = np.zeros(count, dtype=np.complex128), np.zeros(count, dtype=np.bool_)
    points[list(known)], pinned[list(known)] = list(known.values()), True

    _, component = connected_components(graph)
    boxes, on_map = [], np.isin(component, component[pinned])
    for number in np.unique(component[~pinned]):
        members = np.flatnonzero(component == number)
        if len(members) > 1:
            points[members] = _relaxed(graph[members][:, members], points[members], pinned[members])
        if not on_map[members[0]]:
            points[members] = _upright(_spread(points[members], APART), graph[members][:, members])
            boxes.append(members)
    if known:
        points[on_map] = _spread(points[on_map], APART_ON_A_MAP)
        boxes.insert(0, np.flatnonzero(on_map))
    for box, corner in zip(boxes, shelve([size_of(points[box]) for box in boxes]), strict=True):
        points[box] += corner - corner_of(points[box])
    return points


def _lengths(count: int, u: NDArray[np.int64], v: NDArray[np.int64]) -> Reals:
    """Each edge's drawn length: equal, or longer at junctions if most vertices lie on lines."""
    degrees = np.bincount(np.append(u, v), minlength=count)
    if np.median(degrees) > 2:
        return np.full(len(u), IN_A_MESH)
    branches = np.maximum(degrees - 2, 0)
    return np.asarray(np.minimum(1 + PER_BRANCH * (branches[u] + branches[v]), LONGEST))


def _relaxed(graph: csr_matrix, given: Points, pinned: NDArray[np.bool_]) -> Points:
    """One component. Each round moves every vertex to where the others would have it.

    The vertices start in space and are slowly pressed flat, so that a twisted loop can turn over.
    """
    pivots, distances = _pivots(graph)
    represented = np.bincount(distances.argmin(axis=1), minlength=len(pivots))
    reach = np.maximum(distances, 1) ** 2
    # A pivot that stands for many would dent the drawing close by, if it had its full weight there.
    weights = (distances > 0) * represented / np.maximum(reach, 40 * (represented - 1))
    if pinned.any():
        # Edges on a map have any length, so only what is near says where a vertex belongs.
        weights /= reach
        sources = np.flatnonzero(pinned)
        *_, nearest = dijkstra(graph, indices=sources, min_only=True, return_predecessors=True)
        start = np.column_stack([plane(given[nearest]), np.zeros(len(given))])
    else:
        start = _scaled(distances)
    # Vertices that distances cannot tell apart must not start in one place.
    points = start + 0.1 * np.sin(np.outer(np.arange(len(start)), (1, 2**0.5, 3**0.5)))
    points[pinned] = start[pinned]

    arcs = graph.tocoo()
    springs = csr_matrix((arcs.data**-2.0, (arcs.row, np.arange(arcs.nnz))))
    total = (weights.sum(axis=1) + springs @ np.ones(arcs.nnz))[:, None]
    for flatness in np.linspace(-0.5, 1.5, ROUNDS).clip(0, 1):
        pushes = weights * distances / np.maximum(cdist(points, points[pivots]), 1e-6)
        far = pushes.sum(axis=1)[:, None] * points + (weights - pushes) @ points[pivots]
        steps = points[arcs.row] - points[arcs.col]
        stretch = arcs.data / np.maximum(np.linalg.norm(steps, axis=1), 1e-6)
        near = springs @ (points[arcs.col] + stretch[:, None] * steps)
        points = np.where(pinned[:, None], start, 0.1 * points + 0.9 * (far + near) / total)
        points[:, 2] *= 1 - flatness**3
    return np.asarray(points[:, 0] + 1j * points[:, 1])


def _pivots(graph: csr_matrix) -> tuple[list[int], Reals]:
    """Vertices that lie far apart, and a column of distances for each."""
    count = graph.shape[0]
    pivots, columns, nearest = [], [], np.full(count, np.inf)
    for _ in range(min(count, max(FEWEST_PIVOTS, PAIRS // count))):
        pivots.append(int(nearest.argmax()))
        columns.append(dijkstra(graph, indices=pivots[-1]))
        nearest = np.minimum(nearest, columns[-1])
    return pivots, np.column_stack(columns)


def _scaled(distances: Reals) -> Reals:
    """Points in the three directions in which the distances vary most."""
    centred = distances**2 - (distances**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    axes, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((len(distances), 3))
    points[:, : len(sizes)] = (axes * np.sqrt(sizes) * np.where(axes[0] > 0, -1, 1))[:, :3]
    return np.asarray(points * distances[:, 0].sum() / cdist(points, points[:1]).sum())


def _spread(points: Points, least: float) -> Points:
    """Move only the points that have another within about `least`."""
    _, alike, copies = np.unique(points.round(6), return_inverse=True, return_counts=True)
    rank = np.empty(len(points))
    rank[alike.argsort(kind="stable")] = np.arange(len(points)) - np.repeat(
        copies.cumsum() - copies, copies
    )
    points = points + 0.6 * least * np.sqrt(rank) * np.exp(1j * _GOLDEN_ANGLE * rank)
    for _ in range(ROUNDS if len(points) > 1 else 0):
        gaps, others = KDTree(plane(points)).query(plane(points), k=min(7, len(points)))
        if gaps[:, 1].min() > 0.9 * least:
            break
        overlaps = np.maximum(least - gaps, 0)
        points = points + 0.4 * (overlaps * _directions(points[:, None] - points[others])).sum(
            axis=1
        )
    return np.asarray(points)


def _upright(points: Points, graph: csr_matrix) -> Points:
    """Turned so that a grid's streets are level, and any other network needs the least room."""
    tails, heads = graph.nonzero()
    squareness = (_directions(points[tails] - points[heads]) ** 4).sum() / max(len(tails), 1)
    headings = HEADINGS
    if abs(squareness) > 0.4:
        headings = np.array([1, 1j]) * np.exp(-0.25j * np.angle(squareness))
    return np.asarray(points * min(headings, key=lambda heading: round(room(points * heading), 6)))


def _directions(steps: Points) -> Points:
    return np.asarray(steps * (1 / np.maximum(abs(steps), 1e-9)))
