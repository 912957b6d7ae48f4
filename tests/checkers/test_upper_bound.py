import math
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby, pairwise, permutations, product

import networkx as nx
import pytest

from cactoll.checkers.bounds import upper_bound, upper_bound_constraints
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.checkers.bounds.upper_bound_constraints import InvalidConstraint, Network
from cactoll.checkers.bounds.upper_bound_corners import constraint_maxima
from cactoll.model import bound as limits
from cactoll.model.bound import MAX_BREAKPOINTS, MAX_MULTIPLIER, MAX_STEPS, BoundProof, Relation
from cactoll.model.instance import Buyer, Instance
from cactoll.model.terms import Terms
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


def test_one_constraint_proves_the_optimum_of_a_line_and_nothing_less():
    proof = BoundProof(relations=(CUT,))
    assert not verdict(LINE, proof, 3)
    assert verdict(LINE, proof, 3 - Fraction(1, 10**400))
    assert verdict(LINE, BoundProof(), 3)


def test_that_constraint_is_rejected_once_a_shortcut_would_earn_more():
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
        (idle("via", 0, 1, 2, 3), "3 different"),
        (idle("via", 0, 1, 0, 2), "3 different"),
        (idle("either", 0, 1, 2), "4 or more different"),
        (idle("either", 0, 1, 1, 2), "4 or more different"),
        (idle("either", 0, 1, 3, 1, 2), "4 or more different"),
        (idle("either", 0, 1, 6, 2), "no path joins"),
        (idle("separator", 0, 3, 4), "4 or more different"),
        (idle("separator", 0, 1, 4, 2), "avoids the middle"),
        (idle("separator", 6, 7, 9, 8), "avoids the middle"),
        (Relation("cycle", ("0", "2"), (0.0,), (0.0,), (0.0,)), "whole numbers"),
        (idle("chord", 0, 1, 2), "its kind"),
        (replace(idle("cycle", 0, 2), y=()), "one entry for each"),
        (replace(idle("cycle", 0, 2), x=(0, 0), y=(0, 0), z=(0, 0)), "one entry for each"),
        (replace(idle("cycle", 0, 2), z=(-MAX_MULTIPLIER - 1,)), "whole numbers"),
        (replace(idle("cycle", 0, 2), z=(2**64,)), "whole numbers"),
        (replace(idle("cycle", 0, 2), z=(Fraction(1, 2),)), "whole numbers"),
    ],
)
def test_a_false_constraint_is_named_with_the_reason(relation, reason):
    sound = idle("cut", 0, 3, 4), idle("arc", 0, 1, 2), idle("cycle", 2, 0)
    assert not verdict(SQUARES, BoundProof(relations=sound), 0)
    (violation,) = verdict(SQUARES, BoundProof(relations=(*sound, relation)), 10**9)
    assert violation["relation"] == 3
    assert reason in violation["message"]


@pytest.mark.parametrize("knots", [0, MAX_BREAKPOINTS + 1])
def test_empty_and_overlong_tables_are_rejected(knots):
    table = (0,) * knots
    proof = BoundProof(relations=(replace(CUT, x=table, y=table, z=table),))
    (violation,) = verdict(LINE, proof, 99)
    assert "one entry for each" in violation["message"]


@pytest.mark.parametrize("field", ["step", "unit"])
@pytest.mark.parametrize("value", [0, -1])
def test_the_step_and_the_unit_must_be_positive(field, value):
    (violation,) = verdict(LINE, BoundProof(relations=(CUT,), **{field: Fraction(value)}), 99)
    assert "positive" in violation["message"]


def test_the_largest_tables_and_entries_do_not_overflow():
    table = (MAX_MULTIPLIER,) * MAX_BREAKPOINTS
    proof = BoundProof(relations=(replace(CUT, x=table, y=table, z=table),) * 12)
    assert not verdict(LINE, proof, 4)
    assert verdict(LINE, proof, "3.999")


def test_a_long_ring_needs_no_recursion():
    ring = numbered([(v, (v + 1) % 5_000) for v in range(5_000)])
    assert not verdict(ring, BoundProof(relations=(idle("arc", 4_000, 10, 2_000),)), 0)
    assert verdict(ring, BoundProof(relations=(idle("arc", 2_000, 10, 4_000),)), 0)


def test_the_limits_are_the_documented_ones():
    sizes = limits.MAX_CONSTRAINTS, limits.MAX_SEARCHED, MAX_BREAKPOINTS, MAX_MULTIPLIER, MAX_STEPS
    assert sizes == (10**6, 2 * 10**8, 256, 10**9, 10**30)


