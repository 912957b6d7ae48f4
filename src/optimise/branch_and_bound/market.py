"""Prices, fixed costs and budgets as whole numbers, and what given prices earn."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...model.instance import Instance
from ...model.numbers import to_integers
from .routes import Path, Routes


class Way(NamedTuple):
    """A path that some allowed prices make a cheapest of its leg."""

    place: int
    """Among all the paths of its leg."""
    edges: Path
    fixed: int


class Tier(NamedTuple):
    budget: int
    sold: int
    """How many buyers of the trip have this budget or more."""
    row: int
    """One that has this budget."""


class Market:
    """Money is in multiples of `unit`, and `crowd` stands for one buyer.

    Some optimum has each price between `low` and `high`: see proofs_notes/optimality.md.
    """

    def __init__(self, instance: Instance, routes: Routes, step: Fraction | None) -> None:
        self.trips = routes.trips
        terms = [instance.terms_of(edge) for edge in range(len(instance.edges))]
        buyers = {row: instance.buyers[row] for rows in routes.rows for row in rows}
        amounts = [term.fixed_cost for term in terms]
        if step is None:
            amounts += [limit for t in terms for limit in (t.min_price, t.max_price) if limit]
            amounts += [buyer.budget for buyer in buyers.values()]
        whole, scale = to_integers([step or 0, *amounts])
        self.unit = Fraction(math.gcd(*whole) or 1, scale)
        self.step = None if step is None else step // self.unit
        """With a step, every cost is whole."""

        counts, self.crowd = to_integers(buyer.count for buyer in buyers.values())
        count_of = dict(zip(buyers, counts, strict=True))
        self.tiers: list[list[Tier]] = []
        """For each trip, from the richest down."""
        for rows in routes.rows:
            ranked = sorted(((buyers[row].budget // self.unit, row) for row in rows), reverse=True)
            sales = accumulate(count_of[row] for _, row in ranked)
            tiers = {b: Tier(b, sold, row) for (b, row), sold in zip(ranked, sales, strict=True)}
            self.tiers.append(list(tiers.values()))

        tick = self.step or 1
        self.low = [math.ceil(term.min_price / self.unit / tick) * tick for term in terms]
        self.high = self.low.copy()
        edges_of = [set[int]().union(*paths) for paths in routes.paths]
        for legs, (richest, *_) in zip(routes.trips, self.tiers, strict=True):
            enough = (richest.budget + tick - 1) // tick * tick
            for edge in set[int]().union(*(edges_of[leg] for leg in legs)):
                self.high[edge] = max(self.high[edge], enough)
        for edge, term in enumerate(terms):
            if term.max_price is not None:
                self.high[edge] = min(self.high[edge], term.max_price // self.unit // tick * tick)

        fixed = [term.fixed_cost // self.unit for term in terms]
        self.has_fixed_costs = any(fixed)
        self.ways: list[list[Way]] = []
        """For each leg, by rising fixed cost."""
        dearest: list[int] = []
        for paths in routes.paths:
            ways = [Way(n, path, sum(fixed[e] for e in path)) for n, path in enumerate(paths)]
            dearest.append(min(cost(way, self.high) for way in ways))
            ways.sort(key=lambda way: way.fixed)
            self.ways.append([way for way in ways if cost(way, self.low) <= dearest[-1]])
        self.most = [sum(dearest[leg] for leg in legs) for legs in routes.trips]
        """What each trip can cost."""

        self._all_ways = [way for ways in self.ways for way in ways]
        self._sizes = np.array([len(ways) for ways in self.ways], np.int64)
        self._starts = self._sizes.cumsum() - self._sizes
        self._fixed = np.array([way.fixed for way in self._all_ways], object)
        self._incidence = np.zeros((len(self._all_ways), len(terms)), np.int64)
        for number, way in enumerate(self._all_ways):
            self._incidence[number, way.edges] = 1
        self._all_fixed = sum(fixed)

    def largest(self) -> int:
        """Of the amounts and counts that the search computes with."""
        sales = (tiers[-1].sold for tiers in self.tiers)
        return max(self.crowd, self.step or 0, *self.high, *self.most, *sales)

    def crossings(self, prices: Sequence[int], scale: int) -> list[tuple[int, Way]]:
        """Each leg's route, after its cost. That and the prices are `scale` times as large."""
        kind = np.int64 if sum(prices) + (self._all_fixed + 1) * scale < 2**63 else object
        costs = self._incidence @ np.array(prices, kind)
        if self.has_fixed_costs:
            costs += self._fixed.astype(kind) * scale
        least = np.minimum.reduceat(costs, self._starts)
        cheapest = (costs == least.repeat(self._sizes)).nonzero()[0]
        routes = cheapest[cheapest.searchsorted(self._starts)].tolist()
        return list(zip(least.tolist(), map(self._all_ways.__getitem__, routes), strict=True))

    def takings(self, crossings: Sequence[tuple[int, Way]], scale: int) -> list[int]:
        """The revenue from each trip."""
        takings = []
        for legs, tiers in zip(self.trips, self.tiers, strict=True):
            total = fixed = buying = 0
            for leg in legs:
                total += crossings[leg][0]
                fixed += crossings[leg][1].fixed
            for budget, sold, _ in tiers:
                if budget * scale < total:
                    break
                buying = sold
            takings.append(buying * (total - fixed * scale))
        return takings


def cost(way: Way, prices: Sequence[int]) -> int:
    return way.fixed + sum(prices[edge] for edge in way.edges)
