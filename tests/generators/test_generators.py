import random
from collections import Counter

import networkx as nx
import pytest

import cactoll
from cactoll.bruteforce.optimise import optimise
from cactoll.generators.buyers import add_buyers
from cactoll.generators.cacti import random_cactus, random_instance
from cactoll.generators.choices import BUDGET_MODELS, FAMILIES
from cactoll.model.problem import Problem
from cactoll.optimise.lagrangian import pair_bound
from cactoll.reference.blocks import block_tree
from tests.support import numbered


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("edges", [3, 4, 7, 40])
def test_a_network_is_a_connected_cactus_of_exactly_the_size_asked(family, edges):
    network = random_cactus(edges, family, random.Random(edges))
    graph = nx.Graph(network.edges)
    assert graph.number_of_edges() == len(network.edges) == edges
    assert len(graph) == len(network.labels)
    assert nx.is_connected(graph)
    for block in nx.biconnected_components(graph):
        assert graph.subgraph(block).number_of_edges() in (1, len(block))


def test_each_family_has_its_shape():
    networks = {family: random_cactus(40, family, random.Random(1)) for family in FAMILIES}
    graphs = {family: nx.Graph(network.edges) for family, network in networks.items()}
    assert nx.is_isomorphic(graphs["path"], nx.path_graph(41))
    assert nx.is_isomorphic(graphs["ring"], nx.cycle_graph(40))
    assert nx.is_tree(graphs["tree"])
    assert max(degree for _, degree in graphs["tree"].degree) > 2
    assert max(degree for _, degree in graphs["chain"].degree) == 4
    assert len(Counter(block.is_cycle for block in block_tree(networks["mixed"]).blocks)) == 2


@pytest.mark.parametrize("model", BUDGET_MODELS)
def test_the_seed_alone_decides_the_instance(model):
    first, again, other = (random_instance(12, 25, "mixed", model, seed) for seed in (1, 1, 2))
    assert first == again != other
    assert len(first.instance.buyers) == 25
    assert all(b.source != b.target and b.budget > 0 < b.count for b in first.instance.buyers)


def test_wide_budgets_and_counts_span_twelve_orders_of_magnitude():
    buyers = random_instance(5, 300, budget_model="wide").instance.buyers
    for values in ([b.budget for b in buyers], [b.count for b in buyers]):
        assert max(values) >= 10**12 * min(values)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(2))
def test_the_planted_optimum_is_the_optimum_by_z3(family, seed):
    made = random_instance(5, 7, family, "planted", seed)
    found = optimise(Problem(made.instance), "z3")
    assert (found.status, found.revenue) == ("optimal", made.optimum)


@pytest.mark.parametrize("family", FAMILIES)
def test_large_planted_prices_earn_an_upper_bound(family):
    made = random_instance(60, 400, family, "planted", seed=3)
    earned = cactoll.evaluate(made.instance, prices=made.prices).revenue
    assert earned == made.optimum == pair_bound(made.instance)[0]
    assert earned < sum(buyer.budget * buyer.count for buyer in made.instance.buyers)


def test_buyers_stay_within_a_component():
    made = add_buyers(numbered([(0, 1), (2, 3), (3, 4)]), 30, "uniform", random.Random(0))
    assert {(b.source < 2, b.target < 2) for b in made.instance.buyers} == {(0, 0), (1, 1)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, 1, "ring"), "at least 3"),
        ((0, 1), "at least 1"),
        ((3, -1), "negative"),
        ((3, 1, "grid"), "no family"),
        ((3, 1, "path", "normal"), "no budget model"),
    ],
)
def test_impossible_requests_are_refused(arguments, message):
    with pytest.raises(cactoll.InputError, match=message):
        random_instance(*arguments)
