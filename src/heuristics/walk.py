"""Annealing over the corners of the revenue function: the one compiled kernel.

Revenue is linear between the planes on which a price is zero, a cost meets a budget, or two arcs
tie, so some optimum is a corner where n such planes meet. As in the simplex method, the walk holds
n planes and moves along the line that all but one share. Unlike it, the walk follows the line
through the planes that it meets, stops at any peak of the revenue, preferring high ones, and
swaps in the plane that it stops on.
"""

import math
from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np

from .network import Floats, Indices
from .region import Region

_Function = TypeVar("_Function", bound=Callable[..., object])

TINY = 1e-9
NONE = -1


def _compiled(function: _Function) -> _Function:
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder for the cache is writable.
        return cast(_Function, numba.njit(**options)(function))


def _inner(function: _Function) -> _Function:
    """For what only compiled code calls: it allocates nothing, and is cached with its caller."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(_Function, numba.njit(error_model="numpy", **options)(function))


@_inner
def _push(times: Floats, planes: Indices, size: int, time: float, plane: int) -> int:
    """Add an event to a binary heap, and return the heap's new size."""
    at = size
    while at and times[(at - 1) >> 1] > time:
        times[at], planes[at] = times[(at - 1) >> 1], planes[(at - 1) >> 1]
        at = (at - 1) >> 1
    times[at], planes[at] = time, plane
    return size + 1


@_inner
def _drop(times: Floats, planes: Indices, size: int) -> int:
    """Remove the earliest event, and return the heap's new size."""
    size -= 1
    at, child = 0, 1
    while child < size:
        child += child + 1 < size and times[child + 1] < times[child]
        if times[child] >= times[size]:
            break
        times[at], planes[at] = times[child], planes[child]
        at, child = child, 2 * child + 1
    times[at], planes[at] = times[size], planes[size]
    return size


@_inner
def _apply(region: Region, vector: Floats, constants: float, forms: Floats) -> None:
    """Set each form to its value at `vector`, with its constant term times `constants`."""
    uses, fixed = region.uses, region.fixed
    for form in range(len(forms)):
        forms[form] = constants * fixed[form]
    for edge in range(len(vector)):
        amount = vector[edge]
        if amount != 0:
            for form in range(len(forms)):
                forms[form] += amount * uses[edge, form]


@_inner
def _settle(region: Region, prices: Floats, values: Floats, levels: Indices) -> float:
    """The revenue. Sets each group's cost and each arc's length, and who is first not to buy."""
    groups = len(levels)
    _apply(region, prices, 1.0, values)
    for crossing in range(len(region.crossing_start) - 1):
        one, other = values[groups + 2 * crossing], values[groups + 2 * crossing + 1]
        cheaper = one if one < other else other
        for at in range(region.crossing_start[crossing], region.crossing_start[crossing + 1]):
            values[region.crossing_groups[at]] += cheaper
    revenue = 0.0
    for group in range(groups):
        row, cost, richest = levels[group], values[group], region.group_start[group]
        while row > richest and cost > region.room[row - 1] + region.slack[row - 1]:
            row -= 1
        while cost <= region.room[row] + region.slack[row]:
            row += 1
        levels[group] = row
        revenue += region.paid[row] + region.sold[row] * cost
    return revenue


