"""The bounded search: what it finds, that its work is bounded, and that a seed repeats it."""

import zlib
from bisect import bisect_left
from fractions import Fraction
from functools import cache
from itertools import cycle
from random import Random
from types import SimpleNamespace
from unittest.mock import patch

import pytest

from cactoll.generators.cacti import random_instance
from cactoll.reference import search_certified
from cactoll.reference.search_certified import _improve, _menus, _table_cells, certified_search
from tests.reference.support import fragment_of, last_problem_of, path, problems_of, total_score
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


def arbitrary(fragment, strategy):
    """A score without structure, which depends on the outer extensions too."""
    return zlib.crc32(repr((fragment, strategy)).encode()) % 1000


@cache
def levels(family, edges):
    """Each level's problem, its arbitrary score, and a start from both ends of P."""
    found = []
    for problem in problems_of(random_instance(edges, 2 * edges, family, "distance").instance, k=3):
        grid = problem.distinct_lengths
        start = dict(zip(range(len(problem.segments)), cycle((grid[1], grid[2], grid[-1]))))

        def score(fragment, strategy, problem=problem):
            return arbitrary(fragment, strategy) if problem.fragments[fragment].flows else 0

        found.append((problem, score, start))
    return found


@pytest.mark.parametrize(("family", "edges"), [("ring", 12), ("chain", 24), ("mixed", 40)])
def test_a_search_with_work_to_spare_ends_where_no_step_along_p_scores_more(family, edges):
    for problem, score, start in levels(family, edges):
        grid = problem.distinct_lengths
        found = certified_search(problem, score, start, 4, Random(0))
        best = total_score(problem, score, found)
        assert best >= total_score(problem, score, start)
        for segment, length in found.items():
            assert length in problem.segment_lengths
            place = bisect_left(grid, length)
            for other in (0, *grid[max(0, place - 2) : place + 3]) if length else ():
                assert total_score(problem, score, found | {segment: other}) <= best


@pytest.mark.parametrize("factor", [1, 2])
def test_the_lengths_to_start_from_are_tried_and_so_are_their_doubles(factor):
    """Rounding down into P can halve a length. Only that one combination scores here."""
    problem = two_edges()
    longest = problem.segment_lengths[-1]
    start = {0: problem.segment_lengths[3], 1: longest}
    wanted = (factor * start[0], longest)
    found = certified_search(problem, lambda _, s: int(s.inner == wanted), start, 1, Random(0))
    assert tuple(found.values()) == wanted


def test_one_length_for_all_is_tried_where_the_buyers_could_pay_most():
    """The poor crowds outweigh the rich buyer, so the best length is far below her budget."""
    buyers = [(0, 1, 64, 1), (0, 1, 1, 1000), (1, 2, 1, 1000)]
    problem = last_problem_of(path(0, 1, 2), buyers)
    wanted = (problem.whole(Fraction(1)),) * 2
    found = certified_search(
        problem, lambda _, s: int(s.inner == wanted), {0: 0, 1: 0}, 1, Random(0)
    )
    assert tuple(found.values()) == wanted


def test_a_free_segment_tries_the_four_lengths_below_the_top_budget():
    problem = two_edges()
    top = problem.segment_lengths.index(problem.top_budget)
    _, scored = search(problem, lambda x, y: int(x == y == 0), start=0)
    assert {x for x, y in scored if x and not y} == set(range(top - 4, top))


def test_a_segment_can_sink_to_the_least_positive_length():
    assert search(two_edges(), lambda x, y: -x - abs(y - 5) if x else -99)[0] == (1, 5)


def test_no_length_is_tried_twice_in_one_turn_of_a_segment():
    _, scored = search(two_edges(), lambda *at: int(at == (1, 1)), start=1)
    assert scored.count((0, 1)) == scored.count((1, 0)) == 1


def seeds_of(problem, score, effort=1):
    """The starting combinations of a search from 0, as the merge gets them."""
    with patch.object(search_certified, "_menus", wraps=_menus) as menus:
        zeros = dict.fromkeys(range(len(problem.segments)), 0)
        certified_search(problem, score, zeros, effort, Random(0))
    return [lengths for lengths, _ in menus.call_args.args[1]]


def test_the_best_starting_combination_is_judged_on_all_fragments():
    problem, score, _ = levels("chain", 24)[-1]
    totals = [total_score(problem, score, lengths) for lengths in seeds_of(problem, score)]
    assert totals == sorted(totals, reverse=True) != sorted(totals)


def test_more_effort_starts_from_more_lengths():
    once, twice = (len(seeds_of(two_edges(), lambda *_: 0, effort)) for effort in (1, 2))
    assert once < twice


def test_a_seed_repeats_the_search_and_another_changes_its_order():
    problem, _, start = levels("chain", 24)[-1]

    def scored(seed):
        calls = []
        certified_search(problem, lambda *call: calls.append(call) or 0, start, 1, Random(seed))
        return calls

    assert scored(0) == scored(0) != scored(1)


@pytest.mark.parametrize(
    ("shape", "effort", "scorings"),
    [
        (None, 24, 32114),
        ((2, 1999), 100, 3784),
        ((2, 2000), 100, 3780),
        ((2000, 2000), 1, 25),
        ((2000, 2000), 2, 47),
    ],
)
def test_a_level_gets_the_work_that_its_benchmarks_were_measured_with(shape, effort, scorings):
    """No lemma fixes the tuning values, but a published run repeats only while they stay."""
    problem = long_segment(*shape) if shape else two_edges()
    assert len(search(problem, endless(), effort=effort)[1]) == scorings


@pytest.mark.parametrize(
    ("family", "edges", "scorings"),
    [("ring", 12, [1029, 3284, 3601]), ("mixed", 120, [226, 1129, 1712, 1739, 2314, 5049, 5469])],
)
def test_so_does_each_level_of_a_cactus(family, edges, scorings):
    counts = []
    for problem, _, start in levels(family, edges):
        score = endless()
        certified_search(problem, score, start, 1, Random(0))
        counts.append(score())
    assert counts == scorings


def test_every_buyer_and_both_of_her_segments_count_towards_the_size_of_the_tables():
    """A table has a row for each edge, and a column for each distinct budget of a flow."""
    paths = [(0, 3, path(0, 1, 2, 3)), (3, 5, path(3, 4, 5))]

    def cells(*buyers):
        return _table_cells(fragment_of(paths, [(*buyer, 1) for buyer in buyers]))

    in_first, in_second, in_both = (1, 5, 7), (0, 4, 7), (1, 4, 7)
    assert cells(in_both) == cells(in_first, in_second) == len(paths[0][2] + paths[1][2])
    assert cells(in_both, (2, 4, 7)) == cells(in_both) == cells(in_both, (2, 4, 8)) / 2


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


def test_a_fragment_has_no_choice_if_any_of_its_cycles_is_full():
    assert menus_on([*[[7]] * 4, [6, 7]], [0, 1])[-1] == [0]


def test_each_fragment_has_a_favourite_of_its_own():
    fragments = [SimpleNamespace(segments=[number], outer_extensions=[]) for number in (0, 1)]
    seeds = [({0: 3, 1: 3}, {0: 9, 1: 0}), ({0: 4, 1: 4}, {0: 0, 1: 5})]
    assert _menus(SimpleNamespace(fragments=fragments), seeds) == {0: [(3,)], 1: [(3,), (4,)]}
