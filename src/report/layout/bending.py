"""Put a few corners in the long arms of a small network, as a metro map does, to fill the page."""

from collections.abc import Iterator

import numpy as np

from ...reference.blocks import BlockTree, neighbours
from .sketch import Points, Sketch

ASPECT = 1.6
"""The page's width to its height."""

ROOMY = 13
"""On a page that is this many edges wide, labels have the room that they need."""

MOST_EDGES, MOST_CORNERS = 150, 8
CORNERS = np.exp(1j * np.radians([45, -45, 90, -90]))
HEADINGS = np.exp(1j * np.radians(np.arange(0, 180, 15)))
LEAST_GAIN, APART, SAMPLE = 0.025, 2.4, 0.2


def room(points: Points) -> float:
    """The width of the smallest page that holds `points`."""
    return float(max(np.ptp(points.real), np.ptp(points.imag) * ASPECT))


def upright(sketch: Sketch, headings: Points = HEADINGS) -> Sketch:
    """`sketch` turned to need the least room. A slant must save a twentieth to be worth it."""

    def cost(heading: complex) -> float:
        slanted = abs(heading.real * heading.imag) > 1e-9
        return round(room(sketch.points * heading) * (1.05 if slanted else 1), 6)

    return sketch.moved(0, min(headings.tolist(), key=cost))


def bend(tree: BlockTree, sketch: Sketch) -> Sketch:
    """Greedily turn the parts beyond some vertices. A turn is made only if it keeps well clear."""
    if len(tree.block_of) > MOST_EDGES:
        return sketch
    arms = dict(_arms(tree))
    for _ in range(MOST_CORNERS):
        if room(upright(sketch).points) <= ROOMY:
            break
        moves, limit = [], (1 - LEAST_GAIN) * _sprawl(sketch.points)
        for bridge, beyond in arms.items():
            moving = np.isin(sketch.edges, beyond)
            hinge = sketch.points[sketch.edges == bridge][0]
            for corner in CORNERS:
                points = np.where(moving, hinge + (sketch.points - hinge) * corner, sketch.points)
                if (sprawl := round(_sprawl(points), 6)) < limit:
                    moves.append((sprawl, bridge, hinge, Sketch(points, sketch.edges)))
        for _, bridge, hinge, bent in sorted(moves, key=lambda move: move[0]):
            if _is_clear(bent, arms[bridge], hinge):
                sketch = bent
                del arms[bridge]
                break
        else:
            break
    return sketch


def _arms(tree: BlockTree) -> Iterator[tuple[int, list[int]]]:
    """Each bridge whose top has just two edges, with the edges from there down."""
    around = neighbours(tree.instance, tree.block_of)
    below: dict[int, list[int]] = {vertex: [] for vertex in around}
    for block in reversed(tree.blocks):
        edges = [*block.edges, *(edge for vertex in block.vertices[1:] for edge in below[vertex])]
        below[block.top] += edges
        if not block.is_cycle and len(around[block.top]) == 2:
            yield block.edges[0], edges


def _sprawl(points: Points) -> float:
    """`room` at the best heading. The looser side counts a little, so that no gain goes unseen."""
    turned = np.outer(HEADINGS, points)
    width, height = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1) * ASPECT
    return float((np.maximum(width, height) + 0.5 * np.minimum(width, height)).min())


def _is_clear(sketch: Sketch, arm: list[int], hinge: complex) -> bool:
    """Whether the arm keeps `APART` from the rest, or at about a right angle to it by the hinge."""
    starts = np.flatnonzero(sketch.edges[:-1] == sketch.edges[1:])
    steps = sketch.points[starts + 1] - sketch.points[starts]
    counts = np.ceil(abs(steps) / SAMPLE).astype(int)
    shares = (np.arange(counts.sum()) + 1 - (counts.cumsum() - counts).repeat(counts)).astype(float)
    samples = (
        sketch.points[starts].repeat(counts) + shares * (steps / counts).repeat(counts) - hinge
    )
    moves = np.isin(sketch.edges[starts], arm).repeat(counts)
    rest = samples[~moves]
    away = abs(rest)
    return all(
        (abs(rest - point) >= np.minimum(APART, 0.7 * (away + abs(point)))).all()
        for point in samples[moves]
    )
