"""The solver treats a later component, block, flow or variable as it does the first."""

from random import Random

import networkx as nx
import pytest

from cactoll.checkers.run import run_checks
from cactoll.reference.algorithm import solve_by_paper
from cactoll.reference.approximate_revenue import gate_distances
from cactoll.reference.derandomise import Term, by_conditional_expectations
from cactoll.reference.groups import linked_groups
from cactoll.reference.rounding import cheapest_crossing
from cactoll.reference.single_fragment import involved_buyers
from cactoll.reference.strategies import Strategy
from tests.reference.support import as_sets, fragment_of, path, ring, segment_of
from tests.support import numbered


def test_each_component_has_a_root_and_earns_from_its_own_buyers():
    stars = [(centre, centre + leaf) for centre in (0, 4) for leaf in (1, 2, 3)]
    run = solve_by_paper(numbered(stars, [(1, 3, 5), (5, 7, 2)]), k=3)
    assert (run.root, run.other_roots, run.revenue) == ("0", ("4",), 7)


def test_a_fragment_on_two_split_cycles_gives_an_interval_for_each():
    edges = [*ring(0, 1, 2, 3), *ring(3, 4, 5), *ring(5, 6, 7)]
    instance = numbered(edges, [(u, v, 1) for u in range(8) for v in range(u)])
    run = solve_by_paper(instance, k=2, root=0)
    solutions = filter(None, (level.skeleton_solution for level in run.levels))
    assert max(len(s.outer_extensions) for one in solutions for s in one.strategies) == 2
    assert run_checks(instance, run).certified


@pytest.mark.parametrize("seed", range(3))
def test_linked_groups_are_the_connected_components(seed):
    edges = list(nx.gnm_random_graph(40, 36, seed).edges)
    Random(seed).shuffle(edges)
    graph = nx.Graph(edges)
    due = ({e for e in edges if e[0] in piece} for piece in nx.connected_components(graph))
    assert as_sets(linked_groups(edges, lambda edge: edge)) == as_sets(due)


def test_each_variable_is_fixed_by_its_own_gains():
    terms = [Term(0, None, [[0], [9]]), Term(1, None, [[1], [0]])]
    assert by_conditional_expectations(terms, 2) == {0: 1, 1: 0}


def test_a_segment_that_starts_with_a_bridge_is_crossed_by_the_cheaper_arc_of_its_cycle():
    segment = segment_of([(0, 1), *ring(1, 2, 3, 4)], 3)
    assert segment.is_cyclic
    assert cheapest_crossing(segment, [1, 0, 9, 2, 2]) == [0, 3, 4]


def test_each_flow_leaves_a_later_cyclic_segment_by_its_own_end():
    segments = [(4, 0, path(4, 0)), (0, 2, ring(0, 1, 2, 3)), (2, 5, path(2, 5))]
    fragment = fragment_of(segments, [(1, 4, 5, 1), (3, 4, 7, 1), (1, 5, 9, 1)])
    involved = involved_buyers(fragment, gate_distances(fragment, Strategy((1, 0, 2), ())))
    assert [(b.via_left, b.via_right) for b in involved[1]] == [(4, -2), (6, 0), (0, 7)]
