"""The last line says what was established, and no more."""

from dataclasses import replace
from fractions import Fraction

import pytest

import cactoll
from cactoll import Certificate, CheckReport
from cactoll.model.verdict import Check
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, put, solved


def concluded(budget, price, bound=None):
    instance, price = path_of(1, [(0, 1, budget)]), Fraction(price)
    certificate = Certificate((price,), price, upper_bound=bound and Fraction(bound))
    return cactoll.check(instance, certificate=certificate).conclusion


@pytest.mark.parametrize(
    ("claims", "ending"),
    [
        ((3, 3), "3. No bound on the optimum is proved."),
        ((3, 3, 3), "3 and are optimal."),
        ((4, 3, 4), "3, and no prices earn more than 4, a gap of at most 25.00%."),
        ((3, 2, 3), "2, and no prices earn more than 3, a gap of at most 33.34%."),
        ((1, 1, "1.000000000000000001"), "more than 1.000000000000000001, a gap of at most 0.01%."),
        ((1, 1, "1.0000000000000000001"), "more than about 1.00000001, a gap of at most 0.01%."),
        ((1, "0." + "9" * 19), "about 0.999999999. No bound on the optimum is proved."),
    ],
)
def test_the_revenue_and_the_bound_are_stated_and_rounded_to_the_safe_side(claims, ending):
    assert concluded(*claims).startswith("Established: these prices earn ")
    assert concluded(*claims).endswith(ending)


def test_a_bound_that_was_skipped_is_not_stated():
    instance = path_of(2, [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
    certificate = Certificate(amounts(1, 2), Fraction(3), upper_bound=Fraction(3))
    conclusion = cactoll.check(instance, certificate=certificate).conclusion
    assert conclusion == "Established: these prices earn 3. No bound on the optimum is proved."


def test_nothing_is_established_by_a_false_certificate():
    assert concluded(4, 3, 3) == "The certificate is false."


def test_the_guarantee_is_stated_only_of_a_certified_run():
    instance, certificate = solved(14, 25, 0)
    guarantee = f"guarantee holds with L = {len(certificate.levels)}: OPT <= 2052 * L * revenue."
    assert cactoll.check(instance, certificate=certificate).conclusion.endswith(guarantee)
    unbounded = replace(certificate, upper_bound=None, bound_proof=None)
    assert "No bound" not in cactoll.check(instance, certificate=unbounded).conclusion
    stopped = put(certificate, ("levels", 0, "non_skeleton_solution"), None)
    conclusion = cactoll.check(instance, certificate=stopped).conclusion
    assert conclusion.endswith('is not certified: it lacks "non_skeleton_solution".')


@pytest.mark.parametrize(
    ("checks", "missing", "reason"),
    [
        ([("theorem", "passed"), ("rounding", "skipped")], (), None),
        ([("theorem", "passed"), ("rounding", "failed")], ("border",), "rounding failed"),
        ([("theorem", "skipped")], (), "theorem is undecided"),
        ([], ("a", "b", "c"), 'it lacks "a", "b" and "c"'),
        ([], (), "no lemma was checked"),
    ],
)
def test_a_report_says_why_it_is_not_certified(checks, missing, reason):
    listed = tuple(Check(name, status, step=name) for name, status in checks)
    report = CheckReport(listed, missing=missing)
    assert (report.uncertified, report.certified) == (reason, reason is None)


@pytest.mark.parametrize(("revenue", "status"), [(2, "passed"), (1, "skipped"), (3, "skipped")])
def test_without_an_allocation_envy_freeness_is_decided_by_the_revenue(revenue, status):
    instance = path_of(1, [(0, 1, 2)])
    certificate = Certificate(amounts(2), Fraction(revenue), instance=instance.fingerprint)
    report = cactoll.check(instance, certificate=certificate, strict=True)
    assert (report.checks[3].name, report.checks[3].status) == ("envy-free", status)
    assert report.ok == (status == "passed")
