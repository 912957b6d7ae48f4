"""An instance in floating point: what the search sees."""

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..model.instance import Buyer, Prices
from ..model.numbers import to_integers
from ..reference.distances import Routes
from .network import Flags, Floats, Indices, Network, Routing, Trips

NEGLIGIBLE = 10**18
"""A row is left out if its budget times count is this many times under the largest."""
WIDEST = 10**200
FINEST = 10**9
"""The most units that the largest and the smallest budget may have."""


@dataclass(frozen=True)
class Market:
    """The buyer rows that matter, each on one of `trips`.

    Budgets are whole numbers of `unit`, rounded down where they must be, and prices are in the
    same unit. So floats hold most ties exactly. A revenue of 1 stands for `worth`.
    """

    network: Network
    trips: Trips
    trip: Indices
    instance_row: Indices
    """Equal rows are merged. This is the one with the least exact budget."""
    budgets: Floats
    counts: Floats
    unit: Fraction
    worth: Fraction
    on_grid: bool
    """Whether prices must be whole numbers too."""

    @staticmethod
    def of(routes: Routes, step: Fraction | None = None) -> "Market":
        """Needs `has_demand(routes, step)`."""
        buyers, network = routes.tree.instance.buyers, Network.of(routes.tree)
        budgets, budget_scale = to_integers(buyer.budget for buyer in buyers)
        counts, count_scale = to_integers(buyer.count for buyer in buyers)
        values = [
            budget * count if meeting and _can_pay(buyer, step) else 0
            for buyer, meeting, budget, count in zip(
                buyers, routes.meetings, budgets, counts, strict=True
            )
        ]
        largest = max(values)
        rows = [row for row, value in enumerate(values) if value * NEGLIGIBLE > largest]
        unit = _unit([budgets[row] for row in rows], budget_scale, step)
        above, below = (unit * budget_scale).as_integer_ratio()

        number = network.vertex_number
        trips: dict[tuple[int, ...], int] = {}
        demand: dict[tuple[int, int], int] = defaultdict(int)
        poorest: dict[tuple[int, int], int] = {}
        for row in rows:
            buyer, meeting = buyers[row], routes.meetings[row]
            if meeting and (budget := budgets[row] * below // above):
                ends = sorted((number[buyer.source], number[buyer.target]))
                turn = sorted((number[meeting.left], number[meeting.right]))
                key = trips.setdefault((*ends, *turn), len(trips)), budget
                demand[key] += counts[row]
                if budgets[row] < budgets[poorest.setdefault(key, row)]:
                    poorest[key] = row
        return Market(
            network,
            Trips(*np.array(list(trips), np.intp).T.copy()),
            np.array([trip for trip, _ in demand], np.intp),
            np.array(list(poorest.values()), np.intp),
            np.array([float(budget) for _, budget in demand]),
            np.array([count * above / (largest * below) for count in demand.values()]),
            unit,
            Fraction(largest, budget_scale * count_scale),
            step is not None,
        )

    @property
    def edges(self) -> int:
        return len(self.network.head)

    @cached_property
    def ceiling(self) -> float:
        """No edge need cost more than the largest budget."""
        return float(self.budgets.max())

    @cached_property
    def slack(self) -> Floats:
        """By how much a cost may pass each budget through rounding errors alone."""
        budgets = self.budgets
        return np.where(budgets < 2**50, np.clip(budgets * 1e-10, 1e-7, 0.1), budgets * 1e-12)

    def routing(self, prices: Floats) -> Routing:
        return Routing(self.network, self.trips, prices)

    def costs(self, prices: Floats) -> Floats:
        """What each row would have to pay."""
        return self.routing(prices).costs[self.trip]

    def buying(self, costs: Floats) -> Flags:
        return costs <= self.budgets + self.slack

    def revenue(self, prices: Floats) -> float:
        costs = self.costs(prices)
        return float((self.counts * costs)[self.buying(costs)].sum())

    def in_units(self, prices: Prices) -> Floats:
        """Exact prices as the search holds them."""
        floats = {price: float(min(price / self.unit, Fraction(WIDEST))) for price in set(prices)}
        return np.array([floats[prices[edge]] for edge in self.network.instance_edge.tolist()])

    def in_edge_order(self, prices: list[Fraction]) -> Prices:
        """Prices in the order of `network`, put in the order of the instance."""
        return tuple(prices[edge] for edge in np.argsort(self.network.instance_edge).tolist())


def has_demand(routes: Routes, step: Fraction | None) -> bool:
    """Whether any prices earn something, on the grid of `step` if that is given."""
    rows = zip(routes.tree.instance.buyers, routes.meetings, strict=True)
    return any(meeting and _can_pay(buyer, step) for buyer, meeting in rows)


def _can_pay(buyer: Buyer, step: Fraction | None) -> bool:
    travels = buyer.source != buyer.target and bool(buyer.count)
    return travels and (buyer.budget >= step if step else bool(buyer.budget))


def _unit(budgets: list[int], scale: int, step: Fraction | None) -> Fraction:
    """`step` or the budgets' common measure, times a power of ten if floats need that."""
    unit = step or Fraction(math.gcd(*budgets), scale)
    least = max(Fraction(min(budgets), scale * FINEST), Fraction(max(budgets), scale * WIDEST))
    if unit >= least:
        return unit
    base = step or Fraction(1)
    ratio = least / base
    power = math.ceil(math.log10(ratio.numerator) - math.log10(ratio.denominator))
    return base * Fraction(10) ** power
