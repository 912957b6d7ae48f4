import pytest

from tests.grading.bugs.catalogue import BUGS, HELD_OUT, STEPS, Bug, hunt


def names(bug):
    return f"{bug.step}: {bug.mistake}"


def is_near_its_smallest(bug, found):
    return bug.edges <= found[0] <= bug.edges + 1 and found[1] <= bug.buyers + 1


@pytest.mark.parametrize("step", STEPS)
def test_without_its_mistakes_each_implementation_passes(step):
    assert hunt(Bug(step, None), 0, shrink=False) is None


@pytest.mark.parametrize("bug", BUGS, ids=names)
def test_each_bug_is_caught(bug):
    assert hunt(bug, 0, 100, shrink=False)


def test_a_rooted_solver_that_ignores_cycles_shrinks_to_a_square_with_two_buyers():
    assert is_near_its_smallest(BUGS[0], hunt(BUGS[0], 0, 100, shrink=True))


@pytest.mark.deep
@pytest.mark.parametrize("bug", BUGS + HELD_OUT, ids=names)
def test_each_bug_shrinks_to_within_an_edge_and_a_buyer_of_its_smallest(bug):
    # This one hides on a square of equal prices, so a pentagon can be a dead end.
    seeds = range(3 if bug.mistake == "a cycle counts whole" else 1)
    assert any(is_near_its_smallest(bug, hunt(bug, n, 200, shrink=True)) for n in seeds)
