"""The checker of branch-and-bound proofs accepts what the manual allows, and nothing past it."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from cactoll.checkers.bounds.branch_and_bound.tree import tree_violations
from cactoll.model import cases
from cactoll.model.cases import CaseProof, Leaf, Leg, Split
from cactoll.model.instance import Buyer, Instance
from cactoll.optimise.branch_and_bound import BranchAndBoundParams, prove
from cactoll.optimise.budget import Budget
from tests.checkers.cases.by_the_book import Book, assert_totals, random_leaves
from tests.checkers.cases.forger import HAIR, SHAPES

WHOLE_NETWORK = BranchAndBoundParams(few_tolls=0)
AB, BC, CD = ("a", "b"), ("b", "c"), ("c", "d")
PATH = Instance.of([AB, BC], [("a", "b", 1), ("b", "c", 1), ("a", "c", 1)])
TWO = CaseProof(
    Fraction(2),
    (Leg("a", "b", ((0,),)), Leg("b", "c", ((1,),))),
    (("a", "b"), ("b", "c"), ("a", "b", "c")),
    (Leaf((Split(buyer=2),), (1, 1, -1)), Leaf((), (0, 0, 0))),
)
"""The manual's example."""

THREE = replace(TWO, bound=Fraction(3), leaves=(Leaf((), (0, 0, 0)),))
"""The same with no split."""

TRIANGLE = Instance.of([AB, BC, ("a", "c")], [("a", "c", 1)])
ROUND = CaseProof(Fraction(1), (Leg("a", "c", ((2,), (0, 1))),), (("a", "c"),), (Leaf((), (0,)),))


def fault(instance, proof, **changes):
    """The checker's message, or None."""
    faults = list(tree_violations(instance, replace(proof, **changes)))
    assert len(faults) <= 1
    return faults[0]["message"] if faults else None


def split_once(split, **changes):
    leaves = (Leaf((split,), (0, 0, 0)), Leaf((), (0, 0, 0)))
    return fault(PATH, THREE, leaves=leaves, **changes)


def random_instance(rng):
    def amount(most):
        return Fraction(rng.randint(0, most), rng.choice([1, 1, scale]))

    scale, edges = rng.choice([1, 2, 3]), [{"u": u, "v": v} for u, v in rng.choice(SHAPES)]
    vertices = range(1 + max(edge["v"] for edge in edges))
    rows = [[*rng.sample(vertices, 2), amount(8), amount(3)] for _ in range(3)]
    rows += [[*rng.choice(rows)[:2], amount(8), amount(3)] for _ in range(3)]
    if rng.random() < 0.7:
        for edge in edges:
            edge |= {"fixed_cost": amount(3), "one_way": rng.random() < 0.1}
            edge |= {"min_price": rng.choice([0, amount(2)])}
            edge |= rng.choice([{}, {"max_price": 3 + amount(4)}, {"min_price": 0, "max_price": 0}])
        if all("max_price" in edge for edge in edges[:2]):
            rows.append(
                [0, edges[1]["v"], "unlimited", 1] if edges[1]["u"] else [0, 1, "unlimited"]
            )
    return Instance.of(edges, rows)


@pytest.mark.parametrize("seed", range(12))
def test_each_leaf_gives_exactly_the_total_that_the_manual_defines(seed):
    rng, compared = random.Random(seed), 0
    for _ in range(10):
        instance = random_instance(rng)
        step = rng.choice([None, None, Fraction(1), Fraction(2, 3), Fraction(2)])
        proof = prove(instance, step=step, budget=Budget(0), params=WHOLE_NETWORK).proof
        if not proof.trips:
            continue
        proof = replace(proof, leaves=tuple(random_leaves(Book(instance, proof), rng)))
        compared += assert_totals(instance, proof)
    assert compared > 20


def test_the_bound_is_met_exactly():
    assert fault(PATH, TWO) is None
    assert fault(PATH, TWO, bound=Fraction("1.99")) == (
        "leaf 0 of the branch-and-bound proof is false: it gives 2, more than the bound 1.99"
    )


def test_no_buyers_earn_nothing_and_not_less():
    nobody, proof = replace(PATH, buyers=()), CaseProof(Fraction(0), (), (), (Leaf(),))
    assert fault(nobody, proof) is None
    assert "more than the bound" in fault(nobody, proof, bound=-HAIR)


