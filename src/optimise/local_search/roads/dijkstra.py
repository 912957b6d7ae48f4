"""Cheapest paths in floating point, compiled."""

import math
from typing import NamedTuple

import numpy as np

from ...lagrangian.compiled import kernel
from ..arrays import Floats, Indices, Records
from ..pivoting import EVENT, drop, push

_VERTEX = np.dtype([("cost", float), ("borne", float), ("arc", np.intp), ("wanted", np.intp)])
_TRIP = np.dtype([("cost", float), ("borne", float), ("fixed", float), ("end", np.intp)])
ARC = np.dtype(
    [("tail", np.intp), ("head", np.intp), ("edge", np.intp), ("fixed", float), ("borne", float)]
)
"""An arc costs `fixed` plus the price of `edge`, if that is not -1. The seller loses `borne`."""


class Roads(NamedTuple):
    """Arcs by their tail, and trips by their source."""

    arc_start: Indices
    arcs: Records
    trip_start: Indices
    trips: Indices
    """`trips[trip_start[v] : trip_start[v + 1]]` start at vertex v."""
    targets: Indices


def cheapest_paths(roads: Roads, prices: Floats, known: Floats) -> tuple[Records, Indices]:
    """Each trip's `cost` and what is `borne`, and the paths that cost less than `known`.

    Their edges follow each other in the order of `roads.trips`. A trip's own stop at its `end`, and
    the `fixed` costs are its path's. Every trip must have a path.
    """
    vertices, heap = np.empty(len(roads.arc_start), _VERTEX), np.empty(len(roads.arcs) + 2, EVENT)
    found, size = np.empty(len(known), _TRIP), 64 * len(known)
    weights = np.append(prices, 0)[roads.arcs["edge"]] + roads.arcs["fixed"]
    while True:
        edges = np.empty(size, np.intp)
        size = _search(roads, weights, known, vertices, heap, found, edges)
        if size <= len(edges):
            return found, edges[:size]


@kernel
def _search(
    roads: Roads,
    weights: Floats,
    known: Floats,
    vertices: Records,
    heap: Records,
    found: Records,
    edges: Indices,
) -> int:
    """Returns how long `edges` has to be."""
    arc_start, arcs, trip_start, trips, targets = roads
    listed = 0
    for source in range(len(arc_start) - 1):
        waiting = trip_start[source + 1] - trip_start[source]
        if not waiting:
            continue
        for v in range(len(vertices)):
            vertices[v]["cost"], vertices[v]["wanted"] = math.inf, 0
        for place in range(trip_start[source], trip_start[source + 1]):
            vertices[targets[trips[place]]]["wanted"] = 1
        vertices[source]["cost"] = vertices[source]["borne"] = 0.0
        size = push(heap, waiting * 0, 0.0, source)  # A literal 0 would compile `push` twice.
        while waiting and size:
            cost, u = heap[0]["time"], heap[0]["plane"]
            size = drop(heap, size)
            if cost > vertices[u]["cost"]:
                continue
            waiting -= vertices[u]["wanted"]
            for arc in range(arc_start[u], arc_start[u + 1]):
                there = vertices[arcs[arc]["head"]]
                if cost + weights[arc] < there["cost"]:
                    there["cost"], there["arc"] = cost + weights[arc], arc
                    there["borne"] = vertices[u]["borne"] + arcs[arc]["borne"]
                    size = push(heap, size, there["cost"], arcs[arc]["head"])

        for place in range(trip_start[source], trip_start[source + 1]):
            trip, v = found[trips[place]], targets[trips[place]]
            trip["cost"], trip["borne"], trip["fixed"] = (
                vertices[v]["cost"],
                vertices[v]["borne"],
                0.0,
            )
            while v != source and trip["cost"] < known[trips[place]]:
                step = arcs[vertices[v]["arc"]]
                trip["fixed"] += step["fixed"]
                if step["edge"] >= 0:
                    if listed < len(edges):
                        edges[listed] = step["edge"]
                    listed += 1
                v = step["tail"]
            trip["end"] = listed
    return listed