@pytest.mark.parametrize(
    ("knots", "allowed"),
    [
        ((0,), True),
        ((0, 1, MAX_STEPS), True),
        (tuple(range(MAX_BREAKPOINTS)), True),
        ((0, 1, MAX_STEPS + 1), False),
        (tuple(range(MAX_BREAKPOINTS + 1)), False),
        ((1, 2), False),
        ((-1, 2), False),
        ((0, 2, 2), False),
        ((0, 2, 1), False),
        ((0, 1.0), False),
        ((0, Fraction(1, 2)), False),
        ((0.0,), False),
    ],
)
def test_breakpoints_are_whole_and_rise_from_zero(knots, allowed):
    faults = verdict(LINE, BoundProof(knots=knots), 4)
    assert ["knots must" in fault["message"] for fault in faults] == ([] if allowed else [True])


@pytest.mark.parametrize("knots", [(0, 1), (0, 1, 2, 3)])
def test_tables_must_match_the_breakpoints(knots):
    (violation,) = verdict(LINE, BoundProof(relations=(CUT,), knots=knots), 99)
    assert "one entry for each" in violation["message"]


def test_one_constraint_too_many_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONSTRAINTS", 3)
    assert not verdict(LINE, BoundProof(relations=(CUT,) * 3), 99)
    (violation,) = verdict(LINE, BoundProof(relations=(CUT,) * 4), 99)
    assert "at the most" in violation["message"]


@pytest.mark.parametrize(("most", "refused"), [(59, [2]), (60, [])])
def test_one_search_too_many_is_refused(monkeypatch, most, refused):
    monkeypatch.setattr(upper_bound_constraints, "MAX_SEARCHED", most)
    relations = (idle("separator", 0, 1, 3, 2),) * 3 + (idle("cut", 0, 3, 4),)
    faults = verdict(SQUARES, BoundProof(relations=relations), 0)
    assert [fault["relation"] for fault in faults] == refused


def test_a_witness_shows_three_vertices_at_the_most():
    (violation,) = verdict(SQUARES, BoundProof(relations=(idle("separator", 0, 1, 4, 2),)), 0)
    assert violation["vertices"] == ["0", "1", "4"]


def test_a_cut_vertex_takes_no_search(monkeypatch):
    monkeypatch.setattr(upper_bound_constraints, "MAX_SEARCHED", 0)
    for seed in range(6):
        instance = random_graph(random.Random(seed))
        cuts = [idle(kind, *some) for kind, some in allowed_relations(instance) if kind == "cut"]
        assert not verdict(instance, BoundProof(relations=tuple(cuts)), 10**9)


@pytest.mark.parametrize(
    ("knots", "z", "proved"),
    [
        ((0, 1, 4), (0, 0, 3), 1),
        ((0, 1, 4), (0, 0, 6), 2),
        ((0, 1, 4), (0, 0, -3), -1),
        ((0, 1, 3), (0, 0, MAX_MULTIPLIER), MAX_MULTIPLIER // 2),
        ((0, 1, 3), (0, MAX_MULTIPLIER, -MAX_MULTIPLIER), 0),
        ((0, 1, MAX_STEPS), (0, -MAX_MULTIPLIER, MAX_MULTIPLIER), 2 - MAX_MULTIPLIER),
        ((0, 1, 2**30 + 1), (0, -MAX_MULTIPLIER, MAX_MULTIPLIER), 2 - MAX_MULTIPLIER),
    ],
)
def test_a_multiplier_between_breakpoints_is_rounded_up_as_documented(knots, z, proved):
    """Both parts are held at 1, so the relation collects the charge on z at 2."""
    held = (-MAX_MULTIPLIER, MAX_MULTIPLIER, -MAX_MULTIPLIER)
    relation = Relation("cut", ("0", "1", "2"), held, held, z)
    share = Fraction(2**30, knots[2] - 1)
    rise = max(rounded(share) * (z[2] - z[1]) for rounded in (math.floor, math.ceil))
    expected = z[1] + math.ceil(Fraction(rise, 2**30))
    assert proved <= expected <= proved + 1
    assert constraint_maxima([relation], knots) == 2 * MAX_MULTIPLIER + expected


def test_a_corner_just_past_a_breakpoint_counts():
    """The best has x at the third knot and z at the fourth, so y is 2: next to nothing past 1."""
    knots = 0, 1, 2**40, 2**40 + 2, 2**41
    relation = Relation("cut", ("0", "1", "2"), (0, 0, 10, 0, 0), (0,) * 5, (0, 0, 0, 10, 0))
    assert constraint_maxima([relation], knots) == 20


def test_a_length_with_buyers_may_be_zero():
    proof = BoundProof(relations=(replace(CUT, x=(-9, 0, 0), y=(0, 0, 0), z=(0, 0, 0)),))
    assert not verdict(LINE, proof, 12)
    assert verdict(LINE, proof, "11.999")


def road(budget, **terms):
    return Instance.of([{"u": "A", "v": "B", **terms}], [("A", "B", budget), ("B", "A", 5)])


@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (road(8, fixed_cost=1), 8),
        (road(8, fixed_cost="4.5"), "3.5"),
        (road(8, one_way=True), 8),
        (road(8, min_price=5), 10),
        (road(8, min_price="5.001"), 8),
        (road(8, min_price="8.001"), 0),
        (road(8, max_price="4.999"), "9.998"),
        (road(8, max_price=0), 0),
        (road("unlimited", fixed_cost=2, max_price=7), 7),
    ],
)
def test_the_empty_proof_gives_the_optimum_of_one_road(instance, optimum):
    assert not verdict(instance, BoundProof(), optimum)
    assert verdict(instance, BoundProof(), Fraction(optimum) - Fraction(1, 10**9))


