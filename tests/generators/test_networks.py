"""Grids, roads, small networks of any shape, and buyers on a given network."""

import hashlib
import random
from collections import defaultdict
from fractions import Fraction

import networkx as nx
import pytest

import cactoll
from cactoll.generators.buyers import add_buyers
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES, NETWORK_FAMILIES
from cactoll.generators.networks import family_instance, road_network, street_grid
from cactoll.generators.small import small_instance


def roads_of(instance, keep=lambda terms: True):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(len(instance.labels)))
    for u, v, edge in instance.arcs():
        if keep(terms := instance.terms_of(edge)):
            graph.add_edge(u, v, weight=terms.fixed_cost)
    return graph


def best_single_payments(instance):
    """An upper bound: each trip is charged whatever earns most from its own rows."""
    least = dict(nx.all_pairs_dijkstra_path_length(roads_of(instance)))
    groups = defaultdict(list)
    for b in instance.buyers:
        groups[b.source, b.target].append((b.budget - least[b.source][b.target], b.count))
    return sum(
        max(pay * sum(count for most, count in rows if most >= pay) for pay, _ in rows)
        for rows in groups.values()
    )


def test_a_seed_keeps_its_cactus_and_buyers_from_release_to_release():
    prints = "".join(
        cactoll.generate(11, 23, family=family, budget_model=model, seed=seed).fingerprint
        for family in FAMILIES
        for model in BUDGET_MODELS
        for seed in range(3)
    )
    assert hashlib.sha256(prints.encode()).hexdigest()[:16] == "54419e957c72d081"


def test_a_full_grid_is_square_and_drawn_with_unit_streets():
    grid = street_grid(24)
    assert grid.is_plain
    drawn = {frozenset((grid.coordinates[u], grid.coordinates[v])) for u, v in grid.edges}
    assert drawn == set(map(frozenset, nx.grid_2d_graph(4, 4).edges))


@pytest.mark.parametrize("edges", [*range(2, 14), 90])
def test_roads_have_the_size_asked_and_a_free_way_between_all_vertices(edges):
    for seed in range(5):
        network = road_network(edges, random.Random(seed))
        assert len(network.edges) == len(network.terms) == edges
        assert len(network.coordinates) == len(network.labels)
        assert nx.is_strongly_connected(roads_of(network, lambda terms: terms.max_price == 0))
        assert all(terms.allows(terms.min_price) for terms in network.terms)


def test_roads_use_every_field():
    network = road_network(90, random.Random(0))
    assert network.has_parallel_edges
    assert {name for terms in network.terms if terms.max_price != 0 for name in terms.given()} == {
        "one_way", "fixed_cost", "min_price", "max_price",
    }  # fmt: skip


@pytest.mark.parametrize("family", NETWORK_FAMILIES)
@pytest.mark.parametrize("edges", [2, 9, 70])
def test_planted_prices_earn_an_upper_bound(family, edges):
    made = family_instance(edges, 4 * edges, family, "planted", seed=edges)
    earned = cactoll.evaluate(made.instance, prices=made.prices).revenue
    assert 0 < earned == made.optimum == best_single_payments(made.instance)


@pytest.mark.parametrize("unit", [1, Fraction(10**20 + 1, 10**20)], ids=["whole", "beyond floats"])
def test_an_optimum_is_planted_on_a_given_network_with_dead_ends(unit):
    graph = nx.gnm_random_graph(9, 16, seed=1, directed=True)
    graph.add_node("island")
    for number, (u, v) in enumerate(graph.edges):
        graph[u][v].update(fixed_cost=number % 4 * unit, max_price=number % 5)
    made = add_buyers(cactoll.Instance.of(graph, directed=True), 40, "planted", random.Random(0))
    outcome = cactoll.evaluate(made.instance, prices=made.prices)
    assert 0 < outcome.revenue == made.optimum == best_single_payments(made.instance)
    assert not outcome.notices


def test_nothing_is_planted_where_no_toll_can_be_charged():
    network = cactoll.Instance.of(nx.complete_graph(4), max_price=0)
    with pytest.raises(cactoll.InputError, match="no optimum can be planted"):
        cactoll.generate(network=network, budget_model="planted")


@pytest.mark.parametrize("fields", [False, True])
def test_small_instances_have_the_size_asked_and_every_feature(fields):
    made = [small_instance(1 + seed % 10, 6, seed, fields=fields) for seed in range(40)]
    assert [(len(i.edges), len(i.buyers)) for i in made] == [(1 + s % 10, 6) for s in range(40)]
    assert all(nx.is_weakly_connected(roads_of(i)) for i in made)
    assert any(len(i.edges) > 3 * (len(i.labels) - 1) / 2 for i in made)  # More than a cactus has.
    assert any(i.has_parallel_edges for i in made) == fields
    assert any(b.unlimited for i in made for b in i.buyers) == fields
    assert all(i.is_plain for i in made) != fields
