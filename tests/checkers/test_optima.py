"""What an optimiser adds to the checks, and how little of its word is taken."""

from dataclasses import replace
from fractions import Fraction

import pytest

import cactoll
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.run import run_checks
from cactoll.model.certificate import Certificate
from cactoll.model.problem import Optimum
from tests.checkers.faults import OPTIONS, path_of
from tests.checkers.runs import (
    amounts,
    by_name,
    foreign,
    one_segment,
    put,
    solved,
    verdicts,
    with_status,
)

# The optimum is 3, and the checkers' own upper bound is 4.
TIGHT = path_of(2, [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
CLAIM = Certificate(amounts(1, 2), Fraction(3), upper_bound=Fraction(3))


def z3(problem):
    return optimise(problem, "z3")


def out_of_time(problem):
    return Optimum("limit", None, Fraction(0), Fraction(10**30), "exact")


def answering(status, prices, revenue, arithmetic="exact"):
    return lambda problem: Optimum(status, amounts(*prices), *amounts(revenue, revenue), arithmetic)


@pytest.mark.parametrize("seed", range(5))
def test_exact_optima_confirm_the_solver_and_only_raise_the_shares_of_optima(seed):
    instance, certificate = solved(6, 5, seed)
    own, exact = verdicts(instance, certificate), verdicts(instance, certificate, z3)
    assert with_status(exact, "passed") == set(own)
    assert (
        exact["theorem"].ratio == certificate.revenue / cactoll.exact(instance, engine="z3").revenue
    )
    for name in ("non-skeleton-share", "fragment-share", "skeleton-share", "level-share"):
        assert (exact[name].ratio or 1) >= (own[name].ratio or 0)


def test_an_exact_optimum_decides_what_the_checkers_bounds_leave_open():
    assert verdicts(TIGHT, CLAIM)["upper-bound"].status == "skipped"
    assert verdicts(TIGHT, CLAIM, z3)["upper-bound"].status == "passed"


def test_an_exact_optimum_refutes_options_that_miss_the_pivot():
    run = one_segment(1, ((4, 0), (0, 4), (2, 2), (4, 0)), 3, length=4)
    assert verdicts(*run)["fragment-share"].status == "skipped"
    assert verdicts(*run, z3)["fragment-share"].witness["attainable"] == "1"


def test_the_constructions_run_on_optimal_prices_where_there_is_no_witness():
    own, exact = (verdicts(*one_segment(1, OPTIONS, 2), optimiser) for optimiser in (None, z3))
    for name in ("rounding", "approximate-revenue"):
        assert (own[name].status, exact[name].status) == ("skipped", "passed")
        assert exact[name].ratio >= Fraction(1, 4)


@pytest.mark.parametrize(
    "optimiser",
    [
        answering("optimal", (1, 2), 3, "floating-point"),
        answering("optimal", (0, 0), 0),
        answering("optimal", (1, 1), 99),
        answering("optimal", (-5, 6), 99),
        answering("optimal", (1,), 99),
        answering("infeasible", (), 0),
    ],
    ids=["floating", "beaten", "boastful", "negative", "short", "infeasible"],
)
def test_an_answer_without_exact_evidence_decides_nothing(optimiser):
    report = run_checks(TIGHT, CLAIM, optimiser)
    assert by_name(report.checks)["upper-bound"].status == "skipped"
    assert not report.timed_out


def test_prices_from_a_floating_point_optimiser_can_refute():
    instance = path_of(2, [(0, 1, 1), (1, 2, 9)])
    weak = Certificate(amounts(1, 0), Fraction(1), upper_bound=Fraction(19, 2))
    assert verdicts(instance, weak)["upper-bound"].status == "skipped"
    refuted = verdicts(instance, weak, answering("limit", (1, 9), 10, "floating-point"))
    assert refuted["upper-bound"].witness["attainable"] == "10"


def test_the_split_fails_if_the_optima_given_do_not_obey_it():
    instance = path_of(2, [(0, 1, 1), (1, 2, 9)])
    answers = iter([answering("optimal", (1, 9), 10), *[answering("optimal", (9, 9), 9)] * 9])
    checks = verdicts(instance, foreign(instance, [[[0, 1]]]), lambda p: next(answers)(p))
    assert checks["subproblem-split"].witness["attainable"] == "10"


def test_what_was_proved_stays_passed_when_time_runs_out():
    assert run_checks(*solved(6, 5, 0), out_of_time) == run_checks(*solved(6, 5, 0))


def test_what_was_not_proved_is_skipped_when_time_runs_out():
    report = run_checks(TIGHT, CLAIM, out_of_time)
    assert report.ok
    assert report.timed_out
    assert "time limit" in by_name(report.checks)["upper-bound"].witness["message"]


def test_open_questions_come_first_then_the_smallest_and_none_twice():
    instance, certificate = solved(6, 5, 0)
    asked = []

    def recording(problem):
        asked.append(problem)
        return out_of_time(problem)

    optimum = cactoll.exact(instance, engine="z3").revenue
    assert optimum < certificate.upper_bound
    run_checks(instance, replace(certificate, upper_bound=optimum, bound_proof=None), recording)
    sizes = [len(problem.instance.edges) * len(problem.instance.buyers) for problem in asked[1:]]
    assert asked[0].instance == instance
    assert len(sizes) > 3
    assert sizes == sorted(sizes)
    assert len(set(map(id, asked))) == len(asked)


def test_a_hopeless_problem_is_not_asked_and_counts_as_out_of_time():
    instance = path_of(200, [*((v, v + 1, 1) for v in range(200)), (0, 200, 1)])
    certificate = Certificate(amounts(*[1] * 200), Fraction(200), upper_bound=Fraction(200))
    report = run_checks(instance, certificate, pytest.fail)
    assert report.timed_out
    assert "too large" in by_name(report.checks)["upper-bound"].witness["message"]


def test_check_takes_plain_edges_and_buyers_and_shares_its_time_limit():
    edges, buyers = [(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 2), (0, 2, 1)]
    assert cactoll.check(edges, buyers, certificate=CLAIM, exact=True, time_limit=0).timed_out
    report = cactoll.check(edges, buyers, certificate=CLAIM, exact=True, time_limit=None)
    assert by_name(report.checks)["upper-bound"].status == "passed"


@pytest.mark.parametrize(
    "arguments",
    [{"certificate": "proof.json"}, {"certificate": None}, {"time_limit": -1}, {"time_limit": "1"}],
)
def test_check_refuses_bad_arguments(arguments):
    with pytest.raises(cactoll.InputError):
        cactoll.check(TIGHT, **{"certificate": CLAIM, **arguments})


def test_check_refuses_prices_whose_sums_would_be_endless():
    instance, certificate = solved(14, 25, 0)
    prices = tuple(Fraction(1, 10**1000 + edge) for edge in range(14))
    for path in (["prices"], ["levels", 0, "skeleton_solution", "rounding", "halved"]):
        with pytest.raises(cactoll.InputError, match="common denominator"):
            cactoll.check(instance, certificate=put(certificate, path, prices))
