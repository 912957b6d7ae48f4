from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import cactoll
from cactoll.documents.certificate import certificate_document
from cactoll.grading import (
    RootedInstance,
    assert_certificate,
    assert_decomposition,
    assert_envy_free,
    assert_revenue,
    assert_rooted,
    assert_rounding,
    assert_segments,
    assert_skeleton,
    assert_solves,
    cacti,
    instances,
    load_suite,
    rooted_instances,
    rounding_instances,
)
from cactoll.grading.kit.subproblems import rounding_instance
from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import decompose, default_k
from cactoll.reference.rooted import Demand, solve_rooted
from tests.grading.bugs.structure import rounded
from tests.grading.support import free, has_cycle, reproduced, uniform
from tests.support import numbered

PATH = numbered([(0, 1), (1, 2), (2, 3), (3, 4)], [(0, 1, 3), (0, 4, 5)])
TRIANGLE = numbered([(0, 1), (1, 2), (2, 0)], [(0, 1, 3)])


@given(instances())
def test_a_sound_solver_passes(instance):
    assert assert_solves(uniform, instance).ok


@pytest.mark.parametrize("instance", [PATH, numbered([(2, 1), (1, 3)], [(3, 2, "1/3", "0.5")])])
def test_a_failure_carries_code_that_rebuilds_its_instance(instance):
    with pytest.raises(AssertionError, match="low-revenue: earns 0") as caught:
        assert_solves(free, instance)
    assert reproduced(caught)["instance"] == instance


def test_a_higher_ratio_is_held_against_the_exact_optimum():
    assert assert_solves(lambda _: [3, 2, 0, 0], PATH, min_ratio=1).ratio == 1
    with pytest.raises(AssertionError, match="the optimum is 8") as caught:
        assert_solves(uniform, PATH, min_ratio=0.99)
    assert_revenue(PATH, reproduced(caught)["better_prices"], 8)


def test_a_failing_case_is_shrunk():
    with pytest.raises(AssertionError, match="invalid") as caught:
        assert_solves(lambda i: [] if has_cycle(i) else uniform(i), load_suite()[-2])
    assert len(reproduced(caught)["instance"].edges) == 3


def test_the_solvers_own_exception_passes_through():
    with pytest.raises(ZeroDivisionError):
        assert_solves(lambda _: 1 / 0, PATH)


def test_revenue_must_be_exact_unless_it_is_a_float():
    assert_revenue(PATH, [3, 2, 0, 0], 8)
    assert_revenue(PATH, [3, 2, 0, 0], 8 + 1e-12)
    for wrong in (3, 8.001, 8 + Fraction(1, 10**12)):
        with pytest.raises(AssertionError, match="the prices earn 8") as caught:
            assert_revenue(PATH, [3, 2, 0, 0], wrong)
        assert reproduced(caught)["prices"] == ["3", "2", "0", "0"]


@pytest.mark.parametrize("form", [lambda certificate: certificate, certificate_document])
def test_a_certificate_is_held_against_the_checkers(form):
    certificate = cactoll.solve(PATH, method="paper").certificate
    assert assert_certificate(PATH, form(certificate)) == ()
    with pytest.raises(AssertionError, match="revenue failed"):
        assert_certificate(PATH, form(replace(certificate, revenue=certificate.revenue + 1)))


@settings(max_examples=15)
@given(cacti(max_edges=20))
def test_our_decomposition_passes(network):
    levels = decompose(block_tree(network, 0), default_k(len(network.edges)))
    assert_decomposition(network, [level.fragments for level in levels])


def test_another_legal_decomposition_passes():
    assert_decomposition(PATH, [[range(4)], [[0], [1], [2], [3]]])


@pytest.mark.parametrize(
    ("instance", "levels", "lemma"),
    [
        (PATH, [[range(4)], [[0, 2], [1, 3]]], "connected-fragments"),
        (PATH, [[range(4)], [[0, 1], [2]]], "fragment-partition"),
        (TRIANGLE, [[range(3)], [[0, 1], [2]]], "associated-edges"),
    ],
)
def test_a_wrong_decomposition_names_its_lemma(instance, levels, lemma):
    with pytest.raises(AssertionError, match=f"^{lemma} failed"):
        assert_decomposition(instance, levels)


@settings(max_examples=15)
@given(rooted_instances(wide=False))
def test_our_rooted_solver_passes(rooted):
    instance = rooted.instance
    demands = [Demand(b.target, int(b.budget), int(b.count)) for b in instance.buyers]
    prices = solve_rooted(block_tree(instance, rooted.root), demands).prices
    assert_rooted(rooted, [prices[edge] for edge in range(len(instance.edges))])


