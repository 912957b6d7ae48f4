"""The layout of maps, general networks and parallel edges."""

from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

from cactoll.model.instance import Instance, with_access_charges
from cactoll.report.layout import lay_out
from tests.report import geometry
from tests.support import DATA, needs_data, numbered


def drawn(instance):
    layout = lay_out(instance)
    for (u, v), line in zip(instance.edges, layout.edges, strict=True):
        assert (line[0], line[-1]) == pytest.approx((layout.vertices[u], layout.vertices[v]))
    points = np.concatenate([layout.vertices, *layout.edges])
    assert points.real.min() == points.imag.min() == 0
    assert complex(points.real.max(), points.imag.max()) == pytest.approx(layout.size)
    assert geometry.closest_vertices(layout) > 0.2
    return layout


def mapped(edges, coordinates, geographic=False):
    return replace(numbered(edges), coordinates=tuple(coordinates), geographic=geographic)


@pytest.mark.parametrize("sides", [(3, 3), (5, 12), (39, 40)])
def test_a_grid_is_level_and_has_no_crossing(sides):
    instance = Instance.of(nx.grid_2d_graph(*sides), [])
    layout = drawn(instance)
    assert not geometry.crossings(layout)
    assert geometry.closest_vertex_and_edge(layout, instance) > 0.3
    steps = np.array([line[-1] - line[0] for line in layout.edges])
    assert ((steps / abs(steps)) ** 4).real.mean() > 0.8


@needs_data
@pytest.mark.parametrize(("city", "most"), [("washington_2012", 0), ("london_2017", 20)])
def test_a_metro_has_few_crossings(city, most):
    rows = (DATA / city / "edges.csv").read_text().splitlines()[1:]
    layout = drawn(Instance.of([row.split(",")[:2] for row in rows], []))
    assert len(geometry.crossings(layout)) <= most


@pytest.mark.parametrize(
    "graph",
    [
        nx.complete_graph(4),
        nx.complete_graph(12),
        nx.complete_bipartite_graph(2, 60),
        nx.wheel_graph(80),
        nx.disjoint_union_all([nx.petersen_graph(), nx.path_graph(2), nx.empty_graph(2)]),
    ],
)
def test_symmetric_vertices_part_and_the_drawing_repeats(graph):
    instance = Instance.of(graph, [])
    assert drawn(instance) == lay_out(instance)


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
def test_a_map_keeps_its_shape_with_north_up(scale):
    corners = [(0, 0), (3 * scale, 0), (3 * scale, 4 * scale)]
    a, b, c = drawn(mapped([(0, 1), (1, 2), (2, 0)], corners)).vertices
    assert (b - a, c - b) == pytest.approx((0.75, -1j))


@pytest.mark.parametrize(("west", "east"), [(10, 12), (179, -179)])
def test_degrees_are_true_to_scale_also_across_the_date_line(west, east):
    corners = [(west, 59.5), (east, 59.5), (east, 60.5)]
    a, b, c = drawn(mapped([(0, 1), (1, 2)], corners, geographic=True)).vertices
    assert (b - a, c - b) == pytest.approx((1, -1j))


def test_vertices_without_coordinates_join_their_neighbours_and_equal_ones_part():
    edges = [*pairwise(range(8)), (8, 9)]
    known = [(0, 0), (1, 0), None, (3, 0), (4, 0), (4, 0), (4, 0), None, None, None]
    at = drawn(mapped(edges, known)).vertices
    assert (at[1] - at[0], at[3] - at[0]) == pytest.approx((1, 3))
    assert abs(at[2] - at[0] - 2) < 0.3
    assert max(abs(at[v] - at[0] - 4) for v in (4, 5, 6)) < 0.4
    assert abs(at[7] - at[6]) < 1.5


def test_coordinates_that_say_nothing_are_passed_over():
    ring = [(0, 1), (1, 2), (2, 0)]
    assert lay_out(mapped(ring, [(5, 5), (5, 5), None])) == lay_out(numbered(ring))


def test_an_express_edge_bends_round_the_stops_that_it_skips():
    instance = mapped([(0, 1), (1, 2), (2, 3), (0, 3)], [(x, 0) for x in range(4)])
    layout = drawn(instance)
    assert geometry.closest_vertex_and_edge(layout, instance) > 0.12
    assert not geometry.crossings(layout)


@pytest.mark.parametrize("rest", [[], [(1, 2), (2, 0)], list(combinations(range(4), 2))[1:]])
def test_parallel_edges_lie_apart(rest):
    layout = drawn(numbered([(0, 1), (1, 0), (0, 1), *rest]))
    middles = [line[len(line) // 2] for line in layout.edges[:3]]
    assert min(abs(a - b) for a, b in combinations(middles, 2)) > 0.15


def test_gates_leave_the_drawing_as_it_is():
    plain = numbered([(0, 1), (1, 2), (2, 0), (2, 3)], [(0, 3, 5)])
    before, after = lay_out(plain), lay_out(with_access_charges(plain))
    assert after.vertices == (*before.vertices, before.vertices[0], before.vertices[3])
    assert after.edges[:4] == before.edges
