"""The instance as a branch-and-bound proof sees it, in whole numbers."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from ....model.cases import CaseProof
from ....model.instance import Instance
from ....model.numbers import to_integers
from .listing import FalseProof
from .subpaths import subpath_listing
from .tolls import toll_listing


def priced_edges(instance: Instance, proof: CaseProof) -> list[int]:
    """The edges whose prices the proof speaks of."""
    edges = range(len(instance.edges))
    return [e for e in edges if not proof.tolls_only or instance.terms_of(e).max_price != 0]


class Scaled:
    """Money is counted in `unit`s, and a count of `one_buyer` stands for one buyer.

    Paths are numbered through all the subpaths. With a step, every cost is a whole number of units.
    """

    def __init__(self, instance: Instance, proof: CaseProof) -> None:
        listing = (toll_listing if proof.tolls_only else subpath_listing)(instance, proof)
        self.pairs, self.arcs = listing.pairs, listing.arcs
        self.pair_of = {row: pair for row, (pair, _) in listing.rows.items()}
        self.paths = [path for leg in proof.legs for path in leg.paths]
        starts = accumulate((len(leg.paths) for leg in proof.legs), initial=0)
        self.subpaths = [range(start, end) for start, end in pairwise(starts)]

        terms = {edge: instance.terms_of(edge) for edge in priced_edges(instance, proof)}
        amounts = [limit for t in terms.values() for limit in (t.min_price, t.max_price) if limit]
        amounts += [budget for _, budget in listing.rows.values() if budget]
        amounts = [proof.step] if proof.step else amounts
        self.unit = _divisor(amounts + [t.fixed_cost for t in instance.terms])
        tick = proof.step or self.unit
        self.step = tick // self.unit
        self.fixed = [fixed // self.unit for fixed in listing.fixed]
        self.low = {edge: math.ceil(t.min_price / tick) * self.step for edge, t in terms.items()}
        limits = {
            e: t.max_price // tick * self.step for e, t in terms.items() if t.max_price is not None
        }

        self.budgets, dearest = {}, self._cheapest(limits)
        for row, (pair, budget) in listing.rows.items():
            known = [] if budget is None else [budget // self.unit]
            if instance.buyers[row].unlimited and (most := dearest[pair]) is not None:
                known.append(most)
            if not known:
                raise FalseProof(f"nothing limits what buyer row {row} pays")
            self.budgets[row] = min(known)
        counts, self.one_buyer = to_integers(instance.buyers[row].count for row in listing.rows)
        self.rows: list[list[tuple[int, int]]] = [[] for _ in self.pairs]
        """The budget and the count of each pair's rows, from the richest down."""
        for row, count in zip(listing.rows, counts, strict=True):
            self.rows[self.pair_of[row]].append((self.budgets[row], count))
        for rows in self.rows:
            rows.sort(reverse=True)
        caps = self._caps(proof.tolls_only)
        self.high = {edge: min(cap, limits.get(edge, cap)) for edge, cap in caps.items()}
        self.most = [most or 0 for most in self._cheapest(self.high)]
        """What each pair can cost."""

    def cost(self, path: int, prices: Mapping[int, int]) -> int:
        return self.fixed[path] + sum(map(prices.__getitem__, self.paths[path]))

    def _cheapest(self, prices: Mapping[int, int]) -> list[int | None]:
        """What each pair costs over the edges that have a price, or None if it needs another."""
        costs = {}
        for subpath, paths in enumerate(self.subpaths):
            if usable := [path for path in paths if prices.keys() >= set(self.paths[path])]:
                costs[subpath] = min(self.cost(path, prices) for path in usable)
        return [
            sum(costs[part] for part in parts) if costs.keys() >= set(parts) else None
            for parts in self.pairs
        ]

    def _caps(self, less_fixed: bool) -> dict[int, int]:
        """A price above what anyone could pay for the edge earns no more than that amount does."""
        richest: dict[int, int] = {}
        for row, pair in self.pair_of.items():
            for subpath in self.pairs[pair]:
                richest[subpath] = max(richest.get(subpath, 0), self.budgets[row])
        caps = dict(self.low)
        for subpath, budget in richest.items():
            for path in self.subpaths[subpath]:
                spare = budget - self.fixed[path] if less_fixed else budget
                for edge in self.paths[path]:
                    caps[edge] = max(caps[edge], -(-spare // self.step) * self.step)
        return caps


def _divisor(amounts: Sequence[Fraction]) -> Fraction:
    whole, scale = to_integers(amounts)
    return Fraction(math.gcd(*whole) or 1, scale)
