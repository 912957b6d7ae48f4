"""The pivoting walk on a cactus, with its line search. `pivoting` has the idea."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Records
from ...heap import ENTRY, pop, push
from ...kernels import Kernel, inlined
from ..pivoting import EPSILON, Walk, advance, choose_direction, keep_as_best, pivot
from .region import Region

NO_PLANE = -1
_GROUP = np.dtype([("level", np.intp), ("at", np.intp), ("cost", float), ("due", float)])


class _CactusWalkState(NamedTuple):
    values: Floats
    """Each group's cost and each arc's length."""
    slopes: Floats
    """How fast they change along the line."""
    groups: Records
    """`level` is the first demand step that does not buy. During a line search `at` follows it,
    the cost at time t is `cost + slope * t`, and someone next starts or stops buying at `due`."""
    events: Records
    """A binary heap of the hyperplanes ahead."""


@Kernel
def take_walk(region: Region, walk: Walk) -> tuple[float, int]:
    """Returns the best revenue, and the work done in nanoseconds."""
    uses, prices, moves = region.uses, walk.prices, walk.moves
    size, forms, groups = len(prices), len(region.fixed), len(region.group_start) - 1
    values, slopes, direction = np.empty(forms), np.empty(forms), np.empty(size)
    events = np.empty(forms + len(region.links) + 1, ENTRY)
    state = _CactusWalkState(values, slopes, np.empty(groups, _GROUP), events)
    for group in range(groups):
        state.groups[group]["level"] = region.group_start[group]
    record, work, moved = -1.0, 0, True
    for step in range(len(moves) + 1):
        if moved:
            _combine(uses, prices, region.fixed, 1.0, values)
            revenue = _evaluate(region, values, state.groups)
            work += forms * (30 + size) // 6 + len(region.links)
            if revenue >= record:
                record = revenue
                keep_as_best(walk)
        if step == len(moves):
            break
        move, moved = moves[step], False
        work += 200 + 4 * size
        end, last, moving = choose_direction(walk, move, region, direction)
        if not moving:
            continue

        time, plane = 0.0, forms
        if end > 0:
            _combine(uses, direction, region.fixed, 0.0, slopes)
            time, plane, searched = _line_search(region, state, walk, end, step)
            work += searched + forms * (20 + moving) // 4
        if time > 0:
            moved = True
            advance(prices, direction, time, region.lowest)
        if plane == NO_PLANE or move["coordinate"]:
            continue

        # The new hyperplane's normal: that of a price, of a tie, or of a group's route at the peak.
        for edge in range(size):
            direction[edge] = edge == last if plane == forms else uses[edge, plane]
            if groups <= plane < forms:
                direction[edge] -= uses[edge, plane + 1]
        if plane < groups:
            for link in range(region.link_start[plane], region.link_start[plane + 1]):
                arc = region.links[link]
                arc += values[arc + 1] - values[arc] < time * (slopes[arc] - slopes[arc + 1])
                for edge in range(size):
                    direction[edge] += uses[edge, arc]
                work += 2 * size
        work += pivot(walk.basis, move["column"], direction)
    return record, work


@inlined
def _line_search(
    region: Region, state: _CactusWalkState, walk: Walk, end: float, step: int
) -> tuple[float, int, int]:
    """Sweep a line until time `end`, and return a peak's time, its hyperplane and the work done.

    A group's form stands for its budgets' hyperplanes, a crossing's first arc for its tie, and the
    number of forms for the end.
    """
    values, slopes, groups, events = state
    demand, first = region.demand, region.group_start
    links, link_start = region.links, region.link_start
    noise, on_grid, depth, size, work = walk.noise, walk.on_grid, walk.moves[step]["depth"], 0, 0
    for arc in range(len(groups), len(values), 2):
        lead, closing = values[arc + 1] - values[arc], slopes[arc] - slopes[arc + 1]
        if abs(closing) > EPSILON and (lead >= 0) == (closing > 0) and lead / closing < end:
            size = push(events, size, lead / closing, arc)
        slope = slopes[arc] if lead >= 0 else slopes[arc + 1]
        if slope != 0:
            work += 2 * (link_start[arc + 1] - link_start[arc])
            for link in range(link_start[arc], link_start[arc + 1]):
                slopes[links[link]] += slope
    rate = 0.0
    for number in range(len(groups)):
        group = groups[number]
        group["cost"], group["at"] = values[number], group["level"]
        if abs(slopes[number]) > EPSILON:
            rate += slopes[number] * demand[group["at"]]["sold"]
            if _next_event(group, demand, first[number], slopes[number]) < end:
                size = push(events, size, group["due"], number)
    size = push(events, size, end, len(values))
    work += 25 * size

    now, gain, previous, previous_exact, opened = 0.0, 0.0, NO_PLANE, 0.0, True
    best_score, best_gain, best_time, best_plane = -math.inf, 0.0, 0.0, NO_PLANE
    while gain >= best_gain - depth:
        time, plane = events[0]["major"], events[0]["item"]
        size = pop(events, size)
        work += 70
        exact, joins, at = time, False, 0
        if plane < len(groups):
            if time != groups[plane]["due"]:
                continue
            joins = slopes[plane] < 0
            at = groups[plane]["at"] - 1 + joins
            exact = (demand[at]["budget"] - groups[plane]["cost"]) / slopes[plane]

        # Revenue is linear from `now` to `time`, so only its higher end can be a peak.
        if (not joins) if rate >= 0 else opened:
            stop = exact if rate >= 0 else previous_exact
            if on_grid:
                stop = np.floor(time + EPSILON) if rate >= 0 else np.ceil(now - EPSILON)
            peak = gain + rate * (stop - now)
            score = peak + noise[(step + work) % len(noise)]
            if score >= best_score and (not on_grid or now - EPSILON <= stop <= time + EPSILON):
                best_score, best_gain, best_time = score, peak, stop
                best_plane = plane if rate >= 0 else previous
        if plane == len(values):
            break
        gain += rate * (time - now)
        now, previous, previous_exact, opened = time, plane, exact, joins or plane >= len(groups)

        if plane < len(groups):
            group = groups[plane]
            gain += demand[at]["worth"] if joins else -demand[at]["worth"]
            rate -= abs(slopes[plane]) * (demand[at + 1]["sold"] - demand[at]["sold"])
            group["at"] = at + joins
            if _next_event(group, demand, first[plane], slopes[plane]) < end:
                size = push(events, size, group["due"], plane)
            continue
        bend = abs(slopes[plane] - slopes[plane + 1])
        for link in range(link_start[plane], link_start[plane + 1]):
            number = links[link]
            group = groups[number]
            group["cost"] += bend * time
            slopes[number] -= bend
            rate -= bend * demand[group["at"]]["sold"]
            if _next_event(group, demand, first[number], slopes[number]) < end:
                size = push(events, size, group["due"], number)
            work += 20
    return best_time, best_plane, work


@inlined
def _next_event(group: Any, demand: Records, first: int, slope: float) -> float:
    """Set and return the time at which someone in the group next starts or stops buying."""
    at, due = group["at"] - (slope > 0), math.inf
    if abs(slope) > EPSILON and at >= first:
        due = (demand[at]["limit"] - group["cost"]) / slope
    group["due"] = due
    return due


@inlined
def _combine(
    uses: NDArray[np.float32], direction: Floats, fixed: Floats, times: float, forms: Floats
) -> None:
    """Set each form to its value at `direction`, with its constant term taken so many `times`."""
    for form in range(len(forms)):
        forms[form] = times * fixed[form]
    for edge in range(len(direction)):
        amount = direction[edge]
        if amount != 0:
            for form in range(len(forms)):
                forms[form] += amount * uses[edge, form]


@inlined
def _evaluate(region: Region, values: Floats, groups: Records) -> float:
    """Add the cheaper arcs to the groups' costs, find who buys, and return the revenue."""
    for arc in range(len(groups), len(values), 2):
        cheaper = values[arc + (values[arc + 1] < values[arc])]
        for link in range(region.link_start[arc], region.link_start[arc + 1]):
            values[region.links[link]] += cheaper
    revenue, demand, first = 0.0, region.demand, region.group_start
    for number in range(len(groups)):
        at, cost = groups[number]["level"], values[number]
        while at > first[number] and cost > demand[at - 1]["limit"]:
            at -= 1
        while cost <= demand[at]["limit"]:
            at += 1
        groups[number]["level"] = at
        revenue += demand[at]["paid"] + demand[at]["sold"] * cost
    return revenue
