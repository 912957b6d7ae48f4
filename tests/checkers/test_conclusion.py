"""The last line says what was established, and no more."""

from dataclasses import replace
from fractions import Fraction

import pytest

import cactoll
from cactoll import Certificate, CheckReport
from cactoll.checkers import conclusion
from cactoll.checkers.common.claims import Claims
from cactoll.checkers.run import run_checks
from cactoll.model.bound import BoundProof
from cactoll.model.problem import Optimum
from cactoll.model.verdict import Check
from cactoll.optimise.branch_and_bound import prove
from tests.checkers.faults import path_of
from tests.checkers.runs import amounts, put, solved


def stated(report):
    statement, basis = report.conclusion.split(" Basis: ")
    assert basis == "our Python checkers."
    return statement


def concluded(budget, price, bound=None):
    instance, price = path_of(1, [(0, 1, budget)]), Fraction(price)
    certificate = Certificate((price,), price, upper_bound=bound and Fraction(bound))
    return stated(cactoll.check(instance, certificate=certificate))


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
    statement = stated(cactoll.check(instance, certificate=certificate))
    assert statement == "Established: these prices earn 3. No bound on the optimum is proved."


def test_a_bound_that_only_z3_vouches_for_says_so():
    instance = path_of(2, [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
    certificate = Certificate(amounts(1, 2), Fraction(3), upper_bound=Fraction(3))
    report = cactoll.check(instance, certificate=certificate, exact=True)
    assert report.basis == {"revenue": "python-checkers", "bound": "z3"}
    assert report.conclusion.endswith(
        "are optimal. Basis: for the revenue, our Python checkers; "
        "for the bound, Z3, which gives no proof."
    )


def test_an_optimiser_that_only_confirms_a_claim_is_not_its_basis():
    instance = path_of(2, [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
    certificate = Certificate(amounts(1, 2), Fraction(3), upper_bound=Fraction(4))
    optimum = Optimum("optimal", amounts(1, 2), Fraction(3), Fraction(3), "exact")
    report = run_checks(instance, certificate, lambda _: optimum)
    assert report.basis == {"revenue": "python-checkers", "bound": "python-checkers"}


@pytest.mark.parametrize(("name", "basis"), [("theorem", "z3"), ("rounding", "python-checkers")])
def test_the_guarantee_is_as_weak_as_the_weakest_lemma_that_it_needs(name, basis):
    instance, certificate = solved(14, 25, 0)
    checks = run_checks(instance, certificate).checks
    report = CheckReport(tuple(replace(c, basis="z3") if c.name == name else c for c in checks))
    assert conclusion.concluded(Claims(instance, certificate), report).basis["guarantee"] == basis


def test_nothing_is_established_by_a_false_certificate():
    assert concluded(4, 3, 3) == "The certificate is false."


def test_the_guarantee_is_stated_only_of_a_certified_run():
    instance, certificate = solved(14, 25, 0)
    guarantee = f"guarantee holds with L = {len(certificate.levels)}: OPT <= 2052 * L * revenue."
    assert stated(cactoll.check(instance, certificate=certificate)).endswith(guarantee)
    unbounded = replace(certificate, upper_bound=None, bound_proof=None)
    assert "No bound" not in stated(cactoll.check(instance, certificate=unbounded))
    stopped = put(certificate, ("levels", 0, "non_skeleton_solution"), None)
    statement = stated(cactoll.check(instance, certificate=stopped))
    assert statement.endswith('is not certified: it lacks "non_skeleton_solution".')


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


TWO_BUYERS = path_of(1, [(0, 1, "2.5"), (0, 1, 1)])


def by_cases(price, step=None, **fields):
    proof = prove(TWO_BUYERS, step=step and Fraction(step)).proof
    return Certificate(amounts(price), Fraction(price), case_proof=proof, **fields)


@pytest.mark.parametrize(
    ("claims", "ending"),
    [
        (("2.5", None, None), "2.5 and are optimal."),
        (("2.5", None, 3), "2.5 and are optimal."),
        (("2", None, None), "more than 2.5, a gap of at most 20.00%."),
        (("2", 2, None), "is proved. The prices are optimal among the multiples of 2."),
        (("2", 2, "2.5"), "20.00%. The prices are optimal among the multiples of 2."),
        (("2", "1.5", None), "No multiples of 1.5 earn more than 1.5."),
        (("0", 2, None), "No multiples of 2 earn more than 2."),
        (("2.5", 2, "2.5"), "2.5 and are optimal."),
    ],
)
def test_a_proof_by_cases_speaks_of_all_prices_only_if_it_has_no_step(claims, ending):
    price, step, bound = claims
    certificate = by_cases(price, step, upper_bound=bound and Fraction(bound))
    report = cactoll.check(TWO_BUYERS, certificate=certificate)
    assert stated(report).endswith(ending)
    assert report.optimal == ending.endswith("and are optimal.")


def test_prices_off_the_step_are_not_called_optimal_among_its_multiples():
    certificate = replace(by_cases(1, 2), revenue=Fraction(2))
    statement = stated(cactoll.check(TWO_BUYERS, certificate=certificate))
    assert statement.endswith("No multiples of 2 earn more than 2.")


def test_a_proof_by_cases_backs_only_a_bound_that_it_reaches():
    # The best price for each pair gives 4, and the optimum is 3.
    instance = path_of(2, [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
    proof = prove(instance).proof

    def status(bound, cases, relations=None):
        certificate = Certificate(
            amounts(0, 0), Fraction(0), upper_bound=bound, bound_proof=relations, case_proof=cases
        )
        return cactoll.check(instance, certificate=certificate).checks[-1].status

    assert status(3, proof) == "passed"
    assert status(3 - Fraction(1, 10**30), proof) != "passed"
    assert status(3, prove(instance, step=Fraction(1)).proof) != "passed"
    # Relations that are given are read, and must reach the bound by themselves.
    assert status(4, proof, BoundProof()) == "passed"
    assert status(3, proof, BoundProof()) == "failed"
    assert status(4, proof, BoundProof(step=Fraction(-1))) == "failed"
    assert status(4, replace(proof, leaves=())) == "failed"
    assert status(None, proof, BoundProof()) == "skipped"