@pytest.mark.parametrize(("budget", "is_empty"), [(3, True), (2, False)])
def test_an_infeasible_node_needs_a_total_below_zero(budget, is_empty):
    """Each edge costs at most 1, yet both cost `budget` or more."""
    instance = Instance.of([AB, BC], [("a", "b", 1), ("b", "c", 1), ("a", "c", budget)])
    idle, splits = Leaf((), (0, 0, 0)), tuple(Split(buyer=row) for row in range(3))
    leaves = (replace(idle, splits=splits), Leaf((), (-1, -1, 1), denominator=0), idle, idle)
    message = fault(instance, TWO, bound=Fraction(5), leaves=leaves)
    assert message is None if is_empty else "do not show that the node is infeasible" in message


def test_every_node_gets_one_leaf():
    assert "1 of its nodes left open" in fault(PATH, TWO, leaves=TWO.leaves[:1])
    assert "1 of its nodes left open" in fault(PATH, TWO, leaves=())
    assert "no node is left" in fault(PATH, TWO, leaves=(*TWO.leaves, TWO.leaves[1]))


@pytest.mark.parametrize(
    ("split", "is_statement"),
    [
        *((Split(buyer=row), 0 <= row < 3) for row in (-1, 0, 2, 3)),
        *((Split(leg=leg, edge=0), 0 <= leg < 2) for leg in (-1, 0, 1, 2)),
        *((Split(edge=edge, steps=0), 0 <= edge < 2) for edge in (-1, 0, 1, 2)),
        *(
            (split, False)
            for split in (Split(), Split(leg=0), Split(0, 0, 0), Split(None, 0, 0, 0))
        ),
    ],
)
def test_a_split_names_something_that_exists(split, is_statement):
    message = split_once(split, step=Fraction(1))
    assert message is None if is_statement else "no statement" in message


def test_a_price_is_split_only_on_a_step():
    assert "no statement" in split_once(Split(edge=0, steps=0))
    assert "no statement" in split_once(Split(edge=0, price=Fraction(0)))


def test_a_buyer_one_grain_richer_than_those_who_are_out_still_pays():
    instance = Instance.of([AB], [("a", "b", 1), ("a", "b", 2, 5)])
    leaves = (Leaf((Split(buyer=0),), (0,)), Leaf((), (0,)))
    proof = CaseProof(Fraction(10), TWO.legs[:1], TWO.trips[:1], leaves, Fraction(1))
    assert fault(instance, proof) is None
    assert "it gives 10" in fault(instance, proof, bound=10 - HAIR)


@pytest.mark.parametrize("step", [0, -1])
def test_a_step_is_positive(step):
    assert fault(PATH, THREE, step=HAIR) is None
    assert "step must be positive" in fault(PATH, THREE, step=Fraction(step))


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"trips": (0, 0)}, "one weight for each pair"),
        ({"trips": (0, 0, 0, 0)}, "one weight for each pair"),
        ({"trips": (0, 0, 0.0)}, "not whole"),
        ({"paths": ((0, 0, 0), (1, 0, 1))}, None),
        *(({"paths": (flow,)}, "not listed") for flow in [(-1, 0, 0), (2, 0, 0)]),
        *(({"paths": (flow,)}, "not listed") for flow in [(0, -1, 0), (0, 1, 0)]),
        ({"paths": ((0, 0, -1),)}, "may be negative"),
        ({"denominator": -1}, "may be negative"),
        ({"denominator": 10**600}, None),
        ({"denominator": 10**600 + 1}, "too large"),
        ({"trips": (0, 0, -(10**600) - 1)}, "too large"),
    ],
)
def test_weights_are_whole_and_only_those_of_pairs_have_a_sign(changes, complaint):
    message = fault(PATH, THREE, leaves=(replace(THREE.leaves[0], **changes),))
    assert message is None if complaint is None else complaint in message


@pytest.mark.parametrize(
    "paths",
    [
        (),
        ((2,),),
        ((0, 1),),
        ((2,), (1, 0)),
        ((2,), (2,)),
        ((2,), (0, 1), (2,)),
        ((2,), (0, 1), (9,)),
    ],
)
def test_a_subpath_lists_each_simple_path_once(paths):
    assert fault(TRIANGLE, ROUND) is None
    assert "each simple path" in fault(TRIANGLE, ROUND, legs=(Leg("a", "c", paths),))


def test_a_subpath_without_a_path_cannot_make_every_node_empty():
    apart = Instance.of([AB, CD], [("a", "b", 1)])
    proof = CaseProof(Fraction(0), (TWO.legs[0], Leg("a", "c", ())), TWO.trips[:1], (Leaf(),))
    assert "at least one" in fault(apart, proof)


