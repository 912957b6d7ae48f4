from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll.grading.strategies import cacti, instances, prices
from cactoll.model import evaluation
from tests.reference.support import graph_of, naive_revenue


def assert_consistent(instance, drawn):
    outcome = cactoll.evaluate(instance, prices=drawn)
    graph, sales = graph_of(instance, prices=drawn), [0] * len(drawn)
    graph.add_nodes_from(range(len(instance.labels)))
    for row, (buyer, purchase) in enumerate(zip(instance.buyers, outcome.purchases, strict=True)):
        cost = nx.single_source_dijkstra_path_length(graph, buyer.source).get(buyer.target)
        assert purchase.cost == cost
        assert purchase.buys == (cost is not None and cost <= buyer.budget)
        path, vertex = outcome.path(row), buyer.source
        assert (path is not None) == purchase.buys
        for edge in path or ():
            (vertex,) = set(instance.edges[edge]) - {vertex}
            sales[edge] += buyer.count
        if purchase.buys:
            assert (vertex, len(path)) == (buyer.target, purchase.hops)
            assert sum(drawn[edge] for edge in path) == cost
    assert list(outcome.sales) == sales
    assert outcome.revenue == sum(p.revenue for p in outcome.purchases)
    assert outcome.revenue == naive_revenue(instance, drawn)


@given(instances(cacti(max_edges=16, connected=False)), st.data())
def test_paths_sales_and_revenue_agree_on_a_cactus(instance, data):
    assert_consistent(instance, data.draw(prices(instance)))


@given(instances(cacti(min_edges=6, max_edges=10)), st.data())
def test_paths_sales_and_revenue_agree_on_any_graph(instance, data):
    drawn = data.draw(prices(instance))
    chords = tuple(nx.complement(graph_of(instance)).edges)[:5]
    denser = replace(instance, edges=instance.edges + chords)
    assert_consistent(denser, drawn + drawn[: len(chords)])


def test_floats_mean_the_decimals_that_they_print_as():
    outcome = cactoll.evaluate(nx.path_graph(3), [(0, 2, 0.3)], prices={(1, 0): 0.1, (1, 2): 0.2})
    assert outcome.revenue == Fraction(3, 10)


def test_of_two_cheapest_paths_the_shorter_is_taken():
    outcome = cactoll.evaluate([(0, 1), (1, 2), (0, 2)], [(0, 2, 5)], prices=[1, 1, 2])
    assert outcome.allocation == ((2,),)


def test_paths_too_long_to_list_are_left_out(monkeypatch):
    monkeypatch.setattr(evaluation, "MAX_LISTED_EDGES", 1)
    outcome = cactoll.evaluate(nx.path_graph(3), [(0, 2, 5)], prices=[1, 1])
    assert (outcome.allocation, outcome.path(0)) == (None, (0, 1))


@pytest.mark.parametrize(
    ("bad", "message"),
    [([1], "expected 2"), ([1, -1], r"prices\[1\].*negative"), ({(0, 2): 1}, "no edge")],
)
def test_bad_prices_are_refused(bad, message):
    with pytest.raises(cactoll.InputError, match=message):
        cactoll.evaluate(nx.path_graph(3), prices=bad)
