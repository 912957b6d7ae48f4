"""The linear program of a case, how a split changes it, and the leaf that its weights make.

Its variables are the prices, and the cost of each leg that has a choice of ways. Such a cost is at
most that of every way, and at least that of the edges which the open ways all start with.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.cases import Leaf, Split
from ...model.instance import Instance
from .envelope import FINE, envelope
from .market import Market, Way, cost
from .routes import Path, Routes
from .simplex import Curve, Program


@dataclass(slots=True)
class Case:
    program: Program
    closed: int
    """A bit for each way that is not the route of its leg."""
    ranges: list[tuple[int, int, int]]
    """For each trip: what it costs more than, what it costs at most, and its least fixed cost."""


class Choice(NamedTuple):
    """What is left of a leg's ways."""

    ways: tuple[Way, ...]
    fixed: int
    """The least."""
    curves: tuple[Curve, ...]
    """For the leg's forms."""


class Relaxation:
    def __init__(self, instance: Instance, routes: Routes, market: Market) -> None:
        self.market = market
        edges = len(market.low)
        forked = [leg for leg, ways in enumerate(market.ways) if len(ways) > 1]
        self.variable_of = {leg: edges + number for number, leg in enumerate(forked)}
        size = edges + len(forked)
        self.trip_forms = range(size, size + len(market.trips))
        self.trip_of = {t.row: n for n, tiers in enumerate(market.tiers) for t in tiers}
        self._trips_over: dict[int, list[int]] = {leg: [] for leg in forked}
        self.offsets = [0] * len(market.trips)
        self._forms = [{variable: 1} for variable in range(size)]
        for trip, legs in enumerate(market.trips):
            form: dict[int, int] = {}
            for leg in legs:
                if leg in self.variable_of:
                    form[self.variable_of[leg]] = 1
                    self._trips_over[leg].append(trip)
                else:
                    form |= dict.fromkeys(market.ways[leg][0].edges, 1)
                    self.offsets[trip] += market.ways[leg][0].fixed
            self._forms.append(form)

        self._starts: dict[int, dict[Path, int]] = {}
        """For each forked leg, the form of each way, and of each start after which ways part."""
        self._way_at: dict[int, tuple[int, Way]] = {}
        self._bits: dict[int, range] = {}
        self._arcs: list[frozenset[tuple[int, int]]] = []
        for leg in forked:
            ways = market.ways[leg]
            starts = dict.fromkeys([*(way.edges for way in ways), *_forks(ways)])
            self._starts[leg] = {start: len(self._forms) + n for n, start in enumerate(starts)}
            self._forms += ({**dict.fromkeys(s, 1), self.variable_of[leg]: -1} for s in starts)
            self._way_at |= {self._starts[leg][way.edges]: (leg, way) for way in ways}
            self._bits[leg] = range(len(self._arcs), len(self._arcs) + len(ways))
            self._arcs += (_arcs(instance, routes, leg, way) for way in ways)
        self._masks = {leg: sum(1 << bit for bit in bits) for leg, bits in self._bits.items()}
        self._dearest = {leg: max(cost(w, market.high) for w in market.ways[leg]) for leg in forked}
        self._choice = cache(self._new_choice)
        self._closed_by = cache(self._new_closed_by)
        self._curve = cache(self._new_curve)

    @property
    def entries(self) -> int:
        """Of a tableau."""
        return self.trip_forms.start * len(self._forms)

    def root(self) -> Case:
        market = self.market
        curves = [Curve.flat(low, high) for low, high in zip(market.low, market.high, strict=True)]
        curves += (Curve.flat(0, most) for most in self._dearest.values())
        ranges = [(-1, most, self._fixed(0, trip)) for trip, most in enumerate(market.most)]
        for trip, limits in enumerate(ranges):
            curve = self._curve(trip, *limits)
            assert curve is not None, "a trip costs at least its fixed cost"
            curves.append(curve)
        for leg in self.variable_of:
            curves += self.choice(0, leg).curves
        forms = np.zeros((self.trip_forms.start, len(self._forms)), np.int64)
        for number, form in enumerate(self._forms):
            forms[list(form), number] = list(form.values())
        return Case(Program(forms, curves, self.trip_forms), 0, ranges)

    def choice(self, closed: int, leg: int) -> Choice:
        return self._choice(leg, closed & self._masks[leg])

    def narrowed(self, case: Case, split: Split, holds: bool) -> Case | None:
        """One side of a split, not yet solved. None if it is empty on its face."""
        closed, ranges, curves = case.closed, {}, {}
        if split.buyer is not None:
            trip = self.trip_of[split.buyer]
            budget = next(t.budget for t in self.market.tiers[trip] if t.row == split.buyer)
            above, most, fixed = case.ranges[trip]
            ranges[trip] = (above, budget, fixed) if holds else (budget, most, fixed)
        elif split.steps is not None:
            assert split.edge is not None
            assert self.market.step is not None
            low, high = case.program.curves[split.edge].corners
            price = split.steps * self.market.step
            curves[split.edge] = (
                Curve.flat(low, price) if holds else Curve.flat(price + self.market.step, high)
            )
        else:
            closed |= self._closed_by(split.leg, split.edge, holds)
            changed = [leg for leg, mask in self._masks.items() if mask & closed & ~case.closed]
            if any(not self._masks[leg] & ~closed for leg in changed):
                return None
            for leg in changed:
                choice = self.choice(closed, leg)
                curves.update(zip(self._starts[leg].values(), choice.curves, strict=True))
                if choice.fixed != self.choice(case.closed, leg).fixed:
                    for trip in self._trips_over[leg]:
                        ranges[trip] = (*case.ranges[trip][:2], self._fixed(closed, trip))

        child = Case(case.program.copy(), closed, case.ranges.copy())
        for trip, limits in ranges.items():
            if (curve := self._curve(trip, *limits)) is None:
                return None
            child.ranges[trip], curves[self.trip_forms[trip]] = limits, curve
        for form, curve in curves.items():
            if curve != child.program.curves[form]:
                child.program.reshape(form, curve)
        return child

    def leaf(self, case: Case) -> Leaf:
        """Only the weights of trips, and of ways that are not known to be routes, need be told."""
        weights, denominator = case.program.proof()
        denominator *= FINE * self.market.crowd
        trips = [weights.get(form, 0) for form in self.trip_forms]
        paths = []
        for form, weight in weights.items():
            if weight > 0 and form in self._way_at:
                leg, way = self._way_at[form]
                if self.choice(case.closed, leg).ways != (way,):
                    paths.append((leg, way.place, weight))
        common = math.gcd(denominator, *trips, *(weight for _, _, weight in paths)) or 1
        return Leaf(
            trips=tuple([weight // common for weight in trips]),
            paths=tuple([(leg, place, weight // common) for leg, place, weight in paths]),
            denominator=denominator // common,
        )

    def _fixed(self, closed: int, trip: int) -> int:
        forked = (leg for leg in self.market.trips[trip] if leg in self.variable_of)
        return self.offsets[trip] + sum(self.choice(closed, leg).fixed for leg in forked)

    def _new_curve(self, trip: int, above: int, most: int, fixed: int) -> Curve | None:
        least = max(fixed, above if self.market.step is None else above + 1)
        tiers = [tier for tier in self.market.tiers[trip] if tier.budget > above]
        return envelope(tiers, least, most, fixed, self.offsets[trip]) if least <= most else None

    def _new_choice(self, leg: int, closed: int) -> Choice:
        """Where nothing is known, a form gets limits that those of the variables imply."""
        listed = self.market.ways[leg]
        ways = [w for w, bit in zip(listed, self._bits[leg], strict=True) if not closed >> bit & 1]
        shared = set(ways[0].edges).intersection(*(way.edges for way in ways))
        fixed, curves = min(way.fixed for way in ways), []
        for start, form in self._starts[leg].items():
            low = -self._way_at[form][1].fixed if form in self._way_at else -self._dearest[leg]
            high = -fixed if shared.issuperset(start) else sum(self.market.high[e] for e in start)
            curves.append(Curve.flat(low, high))
        return Choice(tuple(ways), fixed, tuple(curves))

    def _new_closed_by(self, leg: int, edge: int, takes: bool) -> int:
        """The ways that contradict the statement, and those of which one of them is a stretch."""
        ways = zip(self.market.ways[leg], self._bits[leg], strict=True)
        refuted = [self._arcs[bit] for way, bit in ways if (edge in way.edges) != takes]
        return sum(
            1 << n for n, arcs in enumerate(self._arcs) if any(map(arcs.issuperset, refuted))
        )


def _forks(ways: list[Way]) -> list[Path]:
    """The starts after which ways part. An empty one says nothing without fixed costs."""
    onward: dict[Path, set[int]] = {}
    for way in ways:
        for length, edge in enumerate(way.edges):
            onward.setdefault(way.edges[:length], set()).add(edge)
    costly = any(way.fixed for way in ways)
    return [start for start, edges in onward.items() if len(edges) > 1 and (start or costly)]


def _arcs(instance: Instance, routes: Routes, leg: int, way: Way) -> frozenset[tuple[int, int]]:
    """Its edges, each with the vertex that it is left from if directions matter."""
    tails = [routes.ends[leg][0]]
    for edge in way.edges[:-1]:
        tails.append(sum(instance.edges[edge]) - tails[-1])
    return frozenset(zip(way.edges, tails if routes.directed else [0] * len(tails), strict=True))
