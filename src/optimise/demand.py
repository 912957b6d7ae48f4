"""The demand table: a stepped demand curve for each origin-destination pair, in whole numbers.

Pairs and steps are sorted, so nothing that is computed from the table depends on the order of the
buyer rows.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from ..model.instance import Instance
from ..model.numbers import to_integers
from .blocks import components

Pair: TypeAlias = tuple[int, int]
"""An origin and a destination. Where no edge is one-way, the smaller vertex comes first."""


class DemandStep(NamedTuple):
    budget: int
    buyers: int
    """How many of the pair's buyers have this budget or more."""
    row: int
    """A buyer row with this budget. Its ends may be the pair's in the other order."""


@dataclass(frozen=True)
class Demand:
    """The rows with a budget and a count whose ends differ and are connected, directions aside."""

    curves: dict[Pair, tuple[DemandStep, ...]]
    """The pairs in rising order, each with its steps from the highest budget down."""
    budget_scale: int
    """What budgets are multiplied by. It makes the edges' fixed costs and limits whole too."""
    count_scale: int
    directed: bool

    @staticmethod
    def of(instance: Instance) -> "Demand":
        component, directed = components(instance), any(t.one_way for t in instance.terms)
        rows = [(row, b) for row, b in enumerate(instance.buyers) if b.budget and b.count]
        rows = [(row, b) for row, b in rows if component[b.source] == component[b.target]]
        rows = [(row, b) for row, b in rows if b.source != b.target]
        terms = (x or 0 for t in instance.terms for x in (t.fixed_cost, t.min_price, t.max_price))
        budgets, budget_scale = to_integers((b.budget for _, b in rows), to_integers(terms)[1])
        counts, count_scale = to_integers(buyer.count for _, buyer in rows)
        demand = Demand({}, budget_scale, count_scale, directed)
        table = sorted(
            (demand.pair(buyer.source, buyer.target), -budget, row, count)
            for (row, buyer), budget, count in zip(rows, budgets, counts, strict=True)
        )
        for pair, entries in groupby(table, itemgetter(0)):
            steps, buyers = {}, 0
            for _, negated, row, count in entries:
                buyers += count
                steps[negated] = DemandStep(-negated, buyers, row)
            demand.curves[pair] = tuple(steps.values())
        return demand

    def pair(self, u: int, v: int) -> Pair:
        return (u, v) if self.directed or u < v else (v, u)

    def increments(self, pair: Pair) -> Iterator[tuple[int, int, int]]:
        """For each step: its budget, how many buyers have exactly that, and its row."""
        richer = 0
        for budget, buyers, row in self.curves[pair]:
            yield budget, buyers - richer, row
            richer = buyers

    @property
    def scale(self) -> int:
        """What revenue is multiplied by."""
        return self.budget_scale * self.count_scale
