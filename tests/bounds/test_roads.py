import pytest

from cactoll.bounds import pair_bound, tight_bound
from cactoll.checkers.bounds.upper_bound import bound_violations
from tests.support import ROAD_CASES, load_case


@pytest.mark.parametrize("path", ROAD_CASES, ids=lambda path: path.stem)
def test_both_bounds_are_checked_and_at_least_a_known_optimum(path):
    instance, optimum = load_case(path)
    for bound, proof in pair_bound(instance), tight_bound(instance):
        assert optimum <= bound
        assert not list(bound_violations(instance, proof, bound))
        assert list(bound_violations(instance, proof, bound * 9_999 / 10_000 - 1))
