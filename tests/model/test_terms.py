"""Directions, fixed costs, price limits and unlimited budgets."""

from fractions import Fraction

import networkx as nx
import pytest

import cactoll
from cactoll import InputError, Instance
from cactoll.model.terms import Terms


def test_plain_repeats_merge_and_others_stay_apart():
    one_way = {"one_way": True}
    edges = [(1, 2), (2, 1, {"fixed_cost": 0}), (1, 2, one_way), (1, 2, one_way), (2, 1, one_way)]
    instance = Instance.of(edges)
    assert instance.edge_keys == ((1, 2, 0), (1, 2, 1), (2, 1, 1))
    assert "2 repeated edges" in instance.notices[0]


def test_default_fields_leave_the_papers_model_and_its_fingerprint():
    spelt = Instance.of([{"u": 1, "v": 2, "one_way": "no", "fixed_cost": 0, "max_price": None}])
    assert spelt.is_plain
    assert spelt.fingerprint == Instance.of([(1, 2)]).fingerprint


def test_every_term_changes_the_fingerprint():
    edges = [(1, 2), *((1, 2, {name: 1}) for name in Terms.__slots__), (2, 1, {"one_way": 1})]
    assert len({Instance.of([edge]).fingerprint for edge in edges}) == len(edges)


def test_directions_are_read_only_on_request():
    graph = nx.DiGraph([(1, 2), (2, 1)])
    assert Instance.of(graph).edges == ((0, 1),)
    assert Instance.of(graph, directed=True).edge_keys == ((1, 2), (2, 1))


def test_an_edges_own_limits_stand():
    own = [{}, {"max_price": 0}, {"max_price": 9}, {"min_price": 0}, {"min_price": 7}]
    edges = [(v, v + 1, fields) for v, fields in enumerate(own)]
    instance = Instance.of(edges, min_price=1, max_price=5)
    limits = [(terms.min_price, terms.max_price) for terms in instance.terms]
    assert limits == [(1, 5), (0, 0), (1, 9), (0, 5), (7, None)]
    assert "2 edges, which stand, starting at edges[1]" in instance.notices[0]


@pytest.mark.parametrize(
    ("fields", "options", "message"),
    [
        ({"min_price": 2, "max_price": 1}, {}, r"edges\[0\]: min_price 2 is above max_price 1"),
        ({}, {"min_price": 2, "max_price": 1}, "limits: min_price 2 is above max_price 1"),
        ({"fixed_cost": -1}, {}, r"edges\[0\], fixed_cost: .* is negative"),
        ({"one_way": -1}, {}, r"edges\[0\], one_way: expected true or false"),
    ],
)
def test_bad_terms_are_refused(fields, options, message):
    with pytest.raises(InputError, match=message):
        Instance.of([(1, 2, fields)], **options)


def test_an_unlimited_budget_is_her_cheapest_path_at_the_highest_prices():
    edges = [(1, 3), (1, 2, {"fixed_cost": 2, "max_price": 1}), (2, 3, {"max_price": "0.5"})]
    (buyer,) = Instance.of(edges, [(3, 1, "Unlimited")]).buyers
    assert (buyer.unlimited, buyer.budget) == (True, Fraction(7, 2))


def test_unlimited_revenue_is_refused_with_its_buyer():
    edges, buyers = [(1, 2, {"max_price": 1}), (2, 3)], [(1, 2, "unlimited"), (1, 3, "unlimited")]
    with pytest.raises(InputError, match=r'buyers\[1\]: the revenue has no limit.*"1" to "3"'):
        Instance.of(edges, buyers)
    assert Instance.of(edges, buyers, max_price=4).buyers[1].budget == 5


@pytest.mark.parametrize(("price", "message"), [("0.99", "below"), ("2.01", "above")])
def test_a_price_outside_its_limits_is_refused(price, message):
    instance = Instance.of([(1, 2)], [(1, 2, 5)], min_price=1, max_price=2)
    assert [cactoll.evaluate(instance, prices=[p]).revenue for p in (1, 2)] == [1, 2]
    with pytest.raises(InputError, match=message):
        cactoll.evaluate(instance, prices=[price])


def test_a_pair_does_not_name_one_of_two_parallel_edges():
    instance = Instance.of([(1, 2), (1, 2, {"fixed_cost": 1})])
    with pytest.raises(InputError, match="2 edges join"):
        cactoll.evaluate(instance, prices={(1, 2): 1})


@pytest.mark.parametrize("missing", [None, float("nan")])
def test_a_missing_value_is_no_vertex(missing):
    with pytest.raises(InputError, match=r"edges\[1\]: a vertex is missing"):
        Instance.of([("nan", "None"), ("A", missing)])


def test_coordinates_come_from_a_graphs_nodes():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: {"Longitude": 3, "Latitude": "51"}, 1: {"lon": 4, "lat": 52}})
    instance = Instance.of(Instance.of(graph), min_price=1)
    assert (instance.coordinates, instance.geographic) == (((3, 51), (4, 52), None), True)


def test_access_charges_survive_new_buyers_and_directions():
    gated = Instance.of([(1, 2), (2, 3)], [(1, 2, 5)], access_charges=True)
    changed = Instance.of(gated, [(1, 3, 5)], directed=True)
    assert changed.access_edges == (2, 3, 4)
    assert cactoll.evaluate(changed, prices=[1] * 5).revenue == 4
