"""The bounded search's seeds, menus and moves, and the work that it is allowed."""

from fractions import Fraction
from random import Random
from types import SimpleNamespace

import pytest

from cactoll.reference import search_certified
from cactoll.reference.search_certified import (
    _improve,
    _menus,
    _neighbours,
    _seeds,
    _table_cells,
    certified_search,
)
from tests.reference.support import fragment_of, last_problem_of, path


def two_edges():
    return last_problem_of(path(0, 1, 2), [(0, 2, 1)])


@pytest.mark.parametrize(
    ("cells", "cost", "equal_seeds"), [(0, 7, 15), (14_000, 14, 8), (4_000_000, 2_007, 1)]
)
def test_large_tables_cost_seeds_and_work(monkeypatch, cells, cost, equal_seeds):
    """The level's size is 7: a buyer, and two segments that each count as an edge and two ends."""
    asked = []

    def seeds(problem, score, proportional, count):
        asked.append(count)
        return [(proportional, {})] * 4

    monkeypatch.setattr(search_certified, "_table_cells", lambda fragment: cells)
    monkeypatch.setattr(search_certified, "_seeds", seeds)
    monkeypatch.setattr(search_certified, "_improve", lambda *given: asked.extend(given[3:5]))
    certified_search(two_edges(), lambda *_: 0, {0: 0, 1: 0}, 3, Random(0))
    assert asked == [equal_seeds, 3 * (16 * 7 + 20_000) - 4 * (cost - 7), [cost]]


def test_a_table_has_a_cell_for_each_edge_and_distinct_budget():
    buyers = [(1, 3, 5, 1), (2, 3, 5, 1), (2, 3, 6, 1)]
    assert _table_cells(fragment_of([(0, 3, path(0, 1, 2, 3))], buyers)) == 3 * 2


def test_the_seeds_are_proportional_doubled_and_equal_with_the_best_first():
    """Lower prices always promise more, so the equal seed is the last of the 8 that are weighed."""
    problem = last_problem_of(path(0, 1, 2), [(0, 1, Fraction(1, 2**i), 3**i) for i in range(16)])
    down = problem.segment_lengths[::-1]
    seeds = _seeds(problem, lambda _, strategy: -sum(strategy.inner), {0: down[0], 1: down[3]}, 1)
    assert [tuple(lengths.values()) for lengths, _ in seeds] == [
        (down[7], down[7]),
        (down[0], down[3]),
        (down[0], down[2]),
    ]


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


@pytest.mark.parametrize(
    ("length", "neighbours"),
    [(5, [6, 4, 7, 3, 0]), (1, [2, 3, 0]), (2, [3, 1, 4, 0]), (9, [8, 7, 0]), (0, [7, 6, 5, 4])],
)
def test_the_neighbours_of_a_length(length, neighbours):
    assert list(_neighbours(range(10), length, top_budget=8)) == neighbours


def improved(score, work):
    """From the fifth value of P: the places in P that are reached, and the scorings it took."""
    problem, calls = two_edges(), []
    grid = problem.distinct_lengths

    def counting(fragment, strategy):
        calls.append(strategy)
        return score(*map(grid.index, strategy.inner))

    lengths = _improve(problem, counting, dict.fromkeys(range(2), grid[5]), work, [1], Random(0))
    return sorted(map(grid.index, lengths.values())), len(calls)


def test_moves_go_on_for_as_many_sweeps_as_the_score_rises():
    assert improved(lambda x, y: -abs(x - 12) - abs(y - 3), 1000)[0] == [3, 12]


@pytest.mark.parametrize(("work", "scorings"), [(5, 6), (6, 9), (1000, 14)])
def test_moves_end_with_the_work_or_after_a_sweep_without_gain(work, scorings):
    """A segment is scored before and after its five neighbours, which each cost 1."""
    assert improved(lambda x, y: 0, work) == ([5, 5], scorings)
