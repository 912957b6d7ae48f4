from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll.grading import Case, grade, instances, load_suite, prices
from cactoll.grading.judging.judge import guarantee
from cactoll.grading.judging.tolerance import TOLERANCE, takings
from cactoll.grading.summary import summary
from tests.grading.support import ONE_EDGE, judged
from tests.support import numbered

TENTHS = numbered([(0, 1), (1, 2)], [(0, 1, "0.1"), (1, 2, "0.2"), (0, 2, "0.3")])
TIED = Case("tied", "given", TENTHS, Fraction("0.6"))
STAR = numbered([(0, 1), (0, 2), (0, 3)], [(1, 2, 1), (1, 3, 1), (2, 3, 3)])


def test_the_guarantee_counts_the_levels_of_the_papers_run():
    for case in load_suite(families=["detours"]):
        levels = cactoll.solve(case.instance, method="paper").certificate.levels
        assert guarantee(case.instance) == Fraction(1, 2052 * len(levels))


def test_a_case_passes_at_the_guarantee_and_not_below():
    assert judged(ONE_EDGE, ["5/2052"]).ratio == Fraction(1, 2052)
    assert judged(ONE_EDGE, ["5/2052"]).ok
    assert judged(ONE_EDGE, ["5/2053"]).verdict == "low-revenue"


def test_min_ratio_takes_the_guarantees_place():
    assert judged(ONE_EDGE, [4], Fraction("0.8")).ok
    assert judged(ONE_EDGE, [0], Fraction(0)).ok
    low = judged(ONE_EDGE, [4], Fraction("0.81"))
    assert (low.verdict, low.ratio) == ("low-revenue", Fraction("0.8"))
    assert "the prices [5] earn 5" in low.message


def test_where_nothing_can_be_earned_any_prices_are_optimal():
    assert judged(Case("none", "given", numbered([(0, 1)]), Fraction(0)), [7]).ratio == 1


def test_beating_the_optimum_by_any_amount_is_the_judges_error():
    assert judged(replace(ONE_EDGE, optimum=5 - Fraction(1, 10**30)), [5]).verdict == "judge-error"


def test_exact_answers_use_no_tolerance():
    result = judged(TIED, {"prices": ["0.1", "0.2"], "revenue": "0.6"}, Fraction(1))
    assert (result.ratio, result.tolerance_used) == (1, ())


def test_a_tie_lost_in_the_last_digit_is_won_back_and_reported():
    result = judged(TIED, {"prices": [0.1, 0.20000000000000004], "revenue": 0.6}, Fraction(1))
    assert result.ok
    assert 1 - TOLERANCE < result.ratio < 1
    assert result.tolerance_used == ("ties", "claim", "ratio")


def test_a_tie_lost_by_more_than_the_tolerance_stays_lost():
    result = judged(ONE_EDGE, [5 * (1 + TOLERANCE * Fraction(1001, 1000))])
    assert (result.verdict, result.ratio, result.tolerance_used) == ("low-revenue", 0, ())


def test_the_tolerance_cannot_lift_revenue_past_the_optimum():
    result = judged(ONE_EDGE, [5 * (1 + TOLERANCE)])
    assert (result.ratio, result.tolerance_used) == (1, ("ties",))


@pytest.mark.parametrize("scale", [Fraction(1, 10**300), Fraction(10**300)])
def test_the_tolerance_is_relative(scale):
    case = Case("scaled", "given", numbered([(0, 1)], [(0, 1, scale)]), scale)
    assert judged(case, [scale * (1 + TOLERANCE / 2)]).ok
    assert not judged(case, [scale * (1 + TOLERANCE * 2)]).ok


@given(st.data())
def test_credited_revenue_is_what_slightly_lower_prices_really_earn(data):
    instance = data.draw(instances())
    tied = data.draw(prices(instance))
    raised = tuple(price * (1 + TOLERANCE / 2) for price in tied)
    earned = takings(instance, raised)
    assert earned.exact == cactoll.evaluate(instance, prices=raised).revenue
    before = cactoll.evaluate(instance, prices=tied).revenue
    assert before * (1 - TOLERANCE) <= earned.credited
    within = cactoll.evaluate(instance, prices=[p * (1 - TOLERANCE) for p in raised]).revenue
    assert earned.credited <= within / (1 - TOLERANCE)