@_inner
def _line_search(
    region: Region,
    values: Floats,
    levels: Indices,
    slopes: Floats,
    end: float,
    heat: float,
    depth: float,
    on_grid: bool,
    costs: Floats,
    due: Floats,
    rows: Indices,
    times: Floats,
    planes: Indices,
) -> tuple[float, int, int]:
    """Follow a line up to `end`, or until revenue has fallen by `depth`, and draw a peak.

    Returns how far away the peak is, its plane, and the work done. Plane g is a budget of group g,
    an arc's form stands for its tie, and `len(values)` for the end. The arrays from `costs` on
    are scratch space.
    """
    groups, starts, room, slack = len(levels), region.group_start, region.room, region.slack
    size = _push(times, planes, np.intp(0), end, len(values))
    work = 0
    for crossing in range(len(region.crossing_start) - 1):
        arc = groups + 2 * crossing
        lead, closing = values[arc + 1] - values[arc], slopes[arc] - slopes[arc + 1]
        slope = slopes[arc] if lead >= 0 else slopes[arc + 1]
        if abs(closing) > TINY and (lead >= 0) == (closing > 0) and lead / closing < end:
            size = _push(times, planes, size, lead / closing, arc)
        if slope != 0:
            for at in range(region.crossing_start[crossing], region.crossing_start[crossing + 1]):
                slopes[region.crossing_groups[at]] += slope
                work += 1
    rate = 0.0
    for group in range(groups):
        costs[group], rows[group] = values[group], levels[group]
        if abs(slopes[group]) > TINY:
            rate += slopes[group] * region.sold[levels[group]]
            due[group] = _next_change(region, group, levels[group], values[group], slopes[group])
            if due[group] < end:
                size = _push(times, planes, size, due[group], group)
    work += 8 * size

    now, gain, previous, previous_time, opened = 0.0, 0.0, NONE, 0.0, True
    best_score, best_gain, best_time, best_plane = -math.inf, 0.0, 0.0, NONE
    while gain > best_gain - depth:
        time, plane = times[0], planes[0]
        size = _drop(times, planes, size)
        work += 40
        if plane < groups and time != due[plane]:
            continue
        exact, joins, row = time, False, 0
        if plane < groups:
            joins = slopes[plane] < 0
            row = rows[plane] if joins else rows[plane] - 1
            exact = (room[row] - costs[plane]) / slopes[plane]

        # Revenue is linear from `now` to `time`, so only one end can be a peak.
        if (not joins) if rate >= 0 else opened:
            stop, stop_plane = (exact, plane) if rate >= 0 else (previous_time, previous)
            if on_grid:
                stop = np.floor(time + TINY) if rate >= 0 else np.ceil(now - TINY)
            if not on_grid or now - TINY <= stop <= time + TINY:
                peak = gain + rate * (stop - now)
                if peak > best_score - 8 * heat:
                    score = peak - heat * math.log(-math.log(np.random.random()))
                    if score >= best_score:
                        best_score, best_gain = score, peak
                        best_time, best_plane = stop, stop_plane
        if plane == len(values):
            break
        gain += rate * (time - now)
        now, previous, previous_time, opened = time, plane, exact, joins or plane >= groups

        if plane < groups:
            gain += region.worth[row] if joins else -region.worth[row]
            rate -= abs(slopes[plane]) * (region.sold[row + 1] - region.sold[row])
            rows[plane] = row + joins
            due[plane] = _next_change(region, plane, rows[plane], costs[plane], slopes[plane])
            if due[plane] < end:
                size = _push(times, planes, size, due[plane], plane)
            continue
        bend, crossing = abs(slopes[plane] - slopes[plane + 1]), (plane - groups) >> 1
        for at in range(region.crossing_start[crossing], region.crossing_start[crossing + 1]):
            group = region.crossing_groups[at]
            costs[group] += bend * time
            slopes[group] -= bend
            rate -= bend * region.sold[rows[group]]
            due[group] = _next_change(region, group, rows[group], costs[group], slopes[group])
            if due[group] < end:
                size = _push(times, planes, size, due[group], group)
            work += 12
    return best_time, best_plane, work


@_inner
def _next_change(region: Region, group: int, row: int, cost: float, slope: float) -> float:
    """When someone in the group next starts or stops buying."""
    if slope > TINY and row > region.group_start[group]:
        return float((region.room[row - 1] + region.slack[row - 1] - cost) / slope)
    if slope < -TINY:
        return float((region.room[row] + region.slack[row] - cost) / slope)
    return math.inf


@_inner
def _normal(region: Region, values: Floats, plane: int, normal: Floats) -> None:
    """Set `normal` to that of a group's or a tie's plane."""
    groups = len(region.group_start) - 1
    for edge in range(len(normal)):
        normal[edge] = region.uses[edge, plane]
        if plane >= groups:
            normal[edge] -= region.uses[edge, plane + 1]
    for at in range(region.group_crossing_start[plane], region.group_crossing_start[plane + 1]):
        arc = groups + 2 * region.group_crossings[at]
        arc += values[arc + 1] < values[arc]
        for edge in range(len(normal)):
            normal[edge] += region.uses[edge, arc]


