"""The revenue function in floating point: what the search sees, whatever the network's shape."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.random import Generator

from ...model.instance import Prices
from ...model.limits import Limits
from ...model.numbers import to_integers
from ..arrays import Flags, Floats, Indices, Records, rounded, running_sums
from ..budget import Budget
from ..demand import Pair
from ..digits import decimal_exponent
from ..router import Router
from .params import LocalSearchParams

NEGLIGIBLE = 10**18
"""A demand step is left out if its budget times count is this many times under the largest."""
WIDEST = 10**200
FINEST = 10**9
"""The most units that the largest and the smallest budget may have."""
_STEP = np.dtype([(name, float) for name in ("budget", "limit", "worth", "sold", "paid")])


class PairCosts(NamedTuple):
    """Of each pair's shortest path. Both amounts leave out the pair's least fixed cost."""

    total: Floats
    fixed: Floats | None
    """The part that the seller does not get, if there are fixed costs."""


class Linearisation(NamedTuple):
    """The costs at some prices, and their derivative."""

    costs: PairCosts
    is_exact: bool
    """Whether the paths are the shortest of all, and not just of those known."""
    gradient: Callable[[Floats, Callable[[], Floats]], Floats]
    """The chain rule: from the gain by each pair's cost, and its buyers, to that by each price."""


class Stage(NamedTuple):
    """So many steps of a walk at one temperature: see `pivoting`."""

    steps: int
    temperature: float
    depth: float


class WalkResult(NamedTuple):
    last: Floats
    best: Floats
    revenue: float
    """That of `best`, up to a constant of the neighbourhood."""
    work: float


class Neighbourhood(NamedTuple):
    """The subproblem in which some prices are free, with a random walk over its vertices."""

    walk: Callable[[Floats, Stage, Budget], WalkResult]
    worth: Floats
    """Budget times count, for the demand steps that the free edges concern."""
    set_up_work: float
    step_work: float


class Worker(Protocol):
    """One thread's access to a model. It may generate paths as it goes."""

    def linearise(self, prices: Floats, smoothing: float, step: int) -> Linearisation:
        """`step` counts from 0 in each ascent, and `smoothing` is that of the choice of a path."""

    def neighbourhood(self, prices: Floats, edges: Indices, rng: Generator) -> Neighbourhood:
        """`edges` are free, and the others keep these prices."""


