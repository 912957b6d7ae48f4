import random
from math import ceil, log2, sqrt

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll.grading.strategies import cacti, instances
from cactoll.reference.blocks import block_tree, vertices_of
from cactoll.reference.decomposition import (
    decompose,
    default_k,
    largest_part,
    refine,
    shared_vertices,
)
from cactoll.reference.split_border import split_border
from cactoll.reference.split_edges import split_edges
from tests.reference.support import as_sets, assorted, edge_numbers, graph_of
from tests.support import load_erratum, numbered


def assert_legal_split(tree, whole, parts):
    assert sorted(edge for part in parts for edge in part) == sorted(whole)
    for part in parts:
        assert nx.is_connected(graph_of(tree.instance, part))
        assert {tree.associated.get(edge, edge) for edge in part} & set(whole) <= set(part)


def erratum(name, key=None):
    case = load_erratum(name)
    instance = numbered(case["edges"])
    return case, block_tree(instance, 0), edge_numbers(instance, case.get(key, case["edges"]))


def test_default_k_is_the_papers():
    for edges in (1, 2, 16, 17, 512, 513, 65_536, 65_537):
        assert default_k(edges) == max(2, ceil(sqrt(log2(edges))))


@pytest.mark.parametrize("k", [2, 3, 5, 9, 40])
def test_phase_one_gives_at_most_k_small_parts(k):
    for instance in assorted(60, 0, 3):
        tree, whole = block_tree(instance), tuple(range(60))
        parts = split_edges(tree, whole, k)
        assert_legal_split(tree, whole, parts)
        assert len(parts) <= k
        assert max(map(len, parts)) <= 4 * ceil(60 / k)
        assert sum(len(part) < ceil(60 / k) for part in parts) <= 1


@pytest.mark.parametrize("name", ["01_no_split", "01_no_split_k3"])
def test_a_fragment_that_comes_back_whole_is_tried_again(name):
    case, tree, fragment = erratum(name, "fragment")
    assert split_edges(tree, fragment, case["k"]) == [fragment]
    parts = refine(tree, fragment, set(), case["k"])
    assert len(parts) > 1
    assert_legal_split(tree, fragment, parts)


def test_a_fragment_that_loses_too_little_is_tried_again():
    case, tree, whole = erratum("01_lopsided")
    assert sorted(map(len, split_edges(tree, whole, case["k"]))) == [1, 6]
    assert sorted(map(len, refine(tree, whole, set(), case["k"]))) == [1, 3, 3]


def test_the_largest_part_at_each_of_its_four_terms():
    assert [largest_part(edges, 2) for edges in range(3, 14)] == [2, 3, 4, 5, 5, 6, 8, 8, 8, 9, 11]
    assert [largest_part(1000, k) for k in (2, 3, 4, 5, 8)] == [750, 750, 750, 800, 500]


def test_only_open_parts_at_one_vertex_merge():
    case, tree, whole = erratum("02_merge_open_parts")
    assert as_sets(split_edges(tree, whole, case["k"])) == as_sets([(0, 2), (1, 3)])


def test_phase_two_is_not_run_without_old_border_vertices():
    case, tree, whole = erratum("03_no_old_border")
    assert as_sets(refine(tree, whole, set(), case["k"])) == as_sets([(0, 1), (2,)])


def test_phase_one_may_give_fewer_than_a_quarter_of_k_parts():
    case, tree, whole = erratum("11_fewest_parts")
    assert len(split_edges(tree, whole, case["k"])) < case["claimed_at_least"]


def assert_phase_two_holds(tree, part, old_border):
    pieces = split_border(tree, part, old_border)
    assert_legal_split(tree, part, pieces)
    assert len(pieces) <= 3
    b = len(old_border & vertices_of(tree.instance, part))
    border = old_border | shared_vertices(tree.instance, pieces)
    most = max(len(vertices_of(tree.instance, piece) & border) for piece in pieces)
    assert most <= max(ceil(2 * b / 3) + 2, ceil(b / 2) + 4)


@pytest.mark.parametrize("name", ["04_disconnected_part", "11_border_bound"])
def test_phase_two_on_its_counterexamples(name):
    case, tree, part = erratum(name, "subpart")
    assert_phase_two_holds(tree, part, set(case["old_border"]))


def test_phase_two_on_built_inputs():
    rng = random.Random(0)
    for instance in assorted(70, 0, 8):
        tree = block_tree(instance, rng.randrange(20))
        for level in decompose(tree, 2)[:3]:
            for part in level.fragments:
                # The order of the edges sets the local root.
                shuffled = tuple(rng.sample(part, len(part)))
                vertices = sorted(vertices_of(instance, part))
                chosen = rng.sample(vertices, rng.randint(2, len(vertices)))
                assert_phase_two_holds(tree, shuffled, set(chosen))


def test_refining_a_crowded_fragment_runs_phase_two():
    instance = numbered([(vertex, vertex + 1) for vertex in range(80)])
    tree, whole, border = block_tree(instance), tuple(range(80)), set(range(36))
    assert len(refine(tree, whole, set(), 2)) == 2
    parts = refine(tree, whole, border, 2)
    border |= shared_vertices(instance, parts)
    assert len(parts) > 2
    assert max(len(vertices_of(instance, part) & border) for part in parts) <= 36


@given(instances(cacti(max_edges=20, connected=False)), st.integers(2, 6))
def test_each_buyer_is_on_the_last_level_that_connects_her(instance, k):
    levels = decompose(block_tree(instance), k)
    assert max(map(len, levels[-1].fragments)) <= 2
    for row, buyer in enumerate(instance.buyers):
        ends = {buyer.source, buyer.target}
        connected = [
            j
            for j, level in enumerate(levels)
            if any(ends <= vertices_of(instance, fragment) for fragment in level.fragments)
        ]
        assert [j for j, level in enumerate(levels) if row in level.buyers] == connected[-1:]
