"""No prices earn more than a proof by cases claims. See proofs_notes/optimality.md."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from operator import gt
from typing import NamedTuple

from ...model import cases
from ...model.cases import CaseProof, Leaf, Split
from ...model.instance import Instance
from ...model.numbers import format_number
from .case_market import Market
from .case_network import FalseProof


def case_violations(instance: Instance, proof: CaseProof) -> Iterator[dict[str, object]]:
    """Nothing if `proof` shows that no prices earn over `proof.bound`; otherwise the first fault.

    Works on any network, in whole numbers. Each leaf takes one pass over the trips and the legs.
    """
    try:
        _check_size(instance, proof)
        tree = _Tree(Market(instance, proof), stepped=proof.step is not None)
    except FalseProof as fault:
        yield {"message": f"the proof by cases is false: {fault}"}
        return
    waiting = [tree.root()]
    for number, leaf in enumerate(proof.leaves):
        try:
            if not waiting:
                raise FalseProof("no case is left for it")
            for split in leaf.splits:
                waiting += reversed(tree.divide(waiting.pop(), split))
                if len(waiting) > cases.MAX_DEPTH:
                    raise FalseProof(f"over {cases.MAX_DEPTH:,} cases are waiting")
            tree.close(waiting.pop(), leaf, proof.bound)
        except FalseProof as fault:
            message = f"leaf {number} of the proof by cases is false: {fault}"
            yield {"message": message, "leaf": number}
            return
    if waiting:
        yield {"message": f"the proof by cases ends with {len(waiting):,} of its cases left open"}


def _check_size(instance: Instance, proof: CaseProof) -> None:
    for name, size, limit in (
        ("edges", len(instance.edges), cases.MAX_EDGES),
        ("trips", len(proof.trips), cases.MAX_TRIPS),
        ("paths", sum(len(leg.paths) for leg in proof.legs), cases.MAX_PATHS),
        ("leaves", len(proof.leaves), cases.MAX_LEAVES),
    ):
        if size > limit:
            raise FalseProof(f"it may cover {limit:,} {name}, not {size:,}")
    if proof.step is not None and proof.step <= 0:
        raise FalseProof("its step must be positive")


@dataclass(frozen=True, slots=True)
class _Case:
    """What the splits so far say about the prices."""

    closed: int
    """A bit for each path that is not the route of its leg."""
    above: tuple[int, ...]
    """Each trip costs more than this..."""
    most: tuple[int, ...]
    """...and at most this."""
    low: tuple[int, ...]
    high: tuple[int, ...]


class _Route(NamedTuple):
    """Of a leg's open paths: the first, the edges that all share, and the least fixed cost."""

    first: int
    shared: tuple[int, ...]
    fixed: int


