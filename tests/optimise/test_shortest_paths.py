"""The compiled search is as exact as the one on Python's integers."""

import random

import pytest

from cactoll.generators.networks import family_instance
from cactoll.optimise.budget import Budget
from cactoll.optimise.shortest_paths import Arcs, compiled, dijkstra


@pytest.mark.parametrize("family", ["grid", "roads"])
@pytest.mark.parametrize("bits", [2, 52, 53, 96, 103])
def test_both_searches_find_the_same_distances_and_paths_of_that_weight(family, bits, monkeypatch):
    """Weights that differ only in their last bits, some of them 0, and some edges closed."""
    instance, rng = family_instance(60, 1, family).instance, random.Random(bits)
    choices = [None, 0, *(2**bits - small for small in range(4))]
    weights = [rng.choice(choices) for _ in instance.edges]
    vertices, arcs = range(len(instance.labels)), Arcs(instance)
    pairs = [(u, v) for u in vertices for v in vertices]
    expected = arcs.distances(weights, pairs, Budget())
    monkeypatch.setattr(dijkstra, "LARGE", 0)
    monkeypatch.setattr(compiled, "_ARCS_BETWEEN_CHECKS", 1000)
    distances, path = arcs.paths(weights, pairs, Budget(), listed=True)
    assert distances == expected
    heads = {(u, edge): v for u, v, edge in instance.arcs()}
    for (start, end), distance in distances.items():
        vertex, edges = start, path((start, end))
        for edge in edges:
            vertex = heads[vertex, edge]
        assert (vertex, sum(weights[edge] for edge in edges)) == (end, distance)
