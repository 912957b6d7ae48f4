"""The checkers of bounds take in every toll of a path, weight of a leaf and cycle of a network."""

from dataclasses import replace

from cactoll.model.bound import BoundProof
from cactoll.model.cases import Leaf, Split
from cactoll.model.instance import Instance
from tests.checkers.cases.forger import HAIR
from tests.checkers.cases.test_case_proof import PATH, THREE, fault
from tests.checkers.cases.test_tolls import at, proof_of, toll
from tests.checkers.later_items.support import BOW_TIE
from tests.checkers.test_upper_bound import idle, verdict
from tests.support import numbered

IDLE = Leaf((), (0,))
TWO_TOLLS = [toll("a", "b"), toll("b", "c")]


def test_a_path_whose_second_toll_is_over_its_limit_loses_a_tie():
    """Leaf 1 has no weights, which only a node whose paths are all closed can do without."""
    instance = Instance.of([*TWO_TOLLS, toll("a", "c")], [("a", "c", 5)])
    leaves = (Leaf((at(2, 0), at(1, 0)), (0,)), Leaf((Split(leg=0, edge=0),)), IDLE, IDLE)
    assert fault(instance, proof_of(5, ("a", "c", ((0, 1), (2,))), leaves=leaves)) is None


def test_over_the_second_toll_those_who_would_pay_exactly_that_are_out():
    instance = Instance.of(TWO_TOLLS, [("a", "c", 2, 5), ("a", "c", 3)])
    proof = proof_of(12, ("a", "c", ((0, 1),)), leaves=(Leaf((at(1, 2),), (0,)), Leaf((), (1,))))
    assert fault(instance, proof) is None
    lower = Leaf((at(1, 2 - HAIR),), (0,))
    assert "leaf 1" in fault(instance, replace(proof, leaves=(lower, proof.leaves[1])))


def test_a_later_weight_is_on_a_listed_path_and_is_not_negative():
    for weight, complaint in (((1, 1, 0), "not listed"), ((1, 0, -1), "may be negative")):
        leaf = replace(THREE.leaves[0], paths=((0, 0, 0), weight))
        assert complaint in fault(PATH, THREE, leaves=(leaf,))


def test_each_cycle_has_its_own_constraints():
    instance, cycles = numbered(BOW_TIE), (idle("cycle", 1, 2), idle("cycle", 3, 4))
    assert not verdict(instance, BoundProof(relations=cycles), 0)
    assert verdict(instance, BoundProof(relations=(idle("cycle", 1, 3),)), 0)
