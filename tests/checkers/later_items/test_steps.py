"""The checks of single steps read all that they are given."""

import pytest

from cactoll.checkers.steps import (
    check_allocation,
    check_decomposition,
    check_rooted,
    check_segments,
    check_skeleton,
)
from cactoll.model.errors import InputError
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, by_name, with_status
from tests.support import numbered

APART = numbered([(0, 1), (2, 3), (4, 5)])


def failed(checks):
    return with_status(by_name(checks), "failed")


def test_every_component_gets_a_root():
    assert not failed(check_decomposition(APART, 2, 0, [[[0], [1], [2]]]))


def test_a_skeleton_joins_all_border_vertices():
    assert not failed(check_skeleton(path_of(3), [0, 2], [0, 1]))
    assert failed(check_skeleton(path_of(3), [0, 2], [])) == {"skeleton", "skeleton-paths"}


@pytest.mark.parametrize(("path", "wrong"), [([1], set()), (None, {"envy-free"})])
def test_an_allocation_serves_every_row(path, wrong):
    instance = path_of(2, [(0, 1, 1), (1, 2, 1)])
    assert failed(check_allocation(instance, amounts(1, 1), [[0], path])) == wrong


def test_rooted_prices_give_every_fixed_depth():
    assert failed(check_rooted(path_of(2), 0, amounts(1, 0), {1: 1, 2: 2})) == {"rooted-optimum"}


@pytest.mark.parametrize(
    ("step", "arguments", "message"),
    [
        (check_segments, (path_of(3), [[1], [0, 2]], []), "connected"),
        (check_rooted, (path_of(2, [(0, 1, 1), (1, 2, 1)]), 0, amounts(0, 0)), r"buyers\[1\]"),
        (check_rooted, (APART, 0, amounts(0, 0, 0), {1: 0, 2: 0}), "no path joins"),
        (check_rooted, (APART, 0, amounts(0, 0, 0), {6: 0}), "no vertex with the number 6"),
    ],
)
def test_a_later_item_that_is_illegal_is_refused(step, arguments, message):
    with pytest.raises(InputError, match=message):
        step(*arguments)
