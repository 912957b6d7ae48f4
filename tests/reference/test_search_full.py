from collections import Counter

import pytest

from cactoll.generators.cacti import random_instance
from cactoll.model.errors import LimitError
from cactoll.reference import algorithm, skeleton_subproblem
from cactoll.reference.algorithm import solve_by_paper
from cactoll.reference.merge import full_menus, merge, merge_steps
from cactoll.reference.search_exhaustive import exhaustive_search
from cactoll.reference.search_full import full_search, strategy_count
from cactoll.reference.skeleton_subproblem import scorer
from tests.reference.support import problems_of, total_score
from tests.support import numbered

TRIANGLE = numbered([(0, 1), (1, 2), (2, 0)], [(1, 2, 3)])


def announced(instance, search="full"):
    """What is said before the first level starts."""
    said = []

    def stop(stage, done):
        raise LimitError

    with pytest.raises(LimitError):
        solve_by_paper(instance, search=search, progress=stop, announce=said.append)
    return said


def test_every_strategy_is_scored_once_and_their_number_is_announced(monkeypatch):
    scored = Counter()

    def counting(problem, tick):
        return lambda *key: scored.update([key]) or 0

    monkeypatch.setattr(skeleton_subproblem, "scorer", counting)
    solve_by_paper(TRIANGLE, search="full")
    # P has 16 values and P′ has 17. The fragments have two edges and one, and one extension each.
    assert len(scored) == scored.total() == 16**2 * 17 + 16 * 17 == 4624
    assert announced(TRIANGLE) == ["the full search faces 4,624 strategies"]
    assert announced(TRIANGLE, "exhaustive") == []


def test_the_announcement_adds_up_the_levels_and_shortens_a_vast_number(monkeypatch):
    path = random_instance(8, 12, "path").instance
    counts = [strategy_count(problem) for problem in problems_of(path)]
    assert len(counts) > 1
    assert announced(path) == [f"the full search faces {sum(counts):,} strategies"]
    for count, said in ((10**18 - 1, f"{10**18 - 1:,}"), (10**18, "about 10^18")):
        monkeypatch.setattr(algorithm, "strategy_count", lambda problem, count=count: count)
        assert announced(TRIANGLE) == [f"the full search faces {said} strategies"]


@pytest.mark.parametrize(("family", "edges"), [("ring", 3), ("path", 5), ("tree", 6)])
def test_the_full_and_the_exhaustive_search_score_the_same(family, edges):
    for problem in problems_of(random_instance(edges, 6, family, "uniform").instance):
        score, zeros = scorer(problem), dict.fromkeys(range(len(problem.segments)), 0)
        full, pruned = full_search(problem, score), exhaustive_search(problem, score, zeros)
        assert total_score(problem, score, full) == total_score(problem, score, pruned) > 0


def test_the_merge_of_a_full_search_can_be_ended_by_its_caller():
    (problem,) = problems_of(TRIANGLE)

    def stop():
        raise LimitError

    with pytest.raises(LimitError):
        full_search(problem, lambda fragment, strategy: 0, stop)


def test_the_steps_of_a_merge_are_counted_as_the_note_does():
    (problem,) = problems_of(TRIANGLE)
    both, segments = range(2), range(3)
    few = dict.fromkeys(segments, problem.segment_lengths[:3])
    assert merge_steps(problem, both, few) == (9 + 3) * 17 + (9 * 3) ** 2 * (9 + 3)
    # Long menus are limited by the lengths that an arc can have.
    many, lengths = dict.fromkeys(segments, range(10**4)), 6144 + 2
    assert problem.unaffordable == 6144 * problem.segment_lengths[1]
    knapsack = (2**2 * lengths) ** 2 * 2 * lengths
    assert merge_steps(problem, both, many) == (10**8 + 10**4) * 17 + knapsack


def test_a_merge_scores_no_strategy_twice():
    *_, problem = problems_of(random_instance(6, 9, "ring").instance)
    grid = dict.fromkeys(range(6), problem.segment_lengths[-8:-5])
    scored, fragments = Counter(), range(len(problem.fragments))
    merge(problem, full_menus(problem, fragments, grid), lambda *key: scored.update([key]) or 0)
    assert set(scored.values()) == {1}


@pytest.mark.parametrize(("at_zero", "needle"), [(0, 1), (1, 3)])
def test_the_full_search_finds_the_one_strategy_that_scores(at_zero, needle):
    """With all lengths 0, each of the two fragments scores `at_zero`."""
    (problem,) = problems_of(TRIANGLE)
    zeros = dict.fromkeys(range(3), 0)
    wanted = zeros | {min(problem.fragments[0].segments): problem.segment_lengths[1]}
    scores = dict.fromkeys(problem.combination(zeros, range(2)).items(), at_zero)
    scores[0, problem.combination(wanted, [0])[0]] = needle
    assert full_search(problem, lambda *key: scores.get(key, 0)) == wanted
