"""Dijkstra's method with a binary heap, compiled, on weights that are two floats each.

Weights are compared by their `major` part first. The local search breaks ties by the `minor` part.
Exact evaluation holds a whole number of up to 104 bits in the two, as digits in base 2⁵².
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices, Records
from ..budget import Budget
from ..demand import Pair
from ..heap import ENTRY, is_less, pop, push
from ..kernels import Kernel

Weights: TypeAlias = Sequence[int | None]
_BITS = 52
_ARCS_BETWEEN_CHECKS = 5_000_000
_LABEL = np.dtype([("major", float), ("minor", float), ("arc", np.int32), ("wanted", np.int32)])
_FOUND = np.dtype([("major", float), ("minor", float), ("arcs", np.intp)])


class ForwardStar(NamedTuple):
    """The arcs that leave v are `range(first[v], first[v + 1])`."""

    first: Indices
    tail: Indices
    head: Indices
    edge: Indices

    @staticmethod
    def of(leaving: Sequence[Sequence[tuple[int, int]]]) -> "ForwardStar":
        arcs = [(u, v, edge) for u, out in enumerate(leaving) for v, edge in out]
        tail, head, edge = np.array(arcs, np.intp).reshape(-1, 3).T.copy()
        return ForwardStar(np.searchsorted(tail, np.arange(len(leaving) + 1)), tail, head, edge)


class Queries(NamedTuple):
    """The pairs from `origins[i]` end at `destinations[first[i] : first[i + 1]]`."""

    origins: Indices
    first: Indices
    destinations: Indices

    @staticmethod
    def of(pairs: Sequence[Pair]) -> "Queries":
        """`pairs` must be sorted."""
        sources, destinations = np.array(pairs, np.intp).reshape(-1, 2).T.copy()
        origins, first = np.unique(sources, return_index=True)
        return Queries(origins, np.append(first, len(pairs)), destinations)


class ArcWeights(NamedTuple):
    major: Floats
    minor: Floats
    base: float = math.inf
    """A minor part that reaches this carries over."""


def search(
    graph: ForwardStar, weights: ArcWeights, queries: Queries, known: Floats, budget: Budget
) -> tuple[Records, NDArray[np.int32]]:
    """Each pair's distance, and the paths whose `major` part is under that pair's `known`.

    Those paths follow each other, each from its last arc to its first, and `arcs` says how long a
    pair's is. A large job takes two threads, and can raise `OutOfTime`.
    """
    found, (origins, first, destinations) = np.empty(len(known), _FOUND), queries
    at_once = 1 + _ARCS_BETWEEN_CHECKS // (len(graph.head) + 1)

    def from_origins(start: int) -> NDArray[np.int32]:
        if start:
            budget.check()
        some = Queries(origins[start : start + at_once], first[start:], destinations)
        return _dijkstra(budget, graph, weights, some, known, found)

    if len(origins) <= at_once:
        return found, from_origins(0)
    with ThreadPoolExecutor(2) as pool:
        paths = list(pool.map(from_origins, range(0, len(origins), at_once)))
    return found, np.concatenate(paths)


def exact_paths(
    graph: ForwardStar, weights: Weights, pairs: list[Pair], budget: Budget, listed: bool
) -> tuple[dict[Pair, int], Callable[[Pair], list[int]]] | None:
    """As `Arcs.paths`, for sorted pairs. None if a path could be too heavy for two floats."""
    if sum(filter(None, weights)) >> 2 * _BITS:
        return None
    base = 1 << _BITS
    major = np.array([math.inf if w is None else w >> _BITS for w in weights], float)[graph.edge]
    minor = np.array([(w or 0) % base for w in weights], float)[graph.edge]
    known, queries = np.full(len(pairs), math.inf if listed else -math.inf), Queries.of(pairs)
    found, arcs = search(graph, ArcWeights(major, minor, float(base)), queries, known, budget)
    rows = zip(pairs, found.tolist(), strict=True)
    costs = {pair: int(high) * base + int(low) for pair, (high, low, _) in rows if high < math.inf}
    ends = found["arcs"].cumsum()
    number = {pair: index for index, pair in enumerate(pairs if listed else ())}

    def path(pair: Pair) -> list[int]:
        index = number[pair]
        backwards = arcs[ends[index - 1] if index else 0 : ends[index]]
        edges: list[int] = graph.edge[backwards[::-1]].tolist()
        return edges

    return costs, path


@Kernel
def _dijkstra(
    graph: ForwardStar, weights: ArcWeights, queries: Queries, known: Floats, found: Records
) -> NDArray[np.int32]:
    (first_arc, tail, head, _), (major, minor, base) = graph, weights
    origins, first_pair, destinations = queries
    labels, heap = np.empty(len(first_arc), _LABEL), np.empty(len(head) + 2, ENTRY)
    paths, listed = np.empty(4 * len(labels), np.int32), 0
    for index in range(len(origins)):
        origin, pairs = origins[index], range(first_pair[index], first_pair[index + 1])
        for v in range(len(labels)):
            labels[v]["major"], labels[v]["minor"], labels[v]["wanted"] = math.inf, 0.0, 0
        for pair in pairs:
            labels[destinations[pair]]["wanted"] = 1
        labels[origin]["major"], size, waiting = 0.0, push(heap, 0, 0.0, origin, 0.0), len(pairs)
        while waiting and size:
            high, low, u = heap[0]["major"], heap[0]["minor"], heap[0]["item"]
            size = pop(heap, size)
            if high != labels[u]["major"] or low != labels[u]["minor"]:
                continue
            waiting -= labels[u]["wanted"]
            for arc in range(first_arc[u], first_arc[u + 1]):
                label, new_high, new_low = labels[head[arc]], high + major[arc], low + minor[arc]
                if new_low >= base:
                    new_high, new_low = new_high + 1, new_low - base
                if is_less(new_high, new_low, label["major"], label["minor"]):
                    label["major"], label["minor"], label["arc"] = new_high, new_low, arc
                    size = push(heap, size, new_high, head[arc], new_low)

        for pair in pairs:
            v, result, before = destinations[pair], found[pair], listed
            result["major"], result["minor"] = labels[v]["major"], labels[v]["minor"]
            if listed + len(labels) > len(paths):
                full, paths = paths, np.empty(2 * len(paths), np.int32)
                for place in range(listed):
                    paths[place] = full[place]
            while v != origin and result["major"] < known[pair]:
                paths[listed], v, listed = labels[v]["arc"], tail[labels[v]["arc"]], listed + 1
            result["arcs"] = listed - before
    return paths[:listed]