@pytest.mark.parametrize(
    ("prices", "options", "message"),
    [
        ([3, 0, 0, 0], {}, "rooted-optimum failed"),
        ([3, 2, 0, 0], {"fixed_depths": {2: 4}}, "rooted-optimum failed"),
        ([3, 1, 1, 0], {}, "rooted-depths failed"),
        ([3, 2], {}, "invalid"),
    ],
)
def test_wrong_rooted_prices_name_their_lemma(prices, options, message):
    with pytest.raises(AssertionError, match=f"^{message}"):
        assert_rooted(RootedInstance(PATH, 0), prices, **options)


@pytest.mark.parametrize(("fixed", "best"), [({}, "6.5"), ({1: "1/4"}, "5.25")])
def test_rooted_prices_that_are_not_optimal_are_shown_better_ones(fixed, best):
    instance = numbered([(0, 1), (1, 2), (3, 4)], [(1, 0, "1.5"), (0, 2, 10, "0.5"), (0, 4, 9)])
    with pytest.raises(AssertionError, match=r"^rooted-optimum") as caught:
        assert_rooted(RootedInstance(instance, 0), ["1/4", 0, 0], fixed_depths=fixed)
    better = reproduced(caught)["better_prices"]
    assert_revenue(instance, better, best)
    assert_rooted(RootedInstance(instance, 0), better, fixed_depths=fixed)


# A triangle between two bridges, with a further bridge at each end.
BEADS = numbered([(0, 1), (1, 2), (2, 3), (3, 4), (4, 2), (4, 5), (5, 6)])
PARTS = [[0], [1, 2, 3, 4, 5], [6]]


@pytest.mark.parametrize(
    ("skeleton", "message"),
    [
        ([1, 4, 5], r'skeleton-paths failed.*"path": \["[24]", "3", "[24]"\]'),
        ([0, 1, 2, 3, 4, 5], "skeleton failed"),
        ([1, 2, 3, 4, 5, 7], "well-formed failed"),
    ],
)
def test_a_wrong_skeleton_names_its_lemma(skeleton, message):
    assert_skeleton(BEADS, {1, 5}, range(1, 6))
    with pytest.raises(AssertionError, match=f"^{message}"):
        assert_skeleton(BEADS, {1, 5}, skeleton)


@pytest.mark.parametrize(
    ("segments", "lemma"),
    [
        ([[1], [2, 3, 4], [5]], "segments"),
        ([[1, 4, 5]], "segment-partition"),
        ([[1, 2, 3, 4, 5], []], "well-formed"),
    ],
)
def test_wrong_segments_name_their_lemma(segments, lemma):
    assert_segments(BEADS, PARTS, [[5, 4, 3, 2, 1]])
    with pytest.raises(AssertionError, match=f"^{lemma} failed"):
        assert_segments(BEADS, PARTS, segments)


@pytest.mark.parametrize("parts", [PARTS[1:], [*PARTS, []], [[0, 6], PARTS[1]]])
def test_parts_that_are_no_level_are_refused(parts):
    with pytest.raises(cactoll.InputError, match="parts"):
        assert_segments(BEADS, parts, [])


@pytest.mark.parametrize(
    ("prices", "allocation", "message"),
    [
        ([3, 1, 2], [None], "can afford a path buys none"),
        ([3, 1, 1], [[0]], "not a cheapest one"),
        ([4, 2, 2], [[0]], "more than her budget"),
        ([3, 1, 2], [[1, 2]], "no path"),
        ([3, 1, 2], [], "one entry for each"),
    ],
)
def test_any_envy_free_allocation_passes_and_no_other(prices, allocation, message):
    for path in ([0], [2, 1]):
        assert_envy_free(TRIANGLE, [3, 1, 2], [path])
    with pytest.raises(AssertionError, match=f"^envy-free failed.*{message}"):
        assert_envy_free(TRIANGLE, prices, allocation)


def test_rooted_prices_may_leave_the_depth_set_on_request():
    assert_rooted(RootedInstance(PATH, 0), [3, 1, 1, 0], depth_set=False)
    assert_rooted(RootedInstance(PATH, 0), [3, 1, 1, 0], fixed_depths={2: 4})


@settings(max_examples=25)
@given(rounding_instances())
def test_a_correct_rounding_passes(task):
    assert_rounding(task, rounded(task))


@pytest.mark.parametrize(
    "rounding", [lambda task: task.prices, lambda task: [0] * 4, lambda task: [task.grid[-1]] * 4]
)
def test_no_rounding_and_rounding_too_far_are_rejected(rounding):
    task = rounding_instance(PATH, decompose(block_tree(PATH), 2)[-1], (Fraction(2),) * 4)
    assert_rounding(task, rounded(task))
    with pytest.raises(AssertionError, match=r"^rounding failed"):
        assert_rounding(task, rounding(task))
