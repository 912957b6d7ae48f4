"""The checkers' own costs, blocks and bounds, against listing paths."""

import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest

from cactoll.checkers.common.cactus import Cactus, SharedEdgeError
from cactoll.checkers.common.graphs import Graph
from cactoll.checkers.common.market import Market
from cactoll.checkers.on_skeleton.grids import Grid
from cactoll.generators.cacti import random_cactus
from tests.checkers import naive
from tests.checkers.runs import FAMILIES
from tests.support import CASES, load_case, numbered


def all_pairs(edges, rng):
    size = 1 + max(map(max, edges))
    pairs = product(range(size), repeat=2)
    buyers = [
        (u, v, Fraction(rng.randint(0, 12), 3), Fraction(rng.randint(0, 4), 2)) for u, v in pairs
    ]
    return numbered(edges, buyers), buyers


@pytest.mark.parametrize("seed", range(20))
def test_costs_on_a_forest_of_cacti_are_those_of_the_cheapest_paths(seed):
    rng = random.Random(seed)
    edges = [*random_cactus(14, FAMILIES[seed % 5], rng).edges, (17, 16), (16, 18), (18, 17)]
    rng.shuffle(edges)
    instance, buyers = all_pairs(edges, rng)
    prices = [Fraction(rng.randint(0, 4), 2) for _ in edges]
    market = Market.of(instance, [rng.randrange(10)])
    bill, ends = market.bill(prices), dict(enumerate(edges))
    assert market.cactus
    assert bill.revenue == naive.revenue(ends, prices, buyers)
    for row, (u, v, budget, _) in enumerate(buyers):
        cost = naive.cost(ends, prices, u, v)
        assert bill.cost(row) > budget if cost is None else bill.cost(row) == cost


@pytest.mark.parametrize("seed", range(10))
def test_revenue_on_other_graphs_is_that_of_the_cheapest_paths(seed):
    rng = random.Random(seed)
    edges = [*nx.gnm_random_graph(6, 9, seed).edges, (7, 8)]
    instance, buyers = all_pairs(edges, rng)
    prices = [Fraction(rng.randint(0, 6), 2) for _ in edges]
    market = Market.of(instance)
    assert market.cactus is None
    assert market.revenue(prices) == naive.revenue(dict(enumerate(edges)), prices, buyers)


def test_exactly_the_cacti_among_all_small_graphs_are_recognised():
    for graph in nx.graph_atlas_g()[:209]:
        edges = dict(enumerate(graph.edges))
        cycles = {edge: len(naive.paths(edges, u, v)) - 1 for edge, (u, v) in edges.items()}
        if max(cycles.values(), default=0) <= 1:
            blocks = Cactus(len(graph), list(edges.values())).blocks
            assert {e: block.is_cycle for block in blocks for e in block.edges} == cycles
        else:
            with pytest.raises(SharedEdgeError) as refusal:
                Cactus(len(graph), list(edges.values()))
            assert cycles[refusal.value.edge] > 1


@pytest.mark.parametrize("seed", range(20))
def test_the_edges_between_marked_vertices_are_those_on_their_simple_paths(seed):
    rng = random.Random(seed)
    network = random_cactus(15, FAMILIES[seed % 5], rng)
    size, ends = len(network.labels), dict(enumerate(network.edges))
    marked = rng.sample(range(size), seed % 4)
    expected = {e for u, v in combinations(marked, 2) for p in naive.paths(ends, u, v) for e in p}
    assert Cactus(size, network.edges, [rng.randrange(size)]).between(marked) == expected


def test_a_cheapest_path_is_found_among_free_edges():
    graph = Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    assert graph.cheapest_path([0, 0, 0, 5, 1, 1], 0, 3)[:2] == [4, 5]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_optimum_lies_between_the_best_single_price_and_the_pair_bound(path):
    instance, optimum = load_case(path)
    market, size = Market.of(instance), len(instance.edges)
    flat = market.revenue(market.best_single_price([True] * size))
    offers = {buyer.budget / hops for buyer in instance.buyers for hops in range(1, size + 1)}
    assert flat == max(market.revenue([price] * size) for price in offers)
    assert flat <= optimum <= market.pair_bound()


def test_a_grid_rounds_to_its_own_values():
    grid = Grid(Fraction(24), 3)
    assert grid.values() == [0, 3, 6, 12, 24]
    assert [n for n in range(-30, 60) if Fraction(n) in grid] == grid.values()
    assert [grid.floor(Fraction(n)) for n in (2, 3, 11, 24, 99)] == [0, 3, 6, 24, 24]
    intervals = [grid.interval(Fraction(n)) for n in (0, 1, 3, 4, 24)]
    assert intervals == [(0, 0), (0, 3), (0, 3), (3, 6), (12, 24)]


def test_a_bill_is_on_the_least_scale_and_a_buyer_without_a_path_owes_nothing():
    market = Market.of(numbered([(0, 1), (2, 3)], [(0, 1, "2/3", "1/5"), (0, 3, 1)]))
    bill = market.bill([Fraction(1, 3), Fraction(1)])
    assert (bill.scale, bill.costs, bill.tolls, bill.budgets) == (3, [1, 4], [1, 0], [2, 3])
    assert (bill.revenue, market.pair_bound()) == (Fraction(1, 15), Fraction(2, 15))


@pytest.mark.parametrize(
    ("budgets", "price"), [((), 0), ((3, "5/4"), 3), (("1/9",), Fraction(1, 9))]
)
def test_the_best_single_price_of_a_few_buyers(budgets, price):
    market = Market.of(
        numbered([(0, 1), (1, 2)], [(0, 2, 2 * Fraction(b), "1/2") for b in budgets])
    )
    assert market.best_single_price([True, True]) == (price, price)
