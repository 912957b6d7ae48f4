"""Proofs on a network reduced to its tolls: each rule holds, and nothing one step past it."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from cactoll import evaluate
from cactoll.model import cases
from cactoll.model.cases import CaseProof, Leaf, Leg, Split
from cactoll.model.instance import Instance
from cactoll.optimise.branch_and_bound import prove
from cactoll.optimise.budget import Budget
from tests.checkers.cases.by_the_book import Book, assert_totals, random_leaves
from tests.checkers.cases.forger import HAIR
from tests.checkers.cases.test_case_proof import WHOLE_NETWORK, fault


def toll(u, v, cost=0, **terms):
    return {"u": u, "v": v, "fixed_cost": cost, **terms}


def free(u, v, cost):
    return toll(u, v, cost, max_price=0)


def proof_of(bound, *legs, leaves=None):
    leaves = leaves or (Leaf((), (0,) * len(legs)),)
    return CaseProof(Fraction(bound), tuple(Leg(*leg) for leg in legs), (), leaves, tolls_only=True)


def at(edge, price):
    return Split(edge=edge, price=Fraction(price))


BRIDGE = [toll("a", "b", 1), free("a", "b", 4), free("b", "c", 2), free("a", "c", 5)]
TOWN = Instance.of(BRIDGE, [("a", "b", "unlimited"), ("a", "c", "unlimited")])
"""The bridge saves one buyer 3 and the other 2, so it earns at most 4."""
FOUR = proof_of(4, ("a", "b", ((0,),)))


def random_town(rng):
    def amount(most):
        return Fraction(rng.randint(0, most), rng.choice([1, 1, scale]))

    scale, streets = rng.choice([1, 1, 2]), list(combinations(range(4), 2))
    edges = [free(u, v, 3 + amount(5)) for u, v in rng.sample(streets, 5)]
    for u, v in rng.choices(streets, k=4):
        limits = rng.choice([{}, {}, {"max_price": 1 + amount(4)}, {"min_price": amount(1)}])
        edges.append(toll(u, v, amount(2), one_way=rng.random() < 0.2, **limits))
    rng.shuffle(edges)
    edges.append(free(0, 4, 1))
    rows = [
        (*rng.sample(range(5), 2), rng.choice(["unlimited", amount(9)]), amount(3))
        for _ in range(6)
    ]
    return Instance.of(edges, rows)


@pytest.mark.parametrize("seed", range(8))
def test_each_leaf_gives_exactly_the_total_that_the_manual_defines(seed):
    rng, compared = random.Random(seed), 0
    for _ in range(8):
        instance, step = random_town(rng), rng.choice([None, None, Fraction(1), Fraction(2, 3)])
        proof = prove(instance, step=step, budget=Budget(0)).proof
        assert proof.tolls_only
        if proof.legs:
            leaves = tuple(random_leaves(Book(instance, proof), rng))
            compared += assert_totals(instance, replace(proof, leaves=leaves))
    assert compared > 20


@pytest.mark.parametrize("towns", [8, pytest.param(400, marks=pytest.mark.deep)])
def test_a_reduced_proof_gives_the_optimum_of_the_whole_network(towns):
    for rng in map(random.Random, range(towns)):
        instance, step = random_town(rng), rng.choice([None, None, Fraction(1), Fraction(2, 3)])
        reduced = prove(instance, step=step)
        assert fault(instance, reduced.proof) is None
        assert reduced.revenue == reduced.bound == evaluate(instance, prices=reduced.prices).revenue
        assert reduced.bound == prove(instance, step=step, params=WHOLE_NETWORK).bound


def test_pairs_that_choose_alike_share_one_demand_curve():
    assert fault(TOWN, FOUR) is None
    assert fault(TOWN, proof_of(4, ("c", "a", ((0,),)))) is None
    assert "it gives 4" in fault(TOWN, FOUR, bound=4 - HAIR)


def test_of_two_pairs_that_choose_alike_the_later_has_the_buyers():
    legs = FOUR.legs * 2
    assert fault(TOWN, FOUR, legs=legs, leaves=(Leaf((), (2, 0)),), bound=Fraction(10)) is None
    assert "it gives 6" in fault(TOWN, FOUR, legs=legs, leaves=(Leaf((), (0, 2)),))


@pytest.mark.parametrize("paths", [(), ((),), ((0,), ()), ((0,), (0,)), ((1,),), ((0, 2),)])
def test_a_pair_lists_the_tolls_of_each_undominated_path_once(paths):
    assert "must list the tolls" in fault(TOWN, proof_of(9, ("a", "b", paths)))


def test_a_pair_without_a_toll_cannot_make_every_node_empty():
    assert "at least one" in fault(TOWN, proof_of(0, ("a", "b", ((0,),)), ("b", "c", ())))


@pytest.mark.parametrize(("cost", "is_dominated"), [(1, True), (1 + HAIR, False)])
def test_a_path_is_dominated_by_one_with_fewer_tolls_that_is_no_longer(cost, is_dominated):
    edges = [toll("a", "b"), toll("b", "c", 1), free("b", "c", cost)]
    instance = Instance.of(edges, [("a", "c", 3)])
    for paths, is_right in ((((0,),), is_dominated), (((0,), (0, 1)), not is_dominated)):
        assert (fault(instance, proof_of(2, ("a", "c", paths))) is None) == is_right
    assert "must list the tolls" in fault(instance, proof_of(2, ("a", "c", ((0,), (1, 0)))))


def test_an_edge_that_may_cost_a_hair_is_a_toll():
    instance = Instance.of([toll("a", "b", max_price=HAIR)], [("a", "b", 1)])
    assert "no pair serves buyer row 0" in fault(instance, proof_of(0))
    assert fault(instance, proof_of(HAIR, ("a", "b", ((0,),)))) is None


@pytest.mark.parametrize(
    ("row", "needs_pair"),
    [
        (("a", "b", 1 + HAIR, HAIR), True),
        (("a", "b", 1), False),
        (("a", "b", 9, 0), False),
        (("a", "a", 9), False),
        (("b", "c", "unlimited"), False),
    ],
)
def test_everyone_who_might_pay_has_a_pair(row, needs_pair):
    message = fault(Instance.of(BRIDGE, [row]), proof_of(0))
    assert "no pair serves buyer row 0" in message if needs_pair else message is None


@pytest.mark.parametrize("cost", [1, 1 + HAIR])
def test_pairs_choose_alike_only_if_their_paths_differ_by_a_constant(cost):
    edges = [toll("a", "b"), toll("a", "c"), free("b", "d", 0), free("c", "d", 1)]
    edges += [free("b", "e", 2), free("c", "e", 2 + cost)]
    instance = Instance.of([edge | {"one_way": True} for edge in edges], [("a", "e", 5)])
    message = fault(instance, proof_of(3, ("a", "d", ((0,), (1,)))))
    assert message is None if cost == 1 else "no pair serves buyer row 0" in message


def test_an_unlimited_budget_is_limited_by_a_free_road_or_a_highest_price():
    capped = Instance.of([toll("a", "b", 1, max_price=2), *BRIDGE[1:]], [("a", "b", "unlimited")])
    assert fault(capped, FOUR, bound=Fraction(2)) is None
    assert "it gives 2" in fault(capped, FOUR, bound=2 - HAIR)
    alone = replace(capped, edges=capped.edges[:1], terms=TOWN.terms[:1])
    assert "nothing limits what buyer row 0 pays" in fault(alone, FOUR)


@pytest.mark.parametrize(("price", "is_out"), [(2, True), (2 - HAIR, False)])
def test_over_a_price_those_who_would_pay_exactly_that_are_out(price, is_out):
    """The second leaf's weight makes its total 4 without the poorer buyer, and more with her."""
    leaves = (Leaf((at(0, price),), (0,)), Leaf((), (-1,)))
    message = fault(TOWN, FOUR, leaves=leaves)
    assert message is None if is_out else "leaf 1" in message


