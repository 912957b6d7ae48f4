from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

from cactoll.reference.non_skeleton import non_skeleton_prices, solve_non_skeleton
from tests.reference.support import assorted, levels_of, naive_revenue
from tests.support import numbered


def test_the_colouring_is_the_best_one_and_keeps_a_quarter_of_the_rooted_revenue():
    for instance in assorted(9, 10, 4):
        level, skeleton, _ = next(levels_of(instance, 3))
        solution = solve_non_skeleton(instance, level, skeleton)
        parts = range(len(level.next_fragments))
        revenues = {
            black: naive_revenue(
                instance,
                non_skeleton_prices(instance, level, replace(solution, black=black)),
                level.buyers,
            )
            for size in range(len(parts) + 1)
            for black in combinations(parts, size)
        }
        assert solution.revenue == revenues[solution.black] == max(revenues.values())
        rooted = sum(component.revenue for component in solution.components)
        assert 4 * sum(revenues.values()) >= rooted * len(revenues)


def test_a_buyer_charged_her_whole_budget_at_both_ends_needs_one_white_fragment():
    instance = numbered([(0, 1), (0, 2), (0, 3)], [(1, 3, 5)])
    level, skeleton, _ = next(levels_of(instance, 2, 0))
    drawn = [solve_non_skeleton(instance, level, skeleton, Random(seed)) for seed in range(30)]
    outcomes = {solution.black: solution.revenue for solution in drawn}
    assert outcomes == {(): 0, (0,): 5, (1,): 5, (0, 1): 0}
    assert solve_non_skeleton(instance, level, skeleton).revenue == 5


def test_revenues_are_exact_with_fractional_amounts():
    instance = numbered([(0, 1), (0, 2), (0, 3)], [(1, 3, "1/2", "1/3")])
    level, skeleton, _ = next(levels_of(instance, 2, 0))
    solution = solve_non_skeleton(instance, level, skeleton)
    assert [part.revenue for part in (solution, *solution.components)] == [Fraction(1, 6)] * 3
