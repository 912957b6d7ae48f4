"""Routes, distances, revenue and the fallback, against networkx."""

import random
from fractions import Fraction
from itertools import chain, combinations, pairwise, product

import networkx as nx
import pytest

from cactoll.bruteforce import market as market_module
from cactoll.bruteforce.cactus import Cactus
from cactoll.bruteforce.market import Market
from cactoll.bruteforce.vertex import solve_equations
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.model.errors import NotACactusError
from cactoll.model.instance import Instance
from cactoll.model.problem import Problem
from tests.bruteforce.problems import distance, random_problem, revenue, tied_amount
from tests.support import numbered


@pytest.mark.parametrize("family", FAMILIES)
def test_a_route_holds_exactly_the_simple_paths(family):
    network = random_instance(18, 0, family, seed=4).instance
    edges = random.Random(1).sample(network.edges, len(network.edges))
    cactus, graph = Cactus(numbered(edges)), nx.Graph()
    graph.add_edges_from((u, v, {"number": e}) for e, (u, v) in enumerate(edges))
    for u, v in combinations(graph, 2):
        paths = nx.all_simple_edge_paths(graph, u, v)
        expected = sorted(sorted(graph.edges[edge]["number"] for edge in path) for path in paths)
        assert sorted(sorted(chain(*arcs)) for arcs in product(*cactus.route(u, v))) == expected


def test_exactly_the_graphs_with_an_edge_on_two_cycles_are_refused():
    refused = 0
    for graph in nx.graph_atlas_g()[3:209]:
        instance = Instance(tuple(graph), tuple(graph.edges), ())
        blocks = map(graph.subgraph, nx.biconnected_components(graph))
        if all(block.size() <= len(block) for block in blocks):
            Cactus(instance)
            continue
        with pytest.raises(NotACactusError) as caught:
            Cactus(instance)
        one, other = ({frozenset(e) for e in pairwise((*c, c[0]))} for c in caught.value.cycles)
        assert one != other
        assert frozenset(caught.value.edge) in one & other
        assert all(graph.has_edge(*edge) for edge in one | other)
        refused += 1
    assert refused > 100


@pytest.mark.parametrize("closed", [False, True])
def test_a_long_path_or_ring_needs_no_recursion(closed):
    edges = [*pairwise(range(5000)), *[(4999, 0)] * closed]
    assert Cactus(numbered(edges)).distances([1] * 5000, [(1, 4998)]) == [3 if closed else 4997]


def test_revenue_agrees_with_dijkstra():
    for seed in range(60):
        instance, rng = random_problem(seed, 40, 12).instance, random.Random(seed)
        prices = tuple(tied_amount(rng) / 4 for _ in instance.edges)
        assert Market(Problem(instance)).revenue(prices) == revenue(instance, prices)


def test_the_flat_price_is_the_best_single_price():
    for seed in range(20):
        instance = random_problem(seed, 6, 6).instance
        size = len(instance.edges)
        hops = (distance(instance, [1] * size, b.source, b.target) for b in instance.buyers)
        tries = [b.budget / n for b, n in zip(instance.buyers, hops, strict=True) if n]
        best = max((revenue(instance, [price] * size) for price in tries), default=0)
        assert revenue(instance, Market(Problem(instance)).flat_prices()) == best


def test_lowering_idle_prices_loses_nothing_and_leaves_nothing_to_lower():
    for seed in range(40):
        instance, rng = random_problem(seed, 9, 4).instance, random.Random(seed)
        market = Market(Problem(instance))
        prices = tuple(tied_amount(rng) for _ in instance.edges)
        lowered = market.without_idle_prices(prices)
        assert all(0 <= low <= price for low, price in zip(lowered, prices, strict=True))
        assert revenue(instance, lowered) >= revenue(instance, prices)
        assert market.without_idle_prices(lowered) == lowered


def test_routes_that_would_fill_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr(market_module, "MOST_ROUTE_EDGES", 10)
    with pytest.raises(MemoryError):
        _ = Market(Problem(random_instance(8, 8, "ring").instance)).routes


def test_equations_are_solved_in_fractions_and_may_repeat():
    one = Fraction(1)
    equations = [({a: one, b: one}, one) for a, b in [(0, 1), (1, 0), (1, 2), (2, 0)]]
    assert solve_equations(equations) == dict.fromkeys(range(3), Fraction(1, 2))
