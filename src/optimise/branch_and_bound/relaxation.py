"""The linear program of a case, how a split changes it, and the leaf that its weights make.

Its variables are the prices, and the cost of each leg that has a choice of ways. Such a cost is at
most that of every way, and at least that of the edges which all open ways share. Each of these
*comparisons* is a form, the prices of some edges less the leg's cost, and joins when needed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from ...model.cases import Leaf, Split
from .choices import Choices
from .envelope import FINE, envelope
from .market import Market, cost
from .simplex import Curve, Program

Comparison: TypeAlias = tuple[int, frozenset[int]]

_COMPARISONS_PER_LEG = 3
"""Past so many, those that have no weight are dropped."""


@dataclass(slots=True)
class Case:
    program: Program
    closed: int
    """The ways that are not the route of their leg."""
    ranges: list[tuple[int, int, int]]
    """For each trip: what it costs more than, what it costs at most, and its least fixed cost."""
    comparisons: list[Comparison]
    """The program's forms after those of the trips."""


class Relaxation:
    def __init__(self, market: Market, choices: Choices) -> None:
        self.market, self.choices = market, choices
        edges = len(market.low)
        forked = [leg for leg, ways in enumerate(market.ways) if len(ways) > 1]
        self.variable_of = {leg: edges + number for number, leg in enumerate(forked)}
        variables = edges + len(forked)
        self.trip_forms = range(variables, variables + len(market.trips))
        self.forms = self.trip_forms.stop + _COMPARISONS_PER_LEG * len(forked)
        """About as many as a program has."""
        self.offsets = [
            sum(market.ways[leg][0].fixed for leg in legs if leg not in self.variable_of)
            for legs in market.trips
        ]
        """What each trip costs beyond the value of its form."""
        self._tier_of = {
            t.row: (n, t.budget) for n, tiers in enumerate(market.tiers) for t in tiers
        }
        self._way_at = {(n, frozenset(w.edges)): w for n in forked for w in market.ways[n]}
        self._dearest = {leg: max(cost(w, market.high) for w in market.ways[leg]) for leg in forked}
        self._is_whole = all(len(ways) <= 2 for ways in market.ways)
        """Whether every way's comparison is there from the start. None is then ever dropped."""
        self._curve = cache(self._new_curve)

    def root(self) -> Case:
        market = self.market
        boxes = [*zip(market.low, market.high, strict=True)]
        boxes += ((0, most) for most in self._dearest.values())
        case = Case(Program(boxes, len(market.trips)), 0, [], [])
        forms = []
        for trip, legs in enumerate(market.trips):
            case.ranges.append((-1, market.most[trip], self._fixed(0, trip)))
            curve = self._curve(trip, *case.ranges[trip])
            assert curve is not None, "a trip costs at least its fixed cost"
            parts = (
                [self.variable_of[leg]] if leg in self.variable_of else market.ways[leg][0].edges
                for leg in legs
            )
            forms.append(({variable: 1 for part in parts for variable in part}, curve))
        case.program.add(forms)
        pairs = [key for key in self._way_at if len(market.ways[key[0]]) == 2]
        floors = [self._floor(0, leg) for leg in self.variable_of]
        self._compare(case, list(dict.fromkeys([*pairs, *filter(self._says_something, floors)])))
        return case

    def solve(self, case: Case, enough: Fraction, may_step: Callable[[], bool]) -> bool:
        """As `Program.solve`, with every way that undercuts its leg's cost joining on the way."""
        program = case.program
        while program.solve(enough, may_step):
            if self._is_whole or not may_step():
                return True
            values, scale = program.values[: self.trip_forms.start].tolist(), program.scale
            crossings = self.market.crossings(values[: len(self.market.low)], scale)
            cheaper = [
                (leg, frozenset(crossings[leg][1].edges))
                for leg, variable in self.variable_of.items()
                if crossings[leg][0] < values[variable]
            ]
            if not cheaper:
                self._shed(case)
                return True
            self._compare(case, cheaper)
        return False

    def narrowed(self, case: Case, split: Split, holds: bool) -> Case | None:
        """One side of a split, not yet solved. None if it is empty on its face."""
        child = Case(case.program.copy(), case.closed, case.ranges.copy(), case.comparisons.copy())
        if split.buyer is not None:
            trip, budget = self._tier_of[split.buyer]
            above, most, fixed = case.ranges[trip]
            child.ranges[trip] = (above, budget, fixed) if holds else (budget, most, fixed)
        elif split.steps is not None:
            assert split.edge is not None
            assert self.market.step is not None
            low, high = case.program.curves[split.edge].corners
            price = split.steps * self.market.step
            box = (low, price) if holds else (price + self.market.step, high)
            child.program.reshape(split.edge, Curve.flat(*box))
        else:
            child.closed |= self.choices.closed_by(split.leg, split.edge, holds)
            masks, newly = self.choices.masks, child.closed & ~case.closed
            changed = [leg for leg in self.variable_of if masks[leg] & newly]
            if any(not masks[leg] & ~child.closed for leg in changed):
                return None
            floors = (self._floor(child.closed, leg) for leg in changed)
            self._compare(child, [key for key in floors if self._says_something(key)])
            if self.market.has_fixed_costs:
                ranges = enumerate(case.ranges)
                child.ranges = [
                    (a, most, self._fixed(child.closed, n)) for n, (a, most, _) in ranges
                ]

        for trip, limits in enumerate(child.ranges):
            if limits != case.ranges[trip]:
                if (curve := self._curve(trip, *limits)) is None:
                    return None
                child.program.reshape(self.trip_forms[trip], curve)
        return child

    def leaf(self, case: Case) -> Leaf:
        """Only the weights of trips, and of ways that are not known to be routes, need be told."""
        weights, denominator = case.program.proof()
        denominator *= FINE * self.market.crowd
        trips = [weights.get(form, 0) for form in self.trip_forms]
        paths = []
        for form, weight in weights.items():
            if weight > 0 and form >= self.trip_forms.stop:
                leg, _ = key = case.comparisons[form - self.trip_forms.stop]
                way = self._way_at.get(key)
                if way and way != self.choices.of(case.closed, leg).way:
                    paths.append((leg, way.place, weight))
        common = math.gcd(denominator, *trips, *(weight for _, _, weight in paths)) or 1
        return Leaf(
            trips=tuple([weight // common for weight in trips]),
            paths=tuple([(leg, place, weight // common) for leg, place, weight in paths]),
            denominator=denominator // common,
        )

    def _floor(self, closed: int, leg: int) -> Comparison:
        return leg, self.choices.of(closed, leg).shared

    def _says_something(self, floor: Comparison) -> bool:
        return bool(floor[1]) or self.market.has_fixed_costs

    def _compare(self, case: Case, comparisons: Sequence[Comparison]) -> None:
        """Add or tighten them. Where the case sets no limit, the variables' own imply one."""
        forms = []
        for key in comparisons:
            leg, edges = key
            way, choice = self._way_at.get(key), self.choices.of(case.closed, leg)
            low = -way.fixed if way else -self._dearest[leg]
            high = (
                -choice.fixed if edges <= choice.shared else sum(self.market.high[e] for e in edges)
            )
            if key in case.comparisons:
                form = self.trip_forms.stop + case.comparisons.index(key)
                case.program.reshape(form, Curve.flat(low, high))
            else:
                form_of = {**dict.fromkeys(edges, 1), self.variable_of[leg]: -1}
                forms.append((form_of, Curve.flat(low, high)))
                case.comparisons.append(key)
        case.program.add(forms)

    def _shed(self, case: Case) -> None:
        program, start = case.program, self.trip_forms.stop
        if len(program.curves) > self.forms:
            pinned = set(program.pinned)
            kept = {
                form: key
                for form, key in enumerate(case.comparisons, start)
                if form in pinned or key == self._floor(case.closed, key[0])
            }
            program.keep([*range(start), *kept])
            case.comparisons = list(kept.values())

    def _fixed(self, closed: int, trip: int) -> int:
        return sum(self.choices.of(closed, leg).fixed for leg in self.market.trips[trip])

    def _new_curve(self, trip: int, above: int, most: int, fixed: int) -> Curve | None:
        least = max(fixed, above if self.market.step is None else above + 1)
        tiers = [tier for tier in self.market.tiers[trip] if tier.budget > above]
        return envelope(tiers, least, most, fixed, self.offsets[trip]) if least <= most else None
