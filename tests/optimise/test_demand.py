"""The demand table."""

from cactoll.model.instance import Instance
from cactoll.optimise.demand import Demand
from tests.support import numbered


def test_each_pair_gets_a_curve_from_its_highest_budget_down():
    rows = [(2, 0, "1.5"), (1, 0, 4, 2), (0, 1, 10), (0, 1, 4, "1/3")]
    demand = Demand.of(numbered([(0, 1), (1, 2)], rows))
    curves = [(pair, [step[:2] for step in steps]) for pair, steps in demand.curves.items()]
    assert (demand.budget_scale, demand.count_scale) == (2, 3)
    assert curves == [((0, 1), [(20, 3), (8, 10)]), ((0, 2), [(3, 3)])]


def test_rows_that_can_never_pay_are_left_out():
    rows = [(0, 0, 5), (0, 3, 5), (0, 1, 0), (0, 1, 5, 0)]
    assert not Demand.of(numbered([(0, 1), (2, 3)], rows)).curves


def test_one_way_edges_keep_the_two_directions_apart():
    instance = Instance.of([(0, 1), (1, 0)], [(1, 0, 5), (0, 1, 5)], directed=True)
    assert list(Demand.of(instance).curves) == [(0, 1), (1, 0)]
