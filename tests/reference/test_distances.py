from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll.grading.strategies import cacti, instances, prices
from cactoll.reference.blocks import block_tree
from cactoll.reference.distances import Routes, depths
from cactoll.reference.single_price import best_single_price
from tests.reference.support import assorted, graph_of, naive_revenue, path
from tests.support import numbered


@given(instances(cacti(max_edges=16, connected=False)), st.data())
def test_revenue_agrees_with_dijkstra(instance, data):
    drawn = data.draw(prices(instance))
    assert Routes(block_tree(instance)).revenue(drawn) == naive_revenue(instance, drawn)


def test_costs_and_depths_agree_with_dijkstra_in_deep_trees():
    for instance in assorted(120, 60, 1):
        tolls = [edge * 7 % 11 for edge in range(120)]
        graph, tree = graph_of(instance, prices=tolls), block_tree(instance, 17)
        expected = [nx.dijkstra_path_length(graph, b.source, b.target) for b in instance.buyers]
        assert Routes(tree).costs(tolls) == expected
        assert depths(tree, tolls) == nx.single_source_dijkstra_path_length(graph, 17)


@given(instances(cacti(max_edges=6)), st.sampled_from([None, Fraction(1, 20), Fraction(7)]))
def test_no_single_price_beats_the_best_one(instance, step):
    routes, size = Routes(block_tree(instance)), len(instance.edges)
    best = best_single_price(routes, step=step)
    rivals = {buyer.budget / hops for buyer in instance.buyers for hops in range(1, size + 1)}
    rivals = {price // step * step for price in rivals} if step else rivals
    assert len(set(best)) == 1
    assert not step or best[0] % step == 0
    assert routes.revenue(best) == max(routes.revenue([price] * size) for price in {0, *rivals})


def test_revenue_is_exact_with_fractional_counts():
    instance = numbered(path(0, 1), [(0, 1, "1/2", "1/3")])
    assert Routes(block_tree(instance)).revenue([Fraction(1, 2)]) == Fraction(1, 6)


@pytest.mark.parametrize(
    ("buyers", "edges", "prices"),
    [
        ([(0, 3, 5)], {1}, (0, 5, 0)),
        ([(0, 1, 2), (0, 1, 1)], None, (2, 2, 2)),
        ([(0, 3, 1), (0, 2, 1)], None, (Fraction(1, 3),) * 3),
        ([], None, (0, 0, 0)),
    ],
    ids=["other edges are free", "the higher of two equals", "close ratios", "nobody"],
)
def test_the_best_single_price_on_a_path(buyers, edges, prices):
    routes = Routes(block_tree(numbered(path(0, 1, 2, 3), buyers)))
    assert best_single_price(routes, edges) == prices
