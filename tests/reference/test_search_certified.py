"""The bounded search: what it finds, that its work is bounded, and that a seed repeats it."""

import zlib
from fractions import Fraction
from functools import cache
from itertools import cycle
from random import Random
from types import SimpleNamespace

import pytest

from cactoll.generators.cacti import random_instance
from cactoll.reference.search_certified import _improve, _menus, _table_cells, certified_search
from tests.reference.support import fragment_of, last_problem_of, path, problems_of
from tests.support import numbered


@cache
def two_edges():
    """Sixteen budgets, of which the lower always promise more."""
    return last_problem_of(path(0, 1, 2), [(0, 1, Fraction(1, 2**i), 3**i) for i in range(16)])


@cache
def long_segment(edges, budgets):
    """One segment, in which buyers with so many different budgets are involved."""
    buyers = [(edges + 1, 3 * edges, budget) for budget in range(1, budgets + 1)]
    return next(problems_of(numbered(path(*range(3 * edges + 1)), buyers), k=3))


def search(problem, score, start=5, effort=1):
    """The places in P that the search ends at, and those of every strategy that it scored."""
    grid, scored = problem.segment_lengths, []

    def by_places(fragment, strategy):
        scored.append(tuple(map(grid.index, strategy.inner)))
        return score(*scored[-1])

    proportional = dict.fromkeys(range(len(problem.segments)), grid[start])
    lengths = certified_search(problem, by_places, proportional, effort, Random(0))
    return tuple(map(grid.index, lengths.values())), scored


def endless():
    """A score that rises with every call, so that only the work can end a search."""
    calls = iter(range(10**9))
    return lambda *_: next(calls)


def test_the_search_climbs_as_far_as_the_score_rises():
    assert search(two_edges(), lambda x, y: -abs(x - 12) - abs(y - 3))[0] == (12, 3)


def test_the_search_steps_over_one_bad_length():
    assert search(two_edges(), lambda x, y: 0 if x % 2 or y != 6 else 99 - abs(x - 14))[0] == (
        14,
        6,
    )


def test_a_segment_can_become_free_and_a_free_one_can_get_a_price():
    problem = two_edges()
    near_the_top = problem.segment_lengths.index(problem.top_budget) - 2
    assert search(problem, lambda x, y: (x == 0) + 2 * (y == 5))[0] == (0, 5)
    scores = {(0, 0): 1, (near_the_top, 0): 2}
    assert search(problem, lambda *at: scores.get(at, 0), start=0)[0] == (near_the_top, 0)


def test_a_search_that_gains_nothing_ends_long_before_its_work_does():
    problem = two_edges()
    assert 50 * len(search(problem, lambda *_: 0)[1]) < len(search(problem, endless())[1])


def test_the_work_is_in_proportion_to_the_effort():
    once, thrice = (len(search(two_edges(), endless(), effort=e)[1]) for e in (1, 3))
    assert 2.9 * once < thrice < 3.1 * once


def test_a_large_level_is_scored_a_few_dozen_times_however_much_is_left_to_gain():
    assert 20 < len(search(long_segment(2, 2000), endless())[1]) < 60


@pytest.mark.parametrize("work", range(1, 13))
def test_no_move_is_tried_and_no_segment_is_taken_up_once_the_work_is_spent(work):
    """Each of two segments has five moves, which each cost 1 and gain nothing."""
    problem, scored = two_edges(), []
    start = (problem.segment_lengths[5],) * 2

    def flat(fragment, strategy):
        scored.append(strategy.inner)
        return 0

    _improve(problem, flat, dict(enumerate(start)), work, [1], Random(0))
    assert sum(inner != start for inner in scored) == min(work - 1, 10)
    assert scored.count(start) == (2 if work <= 5 else 4)


RELEASED = {
    (None, 0, 1): (1345, 1393285136),
    (None, -1, 1): (1345, 1396710002),
    (None, 5, 24): (32114, 4223799490),
    ((2, 1999), 5, 100): (3784, 4073075883),
    ((2, 2000), 5, 100): (3780, 1503972726),
    ((2000, 2000), 5, 1): (25, 580930760),
    ((2000, 2000), 5, 2): (47, 4161930646),
}
"""The strategies that release 8233dbe scores: how many, and a checksum of their order."""


@pytest.mark.parametrize(("shape", "start", "effort"), RELEASED)
def test_a_seed_scores_the_strategies_that_it_did_in_the_release(shape, start, effort):
    """A published run can be repeated only while the search visits the same strategies."""
    assert visited(shape, start, effort) == RELEASED[shape, start, effort]


def visited(shape, start, effort):
    _, scored = search(long_segment(*shape) if shape else two_edges(), endless(), start, effort)
    return len(scored), zlib.crc32(repr(scored).encode())


RELEASED_LEVELS = {
    ("ring", 12, 30): (923, 2916528969),
    ("chain", 24, 60): (1538, 1284747656),
    ("mixed", 120, 400): (4433, 3756077170),
}


@pytest.mark.parametrize("shape", RELEASED_LEVELS)
def test_a_seed_scores_what_it_did_in_the_release_on_every_level_of_a_cactus(shape):
    assert visited_on_levels(*shape) == RELEASED_LEVELS[shape]


def visited_on_levels(family, edges, buyers):
    """Under an arbitrary score, from the least, the second least and the greatest lengths."""
    scored = []

    def arbitrary(fragment, strategy):
        scored.append(zlib.crc32(repr((fragment, strategy)).encode()))
        return scored[-1] % 1000

    for problem in problems_of(random_instance(edges, buyers, family, "distance").instance, k=3):
        grid = problem.distinct_lengths
        lengths = dict(zip(range(len(problem.segments)), cycle((grid[1], grid[2], grid[-1]))))
        certified_search(problem, arbitrary, lengths, 1, Random(0))
    return len(scored), zlib.crc32(repr(scored).encode())


def test_every_buyer_and_both_of_her_segments_count_towards_the_size_of_the_tables():
    """A table has a row for each edge, and a column for each distinct budget of a flow."""
    paths = [(0, 3, path(0, 1, 2, 3)), (3, 5, path(3, 4, 5))]
    buyers = [(1, 4, 5, 1), (2, 4, 5, 1), (2, 4, 6, 1), (1, 3, 7, 1)]
    assert _table_cells(fragment_of(paths, buyers)) == (3 + 2) * 2 + 3 * 1


def menus_on(cycles_of_fragments, scores):
    """Seed i gives every segment the length i, and every fragment scores[i] if that is not None."""
    fragments = [
        SimpleNamespace(segments=[0], outer_extensions=[SimpleNamespace(cycle=c) for c in cycles])
        for cycles in cycles_of_fragments
    ]
    seeds = [
        ({0: length}, {} if score is None else dict.fromkeys(range(len(fragments)), score))
        for length, score in enumerate(scores)
    ]
    menus = _menus(SimpleNamespace(fragments=fragments), seeds)
    return [[length for (length,) in menu] for menu in menus.values()]


def test_a_fragment_is_offered_the_best_seed_and_its_own_favourite():
    assert menus_on([[]], [1, 0, 5, 2]) == [[0, 2]]
    assert menus_on([[]], [5, 0, 1]) == menus_on([[]], [0, None]) == [[0]]
    assert menus_on([[]], [None, 0]) == [[0]]


def test_four_fragments_on_a_cycle_may_choose_if_each_is_on_at_most_four():
    assert menus_on([[7]] * 5, [0, 1]) == [[0, 1]] * 4 + [[0]]
    assert menus_on([range(4), range(4, 9)], [0, 1]) == [[0, 1], [0]]
