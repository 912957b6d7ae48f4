import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest

from cactoll import generate
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.generators.cacti import random_cactus
from cactoll.generators.choices import FAMILIES
from cactoll.model.bound import BoundProof, Relation
from cactoll.optimise.blocks import blocks_of
from cactoll.optimise.budget import Budget
from cactoll.optimise.lagrangian.constraints import ConstraintFinder
from cactoll.optimise.lagrangian.generation.vertex_cuts import VertexCuts
from cactoll.optimise.lagrangian.selection import select
from tests.support import numbered


def shuffled_cactus(edges, family, seed):
    rng = random.Random(seed)
    network = random_cactus(edges, family, rng)
    pairs = [tuple(rng.sample(edge, 2)) for edge in network.edges]
    return replace(network, edges=tuple(rng.sample(pairs, edges)))


def allowed(network, kind, vertices):
    relation = Relation(kind, tuple(map(str, vertices)), (0,), (0,), (0,))
    return not list(bound_violations(network, BoundProof(relations=(relation,)), Fraction(0)))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(2))
def test_with_room_enough_the_selection_is_every_constraint_that_the_checker_allows(family, seed):
    network = shuffled_cactus(10, family, seed)
    vertices = range(len(network.labels))
    revenues = {(u, v, False): 1.0 for u, v in combinations(vertices, 2)}
    chosen = select(ConstraintFinder(network, False), revenues, 9_999, 9_999, Budget()).constraints
    expected = [
        (kind, some)
        for kind, size in (("cut", 3), ("arc", 3), ("cycle", 2))
        for some in permutations(vertices, size)
        if (kind == "arc" or some[0] < some[-1]) and allowed(network, kind, some)
    ]
    exact = [(e.kind, e.vertices) for e in chosen if e.kind != "detour"]
    assert sorted(exact) == sorted(expected)


@pytest.mark.parametrize("family", ["path", "ring", "chain"])
def test_long_routes_share_their_parts_and_need_no_recursion(family):
    network, rng = shuffled_cactus(3_000, family, 0), random.Random(0)
    revenues = {
        (*sorted(rng.sample(range(len(network.labels)), 2)), False): 1.0 for _ in range(500)
    }
    stakes = select(ConstraintFinder(network, False), revenues, 0, 10**6, Budget()).stakes
    assert revenues.keys() <= stakes.keys()
    assert len(stakes) < 25_000


@pytest.mark.parametrize("seed", range(10))
def test_the_blocks_are_the_biconnected_components_each_after_the_one_above(seed):
    graph = nx.gnm_random_graph(14, 16, seed)
    blocks = blocks_of(numbered(list(graph.edges)))
    expected = sorted(map(sorted, nx.biconnected_components(graph)))
    assert sorted(sorted((block.top, *block.others)) for block in blocks) == expected
    assert sorted(edge for block in blocks for edge in block.edges) == list(range(16))
    for number, block in enumerate(blocks):
        assert bool(block.cycle) == (len(block.edges) == len(block.others) + 1)
        assert all(block.top not in later.others for later in blocks[number:])


@pytest.mark.parametrize("family", ["grid", "roads"])
def test_a_separator_is_the_lightest_and_lies_between_its_sides(family):
    network, rng = generate(14, 0, family=family), np.random.default_rng(0)
    size, finder = len(network.labels), VertexCuts(network)
    graph, found = nx.DiGraph([arc[:2] for arc in network.arcs()]), 0

    def separates(some, u, v):
        return not nx.has_path(graph.subgraph(set(graph) - set(some)), u, v)

    for u, v in list(permutations(range(size), 2))[::5]:
        weights = rng.integers(5, 10, size)
        subsets = (some for k in range(4) for some in combinations(set(graph) - {u, v}, k))
        least = min((weights[list(s)].sum() for s in subsets if separates(s, u, v)), default=20)
        separator = finder.lightest(u, v, weights, 20, Budget())
        assert (separator is not None) == (0 < least < 20)
        if separator:
            found += 1
            assert weights[list(separator.vertices)].sum() == least
            assert separator.before[u]
            assert separator.behind[v]
            assert not any(separator.before[a] and separator.behind[b] for a, b in graph.edges)
    assert found
