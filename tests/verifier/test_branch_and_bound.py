"""The verifier's branch-and-bound rules: each holds to the limit, and as in the Python checker."""

import random
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll import Certificate, Instance
from cactoll.checkers.bounds.branch_and_bound.tree import tree_violations
from cactoll.grading import strategies
from cactoll.model import cases
from cactoll.model.cases import CaseProof, Leaf, Leg, Split
from cactoll.optimise.branch_and_bound import BranchAndBoundParams, prove
from cactoll.optimise.budget import Budget
from tests.checkers.cases.by_the_book import Book, random_leaves
from tests.checkers.cases.forger import ALTERATIONS, HAIR, siblings
from tests.checkers.cases.test_case_proof import (
    AB,
    BC,
    CD,
    PATH,
    ROUND,
    THREE,
    TRIANGLE,
    TWO,
    random_instance,
)
from tests.checkers.cases.test_tolls import (
    BRIDGE,
    FOUR,
    TOWN,
    at,
    free,
    proof_of,
    random_town,
    toll,
)
from tests.verifier.support import needs_verifier, verify

pytestmark = needs_verifier

WHOLE_NETWORK, TOLLS_ONLY = (BranchAndBoundParams(few_tolls=most) for most in (0, 99))
IDLE = Leaf((), (0,))
"""A leaf with one pair and no multiplier."""


@cache
def lowest_prices(instance):
    prices = tuple(instance.terms_of(edge).min_price for edge in range(len(instance.edges)))
    return Certificate(prices, cactoll.evaluate(instance, prices=prices).revenue)


def refusal(instance, proof, **changes):
    """The verifier's reason, or None. The Python checker must refuse the same, at the same leaf."""
    proof = replace(proof, **changes)
    answer = verify(instance, replace(lowest_prices(instance), case_proof=proof))
    faults = list(tree_violations(instance, proof))
    assert answer["status"] == len(faults), (answer["reason"], faults)
    if not faults:
        return None
    leaf = re.match(r"case_proof: at leaf (\d+)", answer["reason"])
    assert (leaf and int(leaf[1])) == faults[0].get("leaf"), (answer["reason"], faults)
    return answer["reason"]


def assert_proves_exactly(instance, proof):
    assert refusal(instance, proof) is None
    assert "more than the bound" in refusal(instance, proof, bound=proof.bound - HAIR)


def one_edge(bound, *leaves, step=None):
    return CaseProof(Fraction(bound), TWO.legs[:1], TWO.trips[:1], leaves or (IDLE,), step)


@given(
    strategies.instances(strategies.networks()) | strategies.instances(),
    st.sampled_from([WHOLE_NETWORK, TOLLS_ONLY]),
    st.sampled_from([0, 10**5]),
)
def test_it_accepts_a_finished_or_unfinished_proof(instance, params, work):
    proved = prove(instance, budget=Budget(work), params=params)
    assert proved is None or refusal(instance, proved.proof) is None


@pytest.mark.parametrize("method", [cactoll.solve, cactoll.exact])
@pytest.mark.parametrize("tolls_only", [False, True])
def test_it_finds_our_own_methods_optimal(method, tolls_only):
    star = [toll("hub", end) for end in "abc"] + [free("a", "b", 9)] * tolls_only
    instance = Instance.of(star, [("a", "b", 1), ("b", "c", 1), ("a", "c", 1), ("hub", "a", 3)])
    options = {"certificate": True} if method is cactoll.exact else {}
    answer = verify(instance, method(instance, **options).certificate)
    assert (answer["optimal"], answer["revenue"]) == (True, "4")


@given(st.integers(0, 200), st.booleans(), st.randoms(use_true_random=True))
def test_the_checkers_agree_on_altered_proofs(seed, tolls_only, rng):
    step, instances = siblings(seed)
    proof = prove(instances[0], step=step, params=TOLLS_ONLY if tolls_only else WHOLE_NETWORK).proof
    assert refusal(instances[0], proof) is None
    assert refusal(instances[0], proof, bound=proof.bound - HAIR)
    # The next instance differs in one budget or term.
    refusal(instances[1], proof)
    for alter in rng.sample(ALTERATIONS, 4):
        altered = alter(proof, rng.randrange(len(proof.leaves)), rng)
        refusal(instances[0], altered, bound=proof.bound * rng.choice([1, 10**12]))


@pytest.mark.parametrize("tolls_only", [False, True])
@pytest.mark.parametrize(
    "part", [0, *(pytest.param(n, marks=pytest.mark.deep) for n in range(1, 9))]
)
def test_each_leaf_gives_exactly_the_total_that_the_manual_defines(tolls_only, part):
    rng, compared = random.Random(part), 0
    for _ in range(25):
        instance = (random_town if tolls_only else random_instance)(rng)
        step = rng.choice([None, None, Fraction(1), Fraction(2, 3)])
        params = TOLLS_ONLY if tolls_only else WHOLE_NETWORK
        proof = prove(instance, step=step, budget=Budget(0), params=params).proof
        if not proof.legs:
            continue
        proof = replace(proof, leaves=tuple(random_leaves(Book(instance, proof), rng)))
        totals = list(zip(proof.leaves, Book(instance, proof).totals(), strict=True))
        # A leaf without weights passes only if its node is empty on its face.
        leaves = tuple(Leaf(leaf.splits) if total is None else leaf for leaf, total in totals)
        for leaf, total in totals:
            for hair in () if total is None else (0, HAIR):
                refusal(
                    instance, proof, leaves=leaves, bound=total / Fraction(leaf.denominator) - hair
                )
                compared += 1
    assert compared > 50


