"""What must hold before the levels of a certificate can be read at all."""

from collections.abc import Container, Hashable, Iterable, Iterator
from typing import get_args

from ...model.certificate import MAX_K, Argument, NonSkeletonSolution, SkeletonSolution
from ..common.cactus import SharedEdgeError
from ..common.claims import Claims, LevelClaims, given
from ..common.findings import Violation, violation
from ..common.optima import Findings
from ..results.outcome import price_violations


def check_cactus(run: Claims) -> Findings:
    """The instance is in the paper's model, and no edge lies on two cycles."""
    for edge, terms in enumerate(run.instance.terms):
        if fields := terms.given():
            yield violation("the paper's model has no such edge", edge=edge, fields=list(fields))
    for row, buyer in enumerate(run.instance.buyers):
        if buyer.unlimited:
            yield violation("the paper's model has no unlimited budget", buyer=row)
    try:
        _ = run.cactus
    except SharedEdgeError as error:
        yield violation("an edge lies on two cycles", edge=error.edge, also_through=error.closing)


def check_parameters(run: Claims) -> Findings:
    """k is at least 2, each component has one root, and there is a level."""
    if not run.instance.edges and run.certificate.levels is None:
        return
    given("levels", run.certificate.levels)
    if not 2 <= run.k <= MAX_K:
        yield violation(f"k is not between 2 and {MAX_K:,}", k=run.certificate.k)
    yield from _listing("root", run.root_names, run.vertex_named)
    root_of = run.cactus.root_of
    roots = [run.vertex_named[name] for name in run.root_names]
    for root in roots:
        if root_of[root] != root:
            names = [run.instance.names[vertex] for vertex in (root_of[root], root)]
            yield violation("a component has two roots", roots=names)
    chosen = set(roots)
    for edge, (vertex, _) in enumerate(run.instance.edges):
        if root_of[vertex] not in chosen:
            yield violation("the component of an edge has no root", edge=edge)
    if run.instance.edges and not run.levels:
        yield violation("there is no level", edges=len(run.instance.edges))


def check_well_formed(level: LevelClaims) -> Findings:
    """Every number and name on a level refers to something, and every list has its length."""
    claimed, edges = level.claimed.as_given, range(len(level.instance.edges))
    for field, lists in (("fragments", claimed.fragments), ("segments", claimed.segments)):
        for number, listed in enumerate(lists or ()):
            if not listed:
                yield violation("a list of edges is empty", field=f"{field}[{number}]")
            yield from _listing(f"{field}[{number}]", listed, edges)
    yield from _listing("border", claimed.border or (), level.run.vertex_named)
    yield from _listing("buyers", claimed.buyers or (), range(len(level.instance.buyers)))
    yield from _listing("skeleton", claimed.skeleton or (), edges)
    if claimed.non_skeleton_solution:
        yield from _non_skeleton_form(level, claimed.non_skeleton_solution)
    if claimed.skeleton_solution:
        yield from _skeleton_form(level, claimed.skeleton_solution)


def _non_skeleton_form(level: LevelClaims, solution: NonSkeletonSolution) -> Iterator[Violation]:
    if level.is_last:
        yield violation("the last level is all skeleton", field="non_skeleton_solution")
    for number, component in enumerate(solution.components):
        field = f"non_skeleton_solution.components[{number}]"
        yield from _listing(field, component.edges, range(len(level.instance.edges)))
        yield from _listing(field, [component.representative], level.run.vertex_named)
        yield from price_violations(field, component.prices, len(component.edges))
    parts = range(len(level.following.claimed.fragments))
    yield from _listing("non_skeleton_solution.black", solution.black, parts)


def _skeleton_form(level: LevelClaims, solution: SkeletonSolution) -> Iterator[Violation]:
    claimed, names, size = level.claimed, level.run.vertex_named, len(level.instance.edges)
    yield from price_violations("skeleton_solution.prices", solution.prices, size)
    yield from _listing("argument", [solution.argument], get_args(Argument))
    if solution.rounding:
        for stage in ("original", "rounded", "halved"):
            yield from price_violations(
                f"rounding.{stage}", getattr(solution.rounding, stage), size
            )
    if claimed.as_given.segments is None:
        return  # What follows is read only by checkers that rest on the segments.
    for field, found, expected in (
        ("skeleton_solution.segments", len(solution.segments), len(claimed.segments)),
        ("skeleton_solution.strategies", len(solution.strategies), len(claimed.fragments)),
    ):
        if found != expected:
            yield violation("a list has the wrong length", field=field, found=found, due=expected)
    for number, (edges, pricing) in enumerate(
        zip(claimed.segments, solution.segments, strict=True)
    ):
        field = f"skeleton_solution.segments[{number}]"
        yield from _listing(field, pricing.ends, names)
        single = len(edges) == 1
        if len(pricing.options) != (0 if single else 4):
            message = "a segment has four options, or none if it is one edge"
            yield violation(message, field=field, options=len(pricing.options))
        yield from _listing(f"{field}.choice", [pricing.choice], (None,) if single else range(4))
        for option in pricing.options:
            yield from price_violations(field, option, len(edges))
    for number, strategy in enumerate(solution.strategies):
        field = f"skeleton_solution.strategies[{number}]"
        yield from _listing(field, strategy.buyers, range(len(level.instance.buyers)))
        for interval in strategy.outer_extensions:
            yield from _listing(field, interval.ends, names)


def _listing(
    field: str, values: Iterable[Hashable], allowed: Container[object]
) -> Iterator[Violation]:
    seen = set()
    for value in values:
        if value not in allowed:
            yield violation("a number or name refers to nothing", field=field, value=value)
        if value in seen:
            yield violation("a number or name is listed twice", field=field, value=value)
        seen.add(value)
