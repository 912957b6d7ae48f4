from functools import cache
from itertools import product
from random import Random

import pytest

from cactoll.reference.blocks import block_tree
from cactoll.reference.merge import Combination, full_menus, merge
from cactoll.reference.segments import find_segments
from cactoll.reference.skeleton import find_skeleton
from cactoll.reference.skeleton_subproblem import scorer
from cactoll.reference.strategies import skeleton_problem
from tests.reference.support import assorted, given_level, problems_of, total_score
from tests.support import numbered

RING = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 0)]
NESTED = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 2)]


def last_problem(edges, k):
    buyers = [(u, v, 3 + 5 * number % 7, 1 + number % 3) for number, (u, v) in enumerate(edges)]
    *_, problem = problems_of(numbered(edges, buyers), k)
    return problem


def assert_merge_equals_plain_product(problem, score, grid):
    segments = range(len(problem.segments))
    menus = full_menus(problem, range(len(problem.fragments)), dict.fromkeys(segments, grid))
    merged = merge(problem, menus, score)
    every = (dict(enumerate(lengths)) for lengths in product(grid, repeat=len(segments)))
    assert merged.score == max(total_score(problem, score, lengths) for lengths in every)
    assert merged.score == total_score(problem, score, merged.lengths())


def coarse_grid(problem, rng):
    return [0, *sorted(rng.sample(problem.segment_lengths[-8:], 2))]


def random_scores(rng):
    """Scores without structure, so that no wrong combination is right by luck."""
    return cache(lambda fragment, strategy: rng.randrange(1000))


@pytest.mark.parametrize("seed", range(3))
def test_a_cycle_split_over_four_fragments(seed):
    problem, rng = last_problem(RING, 4), Random(seed)
    assert [len(cycle.arcs) for cycle in problem.cycles] == [4]
    for score in (scorer(problem), random_scores(rng)):
        assert_merge_equals_plain_product(problem, score, coarse_grid(problem, rng))


@pytest.mark.parametrize("seed", range(3))
def test_a_split_cycle_below_another(seed):
    problem, rng = last_problem(NESTED, 2), Random(seed)
    assert len(problem.cycles) == 2
    for score in (scorer(problem), random_scores(rng)):
        assert_merge_equals_plain_product(problem, score, coarse_grid(problem, rng))


@pytest.mark.parametrize("seed", range(3))
def test_one_fragment_that_closes_two_cycles(seed):
    left, right, bases = [(0, 1), (0, 2)], [(0, 3), (0, 4)], [[(1, 2)], [(3, 4)]]
    instance = numbered([*left, *right, (1, 2), (3, 4)], [(1, 3, 9), (2, 4, 4), (1, 4, 6)])
    level = given_level(instance, [[left + right, *bases], [left, right, *bases]], 1, range(3))
    skeleton, rng = find_skeleton(block_tree(instance, 0), level), Random(seed)
    segments = find_segments(instance, level, skeleton)
    problem = skeleton_problem(instance, level, skeleton, segments, level.buyers)
    assert [cycle.upper.fragment for cycle in problem.cycles] == [0, 0]
    for score in (scorer(problem), random_scores(rng)):
        assert_merge_equals_plain_product(problem, score, coarse_grid(problem, rng))


def test_open_subproblems_nested_on_the_middle_levels_of_random_cacti():
    rng, nested = Random(0), 0
    for instance in assorted(16, 30, 15):
        for problem in problems_of(instance, 3):
            closing = {cycle.upper.fragment for cycle in problem.cycles}
            lower = {arc.fragment for cycle in problem.cycles for arc in cycle.lower}
            if lower & closing and len(problem.segments) <= 10:
                nested += 1
                grid = coarse_grid(problem, rng)[len(problem.segments) > 6 :]
                assert_merge_equals_plain_product(problem, random_scores(rng), grid)
    assert nested >= 3


def test_lengths_past_every_budget_score_alike():
    for instance in assorted(9, 12, 3):
        for problem in problems_of(instance):
            score, longest = scorer(problem), problem.segment_lengths[-1]
            for number, fragment in enumerate(problem.fragments):
                lengths = dict.fromkeys(range(len(problem.segments)), problem.distinct_lengths[-4])
                for segment in fragment.segments:
                    capped = lengths | {segment: problem.distinct_lengths[-1]}
                    assert total_score(problem, score, capped) == total_score(
                        problem, score, lengths | {segment: longest}
                    )
                strategy = problem.combination(lengths, [number])[number]
                far, farther = (
                    strategy._replace(outer=(length,) * len(strategy.outer))
                    for length in (problem.unaffordable, problem.outer_lengths[-1])
                )
                assert score(number, far) == score(number, farther)


def test_of_equal_combinations_the_first_on_the_menus_is_kept():
    problem = last_problem(RING, 4)
    short = problem.outer_lengths[-12] * 9 // 10
    grid = dict.fromkeys(range(7), (short, short + 1))
    merged = merge(problem, full_menus(problem, range(4), grid), lambda fragment, strategy: 0)
    assert merged.lengths() == dict.fromkeys(range(7), short)


def test_a_combination_of_thousands_of_parts_can_be_read_and_printed():
    combination = Combination(0)
    for segment in range(5000):
        combination = Combination(segment, {segment: 1}, (combination,))
    assert len(combination.lengths()) == 5000
    assert repr(combination) == "Combination(score=4999, chosen={4999: 1})"


def test_a_lower_fragment_that_closes_a_cycle_of_its_own():
    top, middle, base = [(0, 1), (0, 2)], [(1, 2), (2, 3), (2, 4)], [(3, 4)]
    instance = numbered([*top, *middle, *base], [(1, 3, 9), (1, 4, 6)])
    levels = [[top, middle, base], [top, middle[:1], middle[1:], base]]
    level, rng = given_level(instance, levels, 1, range(2)), Random(0)
    skeleton = find_skeleton(block_tree(instance, 0), level)
    segments = find_segments(instance, level, skeleton)
    problem = skeleton_problem(instance, level, skeleton, segments, level.buyers)
    assert [[arc.fragment for arc in cycle.arcs] for cycle in problem.cycles] == [[0, 1], [1, 2]]
    assert_merge_equals_plain_product(problem, random_scores(rng), coarse_grid(problem, rng))
