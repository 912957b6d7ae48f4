"""Whole certificates: true ones pass, and what is missing or undecided is never called passed."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

import cactoll
from cactoll.checkers.registry import CHECKERS
from cactoll.checkers.run import run_checks
from cactoll.generators.cacti import random_instance
from cactoll.model.certificate import Certificate
from cactoll.model.instance import Instance
from tests.checkers.faults import OPTIONS, path_of
from tests.checkers.runs import amounts, one_segment, put, solved, verdicts, with_status
from tests.support import CASES, DATA, ROOT, load_case, needs_data, numbered

NAMES = [checker.name for checker in CHECKERS]


def not_passed(instance, certificate):
    return [check for check in run_checks(instance, certificate).checks if check.status != "passed"]


def by_paper(instance, **options):
    return instance, cactoll.solve(instance, method="paper", **options).certificate


@pytest.mark.parametrize("seed", range(15))
def test_the_checkers_own_bounds_decide_every_claim_of_the_solver(seed):
    checks = verdicts(*solved(14, 25, seed))
    assert list(checks) == NAMES
    assert with_status(checks, "passed") == set(NAMES)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_share_shown_is_never_above_the_true_one(path):
    instance, optimum = load_case(path)
    _, certificate = by_paper(instance)
    assert 0 < verdicts(instance, certificate)["theorem"].ratio <= certificate.revenue / optimum


@pytest.mark.parametrize(
    "instance",
    [
        Instance((), (), ()),
        Instance.of(Instance(("a",), (), ()), [("a", "a", 1)]),
        path_of(1),
        path_of(5, [(0, 5, 0), (0, 4, 3, 0), (2, 2, 7)]),
        path_of(5, [(0, 5, 9, "1/1000"), (1, 4, 1, "2/7")]),
        path_of(5, [(0, 5, "1e399"), (1, 4, "1e-399", "1e399"), (0, 3, 1)]),
        numbered(
            [(1, 2), (2, 3), (3, 1), (3, 4), (5, 6), (8, 9), (9, 10), (10, 11)],
            [(1, 4, 3), (5, 6, 2), (1, 5, 9), (7, 7, 1), (0, 1, 1), (8, 11, 4), (5, 5, 1)],
        ),
    ],
    ids=["empty", "no-edge", "no-buyer", "nobody-pays", "fractions", "wide", "components"],
)
def test_degenerate_runs_pass(instance):
    assert not not_passed(*by_paper(instance))


@pytest.mark.parametrize("seed", range(3))
def test_an_exhaustive_search_passes_the_gate_with_the_sharper_constant(seed):
    instance = random_instance(
        3 + seed % 2, 4, ("ring", "path", "tree")[seed % 3], seed=seed
    ).instance
    _, certificate = by_paper(instance, search="exhaustive")
    report = cactoll.check(instance, certificate=certificate, strict=True)
    assert report.ok
    assert "OPT <= 262 * L * revenue." in report.conclusion


def test_the_claim_of_an_exhaustive_search_is_decided_only_by_listing_its_rivals():
    listed = by_paper(path_of(2, [(0, 1, 3), (0, 2, 5), (1, 2, 1)]), search="exhaustive")
    assert listed[1].levels[0].skeleton_solution.argument == "exhaustive"
    assert verdicts(*listed)["search-argument"].status == "passed"
    open_to_ties = one_segment(1, ((1, 0), (0, 1), ("1/2", "1/2"), (1, 0)), 2, 1, "exhaustive")
    assert verdicts(*open_to_ties)["search-argument"].status == "skipped"


def test_claims_that_are_not_made_are_not_listed():
    checks = verdicts(path_of(1, [(0, 1, 2)]), Certificate(amounts(2), Fraction(2)))
    statuses = {name: check.status for name, check in checks.items()}
    assert statuses == {
        "instance": "skipped",
        "prices": "passed",
        "revenue": "passed",
        "envy-free": "passed",
    }


def test_the_required_fields_alone_decide_the_structure_and_the_shares():
    instance, certificate = solved(14, 25, 0)
    bare = (
        replace(v, non_skeleton_solution=None, skeleton_solution=None) for v in certificate.levels
    )
    checks = verdicts(instance, replace(certificate, levels=tuple(bare)))
    shares = {"non-skeleton-share", "skeleton-share", "level-share", "theorem"}
    assert with_status(checks, "passed") == {
        *NAMES[: NAMES.index("rooted-optimum")],
        *shares,
    }
    for name in with_status(checks, "skipped"):
        assert "the certificate gives no" in checks[name].witness["message"]
    assert not with_status(checks, "failed")


def test_a_failed_premise_skips_what_rests_on_it_and_nothing_else():
    instance, certificate = solved(14, 25, 0)
    checks = verdicts(instance, put(certificate, ("levels", 1, "border"), ()))
    assert checks["border"].witness["level"] == 2
    assert checks["border"].levels[:3] == ((1, "passed"), (2, "failed"), (3, "passed"))
    assert checks["theorem"].witness == {"message": "it rests on border, which failed"}
    assert checks["revenue"].status == checks["part-size"].status == "passed"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": None}, "k is not between"),
        ({"k": 10**5000}, "k is not between"),
        ({"root": None}, "has no root"),
        ({"root": "nowhere"}, "refers to nothing"),
        ({"other_roots": ("3",)}, "two roots"),
        ({"levels": ()}, "no level"),
    ],
)
def test_senseless_parameters_fail(change, message):
    instance, certificate = one_segment(1, OPTIONS, 2)
    assert (
        message
        in verdicts(instance, replace(certificate, **change))["parameters"].witness["message"]
    )


def test_the_expectations_are_exact():
    # Of her four options the buyer can afford the free one and the one that costs her budget.
    assert verdicts(*one_segment(1, OPTIONS, 2))["option-expectation"].ratio == Fraction(1, 4)
    # She pays her budget if exactly one of her two ends is black.
    checks = verdicts(*by_paper(numbered([(0, 1), (0, 2), (0, 3)], [(1, 3, 4), (2, 3, 4)]), k=2))
    assert checks["colouring-expectation"].ratio == Fraction(1, 2)


@pytest.mark.parametrize(("bound", "status"), [(4, "passed"), (3, "skipped"), ("2.9", "failed")])
def test_a_bound_without_proof_is_compared_with_the_checkers_own(bound, status):
    instance = path_of(2, [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
    certificate = Certificate(amounts(1, 2), Fraction(3), upper_bound=Fraction(bound))
    assert verdicts(instance, certificate)["upper-bound"].status == status


def test_premises_are_registered_before_the_checkers_that_need_them():
    for number, checker in enumerate(CHECKERS):
        assert re.fullmatch("[a-z]+(-[a-z]+)*", checker.name)
        assert checker.name not in NAMES[:number]
        assert set(checker.needs) <= set(NAMES[:number])


def test_the_manual_lists_the_checkers_in_order():
    page = (ROOT / "docs" / "reference" / "checks.md").read_text().partition("## The checks")[2]
    listed = re.findall(r"^\| `([a-z-]+)` \|", page, re.MULTILINE)
    listed.remove("verifier")  # It is no Python checker.
    assert listed == NAMES


@needs_data
@pytest.mark.parametrize("name", ["bart_2016_10", "bart_2023_05", "ap68_2007"])
def test_every_claim_about_a_real_network_is_decided(name):
    folder = DATA / name
    assert not not_passed(
        *by_paper(cactoll.read_instance(folder / "edges.csv", folder / "buyers.csv"))
    )


@pytest.mark.deep
@pytest.mark.parametrize("family", ["path", "ring"])
def test_a_long_path_and_ring_pass(family):
    assert not not_passed(*by_paper(random_instance(5000, 200, family).instance))


def test_a_level_may_offer_only_the_solution_that_is_better_for_its_own_buyers():
    """The paper compares the two on the level's buyers, and never tries the loser on the rest."""
    for seed in range(200):
        instance = cactoll.generate(6, 8, seed=seed)
        ours = cactoll.solve(instance, method="paper").certificate
        offers = []
        for level, following in zip(ours.levels, [*ours.levels[1:], None], strict=True):
            both = []
            if inside := level.skeleton_solution:
                both.append((inside.revenue, inside.prices))
            if outside := level.non_skeleton_solution:
                black = {edge for part in outside.black for edge in following.fragments[part]}
                rooted = {
                    e: p for c in outside.components for e, p in zip(c.edges, c.prices, strict=True)
                }
                both.append((outside.revenue, [rooted.get(e, 0) * (e in black) for e in range(6)]))
            offers += (
                [cactoll.evaluate(instance, prices=max(both, key=lambda s: s[0])[1])]
                if both
                else []
            )
        kept = max(offers, key=lambda outcome: outcome.revenue)
        if kept.revenue < ours.revenue:
            theirs = replace(
                ours, prices=kept.prices, revenue=kept.revenue, allocation=kept.allocation
            )
            report = cactoll.check(instance, certificate=theirs)
            assert report.ok
            assert report.complete
            return
    pytest.fail("no instance tells the two rules apart")
