"""The buyers grouped by their pair of vertices, in whole numbers."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..model.instance import Instance
from ..model.numbers import to_integers

Pair = tuple[int, int]
"""Two vertices, the smaller first."""

Steps = tuple[tuple[int, int], ...]
"""(budget, how many can afford it), from the highest budget down."""


@dataclass(frozen=True)
class Demand:
    """The buyers who can pay something. Budgets and counts are multiplied by their scales."""

    steps: dict[Pair, Steps]
    budget_scale: int
    count_scale: int

    @cached_property
    def best(self) -> dict[Pair, int]:
        """What the best single price earns from each pair."""
        return {
            pair: max(budget * able for budget, able in steps) for pair, steps in self.steps.items()
        }

    @cached_property
    def total(self) -> int:
        return sum(self.best.values())

    @property
    def scale(self) -> int:
        """What revenue is multiplied by."""
        return self.budget_scale * self.count_scale

    @property
    def pair_bound(self) -> Fraction:
        return Fraction(self.total, self.scale)


def demand_of(instance: Instance) -> Demand:
    """Group the rows, leaving out those with no budget, no count, no trip or no path."""
    component = _components(instance)
    budgets, budget_scale = to_integers(buyer.budget for buyer in instance.buyers)
    counts, count_scale = to_integers(buyer.count for buyer in instance.buyers)
    rows: dict[Pair, list[tuple[int, int]]] = {}
    for buyer, budget, count in zip(instance.buyers, budgets, counts, strict=True):
        u, v = buyer.source, buyer.target
        if budget and count and u != v and component[u] == component[v]:
            rows.setdefault((u, v) if u < v else (v, u), []).append((budget, count))
    return Demand({pair: _steps(group) for pair, group in rows.items()}, budget_scale, count_scale)


def _steps(rows: list[tuple[int, int]]) -> Steps:
    if len(rows) == 1:
        return (rows[0],)
    able, total = {}, 0
    for budget, count in sorted(rows, reverse=True):
        total += count
        able[budget] = total
    return tuple(able.items())


def _components(instance: Instance) -> list[int]:
    leader = list(range(len(instance.labels)))

    def find(vertex: int) -> int:
        while leader[vertex] != vertex:
            leader[vertex] = leader[leader[vertex]]
            vertex = leader[vertex]
        return vertex

    for u, v in instance.edges:
        leader[find(v)] = find(u)
    return [find(vertex) for vertex in range(len(leader))]
