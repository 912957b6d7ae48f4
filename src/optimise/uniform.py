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
from functools import lru_cache
from itertools import groupby, pairwise, product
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
    sample_work: tuple[float, float] = 0.2, 3.0
    """The least and the most that the shortest paths of a sample may take in all."""
    full_rounds: int = 3
    local_rounds: int = 6
    """The grid search refines five prices everywhere, and then beside the best."""


PARAMS = UniformParams()


def single_price(
    router: Router, limits: Limits, budget: Budget | None = None
) -> tuple[Prices, bool]:
    """The prices, and whether no single price earns more."""
    budget, pairs = budget or Budget(), list(router.demand.curves)
    is_plain = not (router.has_fixed_costs or any(limits.lowest) or set(limits.highest) - {None})
    single = _SinglePrice(router, limits)
    with suppress(OutOfTime):
        part = budget.share(PARAMS.time_share)
        if not is_plain:
            price = _by_parametric_search(single, part.with_work(PARAMS.parametric_work))
            return limits.single(price), True
        if router.cactus or router.work(pairs) < max(part.seconds_left, PARAMS.sample_work[0]):
            return limits.single(_by_hops(router, limits, pairs, budget)), True

    (least, most), part = PARAMS.sample_work, budget.share(PARAMS.time_share)
    work = min(max(least, part.seconds_left / 2), most)
    if is_plain:
        price = _by_hops(router, limits, _sample(router, pairs, work), budget.endless)
    else:
        sample = _sample(router, pairs, work / (2 * (2**PARAMS.full_rounds + PARAMS.local_rounds)))
        price = _by_grid_search(single, sample, part.extended(least))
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


