"""The instance as a proof by cases sees it, in whole numbers."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from ...model.cases import CaseProof
from ...model.instance import Instance
from ...model.numbers import to_integers
from .case_network import FalseProof, Network


class Market:
    """Money is counted in `unit`s, and `crowd` stands for one buyer.

    Paths are numbered through all the legs. With a step, every cost is a whole number of units.
    """

    def __init__(self, instance: Instance, proof: CaseProof) -> None:
        network = Network(instance)
        self.trips, self.trip_of = _trips(instance, proof, network)
        self.paths = [path for leg in proof.legs for path in leg.paths]
        self.arcs = [network.arcs_of(leg, path) for leg in proof.legs for path in leg.paths]
        starts = accumulate((len(leg.paths) for leg in proof.legs), initial=0)
        self.legs = [range(start, end) for start, end in pairwise(starts)]

        terms = [instance.terms_of(edge) for edge in range(len(instance.edges))]
        buyers = {row: instance.buyers[row] for row in self.trip_of}
        limits = [limit for t in terms for limit in (t.min_price, t.max_price) if limit]
        amounts = [proof.step] if proof.step else limits + [b.budget for b in buyers.values()]
        self.unit = _divisor(amounts + [t.fixed_cost for t in terms])
        tick = proof.step or self.unit
        self.step = tick // self.unit
        fixed = [t.fixed_cost // self.unit for t in terms]
        self.fixed = [sum(fixed[edge] for edge in path) for path in self.paths]
        self.low = [math.ceil(t.min_price / tick) * self.step for t in terms]
        high = [None if t.max_price is None else t.max_price // tick * self.step for t in terms]

        self.budgets, dearest = {}, self._cheapest(high)
        for row, buyer in buyers.items():
            most = dearest[self.trip_of[row]]
            if not buyer.unlimited:
                self.budgets[row] = buyer.budget // self.unit
            elif most is not None:
                self.budgets[row] = most
            else:
                raise FalseProof(f"nothing limits what buyer row {row} pays")
        counts, self.crowd = to_integers(buyer.count for buyer in buyers.values())
        self.rows: list[list[tuple[int, int]]] = [[] for _ in self.trips]
        """The budget and the count of each trip's rows, from the richest down."""
        for row, count in zip(buyers, counts, strict=True):
            self.rows[self.trip_of[row]].append((self.budgets[row], count))
        for rows in self.rows:
            rows.sort(reverse=True)
        self.high = [
            cap if limit is None else min(cap, limit)
            for cap, limit in zip(self._caps(), high, strict=True)
        ]
        self.most = [most or 0 for most in self._cheapest(self.high)]
        """What each trip can cost."""

    def cost(self, path: int, prices: Sequence[int]) -> int:
        return self.fixed[path] + sum(prices[edge] for edge in self.paths[path])

    def _cheapest(self, prices: Sequence[int | None]) -> list[int | None]:
        """What each trip costs without the edges whose price is None, or None if it needs one."""
        known, costs = [price or 0 for price in prices], {}
        for leg, paths in enumerate(self.legs):
            if usable := [p for p in paths if all(prices[e] is not None for e in self.paths[p])]:
                costs[leg] = min(self.cost(path, known) for path in usable)
        return [
            sum(costs[leg] for leg in legs) if costs.keys() >= set(legs) else None
            for legs in self.trips
        ]

    def _caps(self) -> list[int]:
        """A price above the budget of all who might use the edge earns no more than that budget."""
        richest = [0] * len(self.legs)
        for row, trip in self.trip_of.items():
            for leg in self.trips[trip]:
                richest[leg] = max(richest[leg], self.budgets[row])
        caps = list(self.low)
        for paths, budget in zip(self.legs, richest, strict=True):
            for edge in {edge for path in paths for edge in self.paths[path]}:
                caps[edge] = max(caps[edge], -(-budget // self.step) * self.step)
        return caps


def _trips(
    instance: Instance, proof: CaseProof, network: Network
) -> tuple[list[list[int]], dict[int, int]]:
    """The legs of each trip, and the trip of each buyer row that might pay."""
    leg_at = {network.leg_ends(leg): number for number, leg in enumerate(proof.legs)}
    trips, trip_at, trip_of = [], {}, {}
    for number, stops in enumerate(proof.trips):
        ends, legs = network.trip_ends(stops)
        if any(leg not in leg_at for leg in legs):
            raise FalseProof(f"trip {number} has a leg that is not listed")
        trips.append([leg_at[leg] for leg in legs])
        trip_at[ends] = number
    for row, buyer in enumerate(instance.buyers):
        u, v = buyer.source, buyer.target
        if buyer.count and (buyer.unlimited or buyer.budget) and u != v:
            if network.ends(u, v) in trip_at:
                trip_of[row] = trip_at[network.ends(u, v)]
            elif v in network.reached(u):
                raise FalseProof(f"no trip serves buyer row {row}")
    return trips, trip_of


def _divisor(amounts: Sequence[Fraction]) -> Fraction:
    whole, scale = to_integers(amounts)
    return Fraction(math.gcd(*whole) or 1, scale)
