"""From a file's coordinates to points of the drawing."""

import math

import numpy as np

from ...model.instance import Instance
from .bending import room
from .sketch import Points


def projected(network: Instance) -> dict[int, complex]:
    """The vertices that have coordinates, with north up. None, if all are in one place."""
    given = {
        vertex: complex(*pair)
        for vertex, pair in enumerate(network.coordinates)
        if pair is not None and all(map(math.isfinite, pair))
    }
    if len(set(given.values())) < 2:
        return {}
    points = np.array(list(given.values()))
    if network.geographic:
        points = _flattened(points)
    points = points.conj() / max(abs(points.real).max(), abs(points.imag).max(), 1e-300)
    points -= points.mean()
    at = dict(zip(given, points.tolist(), strict=True))
    lengths = [abs(at[u] - at[v]) for u, v in network.edges if u in at and v in at]
    lengths = [length for length in lengths if length]
    side = math.sqrt(len(network.labels))
    usual = float(np.median(lengths)) if lengths else room(points) / side
    # Where most edges lie in a few far-flung towns, their length would leave no label readable.
    unit = max(usual, room(points) / max(40, 5 * side))
    return {vertex: point / unit for vertex, point in at.items()} if unit else {}


def _flattened(degrees: Points) -> Points:
    """True to scale at the middle latitude, and in one piece across the date line."""
    east, north = degrees.real, degrees.imag
    if np.ptp(east % 360) < min(np.ptp(east), 180):
        east = east % 360
    middle = math.radians((north.min() + north.max()) / 2)
    return np.asarray(east * math.cos(middle) + 1j * north)