def test_a_claim_that_holds_without_the_terms_takes_no_search(monkeypatch):
    monkeypatch.delattr(upper_bound, "cost_ranges")
    assert not verdict(road(8, fixed_cost=1), BoundProof(), 10)


SIZE = 6
KINDS = {"cut": [3], "detour": [3], "arc": [3], "cycle": [2], "via": [3]}
KINDS |= {"either": [4, 5], "separator": [4, 5]}


def random_graph(rng, with_terms=False):
    """Any small graph, cactus or not, with its edges in any order and direction."""
    pairs = list(nx.gnm_random_graph(SIZE, rng.randint(4, 8), rng.randrange(10**6)).edges)
    pairs += rng.sample(pairs, with_terms)
    rng.shuffle(pairs)
    rows = (
        Buyer(*rng.choices(range(SIZE), k=2), Fraction(rng.randint(0, 12), 3), Fraction(count, 2))
        for count in rng.choices(range(5), k=12)
    )
    edges, one_way, terms = tuple(tuple(rng.sample(p, 2)) for p in pairs), rng.random(), []
    for _ in edges if with_terms else ():
        fixed, low, more = (Fraction(rng.choice((0, 0, 1, 2)), n) for n in (3, 2, 1))
        terms.append(
            Terms(rng.random() < one_way - 0.3, fixed, low, rng.choice((None, low + more)))
        )
    return Instance(tuple(range(SIZE)), edges, tuple(rows), terms=tuple(terms))


def graphs(instance):
    """With and without the directions, and the name of a length between two vertices."""
    directed = nx.MultiDiGraph()
    directed.add_nodes_from(range(SIZE))
    directed.add_edges_from((u, v, {"edge": edge}) for u, v, edge in instance.arcs())
    ends = tuple if any(terms.one_way for terms in instance.terms) else frozenset
    return directed, nx.Graph(directed), lambda u, v, by=(): (ends((u, v)), frozenset(by))


def allowed_relations(instance):
    """Each (kind, vertices) that the documentation allows, with its three lengths."""
    directed, graph, d = graphs(instance)
    found = {}
    for u, v in permutations(range(SIZE), 2):
        paths = list(nx.all_simple_paths(nx.DiGraph(directed), u, v))
        near = nx.node_connected_component(graph, u)
        for size in (1, 2, 3) if v in near else ():
            for middle in permutations(near - {u, v}, size):
                *others, w = middle
                parts = (d(u, v, others), d(u, v, [w])) if others else (d(u, w), d(w, v))
                found["either" if others else "via", (u, *middle, v)] = *parts, d(u, v, middle)
                if not others:
                    found["detour", (u, w, v)] = *parts, d(u, v)
                if all(set(middle) & set(path) for path in paths):
                    found["separator" if others else "cut", (u, *middle, v)] = *parts, d(u, v)
    number = {frozenset(edge): index for index, edge in enumerate(instance.edges)}
    for block in nx.biconnected_components(graph):
        edges = [edge for edge, ends in enumerate(instance.edges) if set(ends) <= block]
        if not 2 < len(block) == len(edges) or any(instance.terms_of(e).one_way for e in edges):
            continue
        (cycle,) = nx.cycle_basis(graph.subgraph(block))
        turns = [way[i:] + way[:i] for way in (cycle, cycle[::-1]) for i in range(len(cycle))]
        ring = min(turns, key=lambda turn: [number[frozenset(e)] for e in pairwise(turn)])
        for u, v in permutations(ring, 2):
            found["cycle", (u, v)] = (u, v), (v, u), d(u, v)
            onward = (ring + ring)[ring.index(u) + 1 :]
            for w in onward[: onward.index(v)]:
                found["arc", (u, w, v)] = (u, w), (w, v), (u, v)
    return found