class _SinglePrice:
    """The edges' weights at a single price. Most edges share their terms, and are weighed once."""

    def __init__(self, router: Router, limits: Limits) -> None:
        self.router, self.limits, self._hop_base = router, limits, len(limits.lowest) + 1
        self._kinds: dict[tuple[Fraction, Fraction, Fraction | None], int] = {}
        terms = zip(router.fixed_costs, limits.lowest, limits.highest, strict=True)
        self._edges = [self._kinds.setdefault(each, len(self._kinds)) for each in terms]

    def weights(self, price: Fraction, within: Fraction) -> tuple[list[int], int, int]:
        """With a scale and a base. A path's weight has three digits: its cost, its fixed cost, and
        how many of its edges follow the single price where that is `within`."""
        prices = [max(a, price if b is None else min(price, b)) for _, a, b in self._kinds]
        follows = [a < within and (b is None or within < b) for _, a, b in self._kinds]
        amounts = (*prices, *(fixed for fixed, _, _ in self._kinds))
        whole, scale = to_integers(amounts, self.router.demand.budget_scale)
        base = self._hop_base * max(whole[len(prices) :], default=0) + 1
        kinds = zip(whole, whole[len(prices) :], follows, strict=False)
        weights = [((p + f) * base + f) * self._hop_base + slope for p, f, slope in kinds]
        return [weights[kind] for kind in self._edges], scale, base

    def revenue(self, price: Fraction, pairs: Sequence[Pair], budget: Budget) -> Fraction:
        (weights, scale, base), demand, total = self.weights(price, price), self.router.demand, 0
        factor = scale // demand.budget_scale
        for pair, weight in zip(pairs, self.router.distances(weights, pairs, budget), strict=True):
            cost, fixed_cost = divmod((weight or 0) // self._hop_base, base)
            buyers = [step.buyers for step in demand.curves[pair] if cost <= step.budget * factor]
            total += (cost - fixed_cost) * buyers[-1] if buyers else 0
        return Fraction(total, scale * demand.count_scale)


def _by_grid_search(single: _SinglePrice, pairs: Sequence[Pair], budget: Budget) -> Fraction:
    """Try geometrically spaced prices of three digits, or on the step, while time lasts."""
    demand, step = single.router.demand, single.limits.step
    steps = sorted((most, count) for p in pairs for most, count, _ in demand.increments(p))
    if not steps:
        return Fraction(0)
    # The lowest price tried is one at which nearly all the money could buy every edge.
    spare = sum(most * count for most, count in steps) // 20
    modest = next(most for most, count in steps if (spare := spare - most * count) < 0)
    low = math.log10(modest) - math.log10(len(single.limits.lowest) * demand.budget_scale)
    high = math.log10(steps[-1][0]) - math.log10(demand.budget_scale)
    # Each round halves the spacing: at first everywhere, and then only beside the best so far.
    tried: dict[float, tuple[Fraction, Fraction]] = {}
    spacing, exponents = (high - low) / 4, [low + (high - low) * point / 4 for point in range(5)]
    for done in range(PARAMS.full_rounds + PARAMS.local_rounds):
        for exponent in exponents:
            if not (done and budget.expired):
                price = round(10 ** (2 + exponent % 1)) * Fraction(10) ** (math.floor(exponent) - 2)
                price = round(price / step) * step if step else price
                tried[exponent] = single.revenue(price, pairs, budget.endless), price
        spacing, best = spacing / 2, max(tried, key=tried.__getitem__)
        exponents = [best - spacing, best + spacing]
        if done + 1 < PARAMS.full_rounds:
            middles = (earlier + spacing for earlier in sorted(tried)[:-1])
            exponents = sorted(middles, key=lambda middle: abs(middle - best))
    return tried[best][1]


class _Tangent(NamedTuple):
    """A pair's shortest path when the single price is `at`. `slope` of its edges cost that."""

    at: Fraction
    cost: Fraction
    fixed_cost: Fraction
    slope: int

    def cost_at(self, price: Fraction) -> Fraction:
        return self.cost + self.slope * (price - self.at)


def _by_parametric_search(single: _SinglePrice, budget: Budget) -> Fraction:
    """The revenue as a function of the single price, exactly. Raises `OutOfTime` after `budget`.

    Between two neighbouring limits each path's cost is a line, and a pair's cost is the least of
    them. If the paths at the two ends differ, a search where their lines cross finds any third.
    """
    router, limits = single.router, single.limits
    demand, step = router.demand, limits.step
    # Past every budget, one price is as good as another.
    richest = max((steps[0].budget for steps in demand.curves.values()), default=0)
    top = (Fraction(richest, demand.budget_scale) // (step or 1) + 1) * (step or Fraction(1))
    cuts = sorted({Fraction(0), top, *(cut for cut in limits.amounts() if cut < top)})
    origins = {u: [v for _, v in pairs] for u, pairs in groupby(demand.curves, itemgetter(0))}
    size, rows, work = len(limits.lowest), sum(map(len, demand.curves.values())), 0.0
    if 2e-6 * len(cuts) * (len(origins) * size + 10 * rows) > budget.size:
        raise OutOfTime

    def tangents(origin: int, ends: list[int], at: Fraction, mid: Fraction) -> dict[int, _Tangent]:
        nonlocal work
        if budget.is_spent(work := work + 1e-6 * (3 * size + 20 * len(ends))):
            raise OutOfTime
        (weights, scale, base), found = weights_at(at, mid), {}
        for end, weight in router.arcs.search(origin, weights, ends)[0].items():
            (cost, fixed), slope = divmod(weight // (size + 1), base), weight % (size + 1)
            found[end] = _Tangent(at, Fraction(cost, scale), Fraction(fixed, scale), slope)
        return found

    # At each price: how the revenue's slope and constant change just after it, and what the price
    # itself earns above that line, by ties that go to the seller.
    changes: dict[Fraction, list[Fraction]] = defaultdict(lambda: [Fraction(0)] * 3)

    def add(pair: Pair, path: _Tangent, first: _Tangent, last: _Tangent) -> None:
        """Count what is paid on `path`, after the price of `first` and up to that of `last`."""
        for whole, count, _ in demand.increments(pair):
            if last.cost <= (most := Fraction(whole, demand.budget_scale)):
                changes[end := last.at][2] += count * (path.fixed_cost - last.fixed_cost)
            else:
                end = first.at + (most - first.cost) / path.slope if most > first.cost else first.at
            for at, sign in ((first.at, count), (end, -count)):
                changes[at][0] += sign * path.slope
                changes[at][1] += sign * (path.cost_at(Fraction(0)) - path.fixed_cost)

    weights_at = lru_cache(16)(single.weights)
    for (low, high), (origin, ends) in product(pairwise(cuts), origins.items()):
        mid = (low + high) / 2
        pending = [(ends, tangents(origin, ends, low, mid), tangents(origin, ends, high, mid))]
        while pending:
            (ends, left, right), unsettled = pending.pop(), []
            for end in filter(left.__contains__, ends):
                first, last = left[end], right[end]
                if first.cost * demand.budget_scale > demand.curves[origin, end][0].budget:
                    continue
                if first.cost_at(last.at) == last.cost:
                    add((origin, end), first, first, last)
                elif (lead := last.cost_at(first.at) - first.cost) == 0:
                    add((origin, end), last, first, last)
                else:
                    unsettled.append(end)
                    crossing = first.at + lead / (first.slope - last.slope)
            if unsettled:
                middle = tangents(origin, unsettled, crossing, mid)
                pending += [(unsettled, left, middle), (unsettled, middle, right)]

    best, record = Fraction(0), router.revenue(limits.lowest) * demand.count_scale
    slope = constant = previous = Fraction(0)
    for at, (steeper, higher, extra) in sorted(changes.items()):
        price = at // step * step if step else at
        revenue = slope * price + constant + (extra if price == at else 0)
        if price > previous and revenue > record:
            best, record = price, revenue
        slope, constant, previous = slope + steeper, constant + higher, at
    return best
