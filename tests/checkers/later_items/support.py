"""Runs in which a fault can come after something sound, where a loop that stops early misses it."""

from dataclasses import replace
from fractions import Fraction

from cactoll.model.certificate import (
    Certificate,
    FragmentStrategy,
    Level,
    NonSkeletonSolution,
    OuterInterval,
    RoundingWitness,
    SkeletonSolution,
)
from cactoll.model.instance import Instance
from tests.checkers.boundaries.support import altered, priced
from tests.checkers.runs import amounts
from tests.support import numbered


def union(first, second):
    """Two runs with equally many levels, side by side. The second's vertex names get a prime.

    Two copies of one network have a P that holds each copy's own, if the top budgets are equal.
    """
    (a, one), (b, two) = first, second
    size, edges, rows = len(a.labels), len(a.edges), len(a.buyers)
    instance = Instance(
        (*a.names, *_primed(b.names)),
        (*a.edges, *(_shifted(ends, size) for ends in b.edges)),
        (
            *a.buyers,
            *(replace(x, source=x.source + size, target=x.target + size) for x in b.buyers),
        ),
    )
    levels = []
    for number, (x, y) in enumerate(zip(one.levels, two.levels, strict=True), 1):
        level = Level(
            x.fragments + tuple(_shifted(fragment, edges) for fragment in y.fragments),
            x.border + _primed(y.border),
            x.buyers + _shifted(y.buyers, rows),
            x.skeleton + _shifted(y.skeleton, edges),
            x.segments + tuple(_shifted(segment, edges) for segment in y.segments),
        )
        if all(both := (x.non_skeleton_solution, y.non_skeleton_solution)):
            parts = len(one.levels[number].fragments)
            level = replace(level, non_skeleton_solution=_off_skeleton(*both, edges, parts))
        if all(both := (x.skeleton_solution, y.skeleton_solution)):
            level = replace(level, skeleton_solution=_on_skeleton(*both, rows))
        levels.append(level)
    return instance, Certificate(
        one.prices + two.prices,
        one.revenue + two.revenue,
        k=two.k,
        root=one.root,
        other_roots=one.other_roots + _primed((two.root, *two.other_roots)),
        levels=tuple(levels),
    )


def _primed(names):
    return tuple(f"{name}'" for name in names)


def _shifted(numbers, by):
    return tuple(number + by for number in numbers)


def _with_primed_ends(items):
    return tuple(replace(item, ends=_primed(item.ends)) for item in items)


def _off_skeleton(x, y, edges, parts):
    components = tuple(
        replace(c, edges=_shifted(c.edges, edges), representative=f"{c.representative}'")
        for c in y.components
    )
    black = x.black + _shifted(y.black, parts)
    return NonSkeletonSolution(x.components + components, black, x.revenue + y.revenue)


def _on_skeleton(x, y, rows):
    strategies = tuple(
        FragmentStrategy(_shifted(s.buyers, rows), _with_primed_ends(s.outer_extensions), s.score)
        for s in y.strategies
    )
    stages = ("original", "rounded", "halved")
    rounding = (
        x.rounding
        and y.rounding
        and RoundingWitness(
            *(getattr(x.rounding, stage) + getattr(y.rounding, stage) for stage in stages)
        )
    )
    return SkeletonSolution(
        x.prices + y.prices,
        x.revenue + y.revenue,
        x.segments + _with_primed_ends(y.segments),
        x.strategies + strategies,
        y.argument,
        rounding,
    )


BOW_TIE = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0)]
BOW_TIE_LEVELS = [[range(6)], [[0, 2, 3, 5], [1], [4]], [[0, 2], [3, 5], [1], [4]]]
STRATEGIES = ("levels", 1, "skeleton_solution", "strategies")


def bow_tie(assumed="9/16"):
    """On level 2, the knot of two triangles has their far edges as its two outer extensions.

    Each costs 3/8. The first buyer takes neither. The second takes the later one, at `assumed`.
    """
    instance = numbered(BOW_TIE, [(2, 4, 1), (2, 3, 1)])
    run = priced(instance, BOW_TIE_LEVELS, (3, "3/8", 0, 3, "3/8", 0), 1)

    def interval(ends, upper):
        return OuterInterval(tuple(ends), *amounts(Fraction(upper) / 2, upper))

    outer = (interval("12", "9/16"), interval("34", assumed))
    strategies = (
        FragmentStrategy((0, 1), outer, Fraction(assumed)),
        *(FragmentStrategy((), (interval(ends, "9/2"),), Fraction(0)) for ends in ("12", "34")),
    )
    return altered(run, STRATEGIES, strategies)
