"""The walk where each trip takes the cheapest of some listed paths. See `pivoting` for the idea.

A step looks only at the trips that have a path whose cost it changes.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...lagrangian.compiled import inner, kernel
from ..arrays import Floats, Indices, Records
from ..pivoting import EVENT, TINY, advance, aim, draw_moves, drop, pivot, push
from .network import DISLIKE

NONE, LIMIT = -1, -2
_WHOLE = ("path", "level", "on", "row", "next", "step")
_TRIP = np.dtype([*((name, np.intp) for name in _WHOLE), ("revenue", float)])


class Choices(NamedTuple):
    """The trips' paths as linear forms in the free prices."""

    path_start: Indices
    trip: Indices
    fixed: Floats
    """What each path weighs besides the free prices."""
    borne: Floats
    edge_start: NDArray[np.int32]
    edges: NDArray[np.int32]
    """The free edges of each path."""
    user_start: NDArray[np.int32]
    users: NDArray[np.int32]
    """The paths over each free edge."""
    row_start: Indices
    rows: Records
    """By trip, as `Market.grouped` gives them."""
    lowest: Floats
    highest: Floats


class Lap(NamedTuple):
    last: Floats
    best: Floats
    revenue: float
    record: float
    steps: int
    seconds: float


class _State(NamedTuple):
    weights: Floats
    slopes: Floats
    """How fast each path's weight changes along the line."""
    trips: Records
    """A trip takes `path`, `level` is its first row that does not buy, and it brings `revenue`.
    During a line search `on` and `row` follow the first two, and it will change to the path `next`,
    unless a budget comes first. `step` is the last one that concerned it."""
    concerned: Indices
    events: Records


def walk(
    choices: Choices,
    start: Floats,
    lines: Floats,
    steps: int,
    seconds: float,
    heat: float,
    depth: float,
    on_grid: bool,
    rng: np.random.Generator,
) -> Lap:
    """Up to so many steps and so much work. `lines` is kept up to date for the next lap."""
    size, paths, count = len(start), len(choices.trip), len(choices.path_start) - 1
    moves, luck = draw_moves(size, min(steps, math.ceil(seconds * 1e6)), heat, depth, rng)
    trips = np.zeros(count, _TRIP)
    trips["level"], trips["step"] = choices.row_start[:-1], NONE
    state = _State(
        np.empty(paths),
        np.zeros(paths),
        trips,
        np.empty(count, np.intp),
        np.empty(count + 2, EVENT),
    )
    prices, best, scratch = start.copy(), start.copy(), np.empty((2, size))
    revenue, record, taken, work = _walk(
        choices, state, prices, best, lines, scratch, moves, luck, 1e9 * seconds, on_grid
    )
    return Lap(prices, best, revenue, record, taken, 1e-4 + 1e-9 * work)


@kernel
def _walk(
    choices: Choices,
    state: _State,
    prices: Floats,
    best: Floats,
    lines: Floats,
    scratch: Floats,
    moves: Records,
    luck: Floats,
    most_work: float,
    on_grid: bool,
) -> tuple[float, float, int, int]:
    weights, slopes, trips, concerned, _ = state
    size, vector, first = len(prices), scratch[0], choices.path_start
    for path in range(len(weights)):
        weights[path] = _weigh(choices, prices, path)
    revenue, work, step = 0.0, 0, size * 0
    for number in range(len(trips)):
        revenue += _settle(choices, weights, trips[number], number)
    record = revenue
    while step < len(moves) and work < most_work:
        move = moves[step]
        step += 1
        work += 200 + 4 * size
        end, last, moving = aim(move, lines, choices, prices, on_grid, vector)
        if not moving:
            continue
        path, rival = LIMIT + size * 0, NONE + size * 0
        if end > 0:
            count = size * 0
            for edge in range(size):
                if vector[edge] != 0:
                    work += 3 * (choices.user_start[edge + 1] - choices.user_start[edge])
                    for user in range(choices.user_start[edge], choices.user_start[edge + 1]):
                        slopes[choices.users[user]] += vector[edge]
                        number = choices.trip[choices.users[user]]
                        if trips[number]["step"] != step:
                            trips[number]["step"], concerned[count] = step, number
                            count += 1
            time, path, rival, searched = _search(
                choices, state, count, end, move["depth"], luck, step, on_grid
            )
            work += searched
            if time > 0:
                advance(prices, vector, time, choices.lowest)
            for place in range(count):
                number = concerned[place]
                for other in range(first[number], first[number + 1]):
                    change, slopes[other] = time * slopes[other], 0.0
                    if time > 0:
                        weights[other] += change
                        if change < -1e3 * weights[other]:  # Too few digits would be left.
                            weights[other] = _weigh(choices, prices, other)
                work += (first[number + 1] - first[number] + 3) * (5 if time > 0 else 2)
                if time > 0:
                    revenue += _settle(choices, weights, trips[number], number)
            if time > 0 and revenue >= record:
                record = revenue
                for edge in range(size):
                    best[edge] = prices[edge]
        if path == NONE or move["alone"]:
            continue

        # The new plane's normal: that of a price, of a path at a budget, or of two paths' tie.
        for edge in range(size):
            vector[edge] = path == LIMIT and edge == last
        for sign, other in ((1.0, path), (-1.0, rival)):
            if other >= 0:
                for place in range(choices.edge_start[other], choices.edge_start[other + 1]):
                    vector[choices.edges[place]] += sign
        work += pivot(lines, move["line"], vector, scratch[1])
    return revenue, record, step, work


