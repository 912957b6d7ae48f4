"""The method `uniform`: the best single price, or on an edge with limits the nearest to it.

With fixed costs or limits this is a parametric shortest-path problem, which the method of Eisner
and Severance (1976) solves. Where that would take too long, a grid search on a sample stands in.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from ..model.instance import Buyer, Instance, Prices
from ..model.limits import Limits
from ..model.numbers import to_integers
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from ..reference.single_price import best_single_price
from .budget import Budget, OutOfTime
from .demand import Pair
from .router import Router

SAMPLED = "there was too much work to try every single price, so this is the best of a sample"


@dataclass(frozen=True)
class UniformParams:
    """Tuning values. Work is in seconds, as `Budget` counts it."""

    time_share: float = 0.25
    """Of a time limit, for each attempt. The rest is for evaluating and improving its price."""
    parametric_work: float = 4.0
    """The parametric method is given up after this, and not begun if it must take half."""
    sample_work: tuple[float, float] = 0.2, 6.0
    """The least and the most that the shortest paths of a sample may take in all."""
    full_rounds: int = 3
    local_rounds: int = 6
    """The grid search refines five prices everywhere, and then beside the best."""

    @property
    def grid_prices(self) -> int:
        return (2 << self.full_rounds) + 1 + 2 * self.local_rounds


PARAMS = UniformParams()


def single_price(
    router: Router, limits: Limits, budget: Budget | None = None
) -> tuple[Prices, bool]:
    """The prices, and whether no single price earns more."""
    budget, pairs = budget or Budget(), list(router.demand.curves)
    has_limits = limits.amounts() or any(high is not None for high in limits.highest)
    is_plain = not (router.has_fixed_costs or has_limits)
    with suppress(OutOfTime):
        part = budget.share(PARAMS.time_share)
        if not is_plain:
            search = _ParametricSearch(router, limits, part.with_work(PARAMS.parametric_work))
            return limits.single(search.best()), True
        if router.cactus or router.work(pairs) < max(part.seconds_left, PARAMS.sample_work[0]):
            return limits.single(_by_hops(router, limits, pairs, budget)), True

    (least, most), part = PARAMS.sample_work, budget.share(PARAMS.time_share)
    work = min(max(least, part.seconds_left / 2), most)
    if is_plain:
        price = _by_hops(router, limits, _sample(router, pairs, work), budget.endless)
    else:
        sample = _sample(router, pairs, work / PARAMS.grid_prices)
        price = _by_grid_search(router, limits, sample, part.extended(least))
    return limits.single(price), False


def _sample(router: Router, pairs: list[Pair], work: float) -> list[Pair]:
    """The pairs of evenly spaced origins, as many as take so much work."""
    by_origin = [list(group) for _, group in groupby(pairs, itemgetter(0))]
    stride = 1
    while stride < len(by_origin) and router.work(pairs) > work:
        stride *= 2
        pairs = [pair for group in by_origin[stride // 2 :: stride] for pair in group]
    return pairs


def _by_hops(router: Router, limits: Limits, pairs: Sequence[Pair], budget: Budget) -> Fraction:
    """Only the number of edges between a buyer's ends matters, so she may as well be on a path."""
    if (routes := router.cactus) is None:
        hops = router.distances([1] * len(router.instance.edges), pairs, budget)
        buyers = tuple(
            Buyer(0, length, Fraction(most, router.demand.budget_scale), Fraction(count))
            for pair, length in zip(pairs, hops, strict=True)
            if length
            for most, count, _ in router.demand.increments(pair)
        )
        vertices = tuple(range(1 + max(filter(None, hops), default=0)))
        routes = Routes(block_tree(Instance(vertices, tuple(pairwise(vertices)), buyers)))
    return max(best_single_price(routes, step=limits.step), default=Fraction(0))


