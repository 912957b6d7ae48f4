import math
from collections import Counter

import networkx as nx
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from cactoll.grading import (
    cacti,
    instances,
    level_instances,
    networks,
    prices,
    rooted_instances,
    trees,
)
from cactoll.model.instance import Buyer, Instance
from cactoll.model.numbers import format_number, to_integers
from cactoll.reference.blocks import block_tree
from cactoll.reference.distances import Routes
from tests.grading.support import has_cycle

SEARCH = settings(max_examples=500, phases=[Phase.generate, Phase.shrink])


def sample(strategy, size):
    drawn = []

    @settings(max_examples=size, phases=[Phase.generate])
    @given(strategy)
    def collect(value):
        drawn.append(value)

    collect()
    return drawn


@given(cacti(3, 12))
def test_cacti_are_connected_cacti_of_the_size_asked(network):
    graph = nx.Graph(network.edges)
    assert 3 <= graph.number_of_edges() == len(network.edges) <= 12
    assert nx.is_connected(graph)
    on_cycles = Counter(
        frozenset(pair)
        for cycle in nx.simple_cycles(graph)
        for pair in nx.utils.pairwise(cycle, True)
    )
    assert set(on_cycles.values()) <= {1}


@given(trees())
def test_trees_are_trees(network):
    assert nx.is_tree(nx.Graph(network.edges))


@given(instances(cacti(connected=False)))
def test_instances_are_what_the_validating_constructor_builds(instance):
    names = instance.names
    edges = [(names[u], names[v]) for u, v in instance.edges]
    rows = [(names[b.source], names[b.target], b.budget, b.count) for b in instance.buyers]
    assert Instance.of(edges, rows) == instance
    assert not any("/" in format_number(b.budget) + format_number(b.count) for b in instance.buyers)


@given(st.data())
def test_any_network_is_what_the_validating_constructor_builds_and_its_prices_are_allowed(data):
    instance = data.draw(instances(networks(2, 7)))
    names = instance.names
    edges = [
        {"u": names[u], "v": names[v], **instance.terms_of(edge).given()}
        for edge, (u, v) in enumerate(instance.edges)
    ]
    rows = [
        (names[b.source], names[b.target], "unlimited" if b.unlimited else b.budget, b.count)
        for b in instance.buyers
    ]
    assert Instance.of(edges, rows) == instance
    assert 2 <= len(edges) <= 7
    assert nx.is_connected(nx.Graph(instance.edges))
    tolls = data.draw(prices(instance))
    assert all(instance.terms_of(edge).allows(price) for edge, price in enumerate(tolls))


def test_networks_have_every_feature_often():
    drawn = sample(instances(networks()), 60)
    for feature in (
        lambda i: i.has_parallel_edges,
        lambda i: len(set(map(frozenset, i.edges))) > 3 * (len(i.labels) - 1) // 2,
        lambda i: any(buyer.unlimited for buyer in i.buyers),
        lambda i: any(terms.one_way for terms in i.terms),
        lambda i: any(terms.fixed_cost for terms in i.terms),
        lambda i: any(terms.min_price for terms in i.terms),
        lambda i: any(terms.max_price == 0 for terms in i.terms),
    ):
        assert sum(map(feature, drawn)) >= 3
    assert all(i.is_plain for i in sample(instances(networks(terms=False)), 10))


@settings(max_examples=25)
@given(level_instances())
def test_a_drawn_level_keeps_associated_edges_together(level):
    part_of = {edge: number for number, part in enumerate(level.parts) for edge in part}
    for edge, other in block_tree(level.instance, level.root).associated.items():
        assert part_of[edge] == part_of[other]


def test_a_few_examples_differ_from_each_other():
    assert len({i.edges for i in sample(instances(), 25)}) >= 20


@given(rooted_instances(min_buyers=1, degenerate=False))
def test_rooted_buyers_start_at_the_root_and_want_something(rooted):
    assert rooted.instance.buyers
    for buyer in rooted.instance.buyers:
        assert buyer.source == rooted.root != buyer.target
        assert buyer.budget > 0 < buyer.count


def test_every_cactus_of_four_edges_is_drawn():
    shapes = []
    for network in [*sample(trees(4, 4), 120), *sample(cacti(4, 4), 80)]:
        graph = nx.Graph(network.edges)
        if not any(nx.is_isomorphic(graph, shape) for shape in shapes):
            shapes.append(graph)
    # Three trees, a triangle with a tail, and a square.
    assert len(shapes) == 5


def test_budgets_and_counts_span_twelve_orders_of_magnitude():
    buyers = [
        b
        for i in sample(instances(trees(1, 1), min_buyers=6, degenerate=False), 120)
        for b in i.buyers
    ]
    for values in ([b.budget for b in buyers], [b.count for b in buyers]):
        assert max(values) >= 10**12 * min(values)
        assert len({math.floor(math.log10(value)) for value in values}) >= 12


def test_prices_often_tie_with_a_budget():
    pairs = instances(min_buyers=3).flatmap(lambda i: st.tuples(st.just(i), prices(i)))
    ties = 0
    for instance, tolls in sample(pairs, 100):
        assert len(tolls) == len(instance.edges)
        assert min(tolls) >= 0
        whole, scale = to_integers(tolls)
        costs = Routes(block_tree(instance)).costs(whole)
        ties += any(c == b.budget * scale > 0 for c, b in zip(costs, instance.buyers, strict=True))
    assert ties >= 10


@pytest.mark.deep
def test_a_failure_on_cycles_shrinks_to_a_triangle_with_one_plain_buyer():
    found = find(instances(), lambda i: has_cycle(i) and i.buyers, settings=SEARCH)
    assert found.edges == ((0, 1), (1, 2), (2, 0))
    assert found.buyers == (Buyer(0, 1, 1, 1),)


def test_several_components_are_drawn_on_request():
    found = find(cacti(connected=False), lambda i: len(block_tree(i).roots) > 1, settings=SEARCH)
    assert len(found.edges) == 2


@pytest.mark.parametrize("strategy", [cacti(0, 3), trees(5, 4), instances(max_buyers=-1)])
def test_impossible_sizes_are_refused(strategy):
    with pytest.raises(InvalidArgument):
        sample(strategy, 1)