@_inner
def _pivot(lines: Floats, leaving: int, normal: Floats, rates: Floats) -> int:
    """Make every line but one parallel to the plane with this normal. Returns the work done."""
    size = len(normal)
    work = size
    for line in range(size):
        rates[line] = 0.0
    for edge in range(size):
        if normal[edge] != 0:
            work += size
            for line in range(size):
                rates[line] += normal[edge] * lines[line, edge]
    if abs(rates[leaving]) < 1e-3:
        return work
    for edge in range(size):
        if lines[leaving, edge] != 0:
            work += 2 * size
            lines[leaving, edge] /= rates[leaving]
            for line in range(size):
                if line != leaving and abs(rates[line]) > TINY:
                    entry = lines[line, edge] - rates[line] * lines[leaving, edge]
                    lines[line, edge] = entry if abs(entry) > TINY else 0.0
    return work


@_inner
def _whole_multiple(direction: Floats) -> bool:
    """Stretch `direction` to whole numbers, if a small factor does that."""
    for factor in range(1, 7):
        error = 0.0
        for entry in direction:
            error += abs(entry * factor - np.rint(entry * factor))
        if error < 1e-6:
            for edge in range(len(direction)):
                direction[edge] = np.rint(direction[edge] * factor)
            return True
    return False


@_compiled
def walk(
    region: Region,
    prices: Floats,
    best: Floats,
    lines: Floats,
    steps: int,
    heat: float,
    depth: float,
    ceiling: float,
    on_grid: bool,
    seed: int,
    plain: float,
) -> tuple[float, int]:
    """Take `steps` steps from `prices`, and put the best prices seen into `best`.

    Returns their revenue and the work done, in about nanoseconds. `lines` holds the direction of
    each line, and may start as the identity. No price rises past `ceiling`.
    """
    np.random.seed(seed)
    size, forms, groups = len(prices), len(region.fixed), len(region.group_start) - 1
    events = forms + len(region.crossing_groups) + 1
    values, slopes, costs, due = (
        np.empty(forms),
        np.empty(forms),
        np.empty(groups),
        np.empty(groups),
    )
    direction, normal, rates, times = (
        np.empty(size),
        np.empty(size),
        np.empty(size),
        np.empty(events),
    )
    levels, rows = np.empty(groups, np.intp), np.empty(groups, np.intp)
    planes = np.empty(events, np.intp)
    for group in range(groups):
        levels[group] = region.group_start[group]
    record = _settle(region, prices, values, levels)
    for edge in range(size):
        best[edge] = prices[edge]
    work = 0

    for _ in range(steps):
        line = int(np.random.random() * size)
        sign = 1.0 if np.random.random() < 0.5 else -1.0
        alone = np.random.random() < plain
        for edge in range(size):
            direction[edge] = sign * (edge == line if alone else lines[line, edge])
        if on_grid and not _whole_multiple(direction):
            continue
        end, last, moving = math.inf, 0, 0
        for edge in range(size):
            if direction[edge] != 0:
                moving += 1
                limit = ((ceiling if direction[edge] > 0 else 0) - prices[edge]) / direction[edge]
                if limit < end:
                    end, last = limit if limit > 0 else 0.0, edge
        time, plane = 0.0, forms
        work += 100 + 2 * size
        if end > 0:
            _apply(region, direction, 0.0, slopes)
            time, plane, searched = _line_search(
                region, values, levels, slopes, end, heat, depth if np.random.random() < 0.9 else math.inf,
                on_grid, costs, due, rows, times, planes,
            )  # fmt: skip
            work += searched + forms * (16 + moving) // 6

        if time > 0:
            for edge in range(size):
                price = prices[edge] + time * direction[edge]
                prices[edge] = price if price > TINY else 0.0
            revenue = _settle(region, prices, values, levels)
            work += forms * (20 + size) // 8 + len(region.crossing_groups)
            if revenue >= record:
                record = revenue
                for edge in range(size):
                    best[edge] = prices[edge]
        if plane != NONE and not alone:
            if plane == forms:
                for edge in range(size):
                    normal[edge] = edge == last
            else:
                _normal(region, values, plane, normal)
            work += _pivot(lines, line, normal, rates)
    return record, work
