"""What any certificate claims, each just true and just false."""

from fractions import Fraction

import pytest

from cactoll import Certificate
from cactoll.checkers.results.outcome import price_violations
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, verdicts

ROAD = path_of(2, [(0, 2, 5)])
OFF_BY = pytest.mark.parametrize(
    ("extra", "status"), [(-1, "failed"), (0, "passed"), (1, "failed")]
)


def status_of(name, prices=(1, 1), **fields):
    certificate = Certificate(amounts(*prices), Fraction(2), instance=ROAD.fingerprint, **fields)
    return verdicts(ROAD, certificate)[name].status


@OFF_BY
def test_each_list_has_exactly_its_length(extra, status):
    assert status_of("instance", [1] * (2 + extra)) == status
    assert status_of("envy-free", allocation=((0, 1),) * (1 + extra)) == status
    assert bool(list(price_violations("prices", amounts(*[1] * (2 + extra)), 2))) == bool(extra)


def test_a_two_way_edge_may_be_named_from_either_end():
    assert status_of("instance", edges=(("1", "0"), ("1", "2"))) == "passed"


@pytest.mark.parametrize("path", [(0, -1), (-2, 1), (0, 2), (0,), ()])
def test_a_path_has_real_edges_and_reaches_the_target(path):
    certificate = Certificate(amounts(1, 1), Fraction(2), allocation=(path,))
    assert "no path" in verdicts(ROAD, certificate)["envy-free"].witness["message"]


def test_a_bound_just_below_the_revenue_is_refuted_by_the_revenue():
    certificate = Certificate(amounts(1, 1), Fraction(2), upper_bound=2 - Fraction(1, 10**30))
    assert verdicts(ROAD, certificate)["upper-bound"].witness["revenue"] == "2"
