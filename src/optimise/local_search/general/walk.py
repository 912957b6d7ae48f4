"""The pivoting walk under a pool of paths, with its line search. `pivoting` has the idea.

A step looks only at the pairs that have a path whose cost it changes.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indices, Records
from ...heap import ENTRY, pop, push
from ...kernels import Kernel, inlined
from ..pivoting import EPSILON, Walk, advance, choose_direction, keep_as_best, pivot
from .model import TIE_BREAK

NONE, LIMIT = -1, -2
WORK_UNIT = 1.15e-9
"""The seconds that the kernel's count of its work stands for."""
_WHOLE = ("path", "level", "on", "at", "next", "step")
_PAIR = np.dtype([*((name, np.intp) for name in _WHOLE), ("revenue", float)])


class PathRegion(NamedTuple):
    """The pairs' paths as linear forms in the free prices."""

    path_start: Indices
    pair: Indices
    constant: Floats
    """What each path weighs besides the free prices."""
    fixed: Floats
    edge_start: NDArray[np.int32]
    edges: NDArray[np.int32]
    """The free edges of each path."""
    user_start: NDArray[np.int32]
    users: NDArray[np.int32]
    """The paths over each free edge."""
    demand_start: Indices
    demand: Records
    """By pair, as `RevenueModel.demand_curves` gives them."""
    lowest: Floats
    highest: Floats


class _PathWalkState(NamedTuple):
    weights: Floats
    slopes: Floats
    """How fast each path's weight changes along the line."""
    pairs: Records
    """A pair takes `path`, brings `revenue`, and `level` is its first demand step not to buy.
    During a line search `on` and `at` follow the first two, and it will change to the path `next`,
    unless a budget comes first. `step` is the last one that concerned it."""
    concerned: Indices
    events: Records


@Kernel
def take_walk(region: PathRegion, walk: Walk, most_work: float) -> tuple[float, float, int, int]:
    """Returns the last revenue, the best, the steps taken and the work done, in `WORK_UNIT`s."""
    prices, moves, first = walk.prices, walk.moves, region.path_start
    weights, slopes = np.empty(len(region.pair)), np.zeros(len(region.pair))
    pairs, concerned = np.zeros(len(first) - 1, _PAIR), np.empty(len(first), np.intp)
    state = _PathWalkState(weights, slopes, pairs, concerned, np.empty(len(first) + 1, ENTRY))
    size, direction = len(prices), np.empty(len(prices))
    for path in range(len(weights)):
        weights[path] = _weigh(region, prices, path)
    revenue, work, step = 0.0, 0, 0
    for number in range(len(pairs)):
        pairs[number]["level"] = region.demand_start[number]
        revenue += _evaluate(region, weights, pairs[number], number)
    record = revenue
    while step < len(moves) and work < most_work:
        move = moves[step]
        step += 1
        work += 200 + 4 * size
        end, last, moving = choose_direction(walk, move, region, direction)
        if not moving:
            continue
        path, rival = LIMIT, NONE
        if end > 0:
            count = 0
            for edge in range(size):
                if direction[edge] != 0:
                    work += 3 * (region.user_start[edge + 1] - region.user_start[edge])
                    for user in range(region.user_start[edge], region.user_start[edge + 1]):
                        slopes[region.users[user]] += direction[edge]
                        number = region.pair[region.users[user]]
                        if pairs[number]["step"] != step:
                            pairs[number]["step"], concerned[count] = step, number
                            count += 1
            time, path, rival, searched = _line_search(region, state, walk, count, end, step)
            work += searched
            if time > 0:
                advance(prices, direction, time, region.lowest)
            for place in range(count):
                number = concerned[place]
                for other in range(first[number], first[number + 1]):
                    change, slopes[other] = time * slopes[other], 0.0
                    if time > 0:
                        weights[other] += change
                        if change < -1e3 * weights[other]:  # Too few digits would be left.
                            weights[other] = _weigh(region, prices, other)
                work += (first[number + 1] - first[number] + 3) * (5 if time > 0 else 2)
                if time > 0:
                    revenue += _evaluate(region, weights, pairs[number], number)
            if time > 0 and revenue >= record:
                record = revenue
                keep_as_best(walk)
        if path == NONE or move["coordinate"]:
            continue

        # The new hyperplane's normal: that of a price, of a path at a budget, or of two paths' tie.
        for edge in range(size):
            direction[edge] = path == LIMIT and edge == last
        for sign, other in ((1.0, path), (-1.0, rival)):
            if other >= 0:
                for place in range(region.edge_start[other], region.edge_start[other + 1]):
                    direction[region.edges[place]] += sign
        work += pivot(walk.basis, move["column"], direction)
    return revenue, record, step, work


