"""An instance in floating point: what the search sees, whatever the network's shape."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple, Protocol

import numpy as np

from ...model.instance import Prices
from ...model.limits import Limits
from ...model.numbers import to_integers
from ..router import Router
from .arrays import Flags, Floats, Indices, Records, rounded, running_sums

NEGLIGIBLE = 10**18
"""A row is left out if its budget times count is this many times under the largest."""
WIDEST = 10**200
FINEST = 10**9
"""The most units that the largest and the smallest budget may have."""
_ROW = np.dtype([(name, float) for name in ("room", "limit", "worth", "sold", "paid")])


@dataclass(frozen=True)
class Demand:
    """The buyer rows that can pay something. Row r has `rooms[r] / scale` to spend.

    That is her budget less `bases[r] / scale`, the least fixed cost of any path of hers.
    """

    router: Router
    limits: Limits
    rows: list[int]
    rooms: list[int]
    bases: list[int]
    scale: int

    @staticmethod
    def of(router: Router, limits: Limits) -> "Demand":
        (budgets, budget_scale), step = router.budgets, limits.step or Fraction(0)
        fixed, scale = to_integers(router.fixed_costs, budget_scale)
        least, factor = router.routing(fixed).costs, scale // budget_scale
        bases = [base or 0 for base in least]
        rooms = [budget * factor - base for budget, base in zip(budgets, bases, strict=True)]
        enough = max(1, math.ceil(step * scale))
        rows = [
            row
            for row, buyer in enumerate(router.instance.buyers)
            if least[row] is not None
            and buyer.source != buyer.target
            and buyer.count
            and rooms[row] >= enough
        ]
        return Demand(
            router, limits, rows if limits.lowest != limits.highest else [], rooms, bases, scale
        )


class Journeys(NamedTuple):
    """Each trip's cheapest path. Both amounts leave out the trip's least fixed cost."""

    costs: Floats
    borne: Floats | None
    """The part that the seller does not get, if there are fixed costs."""


class Slope(NamedTuple):
    """What the ascent sees at some prices."""

    journeys: Journeys
    is_true: bool
    """Whether these are the cheapest of all paths, and not just of those known."""
    gradient: Callable[[Floats, Callable[[], Floats]], Floats]
    """From the gain by each trip's cost, and on demand its number of buyers, that by each price."""
    depths: Callable[[], Floats]
    """As `Market.depths`."""


class Walked(NamedTuple):
    last: Floats
    best: Floats
    revenue: float
    """That of `best`, up to a constant of the walker."""
    seconds: float
    """The work done."""


class Walker(NamedTuple):
    """A random walk over the corners of the revenue, in the prices of some edges."""

    walk: Callable[[Floats, int, float, float, float], Walked]
    """From given prices, for so many steps, at a heat and to a depth: see `pivoting`. A walk that
    cannot foretell the work of a step also ends after the last argument's seconds."""
    worth: Floats
    """Of the rows that those edges concern."""
    set_up_seconds: float
    step_seconds: float


class Lane(Protocol):
    """One thread's access to a market. It may learn about the network as it goes."""

    def slope(self, prices: Floats, blur: float, step: int) -> Slope:
        """`step` counts from 0 in each ascent, and `blur` is that of the choice of a path."""

    def walker(self, prices: Floats, edges: Indices, rng: np.random.Generator) -> Walker:
        """For a walk in which `edges` are free, and the others keep these prices."""