class _Tree:
    def __init__(self, market: Market, stepped: bool) -> None:
        self._market, self._stepped = market, stepped
        self._masks = [(1 << paths.stop) - (1 << paths.start) for paths in market.legs]
        self._around = cache(self._paths_around)
        self._known = cache(self._known_of_route)

    def root(self) -> _Case:
        """Only paths that are dearer than another at all prices are closed."""
        market, closed = self._market, 0
        for paths in market.legs:
            most = min(market.cost(path, market.high) for path in paths)
            closed |= sum(1 << path for path in paths if market.cost(path, market.low) > most)
        above = (-1,) * len(market.trips)
        return _Case(closed, above, tuple(market.most), tuple(market.low), tuple(market.high))

    def divide(self, case: _Case, split: Split) -> tuple[_Case, _Case]:
        """The case in which the statement holds, and the one in which it fails."""
        market = self._market
        match split:
            case Split(int(row), None, None, None) if row in market.trip_of:
                trip, budget = market.trip_of[row], market.budgets[row]
                most = _with(case.most, trip, min(case.most[trip], budget))
                above = _with(case.above, trip, max(case.above[trip], budget))
                return replace(case, most=most), replace(case, above=above)
            case Split(None, int(leg), int(edge), None) if 0 <= leg < len(market.legs):
                takes = avoids = case.closed
                for path in market.legs[leg]:
                    if edge in market.paths[path]:
                        avoids |= self._around(path)
                    else:
                        takes |= self._around(path)
                return replace(case, closed=takes), replace(case, closed=avoids)
            case Split(None, None, int(edge), int(steps)) if 0 <= edge < len(case.low):
                if self._stepped:
                    high = _with(case.high, edge, min(case.high[edge], steps * market.step))
                    low = _with(case.low, edge, max(case.low[edge], (steps + 1) * market.step))
                    return replace(case, high=high), replace(case, low=low)
        raise FalseProof("one of its splits is no statement about this instance")

    def close(self, case: _Case, leaf: Leaf, bound: Fraction) -> None:
        """Refuse a leaf that does not show that its case is empty or earns at most `bound`."""
        market = self._market
        if any(not mask & ~case.closed for mask in self._masks):
            return
        routes = [self._known(leg, mask & ~case.closed) for leg, mask in enumerate(self._masks)]
        fixed = [sum(routes[leg].fixed for leg in legs) for legs in market.trips]
        least = [max(a + self._stepped, f) for a, f in zip(case.above, fixed, strict=True)]
        if any(map(gt, (*least, *case.low), (*case.most, *case.high))):
            return

        self._check_weights(leaf)
        total = self._collected(case, leaf, routes) * market.crowd
        for trip, ends in enumerate(zip(least, case.most, strict=True)):
            total += self._kept(leaf, trip, case.above[trip], *ends, fixed[trip])
        if not leaf.denominator:
            if total >= 0:
                raise FalseProof("its weights do not show that the case is empty")
        elif (most := total * market.unit / (market.crowd * leaf.denominator)) > bound:
            raise FalseProof(
                f"it gives {format_number(most)}, more than the bound {format_number(bound)}"
            )

    def _kept(self, leaf: Leaf, trip: int, above: int, least: int, most: int, fixed: int) -> int:
        """The most that a trip's revenue can exceed its weight times its cost."""
        weight, sold, kept = leaf.trips[trip] * self._market.crowd, 0, []
        for budget, count in self._market.rows[trip]:
            if budget <= above or budget < least:
                break
            if budget < most:
                kept.append(sold * (most - fixed) - weight * most)
                most = budget
            sold += count * leaf.denominator
        return max(*kept, *(sold * (cost - fixed) - weight * cost for cost in (most, least)))

    def _collected(self, case: _Case, leaf: Leaf, routes: list[_Route]) -> int:
        """The most that the costs of the trips, times their weights, can add up to."""
        market = self._market
        flows, sent = [0] * len(market.legs), []
        for legs, weight in zip(market.trips, leaf.trips, strict=True):
            for leg in legs:
                flows[leg] += weight
        for leg, place, weight in leaf.paths:
            path = market.legs[leg][place]
            flows[leg] -= weight
            sent.append((weight, market.paths[path], market.fixed[path]))
        for flow, route in zip(flows, routes, strict=True):
            if flow > 0:
                sent.append((flow, market.paths[route.first], market.fixed[route.first]))
            elif flow:
                sent.append((flow, route.shared, route.fixed))

        total, loads = 0, [0] * len(case.low)
        for flow, edges, fixed in sent:
            total += flow * fixed
            for edge in edges:
                loads[edge] += flow
        ranges = zip(loads, case.low, case.high, strict=True)
        return total + sum(max(load * low, load * high) for load, low, high in ranges)

    def _check_weights(self, leaf: Leaf) -> None:
        legs = self._market.legs
        if len(leaf.trips) != len(self._market.trips):
            raise FalseProof("it needs one weight for each trip")
        if any(not (0 <= leg < len(legs) and 0 <= p < len(legs[leg])) for leg, p, _ in leaf.paths):
            raise FalseProof("it names a path that is not listed")
        unsigned = [leaf.denominator, *(weight for _, _, weight in leaf.paths)]
        if min(unsigned) < 0:
            raise FalseProof("only the weights of trips may be negative")
        if any(type(n) is not int or abs(n) > cases.MAX_WEIGHT for n in (*unsigned, *leaf.trips)):
            raise FalseProof("one of its numbers is too large, or is not whole")

    def _paths_around(self, path: int) -> int:
        """`path`, and all of which it is a stretch. If it is no route, then neither are they."""
        arcs = self._market.arcs
        return sum(1 << other for other, around in enumerate(arcs) if arcs[path] <= around)

    def _known_of_route(self, leg: int, unclosed: int) -> _Route:
        market = self._market
        paths = [path for path in market.legs[leg] if unclosed >> path & 1]
        shared = set(market.paths[paths[0]]).intersection(*(market.paths[p] for p in paths))
        return _Route(paths[0], tuple(shared), min(market.fixed[path] for path in paths))


def _with(values: tuple[int, ...], place: int, value: int) -> tuple[int, ...]:
    return (*values[:place], value, *values[place + 1 :])
