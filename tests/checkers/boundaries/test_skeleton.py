"""The limits of the claims about the skeleton, its segments, and the split into subproblems."""

from fractions import Fraction

import pytest

from cactoll.model.problem import Optimum
from tests.checkers.boundaries.support import (
    MIDDLE,
    TINY,
    amended,
    decomposed,
    judged,
    on_and_past,
    witness,
)
from tests.checkers.faults import path_of, singles
from tests.checkers.runs import amounts, foreign


def segmented(fragments, border, segments):
    """One level on a path, whose skeleton is whatever the segments hold."""
    size = sum(map(len, fragments))
    skeleton = tuple(sorted({edge for segment in segments for edge in segment}))
    before = [[range(size)]] if len(fragments) > 1 else []
    run = decomposed(path_of(size), *before, fragments)
    border, segments = tuple(map(str, border)), tuple(map(tuple, segments))
    return amended(run, len(before), border=border, skeleton=skeleton, segments=segments)


@pytest.mark.parametrize(
    ("segments", "skeleton", "times"), [((), (0,), 0), (((0,), (0,)), (0,), 2), (((0,),), (), 1)]
)
def test_an_edge_is_in_one_segment_if_it_is_on_the_skeleton_and_else_in_none(
    segments, skeleton, times
):
    run = segmented([[0]], (0, 1), [[0]])
    assert judged("segment-partition", *run).status == "passed"
    wrong = amended(run, segments=segments, skeleton=skeleton)
    assert witness("segment-partition", *wrong)["times"] == times


@pytest.mark.parametrize(
    ("border", "status"), [((0,), "failed"), ((0, 2), "passed"), ((0, 1, 2), "failed")]
)
def test_a_segment_has_two_ends(border, status):
    assert judged("segment-partition", *segmented([[0, 1]], border, [[0, 1]])).status == status


@pytest.mark.parametrize("fragments", [[[0], [1]], [[1], [0]]])
def test_a_segment_lies_in_one_fragment(fragments):
    assert witness("fragment-skeletons", *segmented(fragments, (0, 2), [[0, 1]]))["edges"] == [0, 1]


@on_and_past
@pytest.mark.parametrize("border", [2, 3])
def test_a_fragment_has_at_most_5b_minus_8_segments(border, past, status):
    edges = range(5 * border - 8 + past)
    run = segmented([edges], (*range(border - 1), len(edges)), singles(edges))
    assert judged("segment-count", *run).status == status


def test_a_fragment_with_one_border_vertex_has_no_segment():
    assert witness("segment-count", *segmented([[0], [1]], (0, 2), [[0], [1]]))["bound"] == 0


@pytest.mark.parametrize(("border", "found"), [(("1",), []), (("1", "2"), ["1", "2"])])
def test_a_component_off_the_skeleton_touches_it_exactly_once(border, found):
    run = amended(decomposed(path_of(3), [range(3)], singles(range(3))), border=border)
    assert witness("representatives", *run)["skeleton_vertices"] == found


@on_and_past
def test_a_levels_optimum_is_at_most_the_sum_of_its_two_subproblems(past, status):
    instance = path_of(4, [(0, 1, 2), (1, 2, 1), (2, 3, 9)])
    run = amended((instance, foreign(instance, MIDDLE)), buyers=(0, 1, 2))

    def optimiser(problem):
        """It understates the skeleton's optimum of 10, and finds the level's of 12."""
        if problem.fixed_prices:
            return Optimum("limit", None, Fraction(0), 10 - past * TINY, "exact")
        return Optimum("optimal", amounts(2, 1, 9, 0), *amounts(12, 12), "exact")

    check = judged("subproblem-split", *run, optimiser)
    assert check.status == status
    if past:
        optima = amounts(check.witness["skeleton"], check.witness["non_skeleton"])
        assert optima == (10 - TINY, 2)