def test_a_branching_on_a_buyer():
    assert_proves_exactly(PATH, TWO)


def test_every_node_gets_one_leaf():
    assert "1 of its nodes left open" in refusal(PATH, TWO, leaves=TWO.leaves[:1])
    assert "1 of its nodes left open" in refusal(PATH, TWO, leaves=())
    assert "no node is left" in refusal(PATH, TWO, leaves=(*TWO.leaves, TWO.leaves[1]))


def test_the_stack_may_reach_its_limit_and_not_pass_it():
    def with_depth(depth):
        first = replace(TWO.leaves[0], splits=(Split(buyer=2),) * (depth - 1))
        return refusal(PATH, TWO, leaves=(first, *TWO.leaves[1:] * (depth - 1)))

    assert with_depth(cases.MAX_DEPTH) is None
    assert "nodes are waiting" in with_depth(cases.MAX_DEPTH + 1)


@pytest.mark.parametrize(("budget", "is_infeasible"), [(3, True), (2, False)])
def test_an_infeasible_node_needs_a_total_below_zero(budget, is_infeasible):
    instance = Instance.of([AB, BC], [("a", "b", 1), ("b", "c", 1), ("a", "c", budget)])
    idle, splits = Leaf((), (0, 0, 0)), tuple(Split(buyer=row) for row in range(3))
    leaves = (replace(idle, splits=splits), Leaf((), (-1, -1, 1), denominator=0), idle, idle)
    assert (refusal(instance, TWO, bound=Fraction(5), leaves=leaves) is None) == is_infeasible


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"trips": (0, 0)}, "one weight for each"),
        ({"paths": ((0, 1, 0),)}, "not listed"),
        ({"paths": ((-1, 0, 0),)}, "not listed"),
        ({"paths": ((0, 0, -1),)}, "may be negative"),
        ({"denominator": -1}, "may be negative"),
        ({"denominator": cases.MAX_WEIGHT + 1}, "too large"),
    ],
)
def test_only_the_weights_of_pairs_have_a_sign(changes, complaint):
    assert complaint in refusal(PATH, THREE, leaves=(replace(THREE.leaves[0], **changes),))


@pytest.mark.parametrize(
    "split",
    [
        Split(),
        Split(buyer=-1),
        Split(buyer=3),
        Split(leg=2, edge=0),
        Split(edge=0, steps=0),
        at(0, 1),
    ],
)
def test_a_branching_states_something(split):
    leaves = (Leaf((split,), (0, 0, 0)), *THREE.leaves)
    assert "no statement" in refusal(PATH, THREE, leaves=leaves)


def test_with_a_step_the_next_buyer_and_the_next_price_are_not_skipped():
    instance = Instance.of([AB], [("a", "b", 1), ("a", "b", 2, 5)])
    for split, weight in ((Split(buyer=0), 0), (Split(edge=0, steps=1), -1)):
        leaves = Leaf((split,), (0,)), Leaf((), (weight,))
        assert_proves_exactly(instance, one_edge(10, *leaves, step=Fraction(1)))
    assert "step must be positive" in refusal(instance, one_edge(10, step=Fraction(0)))


def test_a_cap_is_the_richest_budget_rounded_up_to_the_step():
    """With a weight of 1 the total is the cap. The second edge keeps the grain at 1."""
    instance = Instance.of([toll("a", "b"), toll("c", "d", 1)], [("a", "b", 3), ("a", "b", 1, 0)])
    assert_proves_exactly(instance, one_edge(3, Leaf((), (1,))))
    assert_proves_exactly(instance, one_edge(4, Leaf((), (1,)), step=Fraction(2)))


def test_an_unlimited_buyer_needs_a_pair_though_a_free_path_costs_nothing():
    instance = Instance.of([free("a", "b", 0)], [("a", "b", "unlimited")])
    assert_proves_exactly(instance, one_edge(0))
    assert "serves buyer row 0" in refusal(instance, one_edge(0, Leaf()), legs=(), trips=())


def test_an_unlimited_budget_is_worked_out():
    instance = Instance.of([toll("a", "b", max_price=5)], [("a", "b", "unlimited")])
    assert_proves_exactly(instance, one_edge(5))


@pytest.mark.parametrize("paths", [(), ((2,),), ((0, 1),), ((2,), (1, 0)), ((2,), (0, 1), (2,))])
def test_a_subpath_lists_each_simple_path_once(paths):
    assert refusal(TRIANGLE, ROUND) is None
    assert "each simple path" in refusal(TRIANGLE, ROUND, legs=(Leg("a", "c", paths),))


