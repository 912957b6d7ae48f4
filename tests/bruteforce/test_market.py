"""Routes, distances, revenue and the fallback, against networkx."""

import random
from fractions import Fraction
from itertools import chain, combinations, pairwise, product

import networkx as nx
import pytest

from cactoll.bruteforce import market as market_module
from cactoll.bruteforce.idle import without_idle_prices
from cactoll.bruteforce.legs import MOST_PATHS
from cactoll.bruteforce.market import Market
from cactoll.bruteforce.network import Network
from cactoll.bruteforce.vertex import solve_equations
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.model.instance import Instance
from cactoll.model.problem import Problem
from tests.bruteforce.problems import distance, random_problem, revenue, tied_amount
from tests.support import numbered


@pytest.mark.parametrize("family", FAMILIES)
def test_a_route_holds_exactly_the_simple_paths(family):
    network = random_instance(18, 0, family, seed=4).instance
    edges = random.Random(1).sample(network.edges, len(network.edges))
    cactus, graph = Network(numbered(edges)), nx.Graph()
    graph.add_edges_from((u, v, {"number": e}) for e, (u, v) in enumerate(edges))
    for u, v in combinations(graph, 2):
        paths = nx.all_simple_edge_paths(graph, u, v)
        expected = sorted(sorted(graph.edges[edge]["number"] for edge in path) for path in paths)
        assert sorted(sorted(chain(*arcs)) for arcs in product(*cactus.route(u, v))) == expected


def test_routes_and_distances_agree_with_networkx_on_every_small_graph():
    for graph in nx.graph_atlas_g()[3:209]:
        number = {frozenset(edge): e for e, edge in enumerate(graph.edges)}
        network = Network(Instance(tuple(graph), tuple(graph.edges), ()))
        costs = [e * 7 % 5 for e in range(len(number))]
        for u, v in [(0, 1), (len(graph) - 1, 0)]:
            paths = nx.all_simple_edge_paths(graph, u, v)
            expected = sorted(sorted(number[frozenset(edge)] for edge in path) for path in paths)
            assert network.joins(u, v) == bool(expected)
            if expected:
                least = min(sum(costs[e] for e in path) for path in expected)
                assert network.distances(costs, [(u, v)]) == [least]
            if 0 < len(expected) <= MOST_PATHS // 2:
                assert sorted(sorted(chain(*a)) for a in product(*network.route(u, v))) == expected


def test_paths_that_another_beats_at_all_prices_are_not_listed():
    roads = [
        {"fixed_cost": 1},
        {"fixed_cost": 5, "max_price": 0},
        {"fixed_cost": 6, "max_price": 0},  # Dearer than the other free road.
        {"fixed_cost": 4, "min_price": 1},  # Can tie with the free road, and then pays.
        {"fixed_cost": 4, "min_price": 2},  # Cannot.
        {"fixed_cost": 2, "one_way": True},
    ]
    network = Network(Instance.of([{"u": 0, "v": 1, **road} for road in roads]))
    assert [sorted(leg) for leg in network.route(0, 1)] == [[(0,), (1,), (3,), (5,)]]
    assert [sorted(leg) for leg in network.route(1, 0)] == [[(0,), (1,), (3,)]]


@pytest.mark.parametrize("closed", [False, True])
def test_a_long_path_or_ring_needs_no_recursion(closed):
    edges = [*pairwise(range(5000)), *[(4999, 0)] * closed]
    assert Network(numbered(edges)).distances([1] * 5000, [(1, 4998)]) == [3 if closed else 4997]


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
        lowered = without_idle_prices(market, prices)
        assert all(0 <= low <= price for low, price in zip(lowered, prices, strict=True))
        assert revenue(instance, lowered) >= revenue(instance, prices)
        assert without_idle_prices(market, lowered) == lowered


def test_routes_that_would_fill_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr(market_module, "MOST_ROUTE_EDGES", 10)
    with pytest.raises(MemoryError):
        _ = Market(Problem(random_instance(8, 8, "ring").instance)).routes


def test_equations_are_solved_in_fractions_and_may_repeat():
    one = Fraction(1)
    equations = [({a: one, b: one}, one) for a, b in [(0, 1), (1, 0), (1, 2), (2, 0)]]
    assert solve_equations(equations) == dict.fromkeys(range(3), Fraction(1, 2))
