"""The limits of the decomposition's invariants, and of a certificate's form."""

from dataclasses import replace

import pytest

from cactoll.model.certificate import MAX_K
from tests.checkers.boundaries.support import (
    SOLUTION,
    altered,
    decomposed,
    judged,
    middle_priced,
    on_and_past,
    witness,
)
from tests.checkers.faults import path_of, ring_of, singles
from tests.checkers.runs import get
from tests.support import numbered


def split(edges, parts, k=2):
    return decomposed(path_of(edges), [range(edges)], parts, k=k)


@on_and_past
def test_k_is_from_two_to_the_largest_allowed(past, status):
    for k in (2 - past, MAX_K + past):
        assert judged("parameters", *decomposed(path_of(1), [[0]], k=k)).status == status


@pytest.mark.parametrize("roots", [["0", "1"], ["1", "0"]])
def test_a_component_has_no_second_root(roots):
    instance, certificate = decomposed(path_of(1), [[0]])
    certificate = replace(certificate, root=roots[0], other_roots=(roots[1],))
    assert witness("parameters", instance, certificate)["roots"] == roots


@pytest.mark.parametrize("path", [("segments",), ("strategies",), ("segments", 0, "options")])
def test_a_list_in_a_skeleton_solution_is_neither_short_nor_long(path):
    run = middle_priced([(2, 0, 1)], 1, 2)
    listed = get(run[1], (*SOLUTION, *path))
    assert judged("well-formed", *run).status == "passed"
    for wrong in (listed[:-1], (*listed, listed[0])):
        assert judged("well-formed", *altered(run, (*SOLUTION, *path), wrong)).status == "failed"


@on_and_past
def test_a_choice_is_from_zero_to_three(past, status):
    for choice in (0 - past, 3 + past):
        run = altered(
            middle_priced([(2, 0, 1)], 1, 2), (*SOLUTION, "segments", 0, "choice"), choice
        )
        assert judged("well-formed", *run).status == status


@pytest.mark.parametrize(("parts", "times"), [([[0]], 0), ([[0, 1], [1]], 2)])
def test_an_edge_is_in_exactly_one_fragment(parts, times):
    assert witness("fragment-partition", *split(2, parts))["times"] == times


@pytest.mark.parametrize("parts", [[[0], [1]], [[1], [0]]])
def test_the_first_level_parts_nothing_and_no_level_rejoins(parts):
    assert witness("fragment-partition", *decomposed(path_of(2), parts))["level"] == 1
    rejoined = decomposed(path_of(2), [[0, 1]], parts, [[0, 1]])
    assert witness("fragment-partition", *rejoined)["level"] == 3


@on_and_past
@pytest.mark.parametrize("k", [2, 3])
def test_a_fragment_has_at_most_3k_parts(k, past, status):
    edges = 3 * k + past
    check = judged("part-count", *split(edges, singles(range(edges)), k))
    assert check.status == status
    assert not past or check.witness["bound"] == 3 * k


@on_and_past
@pytest.mark.parametrize(
    ("edges", "k", "largest"), [(3, 2, 2), (4, 2, 3), (20, 10, 8), (21, 10, 12), (20, 20, 4)]
)
def test_a_part_is_smaller_than_its_fragment_and_at_most_four_quotas(
    edges, k, largest, past, status
):
    parts = [range(largest + past), *singles(range(largest + past, edges))]
    assert judged("part-size", *split(edges, parts, k)).status == status


def test_a_fragment_of_two_edges_may_stay_whole():
    assert judged("part-size", *split(2, [[0, 1]])).status == "passed"


@on_and_past
def test_a_fragment_holds_at_most_26k_border_vertices(past, status):
    edges = 26 * 2 + 1 + past
    assert judged("border-count", *split(edges, singles(range(edges)))).status == status


@on_and_past
def test_a_fragment_holds_at_most_18k_border_vertices_of_the_level_before(past, status):
    legs = 18 * 2 + past
    knees = range(1, legs + 1)
    spider = numbered([*((0, v) for v in knees), *((v, v + legs) for v in knees)])
    run = decomposed(spider, [range(2 * legs)], [range(legs), *singles(range(legs, 2 * legs))])
    assert judged("old-border-count", *run).status == status


@pytest.mark.parametrize(
    ("parts", "status"),
    [([[0, 2], [1]], "passed"), ([[0, 1], [2]], "failed"), ([[2], [0, 1]], "failed")],
)
def test_the_two_edges_at_the_top_of_a_cycle_stay_together(parts, status):
    assert judged("associated-edges", *decomposed(ring_of(3), [range(3)], parts)).status == status


def test_the_witness_of_a_broken_fragment_has_an_edge_from_each_of_two_pieces():
    assert witness("connected-fragments", *split(5, [[0, 2, 4], [1], [3]]))["edges"] == [0, 2]


@pytest.mark.parametrize(
    ("levels", "status"),
    [
        ([[range(3), [3, 4]]], "failed"),
        ([[range(3), [3, 4]], [[0], [1, 2], [3, 4]]], "passed"),
        ([[[0], [1, 2], [3, 4]]], "passed"),
        ([[[0], [1, 2], [3, 4]], singles(range(5))], "failed"),
    ],
)
def test_the_last_level_is_the_first_without_a_fragment_of_three_edges(levels, status):
    assert judged("level-count", *decomposed(path_of(5), [range(5)], *levels)).status == status


@pytest.mark.parametrize(
    ("parts", "status"),
    [
        ([[0, 2], [1], [3, 4, 5]], "passed"),
        ([[0, 2, 4, 5], [1, 3]], "failed"),
        ([[0, 2, 3, 4, 5], [1]], "passed"),
        ([[0, 2], [1, 3, 4, 5]], "failed"),
        ([[0, 2], [1, 3], [4, 5]], "passed"),
        ([[0, 2, 5], [1, 3], [4]], "failed"),
    ],
)
def test_s_parts_share_at_most_2s_minus_2_vertices(parts, status):
    assert judged("shared-vertices", *split(6, parts)).status == status