def test_the_search_for_paths_stays_out_of_a_dead_end_with_countless_paths():
    doubled = [toll(v, v + 1, cost) for v in range(60) for cost in (0, 1)]
    assert_proves_exactly(Instance.of([AB, ("a", 0), *doubled], [("a", "b", 1)]), one_edge(1))


def test_a_pair_stops_only_where_it_must():
    legs = Leg("a", "b", ((0,), (2, 1))), Leg("b", "c", ((1,), (0, 2)))
    assert "some path avoids" in refusal(TRIANGLE, ROUND, legs=legs, trips=(("a", "b", "c"),))


def test_with_a_one_way_edge_a_pair_has_a_direction():
    back = replace(ROUND, legs=(Leg("c", "a", ((2,), (1, 0))),), trips=(("c", "a"),))
    one_way = Instance.of([AB, BC, toll("c", "a", one_way=True)], [("a", "c", 1)])
    assert refusal(TRIANGLE, back) is None
    assert "serves buyer row 0" in refusal(one_way, back)


@pytest.mark.parametrize(
    ("row", "may_pay"),
    [
        (("a", "b", HAIR, HAIR), True),
        (("a", "b", 0), False),
        (("a", "b", 1, 0), False),
        (("a", "a", 1), False),
        (("a", "c", 1), False),
    ],
)
@pytest.mark.parametrize("tolls_only", [False, True])
def test_everyone_who_might_pay_has_a_pair(row, may_pay, tolls_only):
    nothing = CaseProof(Fraction(0), (), (), (Leaf(),), tolls_only=tolls_only)
    assert bool(refusal(Instance.of([AB, CD], [row]), nothing)) == may_pay


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize(("edge", "is_closed"), [(1, True), (0, False)])
def test_closing_a_path_closes_those_of_which_it_is_a_stretch(edge, is_closed, is_reversed):
    """The route from a to b takes edge 0, so that from a to c cannot take edge 1."""
    instance = Instance.of([AB, toll("a", "b", max_price=9), BC], [("a", "c", 1)])
    short = Leg(*(("b", "a") if is_reversed else AB), ((0,), (1,)))
    legs = short, Leg("a", "c", ((0, 2), (1, 2)))
    leaves = Leaf((Split(leg=0, edge=0), Split(leg=1, edge=edge))), IDLE, IDLE
    assert (refusal(instance, ROUND, legs=legs, leaves=leaves) is None) == is_closed


def test_pairs_that_choose_alike_share_their_buyers():
    assert_proves_exactly(TOWN, FOUR)
    assert_proves_exactly(TOWN, proof_of(4, ("c", "a", ((0,),))))


@pytest.mark.parametrize("cost", [1, 1 + HAIR])
def test_pairs_choose_alike_only_if_their_paths_differ_by_a_constant(cost):
    edges = [toll("a", "b"), toll("a", "c"), free("b", "d", 0), free("c", "d", 1)]
    edges += [free("b", "e", 2), free("c", "e", 2 + cost)]
    instance = Instance.of([edge | {"one_way": True} for edge in edges], [("a", "e", 5)])
    assert (refusal(instance, proof_of(3, ("a", "d", ((0,), (1,))))) is None) == (cost == 1)


@pytest.mark.parametrize("cost", [1, 1 + HAIR])
def test_only_a_dominated_path_may_be_left_out(cost):
    instance = Instance.of(
        [toll("a", "b"), toll("b", "c", 1), free("b", "c", cost)], [("a", "c", 3)]
    )
    assert (refusal(instance, proof_of(2, ("a", "c", ((0,),)))) is None) == (cost == 1)


@pytest.mark.parametrize(("budget", "may_pay"), [(1, False), (1 + HAIR, True)])
def test_a_buyer_who_can_just_afford_the_fixed_cost_needs_no_pair(budget, may_pay):
    assert bool(refusal(Instance.of(BRIDGE, [("a", "b", budget)]), proof_of(0))) == may_pay


@pytest.mark.parametrize(("price", "is_out"), [(2, True), (2 - HAIR, False)])
def test_over_a_price_those_who_would_pay_exactly_that_are_out(price, is_out):
    leaves = Leaf((at(0, price),), (0,)), Leaf((), (-1,))
    assert (refusal(TOWN, FOUR, leaves=leaves) is None) == is_out


@pytest.mark.parametrize(
    ("cost", "most", "is_closed"),
    [(1, 1, True), (1, 2, False), (0, 0, False)],
    ids=["a-tie-goes-to-the-seller", "it-may-be-cheaper", "they-pay-the-same"],
)
def test_prices_close_a_path_only_if_it_loses_throughout_the_node(cost, most, is_closed):
    instance = Instance.of([toll("a", "b", max_price=9), toll("a", "b", cost)], [("a", "b", 5)])
    leaves = Leaf((at(0, most), Split(leg=0, edge=1))), IDLE, IDLE
    proof = proof_of(5, ("a", "b", ((0,), (1,))), leaves=leaves)
    assert (refusal(instance, proof) is None) == is_closed
