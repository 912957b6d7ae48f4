"""The theorem's constants and its bound on the levels, on each boundary and one step past it."""

from dataclasses import replace
from fractions import Fraction
from math import log

import pytest

import cactoll
from cactoll.checkers.steps import check_decomposition
from cactoll.checkers.structure.decomposition import most_levels
from cactoll.model.certificate import NonSkeletonSolution, RootedSolution
from tests.checkers.faults import path_of, singles
from tests.checkers.runs import (
    amounts,
    by_name,
    finished,
    foreign,
    get,
    one_segment,
    put,
    verdicts,
    with_status,
)

TINY = Fraction(1, 10**30)
SOLUTION = ("levels", 0, "skeleton_solution")
ON_AND_PAST = pytest.mark.parametrize(("short", "status"), [(0, "passed"), (TINY, "failed")])

MOST_LEVELS = {
    2: (1, 1, 1, 1, 1),
    3: (2, 2, 2, 2, 2),
    7: (6, 6, 5, 5, 4),
    16: (14, 14, 9, 8, 5),
    35: (22, 22, 11, 12, 6),
    36: (24, 22, 11, 12, 6),
    60: (32, 30, 13, 14, 7),
    1_000: (82, 80, 23, 26, 11),
    65_536: (157, 153, 38, 45, 16),
}
"""For k = 2, 3, 4, 5 and 9."""


@pytest.mark.parametrize("edges", MOST_LEVELS)
def test_the_bound_on_the_levels_has_the_values_of_the_proof(edges):
    loose = tuple(most_levels(edges, k, plain_retry=True) for k in (2, 3, 4, 5, 9))
    assert loose == MOST_LEVELS[edges]
    sharp = tuple(most_levels(edges, k) for k in (2, 3, 4, 5, 9))
    assert sharp == (loose[2], loose[2], *loose[2:])
    assert max(sharp) <= 5 + log(edges, 5 / 4)


def peeled_checks(levels):
    sizes = [*range(60, 61 - levels, -1), 2]
    peeled = [[range(size), *singles(range(size, 60))] for size in sizes]
    return by_name(check_decomposition(path_of(60), 2, 0, peeled))


def test_a_run_is_told_which_bound_on_the_levels_it_meets():
    assert peeled_checks(13)["level-count"].remark == "L = 13 is within the sharp bound of 13"
    remark = peeled_checks(14)["level-count"].remark
    assert remark.startswith("L = 14 is over the sharp bound of 13, and within the 32 ")


@pytest.mark.parametrize(("levels", "status"), [(32, "passed"), (33, "failed"), (59, "failed")])
def test_peeling_one_edge_a_level_is_stopped_at_the_bound(levels, status):
    checks = peeled_checks(levels)
    assert checks["level-count"].status == status
    assert levels < 59 or with_status(checks, "failed") == {"level-count"}


def tolled(toll, argument, final=0):
    """One buyer with a budget of 1 pays `toll` on the skeleton, and `final` in the end. L is 2."""
    instance, certificate = one_segment(1, [(toll, 2 - toll)] * 4, 0, argument=argument)
    prices, revenue = amounts(0, final, 0, 0), Fraction(final)
    return finished(instance, replace(certificate, prices=prices, revenue=revenue))


@ON_AND_PAST
@pytest.mark.parametrize(
    ("name", "argument", "divisor"),
    [
        ("skeleton-share", "budget-bound", 2048),
        ("skeleton-share", "pair-bound", 2048),
        ("skeleton-share", "exhaustive", 258),
        ("level-share", "budget-bound", 2052),
        ("level-share", "exhaustive", 262),
        ("search-argument", "budget-bound", 2048),
    ],
)
def test_a_levels_share_follows_its_argument(name, argument, divisor, short, status):
    assert verdicts(*tolled(Fraction(1, divisor) - short, argument))[name].status == status


