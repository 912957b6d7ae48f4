"""The branch and bound of proofs_notes/search.md: it loses no strategy, and merges few."""

from itertools import product

import pytest

from cactoll.reference import search_exhaustive
from cactoll.reference.merge import merge
from cactoll.reference.search_exhaustive import (
    SMALL_BOX,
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


@pytest.mark.parametrize(
    ("edges", "budgets", "ceiling"),
    [
        pytest.param(path(0, 1, 2), [5, 99], 10, id="both pay the lower budget"),
        pytest.param(path(0, 1, 2), [99], 6, id="no trip costs more than the two segments"),
        pytest.param(ring(0, 1, 2, 3), [5, 99], 99, id="inside a cycle any cost is possible"),
    ],
)
def test_a_ceiling_is_what_the_best_cost_that_the_lengths_allow_would_earn(edges, budgets, ceiling):
    """The trip starts inside a segment of length 0 to 4, and crosses one of length 1 to 2."""
    buyers = [(1, 4, budget, 1) for budget in budgets]
    fragment = fragment_of([(0, 2, edges), (2, 4, [(2, 4)])], buyers)
    assert score_ceiling(fragment, Strategy((0, 1), ()), Strategy((4, 2), ())) == ceiling


def test_dividing_a_range_of_outer_lengths_leaves_each_strategy_in_exactly_one_half():
    problem = last_problem_of(ring(0, 1, 2), [(1, 2, 1)])
    _, one, two, three, *_ = grid = problem.outer_lengths

    def between(low, high):
        ranges = zip(low.outer, high.outer, strict=True)
        return list(product(*([x for x in grid if least <= x <= most] for least, most in ranges)))

    whole = Strategy((), (one, 0, 0)), Strategy((), (one, three, two))
    first, second = (between(*half) for half in _peel_outer(problem, *whole))
    assert first
    assert second
    assert sorted(first + second) == between(*whole)


def test_each_split_of_a_box_leaves_each_combination_in_exactly_one_half():
    box = {0: [8, 9], 1: [7], 2: [1, 2, 4]}
    splits = [[list(product(*half.values())) for half in halves] for halves in _splits(box)]
    assert len(splits) == sum(len(lengths) > 1 for lengths in box.values())
    for first, second in splits:
        assert len(first) <= len(second) <= 2 * len(first)
        assert sorted(first + second) == list(product(*box.values()))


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


@pytest.mark.parametrize("size", range(2, 10))
def test_where_nothing_can_be_dropped_each_length_is_merged_once_and_in_a_small_box(merged, size):
    problem = last_problem_of(path(0, 1), [(0, 1, 1)])
    grid = problem.segment_lengths[1 : size + 1]
    exhaustive_search(problem, lambda *_: 0, {0: 0}, grid)
    assert sorted(length for menu in merged for (length,) in menu) == list(grid)
    assert max(map(len, merged)) <= SMALL_BOX
    assert (len(merged) == 1) == (size <= SMALL_BOX)


@pytest.mark.parametrize("steps", [0, 1, 4, 5, 16, 17, 99])
def test_branching_gives_way_to_the_full_search_once_its_steps_are_spent(
    monkeypatch, merged, steps
):
    """The polynomial bound allows T + 2m + 1 ceilings, and then one merge over everything.

    Only one strategy scores, and the ceilings point away from it.
    """
    problem = last_problem_of(path(0, 1, 2), [(0, 2, 1)])
    grid, halves = problem.segment_lengths[:8], []

    def recording(box):
        for split in _splits(box):
            halves.extend(split)
            yield split

    def score(fragment, strategy):
        return int(strategy.inner == grid[:2])

    monkeypatch.setattr(search_exhaustive, "merge_steps", lambda *_: steps)
    monkeypatch.setattr(search_exhaustive, "_splits", recording)
    assert exhaustive_search(problem, score, {0: 0, 1: 0}, grid) == {0: grid[0], 1: grid[1]}
    assert len(halves) < steps + 2 * len(problem.segments)
    full_searches = [menu for menu in merged if len(menu) == len(grid) ** 2]
    assert full_searches == (merged[-1:] if len(halves) >= steps else [])
