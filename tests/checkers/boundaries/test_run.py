"""The limits in running the checkers, shown on checkers that are made up for it."""

from fractions import Fraction

import pytest

from cactoll.checkers.common.claims import Claims, given
from cactoll.checkers.common.findings import Share
from cactoll.checkers.common.optima import Best, promise
from cactoll.checkers.registry import of_levels, of_run
from cactoll.checkers.run import run_checkers
from cactoll.model.problem import Optimum, Problem
from tests.checkers.boundaries.support import decomposed
from tests.checkers.faults import path_of


def checks_of(*checkers, optimiser=None):
    return run_checkers(checkers, Claims(*decomposed(path_of(1), [[0]])), optimiser).checks


@pytest.mark.parametrize(("past", "is_asked"), [(0, True), (1, False)])
@pytest.mark.parametrize(("earned", "largest"), [(0, 5000), (1, 300)], ids=["needed", "wanted"])
def test_an_optimiser_is_asked_up_to_a_size(earned, largest, past, is_asked):
    best = Best("OPT", largest + past, Fraction(1), lambda: Problem(path_of(1)))
    checker = of_run("share", lambda _: iter([promise("it", Fraction(earned), 1, best)]))
    checks_of(checker, optimiser=lambda _: Optimum("limit", None, Fraction(0), best.upper, "exact"))
    assert best.asked == is_asked


def test_a_check_reports_its_least_share():
    (check,) = checks_of(of_run("shares", lambda _: (Share(Fraction(1, n)) for n in (2, 3, 1))))
    assert check.ratio == Fraction(1, 3)


def test_a_stop_on_one_level_reaches_all_that_rests_on_it():
    def stopping(_):
        yield given("border", None)

    checks = checks_of(
        of_levels("first", stopping),
        of_run("second", lambda _: iter(()), "first"),
        of_run("third", lambda _: iter(()), "second"),
    )
    assert [check.status for check in checks] == ["skipped"] * 3
