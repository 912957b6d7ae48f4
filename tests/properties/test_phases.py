"""The two phases keep the promises that decomposition.md builds on."""

from collections import Counter
from math import ceil

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

from cactoll.grading.strategies import cacti
from cactoll.reference.blocks import block_tree
from cactoll.reference.split_border import split_border
from cactoll.reference.split_edges import split_edges

more_examples = settings(max_examples=2 * settings().max_examples)


@st.composite
def fragments(draw):
    """A rooted cactus and a part of it, which may hold some cycles only in part."""
    instance = draw(cacti(8, 40))
    tree = block_tree(instance, draw(st.integers(0, len(instance.labels) - 1)))
    parts = split_edges(tree, tuple(range(len(instance.edges))), draw(st.integers(1, 4)))
    return tree, draw(st.sampled_from(sorted(parts, key=len, reverse=True)))


def vertices(tree, part):
    return {vertex for edge in part for vertex in tree.instance.edges[edge]}


def shared_by_legal_parts(tree, whole, parts):
    assert sorted(edge for part in parts for edge in part) == sorted(whole)
    for part in parts:
        assert nx.is_connected(nx.Graph(tree.instance.edges[edge] for edge in part))
        assert all(tree.associated.get(edge, edge) in part for edge in part)
    uses = Counter(vertex for part in parts for vertex in vertices(tree, part))
    shared = {vertex for vertex, count in uses.items() if count > 1}
    assert len(shared) <= 2 * len(parts) - 2
    return shared


@more_examples
@given(fragments(), st.integers(2, 8))
def test_phase_one_gives_at_most_k_small_parts_and_splits_from_k_4(example, k):
    tree, fragment = example
    parts = split_edges(tree, fragment, k)
    shared_by_legal_parts(tree, fragment, parts)
    assert (2 if k >= 4 and len(fragment) >= 3 else 1) <= len(parts) <= k
    assert max(map(len, parts)) <= 4 * ceil(len(fragment) / k)


@more_examples
@given(fragments(), st.data())
def test_phase_two_gives_at_most_three_pieces_with_few_border_vertices(example, data):
    tree, part = example
    first, second, *others = data.draw(st.permutations(sorted(vertices(tree, part))))
    old = {first, second, *others[data.draw(st.integers(0, len(others))) :]}
    pieces = split_border(tree, part, old)
    border = old | shared_by_legal_parts(tree, part, pieces)
    assert len(pieces) <= 3
    most = max(ceil(2 * len(old) / 3) + 2, ceil(len(old) / 2) + 4)
    assert all(len(vertices(tree, piece) & border) <= most for piece in pieces)
