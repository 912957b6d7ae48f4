import random
from itertools import product

import networkx as nx
import pytest

from cactoll.generators.cacti import random_cactus
from cactoll.reference.blocks import block_tree
from cactoll.reference.distances import depths
from cactoll.reference.rooted import Demand, path_optima, solve_rooted
from tests.reference.support import graph_of, ring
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


@pytest.mark.parametrize("root", [0, 1], ids=["below the root", "at the root"])
def test_a_cycle_earns_what_the_best_tree_without_one_of_its_edges_does(root):
    instance, rng = numbered([(0, 1), *ring(1, 2, 3, 4, 5)]), random.Random(0)
    for _ in range(25):
        demands = [
            Demand(rng.randint(1, 5), rng.randint(1, 9), rng.randint(1, 5)) for _ in range(8)
        ]
        fixed = {} if root else {1: 4}
        trees = (block_tree(instance, root, sorted({*range(6)} - {e})) for e in range(1, 6))
        tree = block_tree(instance, root)
        optimum = solve_rooted(tree, demands, fixed)
        assert optimum.revenue == max(solve_rooted(t, demands, fixed).revenue for t in trees)
        assert optimum.revenue == earned(depths(tree, optimum.prices), demands)


def test_buyers_who_cannot_pay_leave_every_edge_free():
    tree = block_tree(numbered(ring(0, 1, 2)), 0)
    optimum = solve_rooted(tree, [Demand(1, 0, 5), Demand(2, 5, 0)])
    assert (optimum.revenue, optimum.prices) == (0, {0: 0, 1: 0, 2: 0})


def test_the_first_edge_that_can_be_unused_costs_twice_the_greatest_depth_or_1():
    tree = block_tree(numbered([(0, 1), *ring(1, 2, 3)]), 0)
    optimum = solve_rooted(tree, [Demand(2, 6, 1)], {1: 0})
    assert (optimum.revenue, optimum.prices) == (6, {0: 0, 1: 12, 2: 6, 3: 0})
    assert solve_rooted(tree, [], {2: 0}).prices == {0: 0, 1: 1, 2: 0, 3: 0}


def test_sums_that_just_pass_64_bits_stay_exact():
    star = block_tree(numbered([(0, 1), (1, 2), (1, 3), (1, 4)]), 0)
    assert solve_rooted(star, [Demand(1, 2**62, 2), Demand(1, 1, 1)]).revenue == 2**63
    # One missed depth fits in 64 bits, and three do not.
    fixed = dict.fromkeys((2, 3, 4), 0)
    assert solve_rooted(star, [Demand(1, 2**60, 1), Demand(1, 1, 1)], fixed).revenue == 0


def test_a_prefix_without_buyers_earns_nothing():
    assert path_optima([1, 2], [Demand(2, 4, 1)]) == [0, 0, 4]


def test_the_unused_edge_of_a_lower_cycle_depends_on_the_depth_of_its_top():
    """The crowd at vertex 3 is worth serving only if the top is within its budget."""
    tree = block_tree(numbered([(0, 1), *ring(1, 2, 3, 4)]), 0)
    demands = [Demand(2, 20, 3), Demand(3, 1, 100), Demand(4, 30, 1)]
    assert solve_rooted(tree, demands, {1: 0}).revenue == 60 + 100 + 1
    assert solve_rooted(tree, demands, {1: 4}).revenue == 60 + 30


def test_a_cycle_at_the_root_also_leaves_its_first_best_edge_unused():
    tree = block_tree(numbered(ring(0, 1, 2)), 0)
    assert solve_rooted(tree, [Demand(1, 6, 1)]).prices == {0: 12, 1: 6, 2: 0}