class Market(ABC):
    """The rows that matter, each on one trip, and the edges whose prices can change.

    Budgets are what a row has to spend. Without fixed costs they are whole numbers of `unit`,
    rounded down where they must be. Prices are in the same unit, so floats hold most ties exactly.
    A revenue of 1 stands for `worth`.
    """

    is_rugged: ClassVar[bool]
    """Whether ascents end at very different heights, as where buyers have many paths."""
    tail: Indices
    head: Indices
    """The ends of each edge, as `depths` numbers the vertices."""

    def __init__(
        self, demand: Demand, instance_edge: Indices, trip_of: Callable[[int], Hashable]
    ) -> None:
        """`demand` must have rows. `trip_of` gives what the rows of one trip have in common."""
        self.router, self.limits, self.instance_edge = demand.router, demand.limits, instance_edge
        self.on_grid = self.limits.step is not None
        """Whether prices must be whole numbers."""
        rooms, (counts, count_scale) = demand.rooms, self.router.counts
        largest = max(rooms[row] * counts[row] for row in demand.rows)
        rows = [row for row in demand.rows if rooms[row] * counts[row] * NEGLIGIBLE > largest]
        self.unit = _unit(demand, [rooms[row] for row in rows])
        self.worth = Fraction(largest, demand.scale * count_scale)
        above, below = (self.unit * demand.scale).as_integer_ratio()

        trips: dict[Hashable, int] = {}
        crowds: dict[tuple[int, float], int] = defaultdict(int)
        poorest: dict[tuple[int, float], int] = {}
        for row in rows:
            room = rooms[row] * below
            if room >= above or (self.router.has_fixed_costs and room * FINEST >= above):
                budget = room / above if self.router.has_fixed_costs else room // above
                key = trips.setdefault(trip_of(row), len(trips)), budget
                crowds[key] += counts[row]
                if rooms[row] < rooms[poorest.setdefault(key, row)]:
                    poorest[key] = row
        self.trip_keys = list(trips)
        self.trip: Indices = np.array([trip for trip, _ in crowds], np.intp)
        self.instance_row: Indices = np.array(list(poorest.values()), np.intp)
        """Equal rows are merged. This is the one with the least exact budget."""
        self.budgets: Floats = np.array([float(budget) for _, budget in crowds])
        self.counts: Floats = np.array([n * above / (largest * below) for n in crowds.values()])
        self.edges = len(instance_edge)
        self.ceiling = float(np.ceil(self.budgets.max()))
        """No edge need cost more than the largest budget."""
        self.lowest = self.in_units(self.limits.lowest)
        self.highest = np.maximum(
            self.lowest, self.in_units(self.limits.highest).clip(0, self.ceiling)
        )

    @abstractmethod
    def journeys(self, prices: Floats) -> Journeys: ...

    @abstractmethod
    def depths(self, prices: Floats) -> Floats:
        """How far each vertex is from a root."""

    @abstractmethod
    def nearby(self, edge: int, size: int) -> Indices:
        """So many edges that lie together, starting with `edge`."""

    @abstractmethod
    def lane(self) -> Lane: ...

    @abstractmethod
    def load_walk(self) -> None:
        """Load the walk's kernel. The first run has to compile it."""

    @property
    @abstractmethod
    def step_seconds(self) -> float:
        """The work of one step of the ascent."""

    @property
    @abstractmethod
    def revenue_seconds(self) -> float:
        """The work of one call of `revenue`."""

    @property
    @abstractmethod
    def default_seconds(self) -> float:
        """The work that each lane does if there is no time limit."""

    @cached_property
    def slack(self) -> Floats:
        """By how much a cost may pass each budget through rounding errors alone."""
        budgets = self.budgets
        return np.where(budgets < 2**50, np.clip(budgets * 1e-10, 1e-7, 0.1), budgets * 1e-12)

    @cached_property
    def reach(self) -> Floats:
        """The budgets, but infinite for the rows that no prices can deter."""
        return self.budgets

    def buying(self, costs: Floats) -> Flags:
        return costs <= self.budgets + self.slack

    def payments(self, journeys: Journeys) -> tuple[Floats, Floats]:
        """What each row's path costs her, and how much of that is the seller's."""
        costs = journeys.costs[self.trip]
        return costs, costs if journeys.borne is None else costs - journeys.borne[self.trip]

    def earned(self, journeys: Journeys) -> float:
        costs, paid = self.payments(journeys)
        return float((self.counts * paid)[self.buying(costs)].sum())

    def costs(self, prices: Floats) -> Floats:
        return self.journeys(prices).costs[self.trip]

    def revenue(self, prices: Floats) -> float:
        return self.earned(self.journeys(prices))

    def allowed(self, prices: Floats) -> Floats:
        return np.clip(prices, self.lowest, self.highest)

    def floats(self, amounts: Iterable[Fraction | None]) -> Floats:
        """Exact amounts in units. None is as good as infinite."""
        listed, most = list(amounts), Fraction(WIDEST)
        floats = {a: float(most if a is None else min(a / self.unit, most)) for a in set(listed)}
        return np.array([floats[amount] for amount in listed])

    def in_units(self, prices: tuple[Fraction | None, ...]) -> Floats:
        """Exact prices as the search holds them."""
        return self.floats(prices[edge] for edge in self.instance_edge.tolist())

    def in_edge_order(self, prices: list[Fraction]) -> Prices:
        """The search's prices as those of the instance, each within its limits."""
        ordered = list(self.limits.lowest)
        for edge, price in zip(self.instance_edge.tolist(), prices, strict=True):
            ordered[edge] = self.limits.nearest(edge, price)
        return tuple(ordered)

    def grouped(
        self, chosen: Indices, spent: Floats, group: Indices, groups: int
    ) -> tuple[Indices, Records]:
        """Where each group starts, and the `chosen` rows by group, as the walks read them.

        A group has its richest row first, and ends with one that never buys. A row has `room` left
        after what she has `spent` elsewhere, or `limit` with rounding errors. Its `worth` is budget
        times count. `sold` buyers come before it in its group, and have `paid` so much elsewhere.
        """
        rows = np.zeros(len(chosen) + groups, _ROW)
        real, budgets, counts = rows[: len(chosen)], self.budgets[chosen], self.counts[chosen]
        rows["room"] = rows["limit"] = -np.inf
        real["room"] = budgets - spent
        real["limit"] = real["room"] + self.slack[chosen]
        real["worth"], real["sold"], real["paid"] = counts * budgets, counts, counts * spent
        group = np.concatenate((group, np.arange(groups)))
        order = np.lexsort((-rows["limit"], group))
        rows, group = rows[order], group[order]
        start = np.searchsorted(group, np.arange(groups + 1))
        for field in ("sold", "paid"):
            sums = running_sums(rows[field])
            rows[field] = rounded(sums[:-1] - sums[start[group]])
        return start, rows


