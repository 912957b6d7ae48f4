"""Simplex-like pivoting with an exact line search: a random walk over an arrangement's vertices.

Revenue is linear between the hyperplanes on which a price meets a limit, a cost meets a budget or
two paths tie, so some optimum is a vertex where n of them meet. As in the simplex method, a walk
holds n hyperplanes and moves along the line that all but one share. Unlike it, the walk follows
that line through the hyperplanes that it meets, stops at a random peak of the revenue, preferring
high ones, and pivots on the hyperplane there. `basis` is the inverse of the matrix of normals, so
its column j leaves hyperplane j and stays on the others.

The basis serves only to give directions. So a walk may start anywhere, and may keep to a grid.
"""

import math
from typing import Any

import numpy as np

from ..arrays import Floats, Records
from ..kernels import inlined

EPSILON = 1e-9
EVENT = np.dtype([("time", float), ("plane", np.intp)])
_MOVE = np.dtype([("column", np.intp), ("sign", float), ("depth", float), ("coordinate", np.intp)])


def draw_moves(
    size: int, steps: int, temperature: float, depth: float, rng: np.random.Generator
) -> tuple[Records, Floats]:
    """The steps of a walk in `size` prices, and random amounts to add to the heights of peaks.

    By the Gumbel-max trick a peak is then drawn with weight exp(revenue / temperature). Nine line
    searches in ten end where the revenue has fallen by `depth`. One step in ten is a coordinate
    step, which changes one price whatever the basis.
    """
    moves = np.empty(steps, _MOVE)
    moves["column"] = rng.integers(size, size=steps)
    moves["sign"] = 2 * rng.integers(2, size=steps) - 1
    moves["depth"] = np.where(rng.random(steps) < 0.9, depth, math.inf)
    moves["coordinate"] = rng.random(steps) < 0.1
    return moves, temperature * rng.gumbel(size=1021)


@inlined
def choose_direction(
    move: Any, basis: Floats, region: Any, prices: Floats, on_grid: bool, direction: Floats
) -> tuple[float, int, int]:
    """Set `direction` to that of the move.

    Returns the time at which a price meets its limit, that price, and how many prices move. None
    does if the direction leaves the grid.
    """
    for edge in range(len(prices)):
        direction[edge] = move["sign"] * (
            edge == move["column"] if move["coordinate"] else basis[edge, move["column"]]
        )
    end, last, moving = math.inf, 0, 0
    if not on_grid or _make_whole(direction):
        for edge in range(len(prices)):
            if direction[edge] != 0:
                moving += 1
                bound = region.highest[edge] if direction[edge] > 0 else region.lowest[edge]
                if (bound - prices[edge]) / direction[edge] < end:
                    end, last = (bound - prices[edge]) / direction[edge], edge
    return end, last, moving


@inlined
def advance(prices: Floats, direction: Floats, time: float, lowest: Floats) -> None:
    for edge in range(len(prices)):
        price = prices[edge] + time * direction[edge]
        prices[edge] = price if price > lowest[edge] + EPSILON else lowest[edge]


@inlined
def pivot(basis: Floats, leaving: int, normal: Floats, rates: Floats) -> int:
    """Exchange hyperplane `leaving` for the one with this normal. Returns the work."""
    size, work = len(normal), 0
    for column in range(size):
        rates[column] = 0.0
    for edge in range(size):
        weight = normal[edge]
        if weight != 0:
            work += size // 2
            for column in range(size):
                rates[column] += weight * basis[edge, column]
    if abs(rates[leaving]) > 1e-3:
        for edge in range(size):
            share = basis[edge, leaving] / rates[leaving]
            if share != 0:
                work += size // 2
                for column in range(size):
                    entry = basis[edge, column] - share * rates[column]
                    basis[edge, column] = entry if abs(entry) > EPSILON else 0.0
                basis[edge, leaving] = share
    return work


@inlined
def _make_whole(direction: Floats) -> bool:
    """Stretch `direction` to whole numbers, if a small factor does that."""
    for factor in range(1, 7):
        error = 0.0
        for edge in range(len(direction)):
            error += abs(direction[edge] * factor - np.floor(direction[edge] * factor + 0.5))
        if error < 1e-6:
            for edge in range(len(direction)):
                direction[edge] = np.floor(direction[edge] * factor + 0.5)
            return True
    return False


@inlined
def push(heap: Records, size: int, time: float, plane: int) -> int:
    """Add an event, and return the heap's new size."""
    at = size
    while at and heap[(at - 1) >> 1]["time"] > time:
        heap[at] = heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at]["time"], heap[at]["plane"] = time, plane
    return size + 1


@inlined
def pop(heap: Records, size: int) -> int:
    """Remove the earliest event, and return the heap's new size."""
    size -= 1
    at, child = 0, 1
    while child < size:
        child += heap[child + 1]["time"] < heap[child]["time"]
        if heap[child]["time"] >= heap[size]["time"]:
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at] = heap[size]
    return size