@pytest.mark.parametrize(
    ("cost", "second", "is_closed"),
    [(1, at(0, 1), True), (1, at(0, 2), False), (0, at(0, 0), False)],
    ids=["a-tie-goes-to-the-seller", "it-may-be-cheaper", "they-pay-the-same"],
)
def test_a_path_is_closed_only_if_it_loses_at_all_prices_of_the_node(cost, second, is_closed):
    """The first leaf is about the route through edge 1, and has no weights."""
    instance = Instance.of([toll("a", "b", max_price=9), toll("a", "b", cost)], [("a", "b", 5)])
    idle = Leaf((), (0,))
    leaves = (Leaf((second, Split(leg=0, edge=1))), idle, idle)
    message = fault(instance, proof_of(5, ("a", "b", ((0,), (1,))), leaves=leaves))
    assert message is None if is_closed else "leaf 0" in message


@pytest.mark.parametrize(("price", "is_closed"), [(0, True), (-1, False)])
def test_a_price_over_its_limit_by_any_margin_loses_a_tie(price, is_closed):
    instance = Instance.of([toll("a", "b", max_price=9), toll("a", "b")], [("a", "b", 5)])
    idle = Leaf((), (0,))
    leaves = (Leaf((at(0, 0), at(1, price)), (0,)), Leaf((Split(leg=0, edge=1),)), idle, idle)
    message = fault(instance, proof_of(5, ("a", "b", ((0,), (1,))), leaves=leaves))
    assert message is None if is_closed else "leaf 1" in message


@pytest.mark.parametrize(
    ("split", "step", "is_statement"),
    [
        (at(0, 1), None, True),
        (at(0, "1/3"), None, True),
        (Split(edge=0, steps=1), Fraction(1), True),
        (at(0, 1), Fraction(1), False),
        (Split(edge=0, steps=1), None, False),
        (Split(edge=1, steps=1), Fraction(1), False),
        *((at(edge, 1), None, False) for edge in (-1, 1, 4, None)),
        (Split(edge=0, steps=1, price=Fraction(1)), Fraction(1), False),
    ],
)
def test_a_branching_on_a_price_names_a_toll(split, step, is_statement):
    message = fault(TOWN, FOUR, leaves=(Leaf((split,), (0,)), Leaf((), (0,))), step=step)
    assert message is None if is_statement else "no statement" in message


def test_the_pairs_are_the_legs():
    assert '"trips" must be empty' in fault(TOWN, FOUR, trips=(("a", "b"),))
    assert 'no vertex "z"' in fault(TOWN, proof_of(4, ("a", "z", ((0,),))))


@pytest.mark.parametrize(
    ("limit", "size", "complaint"),
    [
        ("MAX_EDGES", 1, "0 tolls, not 1"),
        ("MAX_LABELS", 2, 'over 1 undominated paths lead from "a" to "b"'),
    ],
)
def test_a_proof_may_reach_each_limit_and_not_pass_it(monkeypatch, limit, size, complaint):
    monkeypatch.setattr(cases, limit, size)
    assert fault(TOWN, FOUR) is None
    monkeypatch.setattr(cases, limit, size - 1)
    assert complaint in fault(TOWN, FOUR)