@inner
def _search(
    choices: Choices,
    state: _State,
    count: int,
    end: float,
    depth: float,
    luck: Floats,
    step: int,
    on_grid: bool,
) -> tuple[float, int, int, int]:
    """Sweep a line until time `end`. Returns a peak's time, its plane's paths, and the work done.

    Events are ordered with the tolerances, which put a gain just before its plane and a loss just
    after it. The walk stops on the plane itself, where it has the better of both sides.
    """
    weights, slopes, trips, concerned, events = state
    rows, borne, first = choices.rows, choices.borne, choices.path_start
    size, work, rate = count * 0, 0, 0.0
    for place in range(count):
        number = concerned[place]
        trip = trips[number]
        trip["on"], trip["row"] = trip["path"], trip["level"]
        rate += slopes[trip["on"]] * rows[trip["row"]]["sold"]
        due = _schedule(choices, state, trip, number)
        if due < end:
            size = push(events, size, due, number)
        work += 15 + 3 * (first[number + 1] - first[number])
    size = push(events, size, end, len(trips))
    work += 15 * size

    now, gain, opened = 0.0, 0.0, True
    before = (0.0, NONE + count * 0, NONE + count * 0)
    best, best_score, best_gain = before, -math.inf, 0.0
    while gain >= best_gain - depth:
        time, number = max(events[0]["time"], now), events[0]["plane"]
        size = drop(events, size)
        plane, jump, bend, matters = (time, LIMIT + count * 0, before[2] * 0 + NONE), 0.0, 0.0, True
        if number < len(trips):
            trip = trips[number]
            path, rival, row = trip["on"], trip["next"], trip["row"]
            cost = weights[path] - DISLIKE * borne[path]
            if rival == NONE:
                joins = slopes[path] < 0
                row, trip["row"] = row - 1 + joins, row - 1 + 2 * joins
                crowd = rows[row + 1]["sold"] - rows[row]["sold"]
                exact = (rows[row]["room"] - cost) / slopes[path]
                jump = (crowd if joins else -crowd) * (rows[row]["room"] - borne[path])
                bend = crowd * abs(slopes[path])
            else:
                closing, crowd = slopes[path] - slopes[rival], rows[row]["sold"]
                exact = (weights[rival] - DISLIKE * borne[rival] - cost) / closing
                jump, bend = crowd * (borne[path] - borne[rival]), crowd * closing
                trip["on"], matters = rival, crowd > 0
            plane = (exact, path, rival)
            due = _schedule(choices, state, trip, number)
            if due < end:
                size = push(events, size, due, number)
            work += 70 + 3 * (first[number + 1] - first[number])

        # Revenue is linear from `now` to `time`, so only its higher end can be a peak.
        if on_grid or ((matters and jump <= 0) if rate >= 0 else opened):
            stop, path, rival = plane if rate >= 0 else before
            if on_grid:
                stop = np.floor(time + TINY) if rate >= 0 else np.ceil(now - TINY)
            peak = gain + rate * (stop - now)
            score = peak + luck[(step + work) % len(luck)]
            if score >= best_score and (not on_grid or now - TINY <= stop <= time + TINY):
                best, best_score, best_gain = (stop, path, rival), score, peak
        if number == len(trips):
            break
        gain += rate * (time - now) + jump
        now, before, opened, rate = time, plane, matters and jump >= 0, rate - bend
    return best[0], best[1], best[2], work


@inner
def _schedule(choices: Choices, state: _State, trip: Any, number: int) -> float:
    """The time at which the trip next changes its path, or someone starts or stops buying."""
    weights, slopes = state.weights, state.slopes
    weight, slope = weights[trip["on"]], slopes[trip["on"]]
    row, due, trip["next"] = trip["row"] - (slope > 0), math.inf, NONE
    if abs(slope) > TINY and row >= choices.row_start[number]:
        due = (choices.rows[row]["limit"] - weight) / slope
    for path in range(choices.path_start[number], choices.path_start[number + 1]):
        closing = slope - slopes[path]
        if closing > TINY and weights[path] - weight < due * closing:
            due, trip["next"] = (weights[path] - weight) / closing, path
    return due


@inner
def _weigh(choices: Choices, prices: Floats, path: int) -> float:
    weight: float = choices.fixed[path]
    for place in range(choices.edge_start[path], choices.edge_start[path + 1]):
        weight += prices[choices.edges[place]]
    return weight


@inner
def _settle(choices: Choices, weights: Floats, trip: Any, number: int) -> float:
    """Find the trip's cheapest path and who buys, and return the gain in revenue."""
    rows, row, chosen = choices.rows, trip["level"], choices.path_start[number]
    for path in range(chosen + 1, choices.path_start[number + 1]):
        if weights[path] < weights[chosen]:
            chosen = path
    while row > choices.row_start[number] and weights[chosen] > rows[row - 1]["limit"]:
        row -= 1
    while weights[chosen] <= rows[row]["limit"]:
        row += 1
    before: float = trip["revenue"]
    after: float = rows[row]["sold"] * (weights[chosen] - (1 + DISLIKE) * choices.borne[chosen])
    trip["path"], trip["level"], trip["revenue"] = chosen, row, after
    return after - before
