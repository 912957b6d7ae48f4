"""A fragment under a fixed strategy, seen from the segments that its buyers are involved in.

A buyer's path runs from her first representative to an end of its segment, along whole segments,
and from an end of another segment to her second representative. The strategy fixes the middle part,
and each outer part depends on one segment's option.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

from ...model.instance import Buyer
from ...model.numbers import to_integers
from ..common.cactus import Trips
from ..common.claims import LevelClaims, once_per_level
from ..common.market import common_scale
from ..structure.segments import segment_around, segments_of
from .approximate import FragmentMarket, claimed_uppers, fragment_markets


@dataclass(frozen=True)
class Involved:
    """The buyers who are involved in one segment, as buyers of rooted instances at l and at r."""

    rooted: tuple[list[Buyer], list[Buyer]] = field(default_factory=lambda: ([], []))
    """With the budgets b_{i,l} and b_{i,r}. If the segment is a path, only the poor: those who
    cannot afford half its length."""
    rich: list[Buyer] = field(default_factory=list)
    """The others on a path, each with the most that she could spend on it."""


@dataclass(frozen=True)
class FragmentOutlook:
    """What a strategy leaves open in one fragment."""

    fragment: FragmentMarket
    involved: dict[int, Involved]
    whole_segments: Fraction
    """No prices that implement the strategy earn more from the middle parts."""
    expected: Fraction
    """The mean approximate revenue over all combinations of the certificate's options."""


@once_per_level
def segment_ends(level: LevelClaims) -> list[tuple[int, int]]:
    """Each segment's l and r, which the certificate chooses."""
    named = level.run.vertex_named
    return [(named[s.ends[0]], named[s.ends[1]]) for s in level.skeleton_solution.segments]


@once_per_level
def outlooks(level: LevelClaims) -> list[FragmentOutlook]:
    return [_outlook(level, fragment) for fragment in fragment_markets(level)]


def _outlook(level: LevelClaims, fragment: FragmentMarket) -> FragmentOutlook:
    solution, segments, around = level.skeleton_solution, segments_of(level), segment_around(level)
    ends, market = segment_ends(level), fragment.market
    options = (prices for s in fragment.segments for prices in solution.segments[s].options)
    bill = market.bill(
        fragment.prices(solution.prices, claimed_uppers(level)), common_scale(*options)
    )
    trips = [level.skeleton_buyers[row] for row in fragment.rows]

    exits = {v: ends[around[v]] if v in around else (v, v) for trip in trips for v in trip}
    pairs = list({p for both in {(exits[u], exits[v]) for u, v in trips} for p in product(*both)})
    routes = Trips(fragment.cactus, ((fragment.number[x], fragment.number[y]) for x, y in pairs))
    distance, hops = (
        dict(zip(pairs, routes.costs(weights), strict=True))
        for weights in (bill.weights, [1] * len(bill.weights))
    )
    involved = {around[v]: Involved() for v in exits if v in around}
    ways_out = _ways_out(level, list(involved), bill.scale)
    lengths = {s: int(solution.segments[s].length * bill.scale) for s in involved}

    def involve(vertex: int, left: tuple[int, int], nearer_l: bool, count: Fraction) -> None:
        """Record a buyer who has `left` to spend if she leaves through l, or through r."""
        segment = around[vertex]
        sides: tuple[int, ...] = (0, 1)
        if segments[segment].is_cyclic:
            sides = (0,) if nearer_l else (1,)
        elif 2 * max(left) >= lengths[segment]:
            most = Fraction(min(max(left), lengths[segment]), bill.scale)
            involved[segment].rich.append(Buyer(vertex, vertex, most, count))
            return
        for side in sides:
            if left[side] > 0:
                buyer = Buyer(ends[segment][side], vertex, Fraction(left[side], bill.scale), count)
                involved[segment].rooted[side].append(buyer)

    whole = sixteenths = 0
    rows = zip(trips, bill.budgets, market.counts, market.instance.buyers, strict=True)
    for (u, v), budget, count, buyer in rows:
        (ul, ur), (vl, vr) = exits[u], exits[v]
        ll, lr, rl, rr = distance[ul, vl], distance[ul, vr], distance[ur, vl], distance[ur, vr]
        whole += count * max((cost for cost in (ll, lr, rl, rr) if cost <= budget), default=0)
        first, second = ways_out.get(u, _AT_AN_END), ways_out.get(v, _AT_AN_END)
        paid = 0
        for to_l, to_r in first:
            at_l, at_r = min(to_l + ll, to_r + rl), min(to_l + lr, to_r + rr)
            for from_l, from_r in second:
                if (cost := min(at_l + from_l, at_r + from_r)) <= budget:
                    paid += cost
        sixteenths += count * paid * (16 // (len(first) * len(second)))
        if u in around:
            left = budget - min(ll, lr), budget - min(rl, rr)
            involve(u, left, hops[ul, vl] < hops[ur, vl], buyer.count)
        if v in around:
            left = budget - min(ll, rl), budget - min(lr, rr)
            involve(v, left, hops[ul, vl] < hops[ul, vr], buyer.count)
    scale = bill.scale * market.count_scale
    return FragmentOutlook(
        fragment, involved, Fraction(whole, scale), Fraction(sixteenths, 16 * scale)
    )


_AT_AN_END = [(0, 0)]


def _ways_out(
    level: LevelClaims, segments: list[int], scale: int
) -> dict[int, list[tuple[int, int]]]:
    """For each vertex inside these segments, its costs to l and to r under each option."""
    ways: dict[int, list[tuple[int, int]]] = {}
    for number in segments:
        graph, ends = segments_of(level)[number].graph, segment_ends(level)[number]
        for prices in level.skeleton_solution.segments[number].options:
            weights, _ = to_integers(prices, scale)
            to_l, to_r = (graph.distances(weights, end) for end in ends)
            for vertex in to_l:
                if vertex not in ends:
                    ways.setdefault(vertex, []).append((to_l[vertex], to_r[vertex]))
    return ways
