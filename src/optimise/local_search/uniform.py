"""The method `uniform`: the best single price, or on an edge with limits the nearest to it."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...model.instance import Buyer, Instance, Prices
from ...model.limits import Limits
from ...model.numbers import to_integers
from ...reference.blocks import block_tree
from ...reference.distances import Routes
from ...reference.single_price import best_single_price
from ..router import Router
from ..shortest_paths import rows_by_source

MOST_WORK = 2_000_000
"""How many edges the exact sweep may look at, in all its searches together."""
SAMPLED = "the network is too large to try every single price, so this is the best of a sample"


def single_price(router: Router, limits: Limits) -> tuple[Prices, bool]:
    """The prices, and whether no single price earns more. Only edges' terms can prevent that."""
    if (
        not router.has_fixed_costs
        and not limits.amounts()
        and not any(h is not None for h in limits.highest)
    ):
        return limits.single(_by_hops(router, limits.step)), True
    try:
        return limits.single(_Sweep(router, limits).best()), True
    except _TooLargeError:
        return limits.single(_by_sampling(router, limits)), False


def _by_hops(router: Router, step: Fraction | None) -> Fraction:
    """Only the number of edges on a buyer's way matters, so she may as well be on a path."""
    routes = router.cactus
    if routes is None:
        hops = router.routing([1] * len(router.instance.edges)).costs
        vertices = range(1 + max((h or 0 for h in hops), default=0))
        rows = zip(router.instance.buyers, hops, strict=True)
        buyers = tuple(replace(buyer, source=0, target=h) for buyer, h in rows if h)
        routes = Routes(block_tree(Instance(tuple(vertices), tuple(pairwise(vertices)), buyers)))
    return max(best_single_price(routes, step=step), default=Fraction(0))


def _by_sampling(router: Router, limits: Limits) -> Fraction:
    """Narrow down on the best rung of a ladder of prices, in floating point."""
    import numpy as np

    from .market import market_of

    if (market := market_of(router, limits)) is None:
        return Fraction(0)
    worth = market.budgets * market.counts
    low = np.quantile(market.budgets, 0.05, weights=worth, method="inverted_cdf") / market.edges
    high, best = market.ceiling, (0.0, 0.0)
    for rungs in (30, 12, 12):
        ladder = np.geomspace(low, high, rungs)
        for price in {round(p) if market.on_grid else float(f"{p:.3g}") for p in ladder.tolist()}:
            best = max(best, (market.revenue(market.allowed(np.full(market.edges, price))), price))
        low, high = (best[1] or low) * (ladder[1] / ladder[0]) ** np.array([-1, 1])
    return Fraction(str(best[1])) * market.unit


class _TooLargeError(Exception):
    pass


class _Way(NamedTuple):
    """A trip's path when the single price is `at`. So many of its edges have that price."""

    at: Fraction
    cost: Fraction
    borne: Fraction
    slope: int

    def cost_at(self, price: Fraction) -> Fraction:
        return self.cost + self.slope * (price - self.at)


class _Sweep:
    """The revenue as a function of the single price, exactly.

    Between two neighbouring limits each path's cost is a line, and a trip's cost is the least of
    them. If the paths at the two ends differ, a search where their lines cross finds any third.
    """

    def __init__(self, router: Router, limits: Limits) -> None:
        self._router, self._limits, self._work = router, limits, 0
        self._changes: dict[Fraction, list[Fraction]] = defaultdict(lambda: [Fraction(0)] * 3)
        """At each price: how the revenue's slope and constant change just after it, and what the
        price itself earns above that line, by ties that go to the seller."""

    def best(self) -> Fraction:
        instance, limits, step = self._router.instance, self._limits, self._limits.step
        # Past every budget, one price is as good as another.
        top = max((buyer.budget for buyer in instance.buyers), default=Fraction(0))
        top = (top // (step or 1) + 1) * (step or Fraction(1))
        cuts = sorted({Fraction(0), top, *(cut for cut in limits.amounts() if cut < top)})
        sources = rows_by_source(instance)
        if len(cuts) * (len(sources) * len(instance.edges) + 10 * len(instance.buyers)) > MOST_WORK:
            raise _TooLargeError
        for low, high in pairwise(cuts):
            moving = [a != b for a, b in zip(limits.single(low), limits.single(high), strict=True)]
            ends = self._weights(low, moving), self._weights(high, moving)
            for source, rows in sources.items():
                self._trace(source, [instance.buyers[row] for row in rows], moving, ends)

        best, record = Fraction(0), self._router.revenue(limits.lowest)
        slope = constant = previous = Fraction(0)
        for at, (steeper, higher, extra) in sorted(self._changes.items()):
            price = at // step * step if step else at
            revenue = slope * price + constant + (extra if price == at else 0)
            if price > previous and revenue > record:
                best, record = price, revenue
            slope, constant, previous = slope + steeper, constant + higher, at
        return best

    def _weights(self, at: Fraction, moving: list[bool]) -> "_Weights":
        """A path's weight has three digits: its cost, its fixed cost, and its slope."""
        size = len(moving)
        self._work += 5 * size
        amounts, scale = to_integers((*self._limits.single(at), *self._router.fixed_costs))
        base = sum(amounts[size:]) + 1
        rows = zip(amounts[:size], amounts[size:], moving, strict=True)
        return _Weights(
            at, [((p + f) * base + f) * (size + 1) + m for p, f, m in rows], scale, base
        )

    def _ways(self, source: int, buyers: list[Buyer], weights: "_Weights") -> dict[int, _Way]:
        at, whole, scale, base = weights
        self._work += len(whole) + 20 * len(buyers)
        if self._work > 2 * MOST_WORK:
            raise _TooLargeError
        found, _ = self._router.arcs.search(source, whole, (buyer.target for buyer in buyers))
        ways = {}
        for target, weight in found.items():
            rest, slope = divmod(weight, len(whole) + 1)
            cost, borne = divmod(rest, base)
            ways[target] = _Way(at, Fraction(cost, scale), Fraction(borne, scale), slope)
        return ways

    def _trace(
        self, source: int, buyers: list[Buyer], moving: list[bool], ends: tuple["_Weights", ...]
    ) -> None:
        pending = [
            (buyers, self._ways(source, buyers, ends[0]), self._ways(source, buyers, ends[1]))
        ]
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
                middle = self._ways(source, unsettled, self._weights(crossing, moving))
                pending += [(unsettled, left, middle), (unsettled, middle, right)]

    def _add(self, buyer: Buyer, way: _Way, first: _Way, last: _Way) -> None:
        """Count what she pays on `way`, after the price of `first` and up to that of `last`."""
        end, count = last.at, buyer.count
        if last.cost <= buyer.budget:
            self._changes[end][2] += count * (way.borne - last.borne)
        else:
            end = first.at + (buyer.budget - first.cost) / way.slope
        for at, sign in ((first.at, count), (end, -count)):
            self._changes[at][0] += sign * way.slope
            self._changes[at][1] += sign * (way.cost_at(Fraction(0)) - way.borne)


class _Weights(NamedTuple):
    at: Fraction
    whole: list[int]
    scale: int
    base: int
