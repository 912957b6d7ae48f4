import random
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby, pairwise, permutations, product

import networkx as nx
import pytest

from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.model.bound import MAX_CHARGE, MAX_KNOTS, BoundProof, Relation
from cactoll.model.instance import Buyer, Instance
from tests.support import numbered

LINE = numbered([(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 1), (0, 2, 1, 2)])
CUT = Relation("cut", ("0", "1", "2"), (0, 1, 0), (0, 1, 0), (0, 2, 0))
# A square with a tail, a square with a diagonal, and an isolated vertex.
SQUARES = numbered(
    [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (6, 7), (7, 8), (8, 9), (9, 6), (6, 8)],
)


def verdict(instance, proof, claimed):
    return list(bound_violations(instance, proof, Fraction(claimed)))


def idle(kind, *vertices):
    return Relation(kind, tuple(map(str, vertices)), (0,), (0,), (0,))


def test_the_empty_proof_gives_the_best_price_for_each_pair():
    rows = [(0, 1, 10), (1, 0, 4, 2), (0, 2, "1/3", "1/2"), (1, 1, 99), (0, 4, 99), (3, 3, 99)]
    instance = numbered([(0, 1), (1, 2), (4, 5)], rows)
    assert not verdict(instance, BoundProof(), "73/6")
    assert not verdict(instance, BoundProof(), 13)
    (violation,) = verdict(instance, BoundProof(), 12)
    assert (violation["claimed"], violation["proved"]) == ("12", "73/6")


def test_a_network_without_edges_has_the_bound_zero_and_no_less():
    empty = Instance((), (), ())
    assert not verdict(empty, BoundProof(), 0)
    assert verdict(empty, BoundProof(), -1)


def test_one_relation_proves_the_optimum_of_a_line_and_nothing_less():
    proof = BoundProof(relations=(CUT,))
    assert not verdict(LINE, proof, 3)
    assert verdict(LINE, proof, 3 - Fraction(1, 10**400))
    assert verdict(LINE, BoundProof(), 3)


def test_that_relation_is_rejected_once_a_shortcut_would_earn_more():
    triangle = replace(LINE, edges=(*LINE.edges, (0, 2)))
    (violation,) = verdict(triangle, BoundProof(relations=(CUT,)), 3)
    assert violation["relation"] == 0
    assert violation["vertices"] == ["0", "1", "2"]


@pytest.mark.parametrize(
    ("relation", "reason"),
    [
        (idle("cut", 0, 1, 2), "avoids the middle"),
        (idle("cut", 0, 4, 3), "avoids the middle"),
        (idle("cut", 0, 3, 6), "no path joins"),
        (idle("cut", 0, 5, 1), "no path joins"),
        (idle("cut", 0, 3, 3), "3 different"),
        (idle("cut", 0, 3), "3 different"),
        (idle("cut"), "3 different"),
        (idle("cut", 0, 3, "nowhere"), 'no vertex "nowhere"'),
        (idle("detour", 0, 6, 1), "no path joins"),
        (idle("detour", 0, 1, 0), "3 different"),
        (idle("arc", 2, 1, 0), "way forward"),
        (idle("arc", 0, 4, 3), "way forward"),
        (idle("arc", 0, 3, 4), "not on one cycle"),
        (idle("arc", 6, 7, 8), "not on one cycle"),
        (idle("cycle", 3, 4), "not on one cycle"),
        (idle("cycle", 6, 8), "not on one cycle"),
        (idle("cycle", 0, 0), "2 different"),
        (idle("cycle", 0, 1, 2), "2 different"),
        (idle("chord", 0, 1, 2), "its kind"),
        (replace(idle("cycle", 0, 2), y=()), "same length"),
        (replace(idle("cycle", 0, 2), x=(0, 0), y=(0, 0), z=(0, 0)), "same length"),
        (replace(idle("cycle", 0, 2), z=(-MAX_CHARGE - 1,)), "whole numbers"),
        (replace(idle("cycle", 0, 2), z=(2**64,)), "whole numbers"),
        (replace(idle("cycle", 0, 2), z=(Fraction(1, 2),)), "whole numbers"),
    ],
)
def test_a_false_relation_is_named_with_the_reason(relation, reason):
    sound = idle("cut", 0, 3, 4), idle("arc", 0, 1, 2), idle("cycle", 2, 0)
    assert not verdict(SQUARES, BoundProof(relations=sound), 0)
    (violation,) = verdict(SQUARES, BoundProof(relations=(*sound, relation)), 10**9)
    assert violation["relation"] == 3
    assert reason in violation["message"]


@pytest.mark.parametrize("knots", [0, MAX_KNOTS + 1])
def test_empty_and_overlong_tables_are_rejected(knots):
    table = (0,) * knots
    assert verdict(LINE, BoundProof(relations=(replace(CUT, x=table, y=table, z=table),)), 99)


@pytest.mark.parametrize("field", ["step", "unit"])
@pytest.mark.parametrize("value", [0, -1])
def test_the_step_and_the_unit_must_be_positive(field, value):
    (violation,) = verdict(LINE, BoundProof(relations=(CUT,), **{field: Fraction(value)}), 99)
    assert "positive" in violation["message"]


def test_the_largest_tables_and_entries_do_not_overflow():
    table = (MAX_CHARGE,) * MAX_KNOTS
    proof = BoundProof(relations=(replace(CUT, x=table, y=table, z=table),) * 12)
    assert not verdict(LINE, proof, 4)
    assert verdict(LINE, proof, "3.999")


