"""The limits of what a single step may be given."""

import pytest

from cactoll.checkers.steps import check_decomposition, check_rounding
from cactoll.model.errors import InputError
from tests.checkers.boundaries.support import middle_priced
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
