"""The walk on a cactus, where each cost is a sum over blocks. See `pivoting` for the idea."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...lagrangian.compiled import inner, kernel
from ..arrays import Floats, Records
from ..pivoting import EVENT, TINY, advance, aim, draw_moves, drop, pivot, push
from .region import Region

NO_PLANE = -1
_GROUP = np.dtype([("level", np.intp), ("row", np.intp), ("cost", float), ("due", float)])


def walk(
    region: Region,
    start: Floats,
    steps: int,
    heat: float,
    depth: float,
    on_grid: bool,
    rng: np.random.Generator,
) -> tuple[Floats, Floats, float, float]:
    """Returns the last prices, the best prices, their revenue, and the work done in seconds."""
    size, forms = len(start), len(region.fixed)
    moves, luck = draw_moves(size, steps, heat, depth, rng)
    groups = np.zeros(len(region.group_start) - 1, _GROUP)
    groups["level"] = region.group_start[:-1]
    prices, best = start.copy(), start.copy()
    state = _State(
        np.empty(forms), np.empty(forms), groups, np.empty(forms + len(region.links) + 1, EVENT)
    )
    revenue, work = _walk(
        region, state, prices, best, np.eye(size), np.empty((2, size)), moves, luck, on_grid
    )
    return prices, best, revenue, 1e-4 + 1e-9 * work


class _State(NamedTuple):
    values: Floats
    """Each group's cost and each arc's length."""
    slopes: Floats
    """How fast they change along the line."""
    groups: Records
    """`level` is the first row that does not buy. During a line search `row` follows it, the cost
    at time t is `cost + slope * t`, and someone next starts or stops buying at time `due`."""
    events: Records
    """A binary heap of the planes ahead."""


@kernel
def _walk(
    region: Region,
    state: _State,
    prices: Floats,
    best: Floats,
    lines: Floats,
    scratch: Floats,
    moves: Records,
    luck: Floats,
    on_grid: bool,
) -> tuple[float, int]:
    uses, values, slopes, vector = region.uses, state.values, state.slopes, scratch[0]
    size, forms, groups = len(prices), len(values), len(state.groups)
    record, work, moved = -1.0, 0, True
    for step in range(len(moves) + 1):
        if moved:
            _combine(uses, prices, region.fixed, 1.0, values)
            revenue = _settle(region, values, state.groups)
            work += forms * (30 + size) // 6 + len(region.links)
            if revenue >= record:
                record = revenue
                for edge in range(size):
                    best[edge] = prices[edge]
        if step == len(moves):
            break
        move, moved = moves[step], False
        work += 200 + 4 * size
        end, last, moving = aim(move, lines, region, prices, on_grid, vector)
        if not moving:
            continue

        time, plane = 0.0, forms
        if end > 0:
            _combine(uses, vector, region.fixed, 0.0, slopes)
            time, plane, searched = _search(region, state, end, move["depth"], luck, step, on_grid)
            work += searched + forms * (20 + moving) // 4
        if time > 0:
            moved = True
            advance(prices, vector, time, region.lowest)
        if plane == NO_PLANE or move["alone"]:
            continue

        # The new plane's normal: that of a price, of a tie, or of a group's route at the peak.
        for edge in range(size):
            vector[edge] = edge == last if plane == forms else uses[edge, plane]
            if groups <= plane < forms:
                vector[edge] -= uses[edge, plane + 1]
        if plane < groups:
            for link in range(region.link_start[plane], region.link_start[plane + 1]):
                arc = region.links[link]
                arc += values[arc + 1] - values[arc] < time * (slopes[arc] - slopes[arc + 1])
                for edge in range(size):
                    vector[edge] += uses[edge, arc]
                work += 2 * size
        work += pivot(lines, move["line"], vector, scratch[1])
    return record, work


@inner
def _search(
    region: Region, state: _State, end: float, depth: float, luck: Floats, step: int, on_grid: bool
) -> tuple[float, int, int]:
    """Sweep a line until time `end`, and return a peak's time, its plane and the work done.

    A group's form stands for its budgets' planes, a crossing's first arc for its tie, and the
    number of forms for the end.
    """
    values, slopes, groups, events = state
    rows, first, links, link_start = (
        region.rows,
        region.group_start,
        region.links,
        region.link_start,
    )
    size, work = len(events) * 0, 0  # A literal 0 would make Numba compile `push` twice.
    for arc in range(len(groups), len(values), 2):
        lead, closing = values[arc + 1] - values[arc], slopes[arc] - slopes[arc + 1]
        if abs(closing) > TINY and (lead >= 0) == (closing > 0) and lead / closing < end:
            size = push(events, size, lead / closing, arc)
        slope = slopes[arc] if lead >= 0 else slopes[arc + 1]
        if slope != 0:
            work += 2 * (link_start[arc + 1] - link_start[arc])
            for link in range(link_start[arc], link_start[arc + 1]):
                slopes[links[link]] += slope
    rate = 0.0
    for number in range(len(groups)):
        group = groups[number]
        group["cost"], group["row"] = values[number], group["level"]
        if abs(slopes[number]) > TINY:
            rate += slopes[number] * rows[group["row"]]["sold"]
            if _schedule(group, rows, first[number], slopes[number]) < end:
                size = push(events, size, group["due"], number)
    size = push(events, size, end, len(values))
    work += 25 * size

    now, gain, previous, previous_exact, opened = 0.0, 0.0, NO_PLANE, 0.0, True
    best_score, best_gain, best_time, best_plane = -math.inf, 0.0, 0.0, NO_PLANE
    while gain >= best_gain - depth:
        time, plane = events[0]["time"], events[0]["plane"]
        size = drop(events, size)
        work += 70
        exact, joins, row = time, False, 0
        if plane < len(groups):
            if time != groups[plane]["due"]:
                continue
            joins = slopes[plane] < 0
            row = groups[plane]["row"] - 1 + joins
            exact = (rows[row]["room"] - groups[plane]["cost"]) / slopes[plane]

        # Revenue is linear from `now` to `time`, so only its higher end can be a peak.
        if (not joins) if rate >= 0 else opened:
            stop = exact if rate >= 0 else previous_exact
            if on_grid:
                stop = np.floor(time + TINY) if rate >= 0 else np.ceil(now - TINY)
            peak = gain + rate * (stop - now)
            score = peak + luck[(step + work) % len(luck)]
            if score >= best_score and (not on_grid or now - TINY <= stop <= time + TINY):
                best_score, best_gain, best_time = score, peak, stop
                best_plane = plane if rate >= 0 else previous
        if plane == len(values):
            break
        gain += rate * (time - now)
        now, previous, previous_exact, opened = time, plane, exact, joins or plane >= len(groups)

        if plane < len(groups):
            group = groups[plane]
            gain += rows[row]["worth"] if joins else -rows[row]["worth"]
            rate -= abs(slopes[plane]) * (rows[row + 1]["sold"] - rows[row]["sold"])
            group["row"] = row + joins
            if _schedule(group, rows, first[plane], slopes[plane]) < end:
                size = push(events, size, group["due"], plane)
            continue
        bend = abs(slopes[plane] - slopes[plane + 1])
        for link in range(link_start[plane], link_start[plane + 1]):
            number = links[link]
            group = groups[number]
            group["cost"] += bend * time
            slopes[number] -= bend
            rate -= bend * rows[group["row"]]["sold"]
            if _schedule(group, rows, first[number], slopes[number]) < end:
                size = push(events, size, group["due"], number)
            work += 20
    return best_time, best_plane, work


@inner
def _schedule(group: Any, rows: Records, first: int, slope: float) -> float:
    """Set and return the time at which someone in the group next starts or stops buying."""
    row, due = group["row"] - (slope > 0), math.inf
    if abs(slope) > TINY and row >= first:
        due = (rows[row]["limit"] - group["cost"]) / slope
    group["due"] = due
    return due


@inner
def _combine(
    uses: NDArray[np.float32], vector: Floats, fixed: Floats, times: float, forms: Floats
) -> None:
    """Set each form to its value at `vector`, with its constant term taken so many `times`."""
    for form in range(len(forms)):
        forms[form] = times * fixed[form]
    for edge in range(len(vector)):
        amount = vector[edge]
        if amount != 0:
            for form in range(len(forms)):
                forms[form] += amount * uses[edge, form]


@inner
def _settle(region: Region, values: Floats, groups: Records) -> float:
    """Add the cheaper arcs to the groups' costs, find who buys, and return the revenue."""
    for arc in range(len(groups), len(values), 2):
        cheaper = values[arc + (values[arc + 1] < values[arc])]
        for link in range(region.link_start[arc], region.link_start[arc + 1]):
            values[region.links[link]] += cheaper
    revenue, rows, first = 0.0, region.rows, region.group_start
    for number in range(len(groups)):
        row, cost = groups[number]["level"], values[number]
        while row > first[number] and cost > rows[row - 1]["limit"]:
            row -= 1
        while cost <= rows[row]["limit"]:
            row += 1
        groups[number]["level"] = row
        revenue += rows[row]["paid"] + rows[row]["sold"] * cost
    return revenue