def bound_by_definition(instance, proof, lengths):
    """Tries every length on a grid that holds the knots, the budgets and points between."""
    directed, graph, d = graphs(instance)
    knots = [k * int(6 * proof.step) for k in proof.knots or range(len(proof.relations[0].x))]
    sixths = range(max(knots[-1], 24) + 2)

    def charges(table):
        """In 36ths of a unit."""
        exact = [
            (a * (end - t) + b * (t - start)) * 36 // (end - start)
            for (start, a), (end, b) in pairwise(zip(knots, table, strict=True))
            for t in range(start, end)
        ]
        return exact + [36 * table[-1]] * (len(sixths) - len(exact))

    def cheapest(u, v, price):
        def weight(_, __, parallel):
            terms = [instance.terms_of(each["edge"]) for each in parallel.values()]
            return min(
                (t.fixed_cost + price(t) for t in terms if price(t) is not None), default=None
            )

        return nx.single_source_dijkstra_path_length(directed, u, weight=weight).get(v, math.inf)

    total, owed = 0, {}
    for relation, three in zip(proof.relations, lengths, strict=True):
        f, g, h = tables = [charges(table) for table in (relation.x, relation.y, relation.z)]
        for length, table in zip(three, tables, strict=True):
            owed.setdefault(length, []).append(table)
        if relation.kind == "detour":
            h = charges(list(accumulate(relation.z, max)))
        z_of = min if relation.kind in ("cycle", "either", "separator") else lambda x, y: x + y
        near = range(knots[-1] + 2)
        most = max(f[x] + g[y] + h[min(z_of(x, y), near[-1])] for x, y in product(near, repeat=2))
        total += proof.unit * math.ceil(Fraction(most, 36))
    for u, v in permutations(range(SIZE), 2):
        tables, rows = owed.pop(d(u, v), []), []
        if nx.has_path(graph, u, v) and (u < v or d(u, v) != d(v, u)):
            rows = [b for b in instance.buyers if d(b.source, b.target) == d(u, v)]
        if not rows and not tables:
            continue
        prices = lambda t: 0, lambda t: t.min_price, lambda t: t.max_price
        fixed, low, high = (cheapest(u, v, price) for price in prices)
        total += max(
            sum((cost - fixed) * b.count for b in rows if b.budget >= cost)
            - proof.unit / 36 * sum(table[t] for table in tables)
            for t in sixths
            if low <= (cost := Fraction(t, 6)) <= high or (t == sixths[-1] and cost < low)
        )
    return total - proof.unit / 36 * sum(min(map(sum, zip(*t, strict=True))) for t in owed.values())


@pytest.mark.parametrize("seed", range(16))
def test_exactly_the_documented_constraints_are_allowed_on_any_graph(seed):
    instance = random_graph(random.Random(seed), with_terms=seed % 2)
    network, named = Network(instance), {}
    for kind, sizes in KINDS.items():
        for vertices in (some for size in sizes for some in permutations(range(SIZE), size)):
            with suppress(InvalidConstraint):
                named[kind, vertices] = network.lengths(kind, vertices)
    allowed = allowed_relations(instance)
    assert named.keys() == allowed.keys()
    # Two names are one length in the checker just if they are in the documentation.
    both = {pair for key in allowed for pair in zip(named[key], allowed[key], strict=True)}
    assert len(both) == len(dict(both)) == len({length for _, length in both})


@pytest.mark.parametrize("seed", range(30))
def test_the_amount_proved_is_the_maximum_over_lengths_off_the_breakpoints_too(seed):
    rng = random.Random(seed)
    instance = random_graph(rng, with_terms=seed % 2)
    allowed = allowed_relations(instance)
    by_kind = (list(group) for _, group in groupby(sorted(allowed), key=lambda pick: pick[0]))
    picks = [pick for group in by_kind for pick in rng.choices(group, k=2)]
    size = rng.randint(1, 4)
    knots = rng.choice(((), (0, *accumulate(rng.choices((1, 2, 4), k=size - 1)))))
    relations = tuple(
        Relation(
            kind,
            tuple(map(str, vertices)),
            *(tuple(rng.choices(range(-9, 10), k=size)) for _ in "xyz"),
        )
        for kind, vertices in picks
    )
    step = Fraction(rng.randint(1, 1 if knots else 3), 2)
    proof = BoundProof(step, Fraction(rng.randint(1, 9), 7), relations, knots)
    expected = bound_by_definition(instance, proof, [allowed[pick] for pick in picks])
    assert not verdict(instance, proof, expected)
    (violation,) = verdict(instance, proof, -1)
    assert Fraction(violation["proved"]) == expected
