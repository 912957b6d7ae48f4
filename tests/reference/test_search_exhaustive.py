"""The parts of the branch and bound: ceilings, splits, and what is never merged."""

import pytest

from cactoll.reference import search_exhaustive
from cactoll.reference.merge import merge
from cactoll.reference.search_exhaustive import (
    _matters,
    _peel_outer,
    _splits,
    exhaustive_search,
    score_ceiling,
)
from cactoll.reference.skeleton_subproblem import scorer
from cactoll.reference.strategies import Strategy
from tests.reference.support import fragment_of, last_problem_of, path, ring


@pytest.fixture
def merged(monkeypatch):
    """The menu of fragment 0 in each merge."""
    menus_seen = []

    def recording(problem, menus, score, tick):
        menus_seen.append(menus[0])
        return merge(problem, menus, score, tick)

    monkeypatch.setattr(search_exhaustive, "merge", recording)
    return menus_seen


def test_a_ceiling_charges_a_path_its_length_and_a_cyclic_segment_any_budget():
    low, high, buyers = Strategy((0, 1), ()), Strategy((4, 2), ()), [(1, 4, 5, 1), (1, 4, 99, 1)]
    for edges, ceiling in ((path(0, 1, 2), 5 * 2), (ring(0, 1, 2, 3), 99)):
        fragment = fragment_of([(0, 2, edges), (2, 4, [(2, 4)])], buyers)
        assert score_ceiling(fragment, low, high) == ceiling
    rich = fragment_of([(0, 2, path(0, 1, 2)), (2, 4, [(2, 4)])], buyers[1:])
    assert score_ceiling(rich, low, high) == 4 + 2


def test_peeling_takes_the_top_value_off_the_first_open_range():
    problem = last_problem_of(ring(0, 1, 2), [(1, 2, 1)])
    _, one, two, three, *_ = problem.outer_lengths
    halves = _peel_outer(problem, Strategy((), (one, 0, 0)), Strategy((), (one, three, two)))
    assert [(low.outer, high.outer) for low, high in halves] == [
        ((one, 0, 0), (one, two, two)),
        ((one, three, 0), (one, three, two)),
    ]


def test_the_widest_range_is_halved_first():
    assert list(_splits({0: [8, 9], 1: [7], 2: [1, 2, 4]})) == [
        ({0: [8, 9], 1: [7], 2: [1]}, {0: [8, 9], 1: [7], 2: [2, 4]}),
        ({0: [8], 1: [7], 2: [1, 2, 4]}, {0: [9], 1: [7], 2: [1, 2, 4]}),
    ]


def test_a_segment_matters_if_it_is_on_a_cycle_crossed_or_has_a_buyer_inside():
    links = [(u, v, [(u, v)]) for u, v in [*ring(0, 1, 2), (2, 3), (3, 4)]]
    segments = [*links, (0, 6, path(0, 5, 6)), (1, 7, [(1, 7)])]
    fragment = fragment_of(segments, [(5, 3, 1, 1)])
    assert [number for number in range(7) if not _matters(fragment, number)] == [4, 6]


def test_a_segment_that_nobody_uses_is_tried_at_0_alone(merged):
    problem = last_problem_of(path(0, 1, 2), [(0, 1, 1)])
    exhaustive_search(problem, scorer(problem), {0: 0, 1: 0})
    assert {unused for menu in merged for _, unused in menu} == {0}


def test_a_box_that_cannot_beat_the_record_is_dropped_and_an_equal_score_changes_nothing(merged):
    problem = last_problem_of(path(0, 1), [(0, 1, 1)])
    top = problem.top_budget
    assert exhaustive_search(problem, scorer(problem), {0: top}) == {0: top}
    assert exhaustive_search(problem, scorer(problem), {0: 0}, [0]) == {0: 0}
    assert merged == []
    assert exhaustive_search(problem, lambda *_: 0, {0: top}, [0, top]) == {0: top}
    assert merged == [[(0,), (top,)]]


@pytest.mark.parametrize(("size", "merges"), [(4, [4]), (5, [3, 2])])
def test_a_box_of_up_to_four_combinations_is_merged(merged, size, merges):
    problem = last_problem_of(path(0, 1), [(0, 1, 1)])
    exhaustive_search(problem, lambda *_: 0, {0: 0}, problem.segment_lengths[:size])
    assert list(map(len, merged)) == merges


@pytest.mark.parametrize(
    ("steps", "merges"), [(0, [64]), (16, [64]), (17, [4, 4, 64]), (99, [4] * 16)]
)
def test_branching_gives_way_to_the_full_search_once_its_steps_are_spent(
    monkeypatch, merged, steps, merges
):
    """Only one strategy scores, and the ceilings point away from it. A split takes four steps."""
    problem = last_problem_of(path(0, 1, 2), [(0, 2, 1)])
    grid = problem.segment_lengths[:8]
    monkeypatch.setattr(search_exhaustive, "merge_steps", lambda *_: steps)

    def score(fragment, strategy):
        return int(strategy.inner == grid[:2])

    assert exhaustive_search(problem, score, {0: 0, 1: 0}, grid) == {0: grid[0], 1: grid[1]}
    assert list(map(len, merged)) == merges