@inlined
def _line_search(
    region: PathRegion, state: _PathWalkState, walk: Walk, count: int, end: float, step: int
) -> tuple[float, int, int, int]:
    """Sweep a line until time `end`. Returns a peak's time, the paths that tie there, and the work.

    Events are ordered with the tolerances, which put a gain just before its hyperplane and a loss
    just after it. The walk stops on it, where it has the better of both sides.
    """
    weights, slopes, pairs, concerned, events = state
    demand, fixed, first = region.demand, region.fixed, region.path_start
    noise, on_grid, depth = walk.noise, walk.on_grid, walk.moves[step - 1]["depth"]
    size, work, rate = 0, 0, 0.0
    for place in range(count):
        number = concerned[place]
        pair = pairs[number]
        pair["on"], pair["at"] = pair["path"], pair["level"]
        rate += slopes[pair["on"]] * demand[pair["at"]]["sold"]
        due = _next_event(region, state, pair, number)
        if due < end:
            size = push(events, size, due, number)
        work += 15 + 3 * (first[number + 1] - first[number])
    size = push(events, size, end, len(pairs))
    work += 15 * size

    now, gain, opened = 0.0, 0.0, True
    before = (0.0, NONE, NONE)
    best, best_score, best_gain = before, -math.inf, 0.0
    while gain >= best_gain - depth:
        time, number = max(events[0]["major"], now), events[0]["item"]
        size = pop(events, size)
        plane, jump, bend, matters = (time, LIMIT, NONE), 0.0, 0.0, True
        if number < len(pairs):
            pair = pairs[number]
            path, rival, at = pair["on"], pair["next"], pair["at"]
            cost = weights[path] - TIE_BREAK * fixed[path]
            if rival == NONE:
                joins = slopes[path] < 0
                at, pair["at"] = at - 1 + joins, at - 1 + 2 * joins
                buyers = demand[at + 1]["sold"] - demand[at]["sold"]
                exact = (demand[at]["budget"] - cost) / slopes[path]
                jump = (buyers if joins else -buyers) * (demand[at]["budget"] - fixed[path])
                bend = buyers * abs(slopes[path])
            else:
                closing, buyers = slopes[path] - slopes[rival], demand[at]["sold"]
                exact = (weights[rival] - TIE_BREAK * fixed[rival] - cost) / closing
                jump, bend = buyers * (fixed[path] - fixed[rival]), buyers * closing
                pair["on"], matters = rival, buyers > 0
            plane = (exact, path, rival)
            due = _next_event(region, state, pair, number)
            if due < end:
                size = push(events, size, due, number)
            work += 70 + 3 * (first[number + 1] - first[number])

        # Revenue is linear from `now` to `time`, so only its higher end can be a peak.
        if on_grid or ((matters and jump <= 0) if rate >= 0 else opened):
            stop, path, rival = plane if rate >= 0 else before
            if on_grid:
                stop = np.floor(time + EPSILON) if rate >= 0 else np.ceil(now - EPSILON)
            peak = gain + rate * (stop - now)
            score = peak + noise[(step + work) % len(noise)]
            if score >= best_score and (not on_grid or now - EPSILON <= stop <= time + EPSILON):
                best, best_score, best_gain = (stop, path, rival), score, peak
        if number == len(pairs):
            break
        gain += rate * (time - now) + jump
        now, before, opened, rate = time, plane, matters and jump >= 0, rate - bend
    return best[0], best[1], best[2], work


@inlined
def _next_event(region: PathRegion, state: _PathWalkState, pair: Any, number: int) -> float:
    """The time at which the pair next changes its path, or someone starts or stops buying."""
    weights, slopes = state.weights, state.slopes
    weight, slope = weights[pair["on"]], slopes[pair["on"]]
    at, due, pair["next"] = pair["at"] - (slope > 0), math.inf, NONE
    if abs(slope) > EPSILON and at >= region.demand_start[number]:
        due = (region.demand[at]["limit"] - weight) / slope
    for path in range(region.path_start[number], region.path_start[number + 1]):
        closing = slope - slopes[path]
        if closing > EPSILON and weights[path] - weight < due * closing:
            due, pair["next"] = (weights[path] - weight) / closing, path
    return due


@inlined
def _weigh(region: PathRegion, prices: Floats, path: int) -> float:
    weight: float = region.constant[path]
    for place in range(region.edge_start[path], region.edge_start[path + 1]):
        weight += prices[region.edges[place]]
    return weight


@inlined
def _evaluate(region: PathRegion, weights: Floats, pair: Any, number: int) -> float:
    """Find the pair's cheapest path and who buys, and return the gain in revenue."""
    demand, at, chosen = region.demand, pair["level"], region.path_start[number]
    for path in range(chosen + 1, region.path_start[number + 1]):
        if weights[path] < weights[chosen]:
            chosen = path
    while at > region.demand_start[number] and weights[chosen] > demand[at - 1]["limit"]:
        at -= 1
    while weights[chosen] <= demand[at]["limit"]:
        at += 1
    before: float = pair["revenue"]
    after: float = demand[at]["sold"] * (weights[chosen] - (1 + TIE_BREAK) * region.fixed[chosen])
    pair["path"], pair["level"], pair["revenue"] = chosen, at, after
    return after - before
