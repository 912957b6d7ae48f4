from itertools import combinations, pairwise

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from cactoll.grading.strategies import cacti
from cactoll.reference.blocks import block_tree
from cactoll.reference.segments import find_segments, find_split_cycles
from cactoll.reference.skeleton import find_skeleton
from tests.reference.support import as_sets, assorted, given_level, graph_of, levels_of, path, ring
from tests.support import load_erratum, numbered


def erratum(name):
    case = load_erratum(name)
    instance = numbered(case["edges"])
    level = given_level(instance, case["decomposition"], case["level"])
    return instance, level, find_skeleton(block_tree(instance, 0), level)


@given(cacti(max_edges=12, connected=False), st.integers(2, 4))
def test_the_skeleton_is_the_union_of_simple_paths_between_border_vertices(instance, k):
    graph = graph_of(instance)
    for level, skeleton, _ in levels_of(instance, k):
        assert set(skeleton.edges) == {
            graph[u][v]["number"]
            for ends in combinations(level.border_vertices, 2)
            for path in nx.all_simple_paths(graph, *ends)
            for u, v in pairwise(path)
        }
        on_skeleton = {v for v, nearest in skeleton.representative.items() if v == nearest}
        for vertex, representative in skeleton.representative.items():
            hops = nx.single_source_shortest_path_length(graph, vertex)
            assert representative == min(on_skeleton & set(hops), key=hops.get)


def test_a_lone_border_vertex_represents_everyone():
    _, _, skeleton = erratum("05_one_border_vertex")
    assert skeleton.edges == ()
    assert skeleton.representative == dict.fromkeys(range(4), 0)
    assert as_sets(c.edges for c in skeleton.components) == as_sets([(0, 1), (2,)])


def test_parallel_edges_from_two_fragments_stay_two_segments():
    for name, expected in (
        ("06_doubly_involved", [(0, 1), (2, 3)]),
        ("06_segment_in_two_fragments", [(0, 1), (2, 4)]),
    ):
        assert as_sets(s.edges for s in find_segments(*erratum(name))) == as_sets(expected)


def compress(instance, level, skeleton):
    """The paper's two operations, applied one at a time."""
    links = [(frozenset(instance.edges[edge]), frozenset([edge])) for edge in skeleton.edges]
    while not level.is_last:
        for (ends, edges), (other_ends, other_edges) in combinations(links, 2):
            together = edges | other_edges
            if ends == other_ends:
                legal, joined = len({level.next_fragment_of[e] for e in together}) == 1, ends
            else:
                middle = (ends & other_ends) - level.border_vertices
                legal, joined = sum(bool(middle & at) for at, _ in links) == 2, ends ^ other_ends
            if legal:
                links = [link for link in links if not link[1] & together] + [(joined, together)]
                break
        else:
            break
    return set(links)


def test_segments_are_what_the_papers_compression_leaves():
    cyclic = 0
    for instance in assorted(24, 0, 4):
        for level, skeleton, segments in levels_of(instance, 3):
            found = {(frozenset((s.left, s.right)), frozenset(s.edges)) for s in segments}
            assert found == compress(instance, level, skeleton)
            cyclic += sum(segment.is_cyclic for segment in segments)
    assert cyclic > 5


def test_an_open_subproblem_leaves_out_what_hangs_from_the_upper_path():
    case = load_erratum("10_open_subproblem")
    instance = numbered(case["edges"])
    *_, (level, skeleton, segments) = levels_of(instance, case["k"], 0)
    (cycle,) = find_split_cycles(level, skeleton, segments)
    assert level.fragments[cycle.upper.fragment] == (1, 2)
    assert [level.fragments[arc.fragment] for arc in cycle.lower] == [(3,)]


def level_of(fragments):
    instance = numbered([edge for fragment in fragments for edge in fragment])
    level = given_level(instance, [[instance.edges], fragments], 1)
    return instance, level, find_skeleton(block_tree(instance, 0), level)


def test_an_edge_with_every_border_vertex_on_one_side_is_off_the_skeleton():
    _, _, skeleton = level_of([path(1, 0, 2), [(2, 3)], [(3, 4)]])
    assert skeleton.edges == (2,)


def test_a_chain_of_whole_blocks_between_two_border_vertices_is_one_segment():
    for middle, right in ((ring(1, 2, 3, 4), 3), ([*ring(1, 2, 3, 4), (3, 5)], 5)):
        (segment,) = find_segments(*level_of([[(0, 1)], middle, [(right, 6)]]))
        assert (segment.left, segment.right, len(segment.edges)) == (1, right, len(middle))
