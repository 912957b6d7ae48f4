from fractions import Fraction
from random import Random

import pytest

from cactoll.generators.cacti import random_instance
from cactoll.reference import skeleton_subproblem
from cactoll.reference.algorithm import solve_by_paper
from cactoll.reference.merge import full_menus, merge
from cactoll.reference.search_certified import certified_search
from cactoll.reference.search_exhaustive import exhaustive_search
from cactoll.reference.skeleton_subproblem import scorer
from tests.reference.support import assorted, problems_of, total_score


def assert_pruning_loses_nothing(problem, grid):
    """With no grid, the pruned search takes its default and the unpruned one all of P."""
    score, segments = scorer(problem), range(len(problem.segments))
    box = dict.fromkeys(segments, grid or problem.segment_lengths)
    unpruned = merge(problem, full_menus(problem, range(len(problem.fragments)), box), score)
    pruned = exhaustive_search(problem, score, dict.fromkeys(segments, 0), grid)
    assert total_score(problem, score, pruned) == unpruned.score


@pytest.mark.parametrize("edges", [3, pytest.param(4, marks=pytest.mark.deep)])
def test_pruned_equals_unpruned_over_the_whole_of_p(edges):
    for seed in range(2):
        for family in ("tree", "ring"):
            for problem in problems_of(random_instance(edges, 4, family, "uniform", seed).instance):
                assert_pruning_loses_nothing(problem, None)


@pytest.mark.parametrize("seeds", [4, pytest.param(60, marks=pytest.mark.deep)])
def test_pruned_equals_unpruned_on_larger_networks_with_a_coarser_grid(seeds):
    for instance in assorted(8, 10, seeds):
        for problem in problems_of(instance):
            assert_pruning_loses_nothing(problem, [0, *problem.segment_lengths[-7:-2]])


def test_the_certified_search_stays_on_p_and_comes_near_the_exhaustive_one():
    shares = []
    for instance in assorted(5, 8, 2):
        for problem in problems_of(instance):
            score, zeros = scorer(problem), dict.fromkeys(range(len(problem.segments)), 0)
            found = certified_search(problem, score, zeros, 1, Random(0))
            best = exhaustive_search(problem, score, zeros)
            assert set(found.values()) <= set(problem.segment_lengths)
            shares.append(Fraction(*(total_score(problem, score, x) for x in (found, best))))
    assert max(shares) == 1
    assert sum(shares) / len(shares) > Fraction(9, 10)


def test_a_level_that_misses_its_bound_is_searched_exhaustively(monkeypatch):
    instance = random_instance(5, 8, "ring", "uniform", 0).instance

    def solutions(**options):
        levels = solve_by_paper(instance, **options).levels
        return [level.skeleton_solution for level in levels if level.skeleton_solution]

    def scores(found):
        return [sum(strategy.score for strategy in solution.strategies) for solution in found]

    exhaustive = solutions(search="exhaustive")
    assert {solution.argument for solution in solutions()} == {"budget-bound"}
    monkeypatch.setattr(
        skeleton_subproblem,
        "certified_search",
        lambda problem, score, proportional, effort, rng: dict.fromkeys(proportional, 0),
    )
    widened = solutions()
    assert {solution.argument for solution in widened} == {"exhaustive"}
    assert scores(widened) == scores(exhaustive)
