"""The structural checkers, on every rooted cactus of up to nine edges."""

from fractions import Fraction
from itertools import combinations_with_replacement

import networkx as nx
import pytest

from cactoll.checkers.common.claims import Claims
from cactoll.checkers.registry import CHECKERS
from cactoll.checkers.run import run_checkers
from cactoll.model.certificate import Certificate, Level
from tests.properties.rooted_cacti import rooted_cacti
from tests.properties.runs import Run
from tests.support import numbered

COUNTS = {1: 1, 2: 2, 3: 5, 4: 13, 5: 35, 6: 100, 7: 293, 8: 886, 9: 2737}
SIZES = [size if size <= 5 else pytest.param(size, marks=pytest.mark.deep) for size in COUNTS]

NAMES = [checker.name for checker in CHECKERS]
STRUCTURAL = CHECKERS[NAMES.index("cactus") : NAMES.index("single-involvement") + 1]


def unpriced_certificate(run):
    names = run.instance.names
    levels = tuple(
        Level(
            steps.level.fragments,
            tuple(names[vertex] for vertex in sorted(steps.level.border_vertices)),
            steps.level.buyers,
            steps.skeleton.edges,
            tuple(segment.edges for segment in steps.segments),
        )
        for steps in run.levels
    )
    free = (Fraction(0),) * len(run.instance.edges)
    return Certificate(free, Fraction(0), k=run.k, root=names[run.root], levels=levels)


def test_the_enumeration_has_the_known_counts():
    assert {size: sum(1 for _ in rooted_cacti(size)) for size in COUNTS} == COUNTS


@pytest.mark.parametrize("size", SIZES)
def test_the_enumeration_lists_no_cactus_twice(size):
    alike = {}
    for edges in rooted_cacti(size):
        graph = nx.Graph(edges)
        assert graph.number_of_edges() == size
        nx.set_node_attributes(graph, nx.shortest_path_length(graph, 0), "depth")
        others = alike.setdefault(nx.weisfeiler_lehman_graph_hash(graph, node_attr="depth"), [])
        assert not any(nx.vf2pp_is_isomorphic(graph, other, "depth") for other in others)
        others.append(graph)


@pytest.mark.parametrize("k", [2, 3, 4, 9])
@pytest.mark.parametrize("size", SIZES)
def test_every_structural_check_passes_with_a_buyer_for_every_pair(size, k):
    for edges in rooted_cacti(size):
        pairs = combinations_with_replacement(range(1 + max(map(max, edges))), 2)
        run = Run(numbered(edges, [(u, v, 1) for u, v in pairs]), k, root=0)
        report = run_checkers(STRUCTURAL, Claims(run.instance, unpriced_certificate(run)))
        assert [check.status for check in report.checks] == ["passed"] * len(STRUCTURAL), edges
