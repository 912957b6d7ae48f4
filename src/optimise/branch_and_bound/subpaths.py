"""Path enumeration: cut each origin-destination pair at the vertices that all its paths pass."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeAlias

from ...model.instance import Instance
from ..blocks import blocks_of
from ..budget import Budget
from ..demand import Demand, DemandStep, Pair
from ..shortest_paths import Arcs

Edges: TypeAlias = tuple[int, ...]

_STEPS_PER_PATH = 200
"""The enumeration gives up after so many steps for each path that it may find."""


@dataclass
class PathTable:
    """The paths that a proof lists, and who chooses among them. Amounts are those of `Demand`."""

    edges: Sequence[int]
    """Those whose prices are variables."""
    tolls_only: bool = False
    ends: list[Pair] = field(default_factory=list)
    paths: list[dict[Edges, int]] = field(default_factory=list)
    """For each subpath: its two ends, and its paths with their fixed costs."""
    stops: list[list[int]] = field(default_factory=list)
    pairs: list[list[int]] = field(default_factory=list)
    curves: list[Sequence[DemandStep]] = field(default_factory=list)
    """For each pair: the vertices at which it is cut, its subpaths, and its demand curve."""


def subpath_table(
    instance: Instance, demand: Demand, most_paths: int, budget: Budget
) -> PathTable | None:
    """Every simple path of every subpath, or None if there are too many."""
    table, arcs = PathTable(range(len(instance.edges))), Arcs(instance)
    numbers: dict[Pair, int] = {}
    curves = dict(demand.curves)
    for row, buyer in enumerate(instance.buyers):
        # An unlimited row needs a pair even if she never pays, and so is no part of the demand.
        if buyer.unlimited and buyer.count and buyer.source != buyer.target:
            curves.setdefault(demand.pair(buyer.source, buyer.target), (DemandStep(0, 1, row),))
    for pair, curve in curves.items():
        budget.check()
        if stops := _unavoidable(instance, arcs, *pair):
            parts = (demand.pair(u, v) for u, v in pairwise(stops))
            table.pairs.append([numbers.setdefault(part, len(numbers)) for part in parts])
            table.stops.append(stops)
            table.curves.append(curve)
    table.ends = list(numbers)

    fixed = [int(instance.terms_of(e).fixed_cost * demand.budget_scale) for e in table.edges]
    # A subpath lies within one block, which keeps the search out of most dead ends.
    blocks = [{block.top, *block.others} for block in blocks_of(instance)]
    steps = most_paths * _STEPS_PER_PATH
    for source, target in table.ends:
        budget.check()
        block = next(block for block in blocks if source in block and target in block)
        found = {}
        stack: list[tuple[int, Edges, int]] = [(source, (), 1 << source)]
        while stack:
            vertex, path, seen = stack.pop()
            if vertex == target:
                found[path] = sum(fixed[edge] for edge in path)
            else:
                stack += (
                    (other, (*path, edge), seen | 1 << other)
                    for other, edge in arcs.leaving[vertex]
                    if other in block and not seen >> other & 1
                )
            steps -= 1
            if steps < 0 or len(found) > most_paths:
                return None
        most_paths -= len(found)
        table.paths.append(found)
    return table


def _unavoidable(instance: Instance, arcs: Arcs, source: int, target: int) -> list[int]:
    """The vertices of one path that no detour from an earlier one jumps over. Empty if no path."""
    found, reached_by = arcs.search(source, [1] * len(instance.edges), [target])
    path = list(found)
    while path and path[-1] != source:
        path.append(sum(instance.edges[reached_by[path[-1]]]) - path[-1])
    place = {vertex: number for number, vertex in enumerate(reversed(path))}
    stops, seen, furthest = [], set(path), 0
    for start, number in place.items():
        if furthest <= number:
            stops.append(start)
        detour = [start]
        for vertex in detour:
            for other, _ in arcs.leaving[vertex]:
                furthest = max(furthest, place.get(other, 0))
                if other not in seen:
                    seen.add(other)
                    detour.append(other)
    return stops
