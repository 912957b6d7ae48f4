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
        rows = [
            (row, buyer)
            for row, buyer in enumerate(instance.buyers)
            if buyer.budget
            and buyer.count
            and buyer.source != buyer.target
            and component[buyer.source] == component[buyer.target]
        ]
        terms = (x or 0 for t in instance.terms for x in (t.fixed_cost, t.min_price, t.max_price))
        budgets, budget_scale = to_integers((b.budget for _, b in rows), to_integers(terms)[1])
        counts, count_scale = to_integers(buyer.count for _, buyer in rows)
        table = sorted(
            (_pair(buyer.source, buyer.target, directed), -budget, row, count)
            for (row, buyer), budget, count in zip(rows, budgets, counts, strict=True)
        )
        curves = {}
        for pair, entries in groupby(table, itemgetter(0)):
            steps, buyers = {}, 0
            for _, negated, row, count in entries:
                buyers += count
                steps[negated] = DemandStep(-negated, buyers, row)
            curves[pair] = tuple(steps.values())
        return Demand(curves, budget_scale, count_scale, directed)

    def pair(self, origin: int, destination: int) -> Pair:
        return _pair(origin, destination, self.directed)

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


def _pair(origin: int, destination: int, directed: bool) -> Pair:
    return (origin, destination) if directed or origin < destination else (destination, origin)
