"""Edges that bend: round the vertices that they would hide, and away from their parallels."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from .sketch import Points, Reals, plane

SHARES = np.linspace(0, 1, 13)
"""How far along a curve its points are."""
BOWS = (0, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5)
"""How far the middle of an edge may leave the straight line, the best first."""
CLEAR, SAMPLE, MOST_SAMPLES = 0.14, 0.08, 200
LANE, WIDEST_BUNDLE = 0.26, 1.2


def clear_lines(
    vertices: Points, edges: Sequence[tuple[int, int]]
) -> tuple[tuple[complex, ...], ...]:
    """Each edge straight if it passes no other vertex, or else with the bow that keeps clearest."""
    tree, lines = KDTree(plane(vertices)), []
    for u, v in edges:
        start, step = complex(vertices[u]), complex(vertices[v] - vertices[u])
        samples = np.linspace(0, 1, min(3 + int(abs(step) / SAMPLE), MOST_SAMPLES))
        best, most = 0.0, -1.0
        for bow in (bow * min(abs(step), 1) for bow in BOWS):
            curve = start + samples * step + _bulge(step, bow, samples)
            distances, nearest = tree.query(plane(curve))
            clearance = distances[(nearest != u) & (nearest != v)].min(initial=CLEAR)
            if clearance > most + 0.02:
                best, most = bow, clearance
            if most > CLEAR - 0.02:
                break
        inner = (start + SHARES * step + _bulge(step, best, SHARES))[1:-1].tolist() if best else []
        lines.append((start, *inner, complex(vertices[v])))
    return tuple(lines)


def apart(line: tuple[complex, ...], count: int) -> list[tuple[complex, ...]]:
    """So many lines side by side with the ends of `line`, from its right to its left."""
    if count == 1:
        return [line]
    points, step = np.array(line), line[-1] - line[0]
    along = np.append(0, np.cumsum(abs(np.diff(points))))
    middle = np.interp(SHARES * along[-1], along, points)
    lane = min(LANE, WIDEST_BUNDLE / (count - 1)) * min(abs(step), 1)
    bows = (lane * ((count - 1) / 2 - place) for place in range(count))
    return [(line[0], *(middle + _bulge(step, b, SHARES))[1:-1].tolist(), line[-1]) for b in bows]


def _bulge(step: complex, bow: float, shares: Reals) -> Points:
    return np.asarray(4 * shares * (1 - shares) * bow * 1j * step / abs(step))
