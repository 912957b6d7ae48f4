"""The number of levels, with the solver's retry and with the plain one: decomposition.md."""

from itertools import count, pairwise
from math import log

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cactoll.grading.strategies import cacti
from cactoll.reference import decomposition
from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import decompose, largest_part
from tests.properties.rooted_cacti import rooted_cacti
from tests.support import numbered


def most_levels(edges, k):
    levels = 1
    while edges > 2:
        edges, levels = largest_part(edges, k), levels + 1
    return levels


def with_the_plain_retry(tree, k):
    """Only a fragment that comes back whole is tried again."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decomposition, "largest_part", lambda edges, k: edges - 1)
        return decompose(tree, k)


def assert_fragments_shrink(levels, k, within):
    """So many levels on, no piece of a fragment of e edges has more than h(e)."""
    for level, later in zip(levels, levels[within:], strict=False):
        for piece in later.fragments:
            whole = level.fragments[level.fragment_of[piece[0]]]
            assert len(piece) <= (largest_part(len(whole), k) if len(whole) > 2 else 2)


def assert_both_retries_keep_their_bounds(tree, k):
    levels = decompose(tree, k)
    assert_fragments_shrink(levels, k, within=1)
    assert len(levels) <= most_levels(len(tree.instance.edges), k)
    if k < 4:
        assert len(tree.instance.edges) < 18 * k
        assert_fragments_shrink(with_the_plain_retry(tree, k), k, within=3)


def lopsided_cactus(rounds):
    """With k = 2 the plain retry takes one bridge off it, then a quarter, and so on in turn."""
    fresh = count(3)
    edges, root, tree_edges = [(0, 1), (1, 2), (2, 0)], 0, 2
    for _ in range(rounds):
        triangles, bridges = divmod(2 * tree_edges - len(edges), 3)
        top = root
        for length in [3] * triangles + [1] * bridges:
            ring = [top, *(next(fresh) for _ in range(max(1, length - 1)))]
            edges += pairwise(ring + ring[:1] if length == 3 else ring)
            top = ring[1]
        edges.append((root, root := next(fresh)))
        tree_edges += 2 * triangles + bridges + 1
    return block_tree(numbered(edges), root)


def test_the_bounds_that_the_note_tabulates():
    sizes = (60, 1_000, 65_536)
    assert [[most_levels(m, k) for m in sizes] for k in (2, 3, 4, 5)] == [
        *[[13, 23, 38]] * 3,
        [14, 26, 45],
    ]


@pytest.mark.parametrize("k", [2, 4, 5, 6, 9, 1000])
def test_the_count_of_levels_is_within_its_closed_form(k):
    for edges in [*range(1, 300), *(10**power for power in range(3, 30))]:
        assert most_levels(edges, k) <= 5 + log(edges, 5 / 4 if k > 4 else 4 / 3)


@pytest.mark.parametrize("size", [7, *(pytest.param(n, marks=pytest.mark.deep) for n in (8, 9))])
def test_every_rooted_cactus_keeps_the_bounds(size):
    for edges in rooted_cacti(size):
        for k in (2, 3, 4):
            assert_both_retries_keep_their_bounds(block_tree(numbered(edges), 0), k)


@settings(max_examples=2 * settings().max_examples)
@given(cacti(10, 35), st.integers(2, 6), st.data())
def test_larger_cacti_keep_the_bounds(instance, k, data):
    root = data.draw(st.integers(0, len(instance.labels) - 1))
    assert_both_retries_keep_their_bounds(block_tree(instance, root), k)


def test_the_plain_retry_can_need_more_levels_than_the_solver_ever_does():
    tree = lopsided_cactus(14)
    plain, bound = with_the_plain_retry(tree, 2), most_levels(len(tree.instance.edges), 2)
    assert len(decompose(tree, 2)) <= bound < len(plain)
    assert_fragments_shrink(decompose(tree, 2), 2, within=1)
    assert_fragments_shrink(plain, 2, within=3)
    with pytest.raises(AssertionError):
        assert_fragments_shrink(plain, 2, within=1)