@pytest.mark.parametrize("claim", ["5.00001", "4.99999", 0, -5])
def test_a_false_claim_is_wrong_in_either_direction(claim):
    result = judged(ONE_EDGE, {"prices": [5], "revenue": claim})
    assert (result.verdict, result.ratio) == ("wrong-claim", None)


def test_a_claim_may_drop_a_tie_that_floating_point_loses_but_no_part_of_one():
    assert 0.1 + 0.2 > 0.3
    assert judged(TIED, {"prices": [0.1, 0.2], "revenue": 0.1 + 0.2}).tolerance_used == ("claim",)
    assert judged(TIED, {"prices": [0.1, 0.2], "revenue": 0.55}).verdict == "wrong-claim"


def test_among_many_doubtful_ties_a_claim_is_still_bounded():
    (case,) = [case for case in load_suite("full", families=["ties"]) if case.name == "ties-20"]
    for error, verdict in [
        ("1e-12", "accepted"),
        ("1e-6", "wrong-claim"),
        ("-1e-6", "wrong-claim"),
    ]:
        claim = case.optimum * (1 + Fraction(error))
        assert judged(case, {"prices": case.prices, "revenue": claim}).verdict == verdict


THIRDS = Case("thirds", "given", numbered([(0, 1), (1, 2), (2, 3)], [(0, 3, 2, 7)]), Fraction(14))


@pytest.mark.parametrize(
    ("answer", "verdict", "hinted"),
    [
        ({"prices": [0.666667] * 3, "revenue": 14}, "wrong-claim", True),
        ({"prices": [0.666666] * 3, "revenue": 14}, "wrong-claim", True),
        ({"prices": [0.666667] * 3}, "low-revenue", True),
        ({"prices": [0.666667] * 3, "revenue": 13}, "wrong-claim", False),
        ({"prices": [0.6] * 3, "revenue": 14}, "wrong-claim", False),
        ({"prices": [0.67] * 3}, "low-revenue", False),
    ],
)
def test_a_fault_that_six_digits_explain_gets_that_hint(answer, verdict, hinted):
    result = judged(replace(THIRDS, prices=(Fraction(2, 3),) * 3), answer)
    assert (result.verdict, "setprecision(17)" in result.message) == (verdict, hinted)


@pytest.fixture(scope="module")
def certified():
    case = load_suite(families=["detours"])[3]
    return case, cactoll.solve(case.instance, method="paper")


def test_a_true_certificate_passes_with_nothing_skipped(certified):
    result = judged(*certified)
    assert (result.verdict, result.skipped) == ("accepted", ())


def test_a_false_certificate_names_its_lemma(certified):
    case, result = certified
    first, *others = result.certificate.levels
    false = replace(result.certificate, levels=(replace(first, border=first.border[1:]), *others))
    verdict = judged(case, false)
    assert (verdict.verdict, verdict.lemma) == ("wrong-claim", "border")
    assert "border failed" in verdict.message


def test_checks_that_cannot_be_decided_are_listed(certified):
    case, result = certified
    bare = tuple(replace(level, skeleton_solution=None) for level in result.certificate.levels)
    assert "rounding" in judged(case, replace(result.certificate, levels=bare)).skipped


def test_the_summary_names_the_few_checks_that_were_skipped(certified):
    case, result = certified
    levels = tuple(
        replace(level, skeleton_solution=solution and replace(solution, rounding=None))
        for level in result.certificate.levels
        for solution in [level.skeleton_solution]
    )
    report = grade(lambda _: replace(result.certificate, levels=levels), [case])
    assert "on 1 certificate: rounding, approximate-revenue." in summary(report)


def test_a_certificate_gets_no_tolerance():
    nearly = cactoll.Certificate((Fraction(5),), 5 + Fraction(1, 10**20))
    assert judged(ONE_EDGE, nearly).lemma == "revenue"


def test_a_certificate_must_be_about_the_answers_prices():
    other = cactoll.Certificate((Fraction(4),), Fraction(4))
    assert judged(ONE_EDGE, {"prices": [5], "certificate": other}).verdict == "wrong-claim"


def test_an_unknown_optimum_is_computed_only_where_bounds_do_not_decide():
    case = Case("star", "given", STAR)
    assert judged(case, [0, 1, 0], patience=0).ok
    assert judged(case, [0, 0, 0], patience=0).verdict == "low-revenue"
    assert judged(case, [0, 1, 2], Fraction(1), patience=0).verdict == "judge-error"
    assert judged(case, [0, 1, 2], Fraction(1)).ratio == 1