def test_the_search_for_paths_stays_out_of_a_dead_end_with_countless_paths():
    doubled = [{"u": v, "v": v + 1, "fixed_cost": cost} for v in range(60) for cost in (0, 1)]
    instance = Instance.of([AB, ("a", 0), *doubled], [("a", "b", 1)])
    assert fault(instance, ROUND, legs=TWO.legs[:1], trips=TWO.trips[:1]) is None


def test_a_one_way_edge_is_no_path_back_and_its_pairs_have_a_direction():
    edges = [AB, BC, {"u": "c", "v": "a", "one_way": True}]
    instance = Instance.of(edges, [("a", "c", 1)])
    assert "each simple path" in fault(instance, ROUND)
    assert fault(instance, ROUND, legs=(Leg("a", "c", ((0, 1),)),)) is None
    back = {"legs": (Leg("c", "a", ((2,), (1, 0))),), "trips": (("c", "a"),)}
    assert fault(TRIANGLE, ROUND, **back) is None
    assert "no pair serves buyer row 0" in fault(instance, ROUND, **back)


@pytest.mark.parametrize(
    ("stops", "complaint"),
    [
        ((), "a source and a target"),
        (("a",), "a source and a target"),
        (("a", "z"), 'no vertex "z"'),
        (("a", "b", "c"), 'from "a" to "c" need not go on to "b"'),
        (("a", "a", "c"), 'need not go on to "a"'),
        (("a", "c", "a", "c"), 'need not go on to "a"'),
        (("a", "b"), "pair 0 has a subpath that is not listed"),
    ],
)
def test_a_pair_stops_only_where_it_must(stops, complaint):
    assert complaint in fault(TRIANGLE, ROUND, trips=(stops,))


def test_the_stops_of_a_pair_are_in_order():
    instance = Instance.of([AB, BC, CD], [])
    assert 'from "a" to "d" need not go on to "b"' in fault(
        instance, ROUND, legs=(), trips=(("a", "c", "b", "d"),)
    )


@pytest.mark.parametrize(
    ("buyer", "needs_pair"),
    [
        (Buyer(0, 1, HAIR, HAIR), True),
        (Buyer(0, 1, Fraction(0), unlimited=True), True),
        (Buyer(0, 1, Fraction(0)), False),
        (Buyer(0, 1, Fraction(1), Fraction(0)), False),
        (Buyer(0, 0, Fraction(1)), False),
        (Buyer(0, 2, Fraction(1)), False),
    ],
)
def test_everyone_who_might_pay_has_a_pair(buyer, needs_pair):
    instance = Instance(tuple("abcd"), ((0, 1), (2, 3)), (buyer,))
    message = fault(instance, CaseProof(Fraction(0), (), (), (Leaf(),)))
    assert "no pair serves buyer row 0" in message if needs_pair else message is None


def test_an_unlimited_budget_is_worked_out_and_not_taken_on_trust():
    honest = Instance.of([{"u": "a", "v": "b", "max_price": 5}], [("a", "b", "unlimited")])
    understated = replace(honest, buyers=(replace(honest.buyers[0], budget=Fraction(1)),))
    proof = CaseProof(Fraction(5), TWO.legs[:1], TWO.trips[:1], ROUND.leaves)
    assert fault(understated, proof) is None
    assert "it gives 5" in fault(understated, proof, bound=5 - HAIR)
    assert "nothing limits what buyer row 0 pays" in fault(replace(honest, terms=()), proof)


@pytest.mark.parametrize(
    ("limit", "size", "complaint"),
    [
        ("MAX_EDGES", 2, "1 edges, not 2"),
        ("MAX_PAIRS", 3, "2 pairs, not 3"),
        ("MAX_PATHS", 2, "1 paths, not 2"),
        ("MAX_LEAVES", 2, "1 leaves, not 2"),
        ("MAX_DEPTH", 2, "over 1 nodes are waiting"),
    ],
)
def test_a_proof_may_reach_each_limit_and_not_pass_it(monkeypatch, limit, size, complaint):
    monkeypatch.setattr(cases, limit, size)
    assert fault(PATH, TWO) is None
    monkeypatch.setattr(cases, limit, size - 1)
    assert complaint in fault(PATH, TWO)


def test_the_deepest_tree_needs_no_recursion():
    splits = (Split(buyer=2),) * (cases.MAX_DEPTH - 1)
    leaves = (replace(TWO.leaves[0], splits=splits), *TWO.leaves[1:] * len(splits))
    assert fault(PATH, TWO, leaves=leaves) is None
