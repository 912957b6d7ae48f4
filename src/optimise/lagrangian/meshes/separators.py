"""Light sets of vertices that every path between two others must cross."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model.instance import Instance


class Separator(NamedTuple):
    """Every path from a vertex `before` it to one `behind` it passes one of its `vertices`."""

    vertices: tuple[int, ...]
    before: NDArray[np.bool_]
    behind: NDArray[np.bool_]


class Separators:
    """Vertex v is an arc from node 2v to node 2v + 1, so that a least cut is made of vertices."""

    def __init__(self, instance: Instance, compiled: bool) -> None:
        self._size = size = len(instance.labels)
        self.directed = any(terms.one_way for terms in instance.terms)
        steps = sorted({(2 * u + 1, 2 * v) for u, v, _ in instance.arcs()})
        # Arc 2k runs backwards, and arc 2k + 1 forwards.
        heads = np.array([*((2 * v, 2 * v + 1) for v in range(size)), *steps])
        tails = heads[:, ::-1].ravel()
        leaving = np.argsort(tails, kind="stable")
        first = np.searchsorted(tails[leaving], np.arange(2 * size + 1))
        self._compiled = compiled
        self._graph = tuple(map(self._held, (first, leaving, heads.ravel())))

    def _held(self, array: NDArray[Any]) -> Any:
        """Python is faster on lists than on arrays."""
        return array if self._compiled else array.tolist()

    def lightest(self, u: int, v: int, weights: NDArray[np.int64], limit: int) -> Separator | None:
        """None if each one weighs `limit` or more, or if no path leads from u to v."""
        room = np.zeros(len(self._graph[2]), np.int64)
        room[1::2] = limit
        room[1 : 2 * self._size : 2] = weights
        arrival, queue = map(self._held, np.zeros((2, 2 * self._size), np.int64))
        first, leaving, heads = self._graph
        flow = (_compiled() if self._compiled else _saturate)(
            first, leaving, heads, self._held(room), arrival, queue, 2 * u + 1, 2 * v, limit
        )
        if not 0 < flow < limit:
            return None
        entered, left = np.asarray(arrival).reshape(-1, 2).T >= 0
        return Separator(tuple(np.flatnonzero(entered & ~left).tolist()), left, ~entered & ~left)


def _saturate(
    first: Any,
    leaving: Any,
    heads: Any,
    room: Any,
    arrival: Any,
    queue: Any,
    source: int,
    sink: int,
    limit: int,
) -> int:
    """Edmonds and Karp's flow. If it stays under `limit`, `arrival` is negative beyond the cut."""
    flow = 0
    while flow < limit:
        for node in range(len(arrival)):
            arrival[node] = -1
        arrival[source], queue[0], done, queued = 0, source, 0, 1
        while done < queued and arrival[sink] < 0:
            node, done = queue[done], done + 1
            for place in range(first[node], first[node + 1]):
                arc = leaving[place]
                if room[arc] and arrival[heads[arc]] < 0:
                    arrival[heads[arc]], queue[queued], queued = arc, heads[arc], queued + 1
        if arrival[sink] < 0:
            break
        more, node = limit, sink
        while node != source:
            more, node = min(more, room[arrival[node]]), heads[arrival[node] ^ 1]
        flow, node = flow + more, sink
        while node != source:
            room[arrival[node]] -= more
            room[arrival[node] ^ 1] += more
            node = heads[arrival[node] ^ 1]
    return flow


@cache
def _compiled() -> Callable[..., int]:
    from ..compiled import kernel

    return kernel(_saturate)
