"""The rooted program equals Z3's optimum, with and without fixed depths."""

from fractions import Fraction

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from cactoll.grading.strategies import prices, rooted_instances
from cactoll.model.numbers import to_integers
from cactoll.model.problem import FixedDistance
from cactoll.reference.blocks import block_tree
from cactoll.reference.rooted import Demand, solve_rooted
from tests.properties import oracle


def depths(instance, tolls, root):
    return nx.single_source_dijkstra_path_length(oracle.network(instance, tolls), root)


@given(rooted_instances(), st.data())
def test_the_rooted_program_is_optimal_and_uses_only_candidate_depths(example, data):
    instance, root, buyers = example.instance, example.root, example.instance.buyers
    # Depths that some prices give can always be met.
    possible = depths(instance, data.draw(prices(instance)), root)
    pinned = data.draw(st.sets(st.sampled_from(sorted(possible.keys() - {root})), max_size=2))
    fixed = {vertex: Fraction(possible[vertex]) for vertex in pinned}

    budgets = [buyer.budget for buyer in buyers]
    _, scale = to_integers([*budgets, *fixed.values()])
    counts, count_scale = to_integers(buyer.count for buyer in buyers)
    found = solve_rooted(
        block_tree(instance, root),
        [Demand(b.target, int(b.budget * scale), n) for b, n in zip(buyers, counts, strict=True)],
        {vertex: int(depth * scale) for vertex, depth in fixed.items()},
    )

    tolls = {edge: Fraction(price, scale) for edge, price in found.prices.items()}
    reached = depths(instance, tolls, root)
    assert fixed.items() <= reached.items()
    assert set(reached.values()) <= {0, *budgets, *fixed.values()}
    conditions = [FixedDistance(root, vertex, depth) for vertex, depth in fixed.items()]
    best = oracle.optimum(instance, fixed_distances=conditions).revenue
    assert oracle.revenue(instance, tolls, None) == best
    assert Fraction(found.revenue, scale * count_scale) == best
