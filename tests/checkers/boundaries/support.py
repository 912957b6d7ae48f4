"""Small claims that can be set exactly on a checker's limit, and one step past it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from cactoll.checkers.common.claims import Claims
from cactoll.checkers.registry import CHECKERS
from cactoll.checkers.run import run_checkers
from cactoll.model.certificate import (
    Certificate,
    FragmentStrategy,
    Level,
    OuterInterval,
    SegmentPricing,
    SkeletonSolution,
)
from tests.checkers import naive
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, foreign, put

TINY = Fraction(1, 10**9)
SOLUTION = ("levels", 0, "skeleton_solution")

on_and_past = pytest.mark.parametrize(
    ("past", "status"), [(0, "passed"), (1, "failed")], ids=["on", "past"]
)
"""The test moves its claim by `past` steps beyond the limit, and expects `status`."""


def judged(name, instance, certificate, optimiser=None):
    """One check, run after its premises and nothing else."""
    wanted = {name}
    for checker in reversed(CHECKERS):
        if checker.name in wanted:
            wanted.update(checker.needs)
    checkers = [checker for checker in CHECKERS if checker.name in wanted]
    return run_checkers(checkers, Claims(instance, certificate), optimiser).checks[-1]


def witness(name, instance, certificate, optimiser=None):
    check = judged(name, instance, certificate, optimiser)
    assert check.status == "failed", check
    return check.witness


def level_of(instance, certificate, number=0):
    return Claims(instance, certificate).levels[number]


def decomposed(instance, *decompositions, k=2):
    """A run whose levels have fragments, and nothing in their other lists. Root 0."""
    levels = tuple(Level(tuple(map(tuple, d)), (), (), (), ()) for d in decompositions)
    prices = amounts(*[0] * len(instance.edges))
    return instance, Certificate(prices, Fraction(0), k=k, root="0", levels=levels)


def amended(run, number=0, **fields):
    """The run with these fields of one level replaced."""
    instance, certificate = run
    level = replace(certificate.levels[number], **fields)
    return instance, put(certificate, ("levels", number), level)


def altered(run, path, new):
    return run[0], put(run[1], path, new)


def priced(instance, decompositions, prices, number=0, outer=(), argument="budget-bound"):
    """A run with a skeleton solution on one level, whose buyers all go to the first fragment.

    Every option of a segment is its part of `prices`. `outer` has each fragment's one outer
    extension as (ends, lower, upper). The revenue and the scores are given as 0.
    """
    certificate = foreign(instance, decompositions)
    level, prices = certificate.levels[number], amounts(*prices)
    segments = []
    for edges in level.segments:
        within = {edge: instance.edges[edge] for edge in edges}
        ends = sorted(v for v in naive.vertices(within) if str(v) in level.border)
        own = tuple(prices[edge] for edge in edges)
        options = ((own,) * 4, 0) if len(edges) > 1 else ((), None)
        length = naive.cost(within, prices, *ends)
        segments.append(SegmentPricing(tuple(map(str, ends)), length, *options))
    intervals = [(OuterInterval(ends, *amounts(*bounds)),) for ends, *bounds in outer] or [()]
    strategies = tuple(
        FragmentStrategy(() if fragment else level.buyers, interval, Fraction(0))
        for fragment, interval in enumerate(intervals)
    )
    solution = SkeletonSolution(prices, Fraction(0), tuple(segments), strategies, argument)
    return amended((instance, certificate), number, skeleton_solution=solution)


def with_options(run, options, segment=0):
    """The run with these options for one segment, and the first of them chosen."""
    run = altered(
        run, (*SOLUTION, "segments", segment, "options"), tuple(amounts(*o) for o in options)
    )
    for edge, price in zip(run[1].levels[0].segments[segment], options[0], strict=True):
        run = altered(run, (*SOLUTION, "prices", edge), Fraction(price))
    return run


MIDDLE = [[range(4)], [[0], [1, 2], [3]]]
"""On a path of four edges, this makes one segment of the middle two, from vertex 1 to vertex 3."""


def middle_priced(buyers, toll, length, argument="budget-bound"):
    """That path, with `toll` between vertices 1 and 2. P holds the top budget times 4, 2, 1, …"""
    toll, length = amounts(toll, length)
    return priced(path_of(4, buyers), MIDDLE, (0, toll, length - toll, 0), argument=argument)
