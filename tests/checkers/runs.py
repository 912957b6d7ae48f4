"""True certificates, and ways to alter them."""

from dataclasses import is_dataclass, replace
from fractions import Fraction
from functools import cache

import cactoll
from cactoll.checkers.common.claims import Claims
from cactoll.checkers.run import run_checks
from cactoll.checkers.structure.skeleton import non_skeleton_components
from cactoll.generators.cacti import random_instance
from cactoll.model.certificate import (
    Certificate,
    FragmentStrategy,
    NonSkeletonSolution,
    RootedSolution,
    SegmentPricing,
    SkeletonSolution,
)
from tests.checkers.naive import Definitions, revenue
from tests.support import numbered

FAMILIES = ("mixed", "chain", "ring", "tree", "path")
BUDGET_MODELS = ("uniform", "distance", "wide")


@cache
def solved(edges, buyers, seed):
    """A seeded instance, and the reference solver's certificate for it."""
    instance = random_instance(
        edges, buyers, FAMILIES[seed % 5], BUDGET_MODELS[seed % 3], seed
    ).instance
    root = instance.labels[seed % len(instance.labels)]
    return instance, cactoll.solve(instance, method="paper", k=2 + seed % 4, root=root).certificate


def amounts(*numbers):
    return tuple(map(Fraction, numbers))


def foreign(instance, decompositions, prices=None, k=2):
    """A certificate with only the required fields, all derived from the definitions. Root 0."""
    net = Definitions(instance)
    prices = amounts(*prices or [1] * len(instance.edges))
    earned = Fraction(revenue(net.ends, prices, net.buyers.values()))
    return Certificate(
        prices, earned, k=k, root=instance.names[0], levels=net.levels(decompositions)
    )


def one_segment(budget, options, choice, length=2, argument="budget-bound"):
    """A path of four edges whose first skeleton is the middle two, with one buyer between those."""
    instance = numbered([(0, 1), (1, 2), (2, 3), (3, 4)], [(2, 0, budget)])
    certificate = foreign(instance, [[[0, 1, 2, 3]], [[0], [1, 2], [3]]], [0, budget, 0, 0])
    options = tuple(amounts(*option) for option in options)
    toll = options[choice][0]
    earned = toll if toll <= Fraction(budget) else Fraction(0)
    solution = SkeletonSolution(
        amounts(0, *options[choice], 0),
        earned,
        (SegmentPricing(("1", "3"), Fraction(length), options, choice),),
        (FragmentStrategy((0,), (), earned),),
        argument,
    )
    return instance, put(certificate, ("levels", 0, "skeleton_solution"), solution)


def finished(instance, certificate):
    """A free solution wherever a level lacks one, so that the run counts as whole."""
    zero, run = Fraction(0), Claims(instance, certificate)
    free = (zero,) * len(certificate.prices)

    def complete(claims):
        level, components = claims.claimed.as_given, ()
        if not claims.is_last:
            components = tuple(
                RootedSolution(
                    tuple(edges),
                    instance.names[claims.representative[instance.edges[edges[0]][0]]],
                    free[: len(edges)],
                    zero,
                )
                for edges in non_skeleton_components(claims)
            )
        pricings = tuple(
            SegmentPricing(level.border[:2], zero, ((zero,) * len(edges),) * 4, 0)
            if len(edges) > 1
            else SegmentPricing(level.border[:2], zero, (), None)
            for edges in level.segments
        )
        strategies = (FragmentStrategy((), (), zero),) * len(level.fragments)
        inside = SkeletonSolution(free, zero, pricings, strategies, "exhaustive")
        outside = None if claims.is_last else NonSkeletonSolution(components, (), zero)
        return replace(
            level,
            non_skeleton_solution=level.non_skeleton_solution or outside,
            skeleton_solution=level.skeleton_solution or (inside if level.buyers else None),
        )

    return instance, replace(certificate, levels=tuple(map(complete, run.levels)))


def get(value, path):
    for step in path:
        value = value[step] if isinstance(step, int) else getattr(value, step)
    return value


def put(value, path, new):
    """A copy of `value` with `new` at `path`, a sequence of field names and positions."""
    if not path:
        return new
    step, inner = path[0], put(get(value, path[:1]), path[1:], new)
    if isinstance(step, int):
        return (*value[:step], inner, *value[step + 1 :])
    return replace(value, **{step: inner})


def places(value, path=()):
    """The path to everything inside `value`, and what is there."""
    steps = (
        [key for key in vars(value) if key != "provenance"]
        if is_dataclass(value)
        else range(len(value))
        if isinstance(value, tuple)
        else ()
    )
    for step in steps:
        inner = get(value, [step])
        yield (*path, step), inner
        yield from places(inner, (*path, step))


def by_name(checks):
    return {check.name: check for check in checks}


def verdicts(instance, certificate, optimiser=None):
    return by_name(run_checks(instance, certificate, optimiser).checks)


def with_status(checks, status):
    return {name for name, check in checks.items() if check.status == status}
