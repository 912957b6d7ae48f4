"""The network reduced to its tolls: each buyer who might pay chooses as some listed pair does.

A path is *dominated* by one that takes no other toll and has no greater fixed cost.
"""

import heapq
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ....model import cases
from ....model.cases import CaseProof
from ....model.errors import quote
from ....model.instance import Instance
from ....model.numbers import to_integers
from .listing import FalseProof, Listing, Path, vertex_named


def toll_listing(instance: Instance, proof: CaseProof) -> Listing:
    """Refuses a proof that leaves out an undominated path, or a buyer who might pay."""
    if proof.trips:
        raise FalseProof('with "tolls_only", "trips" must be empty')
    roads, numbers = _Roads(instance), {name: vertex for vertex, name in enumerate(instance.names)}
    fixed, pair_at, rows = [], {}, {}
    for number, leg in enumerate(proof.legs):
        paths = roads.choice(
            *(vertex_named(numbers, end) for end in (leg.source, leg.target))
        ).paths
        if not paths or sorted(paths) != sorted(leg.paths):
            raise FalseProof(
                f"the pair from {quote(leg.source)} to {quote(leg.target)} must list the tolls of "
                "each undominated path that has any, once, and at least one"
            )
        fixed += [paths[path] * roads.unit for path in leg.paths]
        pair_at[frozenset(paths.items())] = number
    for row, buyer in sorted(enumerate(instance.buyers), key=lambda item: item[1].source):
        if buyer.count and (choice := roads.choice(buyer.source, buyer.target)).paths:
            limits = [] if buyer.unlimited else [buyer.budget]
            limits += [cost * roads.unit for cost in choice.toll_free]
            budget = min(limits) - choice.least * roads.unit if limits else None
            if budget is None or budget > 0:
                if (pair := pair_at.get(frozenset(choice.paths.items()))) is None:
                    raise FalseProof(f"no pair serves buyer row {row}")
                rows[row] = pair, budget
    alone = [frozenset[object]([path]) for path in range(len(fixed))]
    return Listing(fixed, alone, [[pair] for pair in range(len(proof.legs))], rows)


class _Choice(NamedTuple):
    """The undominated paths between two vertices."""

    paths: dict[Path, int]
    """The tolls of each that has any, and its fixed cost less `least`."""
    least: int
    toll_free: list[int]
    """The fixed cost of the one without a toll, if there is one."""


class _Roads:
    """Fixed costs are in `unit`s."""

    def __init__(self, instance: Instance) -> None:
        terms = [instance.terms_of(edge) for edge in range(len(instance.edges))]
        fixed, scale = to_integers(own.fixed_cost for own in terms)
        self.unit, self._names = Fraction(1, scale), instance.names
        self._exits: list[list[tuple[int, int, set[int]]]] = [[] for _ in instance.labels]
        for u, v, edge in instance.arcs():
            self._exits[u].append((v, fixed[edge], set() if terms[edge].max_price == 0 else {edge}))
        self._labels = lru_cache(64)(self._labels_from)

    def choice(self, source: int, target: int) -> _Choice:
        labels = self._labels(source)[target]
        least = min(labels.values(), default=0)
        paths = {tuple(sorted(tolls)): fixed - least for tolls, fixed in labels.items() if tolls}
        return _Choice(paths, least, [fixed for tolls, fixed in labels.items() if not tolls])

    def _labels_from(self, source: int) -> list[dict[frozenset[int], int]]:
        """Label setting. A path leaves the queue after every other that dominates it."""
        labels: list[dict[frozenset[int], int]] = [{} for _ in self._exits]
        queue = [(0, 0, source, frozenset[int]())]
        while queue:
            fixed, _, vertex, tolls = heapq.heappop(queue)
            if not any(map(tolls.issuperset, labels[vertex])):
                labels[vertex][tolls] = fixed
                if len(labels[vertex]) > cases.MAX_LABELS:
                    raise FalseProof(
                        f"over {cases.MAX_LABELS:,} undominated paths lead from "
                        f"{quote(self._names[source])} to {quote(self._names[vertex])}"
                    )
                for other, cost, toll in self._exits[vertex]:
                    onward = tolls | toll
                    heapq.heappush(queue, (fixed + cost, len(onward), other, onward))
        return labels
