from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cactoll
from cactoll.documents.instance import instance_document
from cactoll.documents.result import result_document
from cactoll.grading import Case, assert_solves, grade, instances, networks, prices
from cactoll.grading.judging.tolerance import TOLERANCE, takings, within_limits
from cactoll.grading.running import shrink
from cactoll.grading.suite.cases import read_case
from cactoll.importers.json_instance import instance_from_document
from tests.grading.support import free, judged, reproduced
from tests.support import ROAD_CASES, load_case, numbered

ROADS = {path.stem: load_case(path)[0] for path in ROAD_CASES}


def road(toll, free_cost, budget="unlimited"):
    """A toll road beside a free one."""
    edges = [{"u": 0, "v": 1, **toll}, {"u": 0, "v": 1, "fixed_cost": free_cost, "max_price": 0}]
    return Case("road", "given", cactoll.Instance.of(edges, [(0, 1, budget)]))


@pytest.mark.parametrize("path", ROAD_CASES, ids=lambda path: path.stem)
def test_an_optimal_result_scores_one_as_a_document(path):
    report = grade(lambda i: result_document(cactoll.exact(i, engine="z3")), [read_case(path)])
    assert (report.ok, report.score) == (True, 1)


def test_the_theorems_floor_applies_on_plain_cacti_alone():
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    cactus, diamond = (numbered(edges, [(0, 2, 5)]) for edges in (square, [*square, (0, 2)]))
    assert judged(Case("", "", cactus), free(cactus)).verdict == "low-revenue"
    assert judged(Case("", "", diamond), free(diamond)).ok
    assert judged(Case("", "", diamond), free(diamond), Fraction(1, 10**6)).verdict == "low-revenue"
    assert judged(road({}, 3), [0, 0]).ok


@pytest.mark.parametrize(("limit", "side"), [("min_price", -1), ("max_price", 1)])
def test_a_price_past_its_limit_is_invalid_unless_by_the_tolerance(limit, side):
    case = road({limit: 2}, 3)
    assert judged(case, [2, 0]).tolerance_used == ()
    nearly = 2 * (1 + side * TOLERANCE)
    assert (judged(case, [nearly, 0]).ok, judged(case, [nearly, 0]).tolerance_used) == (
        1,
        ("limits",),
    )
    past = judged(case, [nearly + side * TOLERANCE / 100, 0])
    assert (past.verdict, limit in past.message) == ("invalid", True)
    assert judged(case, cactoll.Certificate((nearly, Fraction(0)), nearly)).verdict == "invalid"
    assert judged(case, [2, TOLERANCE**2]).verdict == "invalid"


def test_a_buyer_lost_to_the_free_road_by_a_last_digit_is_won_back():
    case = road({"fixed_cost": "0.1"}, "0.3")
    result = judged(case, {"prices": [0.20000000000000004, 0], "revenue": 0.2}, Fraction(1))
    assert (result.ratio, result.tolerance_used) == (1, ("ties", "claim"))
    assert judged(case, [0.2000001, 0], Fraction(1)).verdict == "low-revenue"


def test_a_tie_between_paths_may_fall_either_way_only_if_doubles_could_miss_it():
    assert judged(road({"fixed_cost": "0.1"}, "0.3"), {"prices": [0.2, 0], "revenue": 0}).ok
    exact = judged(road({"fixed_cost": 1}, 3), {"prices": [2, 0], "revenue": 0})
    assert exact.verdict == "wrong-claim"


def test_lowering_prices_does_not_lose_a_buyer_whose_price_is_at_its_minimum():
    edges = [{"u": 0, "v": 1, "min_price": 5}, {"u": 0, "v": 1, "fixed_cost": 2}, (1, 2)]
    instance = cactoll.Instance.of(edges, [(0, 1, 9), (1, 2, "0.3")])
    lost = (Fraction(5), Fraction(3), Fraction("0.30000000000000004"))
    assert takings(instance, lost).credited == Fraction("5.3")


@settings(max_examples=25)
@given(st.data())
def test_prices_that_went_through_doubles_keep_their_revenue_and_their_claim(data):
    instance = data.draw(instances(networks(), wide=False))
    tolls = data.draw(prices(instance))
    meant = cactoll.evaluate(instance, prices=tolls).revenue
    printed = tuple(Fraction(f"{float(price):.17g}") for price in tolls)
    earned = takings(instance, within_limits(instance, printed))
    assert earned.credited >= meant * (1 - 2 * TOLERANCE)
    assert meant == earned.exact or earned.nearly(meant)


def test_a_failure_shrinks_to_the_one_term_that_causes_it():
    def solver(instance):
        return [terms.min_price + (terms.max_price or 0) for terms in instance.terms] or free(
            instance
        )

    edges = [{"u": v, "v": (v + 1) % 4, "fixed_cost": 7, "max_price": 30} for v in range(4)]
    edges += [{"u": 0, "v": 2, "one_way": True, "min_price": 12, "max_price": 45}, (1, 3)]
    instance = cactoll.Instance.of(edges, [(0, 2, "unlimited", 3), (1, 3, 8)])
    example = grade(solver, [Case("", "", instance)]).counterexample
    assert (example.result.verdict, example.minimal) == ("invalid", True)
    assert [terms.given() for terms in example.case.instance.terms] == [
        {"min_price": 1, "max_price": 1}
    ]


@settings(max_examples=8)
@given(instances(networks(max_edges=5), max_buyers=3))
def test_every_candidate_is_what_its_file_would_give(instance):
    for step in shrink.STEPS:
        for candidate in shrink.smaller_by(step, instance):
            assert instance_from_document(instance_document(candidate), "file") == candidate


@pytest.mark.parametrize("name", ROADS)
def test_a_failure_carries_code_that_rebuilds_the_terms(name):
    with pytest.raises(AssertionError) as caught:
        assert_solves(lambda _: [], ROADS[name])
    assert reproduced(caught)["instance"] == ROADS[name]
