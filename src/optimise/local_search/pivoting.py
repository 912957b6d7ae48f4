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
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Records
from ..kernels import inlined
from .model import Stage

EPSILON = 1e-9
_MOVE = np.dtype([("column", np.intp), ("sign", float), ("depth", float), ("coordinate", np.intp)])


class Walk(NamedTuple):
    """A kernel updates the first three as it takes the steps."""

    prices: Floats
    best: Floats
    basis: Floats
    moves: Records
    noise: Floats
    """Random amounts to add to the heights of peaks."""
    on_grid: bool


def plan_walk(
    start: Floats, basis: Floats, stage: Stage, on_grid: bool, rng: np.random.Generator
) -> Walk:
    """By the Gumbel-max trick, the noise draws a peak with weight exp(revenue / temperature).

    Nine line searches in ten end where the revenue has fallen by the stage's depth. One step in ten
    is a coordinate step, which changes one price whatever the basis.
    """
    steps, moves = stage.steps, np.empty(stage.steps, _MOVE)
    moves["column"] = rng.integers(len(start), size=steps)
    moves["sign"] = 2 * rng.integers(2, size=steps) - 1
    moves["depth"] = np.where(rng.random(steps) < 0.9, stage.depth, math.inf)
    moves["coordinate"] = rng.random(steps) < 0.1
    noise = stage.temperature * rng.gumbel(size=1021)
    return Walk(start.copy(), start.copy(), basis, moves, noise, on_grid)


@inlined
def keep_as_best(walk: Walk) -> None:
    for edge in range(len(walk.prices)):
        walk.best[edge] = walk.prices[edge]


@inlined
def choose_direction(
    walk: Walk, move: Any, region: Any, direction: Floats
) -> tuple[float, int, int]:
    """Set `direction` to that of the move.

    Returns the time at which a price meets its limit, that price, and how many prices move. None
    does if the direction leaves the grid.
    """
    prices, column = walk.prices, move["column"]
    for edge in range(len(prices)):
        entry = edge == column if move["coordinate"] else walk.basis[edge, column]
        direction[edge] = move["sign"] * entry
    end, last, moving = math.inf, 0, 0
    if not walk.on_grid or _make_whole(direction):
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
def pivot(basis: Floats, leaving: int, normal: Floats) -> int:
    """Exchange hyperplane `leaving` for the one with this normal. Returns the work."""
    size, work, rates = len(normal), 0, np.zeros(len(normal))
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