class RevenueModel(ABC):
    """The demand steps that matter, in the order of their pairs, and the prices that can change.

    `budgets` are net of the pair's least fixed cost. Without fixed costs they are whole numbers of
    `unit`, rounded down where they must be. Prices are in the same unit, so floats hold most ties
    exactly. A revenue of 1 stands for `worth`.
    """

    params: LocalSearchParams
    tail: Indices
    head: Indices
    """The ends of each edge, as `depths` numbers the vertices."""
    ascent_step_work: float
    evaluation_work: float
    worker: Callable[[], Worker]

    def __init__(
        self, router: Router, limits: Limits, least_fixed: dict[Pair, int], instance_edge: Indices
    ) -> None:
        """`least_fixed` has the pairs that can pay, in the order that the model should keep."""
        self.router, self.limits = router, limits
        self.instance_edge, self.edges = instance_edge, len(instance_edge)
        self.on_grid = limits.step is not None
        """Whether prices must be whole numbers."""
        demand, enough = router.demand, least_payment(router, limits)
        steps = [
            (pair, budget - fixed, count, row)
            for pair, fixed in least_fixed.items()
            for budget, count, row in demand.increments(pair)
            if budget - fixed >= enough
        ]
        largest = max(net * count for _, net, count, _ in steps)
        steps = [step for step in steps if step[1] * step[2] * NEGLIGIBLE > largest]
        self.unit = _unit(router, limits, [net for _, net, _, _ in steps])
        self.worth = Fraction(largest, demand.scale)
        above, below = (self.unit * demand.budget_scale).as_integer_ratio()

        # Steps that become equal in units are merged, and keep the row of the poorest.
        numbers: dict[Pair, int] = {}
        merged: dict[tuple[int, float], tuple[int, int]] = {}
        for pair, net, count, row in steps:
            if net * below * (FINEST if router.has_fixed_costs else 1) >= above:
                units = net * below / above if router.has_fixed_costs else net * below // above
                key = numbers.setdefault(pair, len(numbers)), units
                merged[key] = merged.get(key, (0, 0))[0] + count, row
        self.pairs = list(numbers)
        self.pair: Indices = np.array([pair for pair, _ in merged], np.intp)
        self.instance_row: Indices = np.array([row for _, row in merged.values()], np.intp)
        self.budgets: Floats = np.array([float(units) for _, units in merged])
        self.counts: Floats = np.array([n * above / (largest * below) for n, _ in merged.values()])
        self.ceiling = float(np.ceil(self.budgets.max()))
        """No edge need cost more than the largest budget."""
        self.lowest, self.max_prices = self.in_units(limits.lowest), self.in_units(limits.highest)
        self.highest = np.maximum(self.lowest, self.max_prices.clip(0, self.ceiling))

    @abstractmethod
    def pair_costs(self, prices: Floats) -> PairCosts: ...

    @abstractmethod
    def depths(self, prices: Floats) -> Floats:
        """How far each vertex is from a root."""

    @abstractmethod
    def nearby(self, edge: int, size: int) -> Indices:
        """So many edges that lie together, starting with `edge`."""

    @property
    def default_work(self) -> float:
        return self.params.default_work(self.edges * math.sqrt(len(self.budgets)))

    @cached_property
    def tolerance(self) -> Floats:
        """By how much a cost may pass each budget through rounding errors alone."""
        budgets = self.budgets
        return np.where(budgets < 2**50, np.clip(budgets * 1e-10, 1e-7, 0.1), budgets * 1e-12)

    @cached_property
    def binding_budgets(self) -> Floats:
        """The budgets, but infinite for the buyers whom no prices can deter."""
        return self.budgets

    def buying(self, costs: Floats) -> Flags:
        return costs <= self.budgets + self.tolerance

    def payments(self, costs: PairCosts) -> tuple[Floats, Floats]:
        """What the path costs at each demand step, and how much of that is the seller's."""
        total = costs.total[self.pair]
        return total, total if costs.fixed is None else total - costs.fixed[self.pair]

    def earned(self, costs: PairCosts) -> float:
        total, paid = self.payments(costs)
        return float((self.counts * paid)[self.buying(total)].sum())

    def revenue(self, prices: Floats) -> float:
        return self.earned(self.pair_costs(prices))

    def allowed(self, prices: Floats) -> Floats:
        return np.asarray(np.minimum(np.maximum(prices, self.lowest), self.highest))

    def floats(self, amounts: Iterable[Fraction | None]) -> Floats:
        """Exact amounts in units. None is as good as infinite."""
        above, below = self.unit.as_integer_ratio()
        ratios = (amount.as_integer_ratio() if amount is not None else (1, 0) for amount in amounts)
        scaled = ((n * below, d * above) for n, d in ratios)
        return np.array([n / d if n < WIDEST * d else float(WIDEST) for n, d in scaled])

    def in_units(self, prices: tuple[Fraction | None, ...]) -> Floats:
        """Exact prices as the search holds them."""
        return self.floats(prices[edge] for edge in self.instance_edge.tolist())

    def in_edge_order(self, prices: list[Fraction]) -> Prices:
        """The search's prices as those of the instance, each within its limits."""
        ordered = list(self.limits.lowest)
        for edge, price in zip(self.instance_edge.tolist(), prices, strict=True):
            ordered[edge] = self.limits.nearest(edge, price)
        return tuple(ordered)

    def demand_curves(
        self, chosen: Indices, spent: Floats, group: Indices, groups: int
    ) -> tuple[Indices, Records]:
        """Where each group starts, and the `chosen` demand steps by group, as the walks read them.

        A group has its richest step first, and ends with one that never buys. A step's `budget` is
        what is left after `spent` elsewhere, and `limit` adds the tolerance. Its `worth` is its
        whole budget times count. `sold` buyers come before it, and have `paid` so much elsewhere.
        """
        steps = np.zeros(len(chosen) + groups, _STEP)
        real, budgets, counts = steps[: len(chosen)], self.budgets[chosen], self.counts[chosen]
        steps["budget"] = steps["limit"] = -np.inf
        real["budget"] = budgets - spent
        real["limit"] = real["budget"] + self.tolerance[chosen]
        real["worth"], real["sold"], real["paid"] = counts * budgets, counts, counts * spent
        group = np.concatenate((group, np.arange(groups)))
        order = np.lexsort((-steps["limit"], group))
        steps, group = steps[order], group[order]
        start = np.searchsorted(group, np.arange(groups + 1))
        for field in ("sold", "paid"):
            sums = running_sums(steps[field])
            steps[field] = rounded(sums[:-1] - sums[start[group]])
        return start, steps


def least_payment(router: Router, limits: Limits) -> int:
    """What a budget must leave after fixed costs to be of any use, in the demand table's units."""
    return max(1, math.ceil((limits.step or 0) * router.demand.budget_scale))


def _unit(router: Router, limits: Limits, budgets: list[int]) -> Fraction:
    """The step or the amounts' common measure, times a power of ten if floats need that."""
    step, scale = limits.step, router.demand.budget_scale
    terms = () if step else to_integers((*limits.amounts(), *router.fixed_costs), scale)[0]
    unit = step or Fraction(math.gcd(*budgets, *terms), scale)
    # With fixed costs nothing is rounded to the unit, and ties need more digits to spare.
    finest = FINEST // 10**4 if router.has_fixed_costs and not step else FINEST
    least = max(Fraction(min(budgets), finest), Fraction(max(budgets), WIDEST)) / scale
    if unit >= least:
        return unit
    base = step or Fraction(1)
    return base / Fraction(10) ** decimal_exponent(base / least)
