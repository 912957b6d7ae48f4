"""How to test a Python solver. Run `pytest` in a copy of this folder."""

from hypothesis import given, settings
from single_price import solve

from cactoll.grading import assert_solves, instances


def test_each_case_of_the_quick_suite(cactoll_case):
    assert_solves(solve, cactoll_case, min_ratio=0.2)


@settings(deadline=None)
@given(instances())
def test_the_guarantee_holds_on_any_instance(instance):
    assert_solves(solve, instance)
