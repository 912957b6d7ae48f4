"""Each threshold of the two phases, met exactly and missed by one."""

import pytest

from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import refine
from cactoll.reference.split_border import split_border
from cactoll.reference.split_edges import split_edges
from tests.reference.support import path, ring
from tests.support import numbered


def rooted(edges):
    return block_tree(numbered(edges), 0), tuple(range(len(edges)))


def pieces(edges, old_border=None, part=None):
    tree, whole = rooted(edges)
    border = set(tree.root_of if old_border is None else old_border)
    return sorted(split_border(tree, part or whole, border))


def test_a_branch_of_exactly_the_quota_is_closed_by_itself():
    assert sorted(split_edges(*rooted([(0, 1), *path(0, 2, 3)]), 2)) == [(0,), (1, 2)]


def test_a_cycle_is_opened_at_its_last_edge():
    assert sorted(split_edges(*rooted(ring(*range(6))), 2)) == [(0, 1, 5), (2, 3, 4)]


@pytest.mark.parametrize(
    ("arc", "parts"), [(range(1, 6), [(1, 2), (3, 4, 5)]), (range(4, 9), [(4, 5, 6), (7, 8)])]
)
def test_an_arc_is_rooted_at_the_end_nearer_the_top(arc, parts):
    tree, _ = rooted(ring(*range(10)))
    assert sorted(split_edges(tree, tuple(arc), 2)) == parts


def test_the_retry_goes_by_way_of_k_3():
    tree, whole = rooted([*ring(0, 1, 2), *ring(1, 3, 4), *ring(0, 5, 6), *ring(5, 7, 8)])
    assert split_edges(tree, whole, 2) == [whole]
    assert (
        refine(tree, whole, set(), 2) == split_edges(tree, whole, 3) != split_edges(tree, whole, 4)
    )


@pytest.mark.parametrize(("old", "parts"), [(36, 2), (37, 3)])
def test_phase_two_runs_past_18k_old_border_vertices(old, parts):
    """The vertex that the halves share is one of them."""
    assert len(refine(*rooted(path(*range(81))), set(range(old - 1)), 2)) == parts


@pytest.mark.parametrize(("vertices", "sizes"), [(9, [8]), (10, [5, 4]), (13, [7, 5])])
def test_a_path_is_cut_at_its_middle_unless_it_fits_one_piece(vertices, sizes):
    assert list(map(len, pieces(path(*range(vertices))))) == sizes


def test_a_pivot_cycle_is_cut_across_unless_a_vertex_weighs_over_half():
    """Vertex 1 weighs 6 of 12, and then 7 of 13."""
    edges = [*ring(*range(7)), *((1, leaf) for leaf in range(7, 13))]
    assert pieces(edges[:-1]) == [(0, 2, 3, 4, 5, 6), (1, 7, 8, 9, 10, 11)]
    assert pieces(edges) == [(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10), (11, 12)]


def test_a_run_from_the_top_stops_at_a_third_of_the_weight():
    assert pieces(ring(*range(12)))[0] == (0, 1, 2, 3, 11)


def test_one_vertex_with_a_third_of_the_weight_is_enough():
    assert pieces([*ring(*range(5)), (2, 5)])[1] == (1, 2, 5)
    assert pieces(ring(*range(5)))[0] == (0, 4)


@pytest.mark.parametrize(("arm", "moves"), [(8, False), (9, True)])
def test_an_associated_edge_moves_only_if_its_two_branches_are_too_heavy(arm, moves):
    """Two arms of a cycle, and a star at its top, hold 20 old vertices. The arms hold 11 or 12."""
    tree, _ = rooted([*ring(*range(30)), *((0, leaf) for leaf in range(30, 39))])
    first, second = range(arm), range(28, 30)
    part = (*range(30, 47 - arm), *first, *second)
    found = split_border(tree, part, set(tree.root_of))
    assert any({*first, *second} <= set(piece) for piece in found) != moves
