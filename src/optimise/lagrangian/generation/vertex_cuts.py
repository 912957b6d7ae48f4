"""Minimum-weight vertex cuts, by the maximum flow of Edmonds and Karp (1972)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model.instance import Instance
from ...arrays import Indices
from ...budget import Budget
from ...kernels import Kernel


class Separator(NamedTuple):
    """Every path from a vertex `before` it to one `behind` it passes one of its `vertices`."""

    vertices: tuple[int, ...]
    before: NDArray[np.bool_]
    behind: NDArray[np.bool_]


class VertexCuts:
    """Vertex v is an arc from node 2v to node 2v + 1, so that a minimum cut is made of vertices."""

    def __init__(self, instance: Instance) -> None:
        self._size = size = len(instance.labels)
        steps = sorted({(2 * u + 1, 2 * v) for u, v, _ in instance.arcs()})
        # Arc 2k runs backwards, and arc 2k + 1 forwards.
        heads = np.array([*((2 * v, 2 * v + 1) for v in range(size)), *steps])
        tails = heads[:, ::-1].ravel()
        leaving = np.argsort(tails, kind="stable")
        first = np.searchsorted(tails[leaving], np.arange(2 * size + 1))
        self._graph = first, leaving, heads.ravel()

    def lightest(
        self, u: int, v: int, weights: NDArray[np.int64], limit: int, budget: Budget
    ) -> Separator | None:
        """None if each one weighs `limit` or more, or if no path leads from u to v."""
        residual = np.zeros(len(self._graph[2]), np.int64)
        residual[1::2] = limit
        residual[1 : 2 * self._size : 2] = weights
        flow, arrival = _max_flow(budget, self._graph, residual, 2 * u + 1, 2 * v, limit)
        if not 0 < flow < limit:
            return None
        entered, left = arrival.reshape(-1, 2).T >= 0
        return Separator(tuple(np.flatnonzero(entered & ~left).tolist()), left, ~entered & ~left)


@Kernel
def _max_flow(
    graph: tuple[Indices, ...], residual: NDArray[np.int64], source: int, sink: int, limit: int
) -> tuple[int, Indices]:
    """If the flow stays under `limit`, `arrival` is negative beyond the cut."""
    (first, leaving, heads), nodes = graph, len(graph[0]) - 1
    flow, arrival, queue = 0, np.empty(nodes, np.intp), np.empty(nodes, np.intp)
    while flow < limit:
        for node in range(len(arrival)):
            arrival[node] = -1
        arrival[source], queue[0], done, queued = 0, source, 0, 1
        while done < queued and arrival[sink] < 0:
            node, done = queue[done], done + 1
            for place in range(first[node], first[node + 1]):
                arc = leaving[place]
                if residual[arc] and arrival[heads[arc]] < 0:
                    arrival[heads[arc]], queue[queued], queued = arc, heads[arc], queued + 1
        if arrival[sink] < 0:
            break
        more, node = limit, sink
        while node != source:
            more, node = min(more, residual[arrival[node]]), heads[arrival[node] ^ 1]
        flow, node = flow + more, sink
        while node != source:
            residual[arrival[node]] -= more
            residual[arrival[node] ^ 1] += more
            node = heads[arrival[node] ^ 1]
    return flow, arrival
