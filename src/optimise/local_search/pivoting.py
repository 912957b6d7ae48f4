"""What the two walks over the corners of the revenue function share.

Revenue is linear between the planes on which a price meets a limit, a cost meets a budget or two
paths tie, so some optimum is a corner where n such planes meet. As in the simplex method, a walk
holds n planes and moves along the line that all but one share. Unlike it, the walk follows that
line through the planes that it meets, stops at a random peak of the revenue, preferring high ones,
and swaps in the plane that it stops on. Column j of `lines` leaves plane j alone.

The planes serve only to give directions. So a walk may start anywhere, and may keep to a grid.
The kernels use plain loops and allocate nothing, which keeps the first run's compilation short.
"""

import math
from typing import Any

import numpy as np

from ..lagrangian.compiled import inner
from .arrays import Floats, Records

TINY = 1e-9
EVENT = np.dtype([("time", float), ("plane", np.intp)])
_MOVE = np.dtype([("line", np.intp), ("sign", float), ("depth", float), ("alone", np.intp)])


def draw_moves(
    size: int, steps: int, heat: float, depth: float, rng: np.random.Generator
) -> tuple[Records, Floats]:
    """The steps of a walk in `size` prices, and random amounts to add to the heights of peaks.

    A peak is then drawn with weight exp(revenue / heat). Most lines are given up where the revenue
    has fallen by `depth`. One step in ten changes one price alone, whatever the planes.
    """
    moves = np.empty(steps, _MOVE)
    moves["line"] = rng.integers(size, size=steps)
    moves["sign"] = 2 * rng.integers(2, size=steps) - 1
    moves["depth"] = np.where(rng.random(steps) < 0.9, depth, math.inf)
    moves["alone"] = rng.random(steps) < 0.1
    return moves, heat * rng.gumbel(size=1021)


@inner
def aim(
    move: Any, lines: Floats, region: Any, prices: Floats, on_grid: bool, vector: Floats
) -> tuple[float, int, int]:
    """Set `vector` to the move's direction.

    Returns the time at which a price meets its limit, that price, and how many prices move. None
    does if the direction leaves the grid.
    """
    for edge in range(len(prices)):
        vector[edge] = move["sign"] * (
            edge == move["line"] if move["alone"] else lines[edge, move["line"]]
        )
    end, last, moving = math.inf, 0, 0
    if not on_grid or _make_whole(vector):
        for edge in range(len(prices)):
            if vector[edge] != 0:
                moving += 1
                bound = region.highest[edge] if vector[edge] > 0 else region.lowest[edge]
                if (bound - prices[edge]) / vector[edge] < end:
                    end, last = (bound - prices[edge]) / vector[edge], edge
    return end, last, moving


@inner
def advance(prices: Floats, vector: Floats, time: float, lowest: Floats) -> None:
    for edge in range(len(prices)):
        price = prices[edge] + time * vector[edge]
        prices[edge] = price if price > lowest[edge] + TINY else lowest[edge]


@inner
def pivot(lines: Floats, leaving: int, normal: Floats, rates: Floats) -> int:
    """Make all lines but `leaving` parallel to the plane with this normal. Returns the work."""
    size, work = len(normal), 0
    for line in range(size):
        rates[line] = 0.0
    for edge in range(size):
        weight = normal[edge]
        if weight != 0:
            work += size // 2
            for line in range(size):
                rates[line] += weight * lines[edge, line]
    if abs(rates[leaving]) > 1e-3:
        for edge in range(size):
            share = lines[edge, leaving] / rates[leaving]
            if share != 0:
                work += size // 2
                for line in range(size):
                    entry = lines[edge, line] - share * rates[line]
                    lines[edge, line] = entry if abs(entry) > TINY else 0.0
                lines[edge, leaving] = share
    return work


@inner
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


@inner
def push(heap: Records, size: int, time: float, plane: int) -> int:
    """Add an event, and return the heap's new size."""
    at = size
    while at and heap[(at - 1) >> 1]["time"] > time:
        heap[at] = heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at]["time"], heap[at]["plane"] = time, plane
    return size + 1


@inner
def drop(heap: Records, size: int) -> int:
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