def _by_grid_search(
    router: Router, limits: Limits, pairs: Sequence[Pair], budget: Budget
) -> Fraction:
    """Try geometrically spaced prices of three digits, or on the step, while time lasts."""
    demand, size = router.demand, len(router.instance.edges)
    steps = sorted((most, count) for p in pairs for most, count, _ in demand.increments(p))
    if not steps:
        return Fraction(0)
    # The lowest price tried is one at which nearly all the money could buy every edge.
    spare = sum(most * count for most, count in steps) // 20
    modest = next(most for most, count in steps if (spare := spare - most * count) < 0)
    low = math.log10(modest) - math.log10(size * demand.budget_scale)
    high = math.log10(steps[-1][0]) - math.log10(demand.budget_scale)
    unit = limits.step or Fraction(10) ** (math.floor(low) - 2)
    amounts = (*router.fixed_costs, *limits.lowest, *(most or 0 for most in limits.highest))
    (whole_unit, *whole), scale = to_integers((unit, *amounts), demand.budget_scale)
    fixed, lowest = whole[:size], whole[size : 2 * size]
    highest = [None if h is None else w for h, w in zip(limits.highest, whole[-size:], strict=True)]
    # Most edges share their terms, so each kind is weighed once.
    kinds: dict[tuple[int, int, int | None], int] = {}
    edges = [kinds.setdefault(key, len(kinds)) for key in zip(fixed, lowest, highest, strict=True)]
    base, factor = sum(fixed) + 1, scale // demand.budget_scale

    def revenue(units: int) -> int:
        price = units * whole_unit
        weights = [
            (f + max(a, price if b is None else min(price, b))) * base + f for f, a, b in kinds
        ]
        distances = router.distances([weights[kind] for kind in edges], pairs, budget.endless)
        total = 0
        for pair, weight in zip(pairs, distances, strict=True):
            cost, fixed_cost = divmod(weight or 0, base)
            buyers = [step.buyers for step in demand.curves[pair] if cost <= step.budget * factor]
            total += (cost - fixed_cost) * buyers[-1] if buyers else 0
        return total

    # Each round halves the spacing: at first everywhere, and then only beside the best so far.
    tried: dict[float, tuple[int, int]] = {}
    spacing, exponents = (high - low) / 4, [low + (high - low) * point / 4 for point in range(5)]
    for done in range(PARAMS.full_rounds + PARAMS.local_rounds):
        for exponent in exponents:
            if not (done and budget.expired):
                units = round(_power_of_ten(exponent) / unit)
                tried[exponent] = revenue(units), units
        spacing, best = spacing / 2, max(tried, key=tried.__getitem__)
        exponents = [best - spacing, best + spacing]
        if done + 1 < PARAMS.full_rounds:
            middles = (earlier + spacing for earlier in sorted(tried)[:-1])
            exponents = sorted(middles, key=lambda middle: abs(middle - best))
    return tried[best][1] * unit


def _power_of_ten(exponent: float) -> Fraction:
    """To three digits."""
    return round(10 ** (2 + exponent % 1)) * Fraction(10) ** (math.floor(exponent) - 2)


class _Tangent(NamedTuple):
    """A pair's shortest path when the single price is `at`. `slope` of its edges cost that."""

    at: Fraction
    cost: Fraction
    fixed_cost: Fraction
    slope: int

    def cost_at(self, price: Fraction) -> Fraction:
        return self.cost + self.slope * (price - self.at)


class _WeightsAt(NamedTuple):
    """A path's weight has three digits: its cost, its fixed cost, and its slope."""

    at: Fraction
    weights: list[int]
    scale: int
    fixed_base: int


