"""Bend a long, thin branch into rows, like a road up a hill."""

import math

import numpy as np

from .sketch import Branch, Sketch

LONGEST_STRAIGHT = 16
CUT_SPACING = 0.2


def fold(branch: Branch, aspect: float) -> Branch:
    """`branch` in rows that fill a box of this width to height, if that is much more compact.

    The strip that holds the branch is bent on a radius larger than its half width. That map is one
    to one, so it makes no crossing. The first block stays where it is.
    """
    length, half_width = float(branch.points.real.max()), branch.half_width
    if length <= LONGEST_STRAIGHT:
        return branch
    radius = 1.6 * half_width + 0.9
    lead, bend = radius + half_width + 1, math.pi * radius
    head = max(float(stem.points.real.max()) for stem in branch.stems)

    best, rows, straight = 0.7 * length, 1, length
    for count in range(2, math.ceil(length / bend)):
        run = (length - lead - (count - 1) * bend) / count
        size = max(run + 2 * lead, aspect * 2 * ((count - 1) * radius + half_width))
        if run >= max(radius, head) and size < best:
            best, rows, straight = size, count, run
    if rows == 1:
        return branch

    period = straight + bend
    in_bend = straight + np.linspace(0, bend, math.ceil(bend / CUT_SPACING) + 1)
    body = _cut(branch.body, (lead + period * np.arange(rows - 1)[:, None] + in_bend).ravel())
    row = np.clip((body.points.real - lead) // period, 0, rows - 1)
    backwards = row % 2 == 1
    along = body.points.real - lead - row * period
    across = np.where(backwards, -body.points.imag, body.points.imag)
    bent = straight + 1j * (radius + (across - radius) * np.exp(1j * (along - straight) / radius))
    points = np.where((along > straight) & (row < rows - 1), bent, along + 1j * across)
    points = np.where(backwards, straight - points.conjugate(), points)
    return Branch(branch.stems, Sketch(points + lead + 2j * radius * row, body.edges))


def _cut(sketch: Sketch, cuts: np.typing.NDArray[np.float64]) -> Sketch:
    """The same lines, with a point added wherever one passes an x in the sorted `cuts`."""
    points, edges = sketch.points, sketch.edges
    starts, ends = points[:-1], points[1:]
    first = np.searchsorted(cuts, np.minimum(starts.real, ends.real) + 1e-6)
    last = np.searchsorted(cuts, np.maximum(starts.real, ends.real) - 1e-6)
    places: list[int] = []
    added: list[complex] = []
    for i in np.flatnonzero((edges[:-1] == edges[1:]) & (first < last)).tolist():
        step = ends[i] - starts[i]
        shares = np.sort((cuts[first[i] : last[i]] - starts[i].real) / step.real)
        added += (starts[i] + shares * step).tolist()
        places += [i + 1] * len(shares)
    return Sketch(np.insert(points, places, added), np.insert(edges, places, edges[places]))
