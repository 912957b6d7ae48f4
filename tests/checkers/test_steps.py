"""Single steps: a decomposition, rooted prices and a rounding, each without a certificate."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from cactoll.checkers.steps import check_decomposition, check_rooted, check_rounding
from cactoll.generators.cacti import random_cactus
from cactoll.model.errors import InputError
from tests.checkers import naive
from tests.checkers.faults import OPTIONS, path_of, ring_of
from tests.checkers.runs import FAMILIES, amounts, by_name, one_segment, solved, with_status
from tests.support import numbered


def failed(checks):
    return with_status(by_name(checks), "failed")


def all_passed(checks):
    return {check.status for check in checks} == {"passed"}


@pytest.mark.parametrize("seed", range(5))
def test_the_solvers_steps_pass_alone(seed):
    instance, certificate = solved(14, 25, seed)
    root, levels = instance.names.index(certificate.root), certificate.levels
    assert all_passed(
        check_decomposition(instance, certificate.k, root, [v.fragments for v in levels])
    )
    witnessed = [(v, v.skeleton_solution.rounding) for v in levels if v.skeleton_solution]
    assert witnessed
    for level, witness in witnessed:
        assert all_passed(check_rounding(instance, level, witness.original, witness.rounded))


def test_associated_edges_depend_on_the_root():
    levels = [[range(4)], [[0, 1], [2, 3]]]
    assert all_passed(check_decomposition(ring_of(4), 2, 1, levels))
    assert failed(check_decomposition(ring_of(4), 2, 0, levels)) == {"associated-edges"}


def test_a_decomposition_may_split_a_fragment_of_two_edges():
    levels = [[range(5)], [[0, 1], [2, 3, 4]], [[0], [1], [2], [3, 4]]]
    assert all_passed(check_decomposition(path_of(5), 2, 0, levels))


def test_a_decomposition_of_several_components_starts_from_one_fragment_each():
    instance = numbered([(0, 1), (2, 3), (3, 4), (4, 2)])
    assert all_passed(check_decomposition(instance, 2, 0, [[[0], [1, 2, 3]], [[0], [1, 3], [2]]]))
    assert failed(check_decomposition(instance, 2, 0, [[[0], [1, 3], [2]]])) == {
        "fragment-partition"
    }


@pytest.mark.parametrize("levels", [[], [[]], [[[]]], [[[0, 1, 2]]], [[[0, -1]]], [[[0, 0, 1]]]])
def test_a_senseless_decomposition_fails(levels):
    assert failed(check_decomposition(path_of(2), 2, 0, levels))


@pytest.mark.parametrize("unit", [Fraction(1, 3), Fraction(10**30)], ids=["small", "huge"])
@pytest.mark.parametrize("seed", range(40))
def test_the_rooted_optimum_is_the_best_of_all_depths(seed, unit):
    rng = random.Random(seed)
    edges = random_cactus(rng.randint(3, 7), FAMILIES[seed % 3], rng).edges
    ends, size = dict(enumerate(edges)), 1 + max(map(max, edges))
    root, pinned = rng.sample(range(size), 2)
    buyers = [(root, rng.randrange(size), rng.choice((1, 3)), rng.randint(1, 4)) for _ in range(9)]
    prices = [rng.randint(0, 2) for _ in edges]
    fixed = {pinned: naive.cost(ends, prices, root, pinned)} if seed % 2 else {}
    optimum = naive.rooted_optimum(ends, root, buyers, fixed)

    instance = numbered(edges, [(v, u, budget * unit, count) for u, v, budget, count in buyers])
    scaled = [price * unit for price in prices]
    checks = check_rooted(instance, root, scaled, {v: depth * unit for v, depth in fixed.items()})
    check = by_name(checks)["rooted-optimum"]
    if naive.revenue(ends, prices, buyers) == optimum:
        assert check.status == "passed"
    else:
        assert Fraction(check.witness["optimum"]) == optimum * unit


def test_any_optimal_rooted_prices_in_the_depth_set_pass():
    instance = ring_of(3, [(0, 1, 2), (2, 0, 3), (0, 0, 9)])
    for prices in ((2, 1, 3), (2, 99, 3), (2, 1, 99)):
        assert all_passed(check_rooted(instance, 0, amounts(*prices), {}))


def test_rooted_prices_ignore_what_the_root_does_not_reach():
    instance = numbered([(0, 1), (3, 4)], [(0, 1, 2), (0, 3, 5), (0, 0, 1)])
    assert all_passed(check_rooted(instance, 0, amounts(2, 7), {0: Fraction(0)}))
    assert all_passed(check_rooted(replace(instance, buyers=()), 2, amounts(2, 7), {}))


@pytest.mark.parametrize("prices", [(), (1, 1), (-1,)])
def test_senseless_rooted_prices_fail(prices):
    assert failed(check_rooted(path_of(1, [(0, 1, 1)]), 0, amounts(*prices), {})) == {"prices"}


@pytest.mark.parametrize(("root", "fixed"), [(0, {}), (7, {}), (1, {-1: 0}), (1, {3: 1})])
def test_an_instance_that_is_not_rooted_is_refused(root, fixed):
    with pytest.raises(InputError):
        check_rooted(numbered([(0, 1), (1, 2), (3, 4)], [(1, 2, 1)]), root, amounts(1, 1, 1), fixed)


@pytest.mark.parametrize(
    ("original", "rounded", "expected"),
    [
        ((0, 1, "1/2", 0), (0, "2/3", "1/3", 0), set()),
        ((0, 1, "1/2", 0), (0, 1, 0, 0), set()),
        ((0, "1/99999", 0, 0), (0, 0, 0, 0), set()),
        ((0, 1, "1/2", 0), (0, 1, "1/2", 0), {"rounding"}),
        ((0, 1, "1/2", 0), (0, 0, "1/2", 0), {"rounding"}),
        ((0, 1, 0, 0), (1, 1, 0, 0), {"rounding"}),
        ((0, 1, 0, 0), (0, 1), {"prices"}),
    ],
)
def test_a_rounding_is_judged_by_the_lemma_not_by_one_construction(original, rounded, expected):
    instance, certificate = one_segment(1, OPTIONS, 2)
    checks = check_rounding(instance, certificate.levels[0], amounts(*original), amounts(*rounded))
    assert failed(checks) == expected


def test_rounding_is_skipped_on_a_level_without_skeleton_buyers():
    instance, certificate = one_segment(1, OPTIONS, 2)
    checks = check_rounding(instance, certificate.levels[1], *[amounts(1, 1, 1, 1)] * 2)
    assert with_status(by_name(checks), "skipped") == {"rounding"}
