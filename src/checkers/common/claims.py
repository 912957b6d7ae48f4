"""A certificate beside its instance, with what several checkers derive from the two.

Everything here is computed on first use, from what the certificate claims. It is safe to use only
once the premises that `registry` lists for a checker have passed.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property, wraps
from typing import TypeVar, cast

from ...model.certificate import Certificate, Level, NonSkeletonSolution, SkeletonSolution
from ...model.instance import Instance
from .cactus import Cactus
from .findings import AbsentError, StoppedError
from .graphs import Graph
from .market import Bill, Market
from .optima import Best, best_revenue

Value = TypeVar("Value")


class Claims:
    """A whole run."""

    def __init__(self, instance: Instance, certificate: Certificate) -> None:
        self.instance = instance
        self.certificate = certificate
        self.levels = [LevelClaims(self, n) for n in range(1, len(certificate.levels or ()) + 1)]
        self.k = certificate.k or 0

    @cached_property
    def vertex_named(self) -> dict[str, int]:
        return {name: vertex for vertex, name in enumerate(self.instance.names)}

    @cached_property
    def root_names(self) -> list[str]:
        first = self.certificate.root
        return [*(() if first is None else (first,)), *self.certificate.other_roots]

    @cached_property
    def market(self) -> Market:
        roots = [self.vertex_named[name] for name in self.root_names if name in self.vertex_named]
        return Market.of(self.instance, roots)

    @cached_property
    def cactus(self) -> Cactus:
        """Raises `SharedEdgeError` on any other graph."""
        return self.market.cactus or Cactus(len(self.instance.labels), self.instance.edges)

    @cached_property
    def bill(self) -> Bill:
        return self.market.bill(self.certificate.prices)

    @property
    def revenue(self) -> Fraction:
        """What the final prices really earn."""
        return self.bill.revenue

    @cached_property
    def optimum(self) -> Best:
        return best_revenue("OPT", self.market, known=[self.certificate.prices])


def given(key: str, value: Value | None) -> Value:
    """The record of a step that later steps build on."""
    if value is None:
        raise StoppedError(key)
    return value


class Listed:
    """A `Level` on which reading an absent list stops the checker."""

    def __init__(self, level: Level) -> None:
        self.as_given = level
        self.fragments = level.fragments
        self.non_skeleton_solution = level.non_skeleton_solution
        self.skeleton_solution = level.skeleton_solution

    @property
    def border(self) -> tuple[str, ...]:
        return given("border", self.as_given.border)

    @property
    def buyers(self) -> tuple[int, ...]:
        return given("buyers", self.as_given.buyers)

    @property
    def skeleton(self) -> tuple[int, ...]:
        return given("skeleton", self.as_given.skeleton)

    @property
    def segments(self) -> tuple[tuple[int, ...], ...]:
        return given("segments", self.as_given.segments)


class LevelClaims:
    """Level `number` of a run, counted from 1. Vertices go by number."""

    def __init__(self, run: Claims, number: int) -> None:
        levels = run.certificate.levels or ()
        self.run = run
        self.instance = run.instance
        self.number = number
        self.claimed = Listed(levels[number - 1])
        self.is_last = number == len(levels)
        self.memo: dict[object, object] = {}

    @property
    def following(self) -> "LevelClaims":
        return self.run.levels[self.number]

    @property
    def previous(self) -> "LevelClaims | None":
        return self.run.levels[self.number - 2] if self.number > 1 else None

    @property
    def non_skeleton_solution(self) -> NonSkeletonSolution:
        if self.claimed.non_skeleton_solution is None:
            raise AbsentError("non_skeleton_solution")
        return self.claimed.non_skeleton_solution

    @property
    def skeleton_solution(self) -> SkeletonSolution:
        if self.claimed.skeleton_solution is None:
            raise AbsentError("skeleton_solution")
        return self.claimed.skeleton_solution

    def stand_in(self) -> Fraction:
        """The final revenue, which answers for an absent solution once all else is listed."""
        given("segments", self.claimed.as_given.segments)
        return self.run.revenue

    def vertices(self, edges: Iterable[int]) -> set[int]:
        return {vertex for edge in edges for vertex in self.instance.edges[edge]}

    def graph(self, edges: Iterable[int]) -> Graph:
        return Graph(self.instance.edges[edge] for edge in edges)

    def named(self, vertices: Iterable[int]) -> list[str]:
        return [self.instance.names[vertex] for vertex in vertices]

    @cached_property
    def fragment_of(self) -> dict[int, int]:
        """The fragment that holds each edge."""
        return {edge: f for f, edges in enumerate(self.claimed.fragments) for edge in edges}

    @cached_property
    def fragments_at(self) -> dict[int, set[int]]:
        """The fragments that hold each vertex that has an edge."""
        holders: dict[int, set[int]] = {}
        for edge, fragment in self.fragment_of.items():
            for vertex in self.instance.edges[edge]:
                holders.setdefault(vertex, set()).add(fragment)
        return holders

    @cached_property
    def border(self) -> set[int]:
        return {self.run.vertex_named[name] for name in self.claimed.border}

    @cached_property
    def skeleton(self) -> set[int]:
        return set(self.claimed.skeleton)

    @cached_property
    def off_skeleton(self) -> list[int]:
        return [edge for edge in range(len(self.instance.edges)) if edge not in self.skeleton]

    @cached_property
    def skeleton_vertices(self) -> set[int]:
        return self.border | self.vertices(self.skeleton)

    @cached_property
    def towards_skeleton(self) -> dict[int, int]:
        """Each vertex's next step on the way to the skeleton, nearest vertices first."""
        return self.graph(self.off_skeleton).flood(sorted(self.skeleton_vertices))

    @cached_property
    def representative(self) -> dict[int, int]:
        """The nearest skeleton vertex of each vertex that has one."""
        nearest: dict[int, int] = {}
        for vertex, step in self.towards_skeleton.items():
            nearest[vertex] = nearest.get(step, vertex)
        return nearest

    @cached_property
    def skeleton_buyers(self) -> dict[int, tuple[int, int]]:
        """The two representatives of each row that can pay for skeleton edges."""
        found = {}
        for row in self.claimed.buyers:
            buyer = self.instance.buyers[row]
            u, v = self.representative.get(buyer.source), self.representative.get(buyer.target)
            if u is not None and v is not None and u != v and buyer.budget and buyer.count:
                found[row] = (u, v)
        return found

    @cached_property
    def market(self) -> Market:
        """The level's buyers, in the order of `claimed.buyers`."""
        return self.run.market.of_rows(self.claimed.buyers)

    @cached_property
    def optimum(self) -> Best:
        known = [self.run.certificate.prices]
        return best_revenue(f"OPT_{self.number}", self.market, known=known)

    @cached_property
    def skeleton_optimum(self) -> Best:
        solution = self.claimed.skeleton_solution
        known = [solution.rounding.original] if solution and solution.rounding else []
        return best_revenue(f"SKOPT_{self.number}", self.market, self.off_skeleton, known)

    @cached_property
    def non_skeleton_optimum(self) -> Best:
        return best_revenue(f"NSKOPT_{self.number}", self.market, self.claimed.skeleton)


def once_per_level(derive: Callable[[LevelClaims], Value]) -> Callable[[LevelClaims], Value]:
    """Keep the result with the level, for the other checkers that need it."""

    @wraps(derive)
    def remembered(level: LevelClaims) -> Value:
        if derive not in level.memo:
            level.memo[derive] = derive(level)
        return cast(Value, level.memo[derive])

    return remembered