def market_of(router: Router, limits: Limits) -> Market | None:
    """None if the choice of prices makes no difference, since nobody can pay or none is free."""
    demand = Demand.of(router, limits)
    if not demand.rows:
        return None
    if router.cactus and not router.has_fixed_costs:
        from .cactus.market import CactusMarket

        return CactusMarket(demand, router.cactus)
    from .roads.market import RoadMarket

    return RoadMarket(demand)


def _unit(demand: Demand, rooms: list[int]) -> Fraction:
    """The step or the amounts' common measure, times a power of ten if floats need that."""
    step, fixed = demand.limits.step, set(demand.router.fixed_costs)
    others, scale = to_integers(demand.limits.amounts() | fixed, demand.scale)
    unit = step or Fraction(math.gcd(math.gcd(*rooms) * (scale // demand.scale), *others), scale)
    # With fixed costs nothing is rounded to the unit, and ties need more digits to spare.
    finest = FINEST // 10**4 if demand.router.has_fixed_costs and not step else FINEST
    least = max(Fraction(min(rooms), finest), Fraction(max(rooms), WIDEST)) / demand.scale
    if unit >= least:
        return unit
    base = step or Fraction(1)
    ratio = least / base
    power = math.ceil(math.log10(ratio.numerator) - math.log10(ratio.denominator))
    return base * Fraction(10) ** power
