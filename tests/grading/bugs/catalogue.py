"""Plausible wrong implementations, and how the kit fares on them. See benchmarks/kit.py."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from cactoll import grading
from tests.grading.bugs import markets, rooted, structure


class Step(NamedTuple):
    """A property test, written as the manual advises."""

    strategy: st.SearchStrategy
    test: Callable


@st.composite
def priced(draw):
    instance = draw(grading.instances())
    return instance, draw(grading.prices(instance))


STEPS = {
    "rooted": Step(
        grading.rooted_instances(),
        lambda task, mistake: grading.assert_rooted(task, rooted.solve(task, mistake)),
    ),
    "decomposition": Step(
        grading.cacti(),
        lambda task, mistake: grading.assert_decomposition(task, structure.levels(task, mistake)),
    ),
    "skeleton": Step(
        grading.level_instances(),
        lambda task, mistake: grading.assert_skeleton(
            task.instance, task.border, structure.skeleton(task, mistake)
        ),
    ),
    "segments": Step(
        grading.level_instances(),
        lambda task, mistake: grading.assert_segments(
            task.instance, task.parts, structure.segments(task, mistake)
        ),
    ),
    "rounding": Step(
        grading.rounding_instances(),
        lambda task, mistake: grading.assert_rounding(task, structure.rounded(task, mistake)),
    ),
    "revenue": Step(
        priced(),
        lambda task, mistake: grading.assert_revenue(*task, markets.revenue(*task, mistake)),
    ),
    "allocation": Step(
        priced(),
        lambda task, mistake: grading.assert_envy_free(*task, markets.allocation(*task, mistake)),
    ),
    "solver": Step(
        grading.instances(),
        lambda task, mistake: grading.assert_solves(
            lambda i: markets.single_price(i, mistake), task
        ),
    ),
}


class Bug(NamedTuple):
    step: str
    mistake: str | None
    edges: int = 0
    buyers: int = 0
    """With `edges`, the size of its smallest known counterexample."""


BUGS = [
    Bug("rooted", "breadth-first tree", 4, 2),
    Bug("rooted", "cycles cut at the top", 4, 3),
    Bug("rooted", "greedy from the root", 2, 2),
    Bug("rooted", "one buyer a vertex", 1, 2),
    Bug("decomposition", "another root", 3),
    Bug("decomposition", "halves of a depth-first order", 3),
    Bug("skeleton", "shortest paths", 3),
    Bug("skeleton", "only leaves are pruned", 4),
    Bug("segments", "parallel arcs stay apart", 5),
    Bug("rounding", "no cap", 2, 1),
    Bug("rounding", "edge by edge", 4, 1),
    Bug("rounding", "a cycle counts whole", 5, 1),
    Bug("revenue", "ties stay home", 1, 1),
    Bug("allocation", "cheapest spanning tree", 3, 1),
    Bug("solver", "the richest alone", 1, 2),
    Bug("solver", "hops by depth-first search", 3, 1),
    Bug("rooted", "whole counts", 1, 1),
    Bug("rooted", "the best child alone", 3, 3),
    Bug("rooted", "lower cycles cut at the top", 5, 3),
    Bug("decomposition", "stops at three edges", 3),
    Bug("skeleton", "only edges at the border", 4),
    Bug("segments", "arcs merge across parts", 3),
    Bug("segments", "one pass in series", 6),
    Bug("rounding", "never down to zero", 1, 1),
    Bug("revenue", "a tolerance", 1, 1),
    Bug("allocation", "free edges are missing", 3, 1),
    Bug("solver", "one row a pair", 1, 2),
]

# These were written after the strategies had been tuned on the others. Do not tune on them.
HELD_OUT = [
    Bug("rooted", "unused edges cost 1", 3, 1),
    Bug("rooted", "only her own budget counts", 1, 2),
    Bug("skeleton", "two paths from the first", 7),
    Bug("rounding", "capped after rounding", 3, 1),
    Bug("revenue", "fewest edges", 3, 1),
    Bug("solver", "prices rounded to cents", 2, 1),
]


def hunt(bug, number, examples=25, *, shrink):
    """The edges and buyers of the last failure under seed `number`, or None if there was none."""
    step, failures = STEPS[bug.step], []

    @seed(number)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
        report_multiple_bugs=False,
    )
    @given(step.strategy)
    def test(task):
        try:
            step.test(task, bug.mistake)
        except AssertionError:
            instance = task[0] if isinstance(task, tuple) else getattr(task, "instance", task)
            failures.append((len(instance.edges), len(instance.buyers)))
            raise

    with suppress(AssertionError):
        test()
    return failures[-1] if failures else None