class _ParametricSearch:
    """The revenue as a function of the single price, exactly.

    Between two neighbouring limits each path's cost is a line, and a pair's cost is the least of
    them. If the paths at the two ends differ, a search where their lines cross finds any third.
    """

    def __init__(self, router: Router, limits: Limits, budget: Budget) -> None:
        self._router, self._limits, self._budget, self._work = router, limits, budget, 0.0
        self._changes: dict[Fraction, list[Fraction]] = defaultdict(lambda: [Fraction(0)] * 3)
        """At each price: how the revenue's slope and constant change just after it, and what the
        price itself earns above that line, by ties that go to the seller."""

    def best(self) -> Fraction:
        """Raises `OutOfTime` if the budget's work or time is not enough."""
        instance, limits, step = self._router.instance, self._limits, self._limits.step
        demand = self._router.demand
        # Past every budget, one price is as good as another.
        richest = max((steps[0].budget for steps in demand.curves.values()), default=0)
        top = (Fraction(richest, demand.budget_scale) // (step or 1) + 1) * (step or Fraction(1))
        cuts = sorted({Fraction(0), top, *(cut for cut in limits.amounts() if cut < top)})
        searched = len({origin for origin, _ in demand.curves}) * len(instance.edges)
        rows = sum(map(len, demand.curves.values()))
        if 2e-6 * len(cuts) * (searched + 10 * rows) > self._budget.size:
            raise OutOfTime
        origins: dict[int, list[Buyer]] = {}
        for pair in demand.curves:
            origins.setdefault(pair[0], []).extend(
                Buyer(*pair, Fraction(most, demand.budget_scale), Fraction(n, demand.count_scale))
                for most, n, _ in demand.increments(pair)
            )
        for low, high in pairwise(cuts):
            moving = [a != b for a, b in zip(limits.single(low), limits.single(high), strict=True)]
            ends = self._weights(low, moving), self._weights(high, moving)
            for origin, buyers in origins.items():
                self._trace(origin, buyers, moving, ends)

        best, record = Fraction(0), self._router.revenue(limits.lowest)
        slope = constant = previous = Fraction(0)
        for at, (steeper, higher, extra) in sorted(self._changes.items()):
            price = at // step * step if step else at
            revenue = slope * price + constant + (extra if price == at else 0)
            if price > previous and revenue > record:
                best, record = price, revenue
            slope, constant, previous = slope + steeper, constant + higher, at
        return best

    def _weights(self, at: Fraction, moving: list[bool]) -> _WeightsAt:
        size = len(moving)
        self._work += 5e-6 * size
        amounts, scale = to_integers((*self._limits.single(at), *self._router.fixed_costs))
        base = sum(amounts[size:]) + 1
        edges = zip(amounts[:size], amounts[size:], moving, strict=True)
        weights = [((p + f) * base + f) * (size + 1) + m for p, f, m in edges]
        return _WeightsAt(at, weights, scale, base)

    def _tangents(self, origin: int, buyers: list[Buyer], under: _WeightsAt) -> dict[int, _Tangent]:
        at, weights, scale, base = under
        self._work += 1e-6 * (len(weights) + 20 * len(buyers))
        if self._budget.is_spent(self._work):
            raise OutOfTime
        found, _ = self._router.arcs.search(origin, weights, (buyer.target for buyer in buyers))
        tangents = {}
        for target, weight in found.items():
            rest, slope = divmod(weight, len(weights) + 1)
            cost, fixed = divmod(rest, base)
            tangents[target] = _Tangent(at, Fraction(cost, scale), Fraction(fixed, scale), slope)
        return tangents

    def _trace(
        self, origin: int, buyers: list[Buyer], moving: list[bool], ends: tuple[_WeightsAt, ...]
    ) -> None:
        left, right = (self._tangents(origin, buyers, end) for end in ends)
        pending = [(buyers, left, right)]
        while pending:
            buyers, left, right = pending.pop()
            unsettled, crossing = [], Fraction(0)
            for buyer in buyers:
                first, last = left.get(buyer.target), right.get(buyer.target)
                if first is None or last is None or first.cost > buyer.budget:
                    continue
                if first.cost_at(last.at) == last.cost:
                    self._add(buyer, first, first, last)
                elif last.cost_at(first.at) == first.cost:
                    self._add(buyer, last, first, last)
                else:
                    unsettled.append(buyer)
                    lead = last.cost_at(first.at) - first.cost
                    crossing = first.at + lead / (first.slope - last.slope)
            if unsettled:
                middle = self._tangents(origin, unsettled, self._weights(crossing, moving))
                pending += [(unsettled, left, middle), (unsettled, middle, right)]

    def _add(self, buyer: Buyer, path: _Tangent, first: _Tangent, last: _Tangent) -> None:
        """Count what she pays on `path`, after the price of `first` and up to that of `last`."""
        end, count = last.at, buyer.count
        if last.cost <= buyer.budget:
            self._changes[end][2] += count * (path.fixed_cost - last.fixed_cost)
        else:
            end = first.at + (buyer.budget - first.cost) / path.slope
        for at, sign in ((first.at, count), (end, -count)):
            self._changes[at][0] += sign * path.slope
            self._changes[at][1] += sign * (path.cost_at(Fraction(0)) - path.fixed_cost)
