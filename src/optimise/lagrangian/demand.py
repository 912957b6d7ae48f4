"""The buyers grouped by their pair of vertices, in whole numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ...model.instance import Instance
from ...model.numbers import to_integers
from .paths import ANY, Pair, Paths, Span

Steps = tuple[tuple[int, int], ...]
"""(budget, how many can afford it), from the highest budget down."""


@dataclass(frozen=True)
class Demand:
    """The buyers who can pay something. Budgets and counts are multiplied by their scales."""

    steps: dict[Pair, Steps]
    budget_scale: int
    count_scale: int
    paths: Paths
    spans: dict[Pair, Span]
    """Empty if no edge has terms. The budgets in `steps` are within their spans."""

    @cached_property
    def best(self) -> dict[Pair, int]:
        """What the best single price earns from each pair."""
        return {
            pair: max((budget - fixed) * able for budget, able in steps)
            for pair, steps in self.steps.items()
            for fixed in [self.spans.get(pair, ANY).fixed]
        }

    def best_price(self, pair: Pair) -> int:
        fixed = self.spans.get(pair, ANY).fixed
        return max(self.steps[pair], key=lambda step: (step[0] - fixed) * step[1])[0]

    @cached_property
    def total(self) -> int:
        return sum(self.best.values())

    def spans_with(self, pairs: Iterable[Pair]) -> dict[Pair, Span]:
        """`spans`, after adding those of `pairs`."""
        self.spans.update(self.paths.spans([pair for pair in pairs if pair not in self.spans]))
        return self.spans

    @property
    def scale(self) -> int:
        """What revenue is multiplied by."""
        return self.budget_scale * self.count_scale

    @property
    def pair_bound(self) -> Fraction:
        return Fraction(self.total, self.scale)


def demand_of(instance: Instance) -> Demand:
    """Group the rows, leaving out those who pay nothing under any prices."""
    component = _components(instance)
    limits = (x or 0 for t in instance.terms for x in (t.fixed_cost, t.min_price, t.max_price))
    budgets, budget_scale = to_integers((b.budget for b in instance.buyers), to_integers(limits)[1])
    counts, count_scale = to_integers(buyer.count for buyer in instance.buyers)
    paths = Paths(instance, budget_scale)
    rows: dict[Pair, list[tuple[int, int]]] = {}
    for buyer, budget, count in zip(instance.buyers, budgets, counts, strict=True):
        u, v = buyer.source, buyer.target
        if budget and count and u != v and component[u] == component[v]:
            rows.setdefault(paths.pair(u, v), []).append((budget, count))
    spans = paths.spans(rows)
    for pair, (fixed, low, high) in spans.items():
        capped = ((b if high is None else min(b, high), count) for b, count in rows[pair])
        rows[pair] = [row for row in capped if low is not None and low <= row[0] > fixed]
    steps = {pair: _steps(group) for pair, group in rows.items() if group}
    return Demand(steps, budget_scale, count_scale, paths, spans)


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
