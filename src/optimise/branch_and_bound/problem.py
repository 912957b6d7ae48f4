"""The path formulation of the pricing problem in whole numbers, and what given prices earn."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.instance import Instance
from ...model.numbers import to_integers
from ..demand import Demand, DemandStep
from .subpaths import Edges, PathTable


class ListedPath(NamedTuple):
    place: int
    """Among all the paths of its subpath, as the proof lists them."""
    edges: Edges
    """As places in `PathModel.edges`."""
    fixed: int

    def cost(self, prices: Sequence[int]) -> int:
        return self.fixed + sum(prices[edge] for edge in self.edges)


class PathModel:
    """Money is in multiples of `unit`, and counts are those of `Demand`.

    Some optimum has each price between `low` and `high`: see proofs_notes/optimality.md.
    """

    def __init__(
        self, instance: Instance, demand: Demand, table: PathTable, step: Fraction | None
    ) -> None:
        self.edges, self.pairs, self.tolls_only = table.edges, table.pairs, table.tolls_only
        self.count_scale = demand.count_scale
        terms = [instance.terms_of(edge) for edge in table.edges]
        amounts = [step or 0, *(own.fixed_cost for own in instance.terms)]
        if step is None:
            amounts += [limit for t in terms for limit in (t.min_price, t.max_price) if limit]
            common = math.gcd(*(most for curve in table.curves for most, _, _ in curve))
            amounts.append(Fraction(common, demand.budget_scale))
        whole, scale = to_integers(amounts)
        self.unit = Fraction(math.gcd(*whole) or 1, scale)
        self.step = None if step is None else step // self.unit
        """With a step, every cost is whole."""
        size, parts = (self.unit * demand.budget_scale).as_integer_ratio()
        self.curves: list[list[DemandStep]] = []
        for curve in table.curves:
            steps = (DemandStep(most * parts // size, buyers, row) for most, buyers, row in curve)
            self.curves.append(list({own.budget: own for own in steps}.values()))

        place = {edge: number for number, edge in enumerate(table.edges)}
        listed = [
            [
                ListedPath(number, tuple(place[edge] for edge in edges), fixed * parts // size)
                for number, (edges, fixed) in enumerate(paths.items())
            ]
            for paths in table.paths
        ]
        tick = self.step or 1
        self.low = [math.ceil(own.min_price / self.unit / tick) * tick for own in terms]
        self.high = self._caps(listed, tick)
        for edge, own in enumerate(terms):
            if own.max_price is not None:
                self.high[edge] = min(self.high[edge], own.max_price // self.unit // tick * tick)

        dearest = [min(path.cost(self.high) for path in paths) for paths in listed]
        self.paths = [
            sorted((p for p in paths if p.cost(self.low) <= most), key=lambda path: path.fixed)
            for paths, most in zip(listed, dearest, strict=True)
        ]
        """For each subpath, those that some allowed prices make a cheapest."""
        self.most = [sum(dearest[part] for part in parts) for parts in table.pairs]
        """What each pair can cost."""

        self.all_paths = [path for paths in self.paths for path in paths]
        self.sizes = np.array([len(paths) for paths in self.paths], np.int64)
        self.starts = self.sizes.cumsum() - self.sizes
        self.fixed = np.array([path.fixed for path in self.all_paths], object)
        self.most_fixed: int = self.fixed.max(initial=0)
        self.incidence = np.zeros((len(self.all_paths), len(terms)), np.int64)
        for number, path in enumerate(self.all_paths):
            self.incidence[number, path.edges] = 1

    @cached_property
    def ties(self) -> list[list[int]]:
        """For each toll, the prices at which it alone ties a path with another or a budget."""
        ties: list[set[int]] = [set() for _ in self.edges]
        for paths, curve in zip(self.paths, self.curves, strict=True):
            rivals = {(): curve[0].budget} | {path.edges: path.fixed for path in paths}
            for _, edges, fixed in paths:
                for edge in edges:
                    if (rest := tuple(e for e in edges if e != edge)) in rivals:
                        ties[edge].add(rivals[rest] - fixed)
                if len(edges) == 1:
                    ties[edges[0]].update(budget - fixed for budget, _, _ in curve)
        return [sorted(prices) for prices in ties]

    def largest(self) -> int:
        """Of the amounts and counts that the search computes with."""
        sales = (curve[-1].buyers for curve in self.curves)
        return max(self.count_scale, self.step or 0, *self.high, *self.most, *sales)

    def routes(self, prices: Sequence[int], scale: int) -> list[tuple[int, ListedPath]]:
        """Each subpath's route, after its cost. That and the prices are `scale` times as large."""
        kind = np.int64 if sum(prices) + (self.most_fixed + 1) * scale < 2**63 else object
        costs = self.incidence @ np.array(prices, kind)
        if self.most_fixed:
            costs += self.fixed.astype(kind) * scale
        least = np.minimum.reduceat(costs, self.starts)
        cheapest = (costs == least.repeat(self.sizes)).nonzero()[0]
        routes = cheapest[cheapest.searchsorted(self.starts)].tolist()
        return list(zip(least.tolist(), map(self.all_paths.__getitem__, routes), strict=True))

    def revenues(self, routes: Sequence[tuple[int, ListedPath]], scale: int) -> list[int]:
        """From each pair."""
        revenues = []
        for parts, curve in zip(self.pairs, self.curves, strict=True):
            total = fixed = buying = 0
            for part in parts:
                total += routes[part][0]
                fixed += routes[part][1].fixed
            for budget, buyers, _ in curve:
                if budget * scale < total:
                    break
                buying = buyers
            revenues.append(buying * (total - fixed * scale))
        return revenues

    def _caps(self, listed: list[list[ListedPath]], tick: int) -> list[int]:
        richest, caps = [0] * len(listed), self.low.copy()
        for parts, curve in zip(self.pairs, self.curves, strict=True):
            for part in parts:
                richest[part] = max(richest[part], curve[0].budget)
        for paths, budget in zip(listed, richest, strict=True):
            for path in paths:
                spare = budget - path.fixed if self.tolls_only else budget
                for edge in path.edges:
                    caps[edge] = max(caps[edge], (spare + tick - 1) // tick * tick)
        return caps
