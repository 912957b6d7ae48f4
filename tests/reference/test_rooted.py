import random
from itertools import product

import networkx as nx
import pytest

from cactoll.generators.cacti import random_cactus
from cactoll.reference.blocks import block_tree
from cactoll.reference.distances import depths
from cactoll.reference.rooted import Demand, path_optima, solve_rooted
from tests.reference.support import graph_of
from tests.support import load_erratum, numbered


def earned(depth, demands):
    return sum(depth[v] * crowd for v, budget, crowd in demands if depth[v] <= budget)


@pytest.mark.parametrize("seed", range(60))
def test_the_program_equals_a_search_over_all_small_prices(seed):
    rng = random.Random(seed)
    instance = random_cactus(5, rng.choice(["tree", "ring", "chain", "mixed"]), rng)
    vertices = range(len(instance.labels))
    root = rng.choice(vertices)
    tree = block_tree(instance, root)
    demands = [Demand(rng.choice(vertices), rng.randint(1, 3), rng.randint(1, 4)) for _ in range(6)]
    fixed = {vertex: rng.randint(0, 3) for vertex in rng.sample(vertices, seed % 3)}
    outcomes = (depths(tree, prices) for prices in product(range(4), repeat=5))
    feasible = [earned(depth, demands) for depth in outcomes if fixed.items() <= depth.items()]
    if not feasible:
        with pytest.raises(ValueError, match="fixed depths"):
            solve_rooted(tree, demands, fixed)
        return
    optimum = solve_rooted(tree, demands, fixed)
    depth = nx.single_source_dijkstra_path_length(graph_of(instance, prices=optimum.prices), root)
    assert optimum.revenue == earned(depth, demands) == max(feasible)
    assert fixed.items() <= depth.items()
    assert set(depth.values()) <= {0, *fixed.values(), *(demand.budget for demand in demands)}


def test_amounts_past_64_bits_stay_exact():
    tree = block_tree(numbered([(0, 1), (1, 2), (2, 3), (3, 1)]), 0)
    demands = [Demand(1, 10**30, 10**9), Demand(2, 10**30 + 1, 1), Demand(3, 1, 1)]
    assert solve_rooted(tree, demands).revenue == 10**39 + 10**30 + 1


def test_the_unused_edge_blocks_even_a_depth_above_every_budget():
    case = load_erratum("09_unused_edge_price")
    tree = block_tree(numbered(case["edges"]), 0)
    optimum = solve_rooted(tree, [Demand(1, 1, 1)], {2: 4})
    assert depths(tree, optimum.prices) == {0: 0, 1: 1, 2: 4}


def test_a_negative_budget_gives_no_negative_price():
    case = load_erratum("09_negative_budget")
    tree = block_tree(numbered(case["edges"]), 0)
    optimum = solve_rooted(tree, [Demand(1, -2, 1)], {2: 1})
    assert min(optimum.prices.values()) >= 0
    assert depths(tree, optimum.prices)[2] == 1


def test_path_optima_are_the_optima_of_the_prefixes():
    rng = random.Random(1)
    path = numbered([(vertex, vertex + 1) for vertex in range(12)])
    demands = [Demand(rng.randint(1, 12), rng.randint(1, 30), rng.randint(1, 3)) for _ in range(20)]
    prefixes = (block_tree(path, 0, range(size)) for size in range(1, 13))
    expected = [0, *(solve_rooted(prefix, demands).revenue for prefix in prefixes)]
    assert path_optima(range(1, 13), demands) == expected
