import pickle
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given

from cactoll import NotACactusError
from cactoll.grading.strategies import cacti
from cactoll.reference.blocks import block_tree
from tests.reference.support import as_sets, graph_of
from tests.support import numbered


@given(cacti(max_edges=16, connected=False))
def test_blocks_are_the_biconnected_components_listed_from_the_top(instance):
    tree, graph = block_tree(instance), graph_of(instance)
    assert as_sets(b.vertices for b in tree.blocks) == as_sets(nx.biconnected_components(graph))
    seen = set(tree.roots)
    for block in tree.blocks:
        assert seen.intersection(block.vertices) == {block.top}
        seen.update(block.vertices)
        walk = pairwise((*block.vertices, block.top))
        assert all(graph[u][v]["number"] == e for e, (u, v) in zip(block.edges, walk, strict=False))


@pytest.mark.parametrize(("root", "pair"), [(0, {1, 4}), (3, {2, 3})])
def test_associated_edges_are_the_two_nearest_the_root(root, pair):
    tree = block_tree(numbered([(0, 1), (1, 2), (2, 3), (3, 4), (4, 1)]), root)
    assert set(tree.associated) == set(tree.associated.values()) == pair


def test_a_graph_is_refused_exactly_if_an_edge_lies_on_two_cycles():
    refused = 0
    for graph in nx.graph_atlas_g()[3:209]:
        if not graph.edges:
            continue
        instance = numbered(list(graph.edges))
        blocks = [graph.subgraph(block) for block in nx.biconnected_components(graph)]
        if all(len(block.edges) <= len(block) for block in blocks):
            block_tree(instance)
            continue
        with pytest.raises(NotACactusError) as caught:
            block_tree(instance)
        refused += 1
        error = pickle.loads(pickle.dumps(caught.value))
        first, second = (as_sets(pairwise((*cycle, cycle[0]))) for cycle in error.cycles)
        assert first != second
        assert frozenset(error.edge) in first & second
        assert first | second <= as_sets(graph.edges)
    assert refused > 100


def test_a_height_counts_blocks_and_two_parallel_edges_are_a_cycle():
    tree = block_tree(numbered([(0, 1), (1, 2), (1, 2)]), 0)
    assert [block.is_cycle for block in tree.blocks] == [False, True]
    assert tree.height == {0: 0, 1: 1, 2: 2}
