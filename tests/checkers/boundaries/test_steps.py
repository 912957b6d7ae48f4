"""The limits of what a single step may be given."""

import pytest

from cactoll.checkers.steps import check_decomposition, check_rounding, check_segments
from cactoll.model.errors import InputError
from tests.checkers.boundaries.support import MIDDLE, middle_priced
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, by_name


@pytest.mark.parametrize(("root", "beyond"), [(0, -1), (1, 2)])
def test_a_root_is_one_of_the_vertices(root, beyond):
    assert {check.status for check in check_decomposition(path_of(1), 2, root, [[[0]]])} == {
        "passed"
    }
    with pytest.raises(InputError, match="no vertex"):
        check_decomposition(path_of(1), 2, beyond, [[[0]]])


def test_a_level_that_is_given_alone_has_no_number_in_a_witness():
    instance, certificate = middle_priced([(2, 0, 1)], 1, 2)
    prices = amounts(0, 1, 0, 0), amounts(0, 1, 1, 0)
    found = by_name(check_rounding(instance, certificate.levels[0], *prices))["rounding"].witness
    assert set(found) == {"message", "edge", "price", "at_most"}


@pytest.mark.parametrize("parts", [[[0]], [[1]], [[0, 1], [1]], [[0, 1], []]])
def test_the_given_parts_hold_each_edge_once(parts):
    with pytest.raises(InputError, match="exactly one"):
        check_segments(path_of(2), parts, [])


def test_the_given_parts_are_connected():
    with pytest.raises(InputError, match="connected"):
        check_segments(path_of(3), [[0, 2], [1]], [[1]])


@pytest.mark.parametrize(("segments", "status"), [([[1, 2]], "passed"), ([[1], [2]], "failed")])
def test_segments_end_at_the_vertices_that_two_parts_share(segments, status):
    assert by_name(check_segments(path_of(4), MIDDLE[1], segments))["segments"].status == status