def test_a_long_ring_needs_no_recursion():
    ring = numbered([(v, (v + 1) % 5_000) for v in range(5_000)])
    assert not verdict(ring, BoundProof(relations=(idle("arc", 4_000, 10, 2_000),)), 0)
    assert verdict(ring, BoundProof(relations=(idle("arc", 2_000, 10, 4_000),)), 0)


def random_graph(rng):
    """Any small graph, cactus or not, with its edges in any order and direction."""
    pairs = list(nx.gnm_random_graph(7, rng.randint(4, 9), rng.randrange(10**6)).edges)
    rng.shuffle(pairs)
    rows = (
        Buyer(*rng.choices(range(7), k=2), Fraction(rng.randint(0, 12), 3), Fraction(count, 2))
        for count in rng.choices(range(5), k=12)
    )
    return Instance(tuple(range(7)), tuple(tuple(rng.sample(p, 2)) for p in pairs), tuple(rows))


def allowed_relations(instance):
    """Each (kind, vertices) that the documentation allows, with its three lengths."""
    graph = nx.Graph(instance.edges)
    number = {frozenset(edge): index for index, edge in enumerate(instance.edges)}
    found = {}
    for u, w, v in permutations(graph, 3):
        paths = list(nx.all_simple_paths(graph, u, v))
        lengths = frozenset((u, w)), frozenset((w, v)), frozenset((u, v))
        if paths and nx.has_path(graph, u, w):
            found["detour", (u, w, v)] = lengths
        if paths and all(w in path for path in paths):
            found["cut", (u, w, v)] = lengths
    cycles = list(nx.simple_cycles(graph))
    for cycle in cycles:
        if sum(len(set(cycle) & set(other)) > 1 for other in cycles) > 1:
            continue
        turns = [way[i:] + way[:i] for way in (cycle, cycle[::-1]) for i in range(len(cycle))]
        ring = min(turns, key=lambda turn: [number[frozenset(e)] for e in pairwise(turn)])
        for u, v in permutations(ring, 2):
            found["cycle", (u, v)] = (u, v), (v, u), frozenset((u, v))
            onward = (ring + ring)[ring.index(u) + 1 :]
            for w in onward[: onward.index(v)]:
                found["arc", (u, w, v)] = (u, w), (w, v), (u, v)
    return found


def bound_by_definition(instance, proof, lengths):
    """Tries every length on a grid that holds the knots, the budgets and points between."""
    points = [Fraction(n, 6) for n in range(28)]

    def charge(table, t):
        knot, past = divmod(min(t / proof.step, len(table) - 1), 1)
        return proof.unit * (table[knot] * (1 - past) + (*table, 0)[knot + 1] * past)

    graph = nx.Graph(instance.edges)
    graph.add_nodes_from(range(7))
    kept = {}
    for buyer in instance.buyers:
        if buyer.source != buyer.target and nx.has_path(graph, buyer.source, buyer.target):
            row = kept.setdefault(frozenset((buyer.source, buyer.target)), dict.fromkeys(points, 0))
            row.update({t: row[t] + t * buyer.count for t in points if t <= buyer.budget})
    total = 0
    for relation, three in zip(proof.relations, lengths, strict=True):
        tables = relation.x, relation.y, relation.z
        f, g, h = ({t: charge(table, t) for t in points} for table in tables)
        for length, charges in zip(three, (f, g, h), strict=True):
            row = kept.setdefault(length, dict.fromkeys(points, 0))
            row.update({t: row[t] - charges[t] for t in points})
        if relation.kind == "detour":
            h = dict(zip(points, accumulate(h.values(), max), strict=True))
        total += max(
            f[x] + g[y] + h[min(x, y) if relation.kind == "cycle" else min(x + y, points[-1])]
            for x, y in product(points, repeat=2)
        )
    return total + sum(max(row.values()) for row in kept.values())


@pytest.mark.parametrize("seed", range(25))
def test_exactly_the_documented_relations_are_allowed_on_any_graph(seed):
    instance = random_graph(random.Random(seed))
    accepted = {
        (kind, vertices)
        for kind, size in (("cut", 3), ("detour", 3), ("arc", 3), ("cycle", 2))
        for vertices in permutations(range(7), size)
        if not verdict(instance, BoundProof(relations=(idle(kind, *vertices),)), 10**9)
    }
    assert accepted == set(allowed_relations(instance))


@pytest.mark.parametrize("seed", range(25))
def test_the_amount_proved_is_the_maximum_over_lengths_off_the_knots_too(seed):
    rng = random.Random(seed)
    instance = random_graph(rng)
    allowed = allowed_relations(instance)
    by_kind = (list(group) for _, group in groupby(sorted(allowed), key=lambda pick: pick[0]))
    picks = [pick for group in by_kind for pick in rng.choices(group, k=2)]
    knots = rng.randint(1, 4)
    relations = tuple(
        Relation(
            kind,
            tuple(map(str, vertices)),
            *(tuple(rng.choices(range(-9, 10), k=knots)) for _ in "xyz"),
        )
        for kind, vertices in picks
    )
    proof = BoundProof(Fraction(rng.randint(1, 3), 2), Fraction(rng.randint(1, 9), 7), relations)
    expected = bound_by_definition(instance, proof, [allowed[pick] for pick in picks])
    assert not verdict(instance, proof, expected)
    (violation,) = verdict(instance, proof, -1)
    assert Fraction(violation["proved"]) == expected
