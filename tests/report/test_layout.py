"""The layout's promises hold on every shape of cactus."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from cactoll.generators.cacti import random_cactus
from cactoll.generators.choices import FAMILIES
from cactoll.model.instance import Instance
from cactoll.reference.blocks import block_tree
from cactoll.report.layout import NetworkLayout, lay_out
from cactoll.report.layout.bending import room
from tests.report import geometry
from tests.support import numbered


def grown(edges, rng):
    """A cactus with its own taste for hubs, long arms and large cycles."""
    onward, hub, cycle = (
        rng.choice(odds) for odds in ((0, 0.6, 0.9, 0.97), (0, 0.3), (0, 0.1, 0.9))
    )
    largest = rng.choice((3, 6, 40))
    pairs, count, newest, top = [], 1, [0], 0
    while len(pairs) < edges:
        if rng.random() > hub:
            top = rng.choice(newest) if rng.random() < onward else rng.randrange(count)
        size = rng.randint(3, largest) if rng.random() < cycle else 2
        newest = list(range(count, count + size - 1))
        pairs += pairwise([top, *newest, top] if size > 2 else [top, *newest])
        count += size - 1
    rng.shuffle(pairs)
    return numbered(pairs)


def clean_layout(instance):
    tree = block_tree(instance)
    layout = lay_out(instance)
    for (u, v), line in zip(instance.edges, layout.edges, strict=True):
        assert abs(line[0] - layout.vertices[u]) + abs(line[-1] - layout.vertices[v]) < 1e-6
    points = np.concatenate([layout.vertices, *layout.edges])
    assert -1e-6 < points.real.min() <= points.real.max() < layout.size.real + 1e-6
    assert -1e-6 < points.imag.min() <= points.imag.max() < layout.size.imag + 1e-6
    assert not geometry.crossings(layout)
    assert geometry.closest_vertices(layout) > 0.3
    assert geometry.closest_vertex_and_edge(layout, instance) > 0.12
    assert len(layout.rings) == sum(block.is_cycle for block in tree.blocks)
    return layout


@pytest.mark.parametrize("family", FAMILIES)
def test_no_family_has_a_crossing_or_an_overlap(family):
    for edges in (3, 4, 7, 12, 20, 35, 60, 250):
        clean_layout(random_cactus(edges, family, random.Random(edges)))


@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 1500), marks=pytest.mark.deep)]
)
def test_hubs_arms_and_large_cycles_have_no_crossing_or_overlap(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        clean_layout(grown(rng.choice((1, 10, 30, 70, 200)), rng))


def test_the_geometry_checks_reject_a_bad_drawing():
    instance = numbered([(0, 1), (2, 3)])

    def drawn(*points):
        return NetworkLayout(points, (points[:2], points[2:]), (), 9 + 9j)

    assert geometry.crossings(drawn(0j, 1.1 + 1.1j, 0.9j, 1 + 0j))
    assert geometry.crossings(drawn(0j, 2 + 0j, 1 + 0j, 3 + 0j))
    assert not geometry.crossings(drawn(0j, 2 + 0j, 1j, 2 + 1j))
    assert geometry.closest_vertices(drawn(0j, 2 + 0j, 0.1j, 2j)) == pytest.approx(0.1)
    near = drawn(0j, 2 + 0j, 1 + 0.05j, 1 + 1j)
    assert geometry.closest_vertex_and_edge(near, instance) == pytest.approx(0.05)


@pytest.mark.parametrize("size", [3, 8, 500])
def test_a_cycle_is_a_circle_with_evenly_spaced_vertices(size):
    layout = clean_layout(random_cactus(size, "ring", random.Random(0)))
    radii = abs(np.array(layout.rings[0]) - np.mean(layout.vertices))
    assert radii == pytest.approx(radii[0])
    chords = [abs(line[0] - line[-1]) for line in layout.edges]
    assert chords == pytest.approx([chords[0]] * size)


def test_every_cycle_keeps_all_but_its_top_on_a_circle_and_encloses_no_vertex():
    instance = random_cactus(120, "mixed", random.Random(1))
    layout = clean_layout(instance)
    for block in block_tree(instance).blocks:
        if len(block.edges) >= 5:
            corners = np.array([layout.vertices[vertex] for vertex in block.vertices])
            rows = np.column_stack(
                [corners.real, corners.imag, abs(corners) ** 2, corners.real * 0 + 1]
            )
            ranks = [np.linalg.matrix_rank(np.delete(rows, i, 0), 1e-6) for i in range(len(rows))]
            assert min(ranks) == 3
    for ring in layout.rings:
        others = [v for v in layout.vertices if min(abs(v - np.array(ring))) > 1e-6]
        assert not geometry.inside(ring, others).any()


def caterpillar(length):
    return [(i, i + 1) for i in range(length)] + [(i, length + i) for i in range(1, length)]


@pytest.mark.parametrize(
    ("instance", "widest"),
    [
        (random_cactus(5000, "path", random.Random(0)), 130),
        (random_cactus(2000, "chain", random.Random(0)), 130),
        (numbered(caterpillar(1000)), 120),
        (numbered([(max(i - 3, 0), i) for i in range(1, 1501)]), 160),
        (random_cactus(1000, "mixed", random.Random(0)), 300),
        (numbered([((i - 1) // 2, i) for i in range(1, 2047)]), 250),
    ],
    ids=["path", "chain", "caterpillar", "spider", "mixed", "binary tree"],
)
def test_large_and_deep_networks_stay_compact(instance, widest):
    layout = clean_layout(instance)
    assert room(np.array([0, layout.size])) < widest


def test_a_star_and_a_windmill_fan_out():
    clean_layout(numbered([(0, i) for i in range(1, 200)]))
    clean_layout(numbered([e for i in range(1, 60, 2) for e in ((0, i), (i, i + 1), (i + 1, 0))]))


def test_components_and_isolated_vertices_stand_side_by_side():
    edges = [(i, i + 1) for i in range(0, 40, 2)] + [(50, 51), (51, 52), (52, 50), (52, 53)]
    layout = clean_layout(numbered(edges))
    assert len(layout.vertices) == 54
    assert 1 < layout.size.real / layout.size.imag < 3


def test_a_network_without_edges_or_vertices_is_laid_out():
    empty = Instance((), (), ())
    assert lay_out(empty) == NetworkLayout((), (), (), 0j)
    assert geometry.closest_vertices(lay_out(replace(empty, labels=(1, 2, 3)))) > 1
