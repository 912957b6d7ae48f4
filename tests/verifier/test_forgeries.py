"""The verifier refuses the false revenues and bounds that the Python checkers are tested on."""

from dataclasses import replace
from fractions import Fraction

import pytest

import cactoll
from cactoll import Certificate, Instance
from cactoll.model.bound import MAX_BREAKPOINTS, MAX_MULTIPLIER, MAX_STEPS, BoundProof
from tests.checkers.faults import FAULTS
from tests.checkers.runs import amounts
from tests.checkers.test_false_claims import FOLDER
from tests.checkers.test_upper_bound import CUT, LINE, SQUARES, idle, road
from tests.verifier.support import PROGRAM, needs_verifier, verify, verify_files

pytestmark = needs_verifier

TINY = Fraction(1, 10**400)


def claiming(instance, bound, proof):
    prices = tuple(instance.terms_of(edge).min_price for edge in range(len(instance.edges)))
    revenue = cactoll.evaluate(instance, prices=prices).revenue
    claims = Certificate(prices, revenue, upper_bound=Fraction(bound), bound_proof=proof)
    return verify(instance, claims)


def test_no_faulty_certificate_passes_and_none_divides_the_checkers(monkeypatch):
    monkeypatch.setenv("CACTOLL_VERIFIER", str(PROGRAM))
    refused = set()
    for fault in FAULTS:
        instance, *rest = fault.make()
        if isinstance(instance, Instance):  # The others are one step's checks, with no certificate.
            report = cactoll.check(instance, certificate=rest[0], verified=True)
            assert report.refuted, fault.name
            assert report.checks[-1].status != "failed", fault.name
            if fault.caught_by in ("prices", "revenue", "upper-bound"):
                assert verify(instance, *rest)["status"] == 1, fault.name
                refused.add(fault.caught_by)
    assert len(refused) == 3


@pytest.mark.parametrize(
    ("name", "reason"),
    [("detour_in_second_batch", "gives 4, more"), ("one_way_on_second_edge", "not on one cycle")],
)
def test_a_bound_that_is_false_past_the_first_place_looked_at(name, reason):
    answer = verify_files(FOLDER / f"{name}.json", FOLDER / f"{name}.certificate.json")
    assert (answer["status"], answer["upper_bound"]) == (1, None)
    assert reason in answer["reason"]


@pytest.mark.parametrize(
    ("price", "revenue", "reason"),
    [
        (2, 2, None),
        (2, 2 + TINY, "the prices earn 2, not"),
        (2, 2 - TINY, "the prices earn 2, not"),
        (2 + TINY, 2 + TINY, "the prices earn 0, not"),
        (1 - TINY, 1 - TINY, "outside its edge's limits"),
        (3 + TINY, 0, "outside its edge's limits"),
    ],
)
def test_the_smallest_error_in_a_price_or_the_revenue(price, revenue, reason):
    edge = {"u": "A", "v": "B", "fixed_cost": 1, "min_price": 1, "max_price": 3}
    instance = Instance.of([edge], [("A", "B", 3)])
    answer = verify(instance, Certificate(amounts(price), Fraction(revenue)))
    assert answer["status"] == (1 if reason else 0)
    assert not reason or reason in answer["reason"]


@pytest.mark.parametrize(
    "change",
    [
        {"prices": amounts(0)},
        {"prices": amounts(0, 0, 0)},
        {"edges": (("1", "2"), ("0", "1"))},
        {"edges": (("0", "1"), ("1", "nowhere"))},
    ],
)
def test_prices_for_other_edges(change):
    assert verify(LINE, replace(Certificate(amounts(0, 0), Fraction(0)), **change))["status"] == 1


@pytest.mark.parametrize(
    ("instance", "proof", "bound"),
    [
        (LINE, BoundProof(relations=(CUT,)), 3),
        (LINE, None, 4),
        (road(8, fixed_cost="4.5"), BoundProof(), "3.5"),
        (road(8, one_way=True), BoundProof(), 8),
        (road(8, min_price="5.001"), BoundProof(), 8),
        (road(8, max_price="4.999"), BoundProof(), "9.998"),
        (road("unlimited", fixed_cost=2, max_price=7), BoundProof(), 7),
    ],
)
def test_a_proof_gives_its_bound_and_nothing_less(instance, proof, bound):
    assert claiming(instance, bound, proof)["status"] == 0
    assert claiming(instance, Fraction(bound) - TINY, proof)["status"] == 1


@pytest.mark.parametrize(
    "relation",
    [
        idle("cut", 0, 1, 2),
        idle("cut", 0, 3, 6),
        idle("cut", 0, 3, 3),
        idle("cut"),
        idle("cut", 0, 3, "nowhere"),
        idle("arc", 2, 1, 0),
        idle("arc", 0, 4, 3),
        idle("cycle", 6, 8),
        idle("either", 0, 1, 2),
        idle("separator", 6, 7, 9, 8),
        replace(idle("cycle", 0, 2), y=()),
        replace(idle("cycle", 0, 2), z=(-MAX_MULTIPLIER - 1,)),
        replace(idle("cycle", 0, 2), z=(2**64,)),
    ],
)
def test_a_false_relation_after_true_ones(relation):
    sound = idle("cut", 0, 3, 4), idle("arc", 0, 1, 2), idle("cycle", 2, 0)
    assert claiming(SQUARES, 0, BoundProof(relations=sound))["status"] == 0
    assert claiming(SQUARES, 10**30, BoundProof(relations=(*sound, relation)))["status"] == 1


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"knots": (0, 1, MAX_STEPS)}, 0),
        ({"knots": tuple(range(MAX_BREAKPOINTS))}, 0),
        ({"knots": (0, 1, MAX_STEPS + 1)}, 1),
        ({"knots": tuple(range(MAX_BREAKPOINTS + 1))}, 1),
        ({"knots": (1, 2)}, 1),
        ({"knots": (-1, 2)}, 1),
        ({"knots": (0, 2, 2)}, 1),
        ({"step": Fraction(0)}, 1),
        ({"unit": Fraction(-1)}, 1),
    ],
)
def test_the_limits_of_the_format(fields, status):
    assert claiming(LINE, 4, BoundProof(**fields))["status"] == status