@ON_AND_PAST
@pytest.mark.parametrize(
    ("argument", "divisor"), [("budget-bound", 2052), ("exhaustive", 262), (None, 2052)]
)
def test_the_theorem_takes_the_constant_of_the_weakest_level(argument, divisor, short, status):
    instance, certificate = tolled(1, argument, Fraction(1, 2 * divisor) - short)
    if argument is None:
        certificate = put(certificate, SOLUTION, None)
        status = status.replace("failed", "skipped")
    assert verdicts(instance, certificate)["theorem"].status == status


@ON_AND_PAST
def test_the_pair_bound_takes_one_price_for_each_pair_of_representatives(short, status):
    # The two new rows share their representatives, so they add 1/2 and not 3/4.
    _, certificate = tolled(Fraction(3, 2 * 2048) - short, "pair-bound")
    instance = path_of(4, [(2, 0, 1), (0, 4, "1/2"), (0, 3, "1/4")])
    for place in (("levels", 0, "buyers"), (*SOLUTION, "strategies", 0, "buyers")):
        certificate = put(certificate, place, (0, 1, 2))
    assert verdicts(instance, certificate)["search-argument"].status == status
    by_budgets = put(certificate, (*SOLUTION, "argument"), "budget-bound")
    assert verdicts(instance, by_budgets)["search-argument"].status == "failed"


@ON_AND_PAST
def test_an_undecided_maximum_passes_only_if_its_share_is_all_that_is_claimed(short, status):
    instance, certificate = tolled(Fraction(1, 258) - short, "exhaustive")
    assert verdicts(instance, certificate)["search-argument"].status == "skipped"
    modest = put(certificate, (*SOLUTION, "share_only"), True)
    assert verdicts(instance, modest)["search-argument"].status == status


def test_a_better_rival_refutes_a_claim_of_the_share_too():
    instance = path_of(1, [(0, 1, 4)])
    certificate = cactoll.solve(instance, method="paper").certificate
    solution, half = certificate.levels[0].skeleton_solution, Fraction(2)
    poorer = replace(
        put(solution, ("segments", 0, "length"), half),
        prices=(half,),
        argument="exhaustive",
        share_only=True,
    )
    witness = verdicts(instance, put(certificate, SOLUTION, poorer))["search-argument"].witness
    assert "higher score" in witness["message"]


def both_solutions(outside, inside, final):
    """Row 0, on the first level, pays either toll. Row 1, on the second, pays only `outside`."""
    instance = path_of(4, [(2, 0, 1), (0, 1, 1)])
    certificate = foreign(instance, [[range(4)], [[0], [1, 2], [3]]], [0, final, 0, 0])
    components = (
        RootedSolution((0,), "1", amounts(outside), Fraction(0)),
        RootedSolution((3,), "3", amounts(0), Fraction(0)),
    )
    level = replace(
        certificate.levels[0],
        non_skeleton_solution=NonSkeletonSolution(components, (0,), Fraction(0)),
        skeleton_solution=get(tolled(inside, "budget-bound")[1], SOLUTION),
    )
    return verdicts(*finished(instance, put(certificate, ("levels", 0), level)))


@ON_AND_PAST
@pytest.mark.parametrize("outside", [Fraction(3, 4), 1])
def test_the_final_prices_need_match_only_a_levels_better_solution(outside, short, status):
    assert both_solutions(outside, 1, 1 - short)["best-level"].levels[0] == (1, status)


def test_a_level_that_has_both_solutions_is_not_helped_by_the_final_prices():
    witness = both_solutions(0, 0, 1)["level-share"].witness
    assert witness["earned"] == "0"


def test_the_shares_use_the_sum_of_the_subproblems_where_that_is_the_lower_bound():
    # The budgets add up to 25/12, but neither subproblem can earn more than 1.
    instance = path_of(7, [(4 - n, 5, Fraction(1, n)) for n in (1, 2, 3, 4)])
    levels = [[range(7)], [range(4), [4, 5], [6]]]
    checks = verdicts(instance, foreign(instance, levels, [0, 0, 0, 0, 1, 0, 0]))
    assert checks["level-share"].ratio == checks["theorem"].ratio == Fraction(1, 2)
