"""Rooted instances: whether given prices are optimal, and lie in the paper's set of depths."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ...model.instance import Buyer, Prices
from ...model.problem import FixedDistance, Problem
from ..common.cactus import Cactus
from ..common.findings import Finding, Violation, violation
from ..common.graphs import Graph
from ..common.market import excerpt
from ..common.optima import Best, Findings, Question
from .rooted_optimum import rooted_optimum


@dataclass(frozen=True)
class Rooted:
    """A connected cactus whose buyers all have `root` as their source."""

    graph: Graph
    root: int
    buyers: tuple[Buyer, ...]
    names: tuple[str, ...]
    fixed_depths: Mapping[int, Fraction] = field(default_factory=dict)

    @cached_property
    def optimum(self) -> Fraction:
        """Meaningful only if some prices give the fixed depths."""
        if not self.buyers:
            return Fraction(0)
        local, number = excerpt(self.graph.edges, self.buyers)
        root, fixed = number[self.root], {number[v]: d for v, d in self.fixed_depths.items()}
        return rooted_optimum(Cactus(len(number), local.edges, [root]), root, local.buyers, fixed)

    def revenue(self, depths: Mapping[int, Fraction]) -> Fraction:
        return payments((depths[buyer.target], buyer) for buyer in self.buyers)

    def check_optimal(self, prices: Prices, **where: object) -> Findings:
        """`prices` give the fixed depths, and no such prices earn more."""
        depths = self.graph.depths(prices, self.root)
        for vertex, due in self.fixed_depths.items():
            if depths[vertex] != due:
                message, name = "a vertex is not at its fixed depth", self.names[vertex]
                yield violation(message, **where, vertex=name, depth=depths[vertex], fixed=due)
        if not self.buyers:
            return
        earned, size = self.revenue(depths), len(prices) * len(self.buyers)
        best = Best("the rooted optimum", size, self.optimum, self._problem)

        def verdict() -> Iterator[Finding]:
            if earned != (optimum := max(self.optimum, best.lower)):
                message = "the prices are not optimal for their rooted instance"
                yield violation(message, **where, earned=earned, optimum=optimum)

        yield Question((best,), verdict)

    def check_depths(self, prices: Prices, **where: object) -> Iterator[Violation]:
        """Every depth is 0, a budget or a fixed depth."""
        allowed = {0, *(buyer.budget for buyer in self.buyers), *self.fixed_depths.values()}
        for vertex, depth in self.graph.depths(prices, self.root).items():
            if depth not in allowed:
                message = "a depth is not 0, a budget or a fixed depth"
                yield violation(message, **where, vertex=self.names[vertex], depth=depth)

    def _problem(self) -> Problem:
        local, number = excerpt(self.graph.edges, self.buyers)
        fixed = (
            FixedDistance(number[self.root], number[v], d) for v, d in self.fixed_depths.items()
        )
        return Problem(local, fixed_distances=tuple(fixed))


def payments(offers: Iterable[tuple[Fraction, Buyer]]) -> Fraction:
    """What buyers pay in all, when each is offered one cost."""
    paid = (cost * buyer.count for cost, buyer in offers if cost and cost <= buyer.budget)
    return sum(paid, Fraction(0))
