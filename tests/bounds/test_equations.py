import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from cactoll.bounds.equations import Equations, distance
from cactoll.bounds.selection import select
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.generators.cacti import random_cactus
from cactoll.generators.choices import FAMILIES
from cactoll.model.bound import BoundProof, Relation
from cactoll.reference.blocks import block_tree


def shuffled_cactus(edges, family, seed):
    rng = random.Random(seed)
    network = random_cactus(edges, family, rng)
    pairs = [tuple(rng.sample(edge, 2)) for edge in network.edges]
    return replace(network, edges=tuple(rng.sample(pairs, edges)))


def allowed(network, kind, vertices):
    relation = Relation(kind, tuple(map(str, vertices)), (0,), (0,), (0,))
    return not list(bound_violations(network, BoundProof(relations=(relation,)), Fraction(0)))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(3))
def test_with_room_enough_the_selection_is_every_equation_that_the_checker_allows(family, seed):
    network = shuffled_cactus(10, family, seed)
    vertices = range(len(network.labels))
    revenues = {distance(u, v): 1.0 for u, v in combinations(vertices, 2)}
    chosen = select(Equations(block_tree(network)), revenues, 9_999, 9_999, lambda: False).equations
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
    revenues = {distance(*rng.sample(range(len(network.labels)), 2)): 1.0 for _ in range(500)}
    stakes = select(Equations(block_tree(network)), revenues, 0, 10**6, lambda: False).stakes
    assert revenues.keys() <= stakes.keys()
    assert len(stakes) < 25_000
