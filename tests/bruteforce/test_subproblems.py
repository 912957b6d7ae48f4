"""Every engine solves the paper's subproblems."""

from fractions import Fraction

import pytest

from cactoll.bruteforce.optimise import ENGINES, optimise
from cactoll.bruteforce.subproblems import (
    level_problem,
    non_skeleton_problem,
    rooted_problem,
    skeleton_problem,
    strategy_problem,
)
from cactoll.model.errors import InputError
from cactoll.model.problem import FixedDistance
from tests.bruteforce.problems import assert_sound
from tests.support import numbered

every_engine = pytest.mark.parametrize("engine", ENGINES)

# A square 0-1-2-3 with a tail 1-4.
KITE = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 4)]
SQUARE = range(4)


def optimum(problem, engine):
    answer = optimise(problem, engine)
    assert answer.status == "optimal"
    assert_sound(problem, answer)
    return answer.revenue


@every_engine
def test_a_level_and_its_two_halves(engine):
    instance = numbered(KITE, [(0, 4, 10), (0, 1, 4), (1, 4, 3), (2, 3, 1000)])
    level = [0, 1, 2]
    assert optimum(level_problem(instance, level), engine) == 4 + 3 + 7
    assert optimum(skeleton_problem(instance, level, SQUARE), engine) == 10
    assert optimum(non_skeleton_problem(instance, level, SQUARE), engine) == 10
    assert optimum(skeleton_problem(instance, [1, 2], SQUARE), engine) == 4
    assert optimum(non_skeleton_problem(instance, [1, 2], SQUARE), engine) == 3


@every_engine
@pytest.mark.parametrize(
    ("depths", "expected"), [({}, 14), ({1: 2}, 11), ({1: 6}, 9), ({4: 1}, 2), ({1: 50}, 0)]
)
def test_a_rooted_instance_with_fixed_depths(engine, depths, expected):
    instance = numbered(KITE, [(0, 1, 5), (4, 0, 9)])
    depths = {vertex: Fraction(depth) for vertex, depth in depths.items()}
    assert optimum(rooted_problem(instance, 0, depths), engine) == expected


@every_engine
def test_a_child_cannot_be_shallower_than_its_parent(engine):
    problem = rooted_problem(numbered(KITE), 0, {1: Fraction(2), 4: Fraction(1)})
    assert optimise(problem, engine).status == "infeasible"


def test_a_buyer_away_from_the_root_is_refused():
    with pytest.raises(InputError, match=r"buyers\[1\]"):
        rooted_problem(numbered(KITE, [(0, 1, 5), (2, 3, 5)]), 0, {})


@every_engine
@pytest.mark.parametrize(
    ("outer", "expected"), [(0, 6), (1, 1 + Fraction(13, 2)), (8, 8 + 7), (16, 7)]
)
def test_approximate_revenue_charges_the_outer_extension_in_full(engine, outer, expected):
    """The segment 0-1-2 costs 12. With x on its first edge, 0-4 costs min(x, 12 - x + outer)."""
    instance = numbered(KITE, [(0, 2, 9), (0, 4, 7), (2, 3, 1000)])
    segment = FixedDistance(0, 2, Fraction(12), (0, 1))
    problem = strategy_problem(instance, [0, 1], [0, 1, 4], [segment], {(0, 2): Fraction(outer)})
    assert optimum(problem, engine) == expected


def test_an_outer_extension_that_is_no_path_is_refused():
    with pytest.raises(InputError, match="outer extension"):
        strategy_problem(numbered(KITE), [], [0, 1, 4], [], {(0, 1): Fraction(1)})
