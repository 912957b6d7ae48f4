"""How a level is judged: against the budgets, then the pair bound, and else searched on."""

from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks.paper import crowded_ring
from cactoll.reference import skeleton_subproblem
from cactoll.reference.algorithm import solve_by_paper
from cactoll.reference.pair_bound import pair_bound
from cactoll.reference.skeleton_subproblem import scorer
from tests.reference.support import last_problem_of, levels_of, naive_revenue, path, ring
from tests.support import numbered


def arguments(instance, **options):
    levels = solve_by_paper(instance, **options).levels
    return [level.skeleton_solution.argument for level in levels if level.skeleton_solution]


def test_the_pair_bound_is_the_skeletons_optimum_where_each_pair_can_have_its_best_price():
    """Three rows share the representatives 2 and 4, and the last has 2 and 3."""
    rows = [(0, 6, 5, 1), (5, 1, 2, 3), (2, 4, 1, 3), (2, 3, 1, 7)]
    instance = numbered(path(*range(7)), rows)
    _, skeleton, _ = next(levels_of(instance, k=3))
    assert skeleton.edges == (2, 3)
    revenues = (naive_revenue(instance, (0, 0, x, y, 0, 0)) for x in range(6) for y in range(6))
    assert pair_bound(skeleton, instance.buyers) == max(revenues)


@pytest.mark.parametrize(
    ("revenue", "argument", "tries"),
    [
        (Fraction(7, 2048), "budget-bound", 1),
        (Fraction(7, 2048) - Fraction(1, 10**9), "pair-bound", 1),
        (Fraction(4, 2048), "pair-bound", 1),
        (Fraction(4, 2048) - Fraction(1, 10**9), "exhaustive", 2),
    ],
)
def test_a_bounded_search_needs_exactly_its_share(monkeypatch, revenue, argument, tries):
    """The budgets come to 7, and one price earns at most 4. A second try works harder."""
    implement, search = skeleton_subproblem.implement, skeleton_subproblem.certified_search
    efforts = []

    def recording(problem, score, proportional, effort, rng):
        efforts.append(effort)
        return search(problem, score, proportional, effort, rng)

    monkeypatch.setattr(skeleton_subproblem, "certified_search", recording)
    monkeypatch.setattr(
        skeleton_subproblem, "implement", lambda *args: replace(implement(*args), revenue=revenue)
    )
    assert arguments(numbered([(0, 1)], [(0, 1, 4, 1), (0, 1, 1, 3)])) == [argument]
    assert len(efforts) == tries
    assert efforts == sorted(set(efforts))


def test_thousands_of_rows_on_one_pair_need_no_exhaustive_search(monkeypatch):
    monkeypatch.delattr(skeleton_subproblem, "exhaustive_search")
    instance = crowded_ring(target=1)
    assert len(instance.buyers) == 2600
    assert arguments(instance) == ["pair-bound"]


def test_the_bounded_search_starts_from_the_best_single_price_rounded_into_p(monkeypatch):
    starts = []

    def recording(problem, score, proportional, effort, rng):
        starts.extend(Fraction(length, problem.scale) for length in proportional.values())
        return proportional

    monkeypatch.setattr(skeleton_subproblem, "certified_search", recording)
    solve_by_paper(numbered(path(0, 1, 2), [(0, 2, 6)]))
    assert starts == [3, 3]


def test_a_fragment_without_buyers_scores_0():
    problem = last_problem_of(ring(0, 1, 2), [(1, 2, 1)])
    strategy = problem.combination(dict.fromkeys(range(3), problem.segment_lengths[1]), [1])[1]
    assert scorer(problem)(1, strategy) == 0


@pytest.mark.parametrize("search", ["certified", "exhaustive"])
def test_a_segment_that_nobody_is_involved_in_takes_its_first_option(search):
    run = solve_by_paper(numbered(path(*range(7)), [(0, 6, 6)]), k=3, search=search)
    solution = run.levels[0].skeleton_solution
    (segment,) = solution.segments
    assert (segment.choice, solution.prices) == (0, (0, 0, segment.length, 0, 0, 0))
    assert solution.share_only == (search == "exhaustive")
