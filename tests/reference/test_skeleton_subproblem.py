"""How a level is judged: against the budgets, then the pair bound, and else searched on."""

from dataclasses import replace
from fractions import Fraction

import pytest

from benchmarks.paper import crowded_ring
from cactoll.reference import skeleton_subproblem
from cactoll.reference.algorithm import solve_by_paper
from cactoll.reference.pair_bound import pair_bound
from tests.reference.support import levels_of
from tests.support import numbered


def arguments(instance, **options):
    levels = solve_by_paper(instance, **options).levels
    return [level.skeleton_solution.argument for level in levels if level.skeleton_solution]


def test_the_pair_bound_gives_each_pair_of_representatives_its_best_price():
    path = [(vertex, vertex + 1) for vertex in range(6)]
    instance = numbered(path, [(0, 6, 5, 1), (5, 1, 2, 3), (2, 4, 1, 3), (2, 3, 7, 1)])
    _, skeleton, _ = next(levels_of(instance, k=3))
    assert skeleton.edges == (2, 3)
    assert pair_bound(skeleton, instance.buyers) == 2 * (1 + 3) + 7


@pytest.mark.parametrize(
    ("revenue", "argument", "tries"),
    [
        (Fraction(7, 2048), "budget-bound", [1]),
        (Fraction(7, 2048) - Fraction(1, 10**9), "pair-bound", [1]),
        (Fraction(4, 2048), "pair-bound", [1]),
        (Fraction(4, 2048) - Fraction(1, 10**9), "exhaustive", [1, 16]),
    ],
)
def test_a_bounded_search_needs_exactly_its_share(monkeypatch, revenue, argument, tries):
    """The budgets come to 7, and one price earns at most 4."""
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
    assert efforts == tries


def test_thousands_of_rows_on_one_pair_need_no_exhaustive_search(monkeypatch):
    monkeypatch.delattr(skeleton_subproblem, "exhaustive_search")
    instance = crowded_ring(target=1)
    assert len(instance.buyers) == 2600
    assert arguments(instance) == ["pair-bound"]
