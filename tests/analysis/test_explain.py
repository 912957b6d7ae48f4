"""`explain` gives the figures that can be worked out on paper, and never more than it knows."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.analysis.figures import LemmaShare, OptimumRange
from cactoll.cli.main import main
from cactoll.model.certificate import Level
from cactoll.report.account import account
from cactoll.report.wording import achieved_text, optimum_text, share_text
from tests.support import CASES, ROOT, load_case

VALLEY = ROOT / "examples" / "valley.json"


@pytest.fixture(scope="module")
def run():
    return cactoll.solve(cactoll.read_instance(VALLEY), method="paper")


@pytest.fixture(scope="module")
def explained(run):
    return cactoll.explain(run.instance, certificate=run.certificate)


def command(*arguments):
    return CliRunner().invoke(main, ["explain", *map(str, arguments)])


def test_a_path_of_three_edges_has_the_figures_worked_out_on_paper():
    """On the last level P holds 3 · 10 / 2^t, so the budgets 10 and 7 pay 7.5 and 3.75."""
    buyers = [("a", "b", 10), ("c", "d", 7), ("a", "d", 20)]
    explanation = cactoll.explain([("a", "b"), ("b", "c"), ("c", "d")], buyers)
    first, last = explanation.levels
    assert (first.buyers, last.buyers) == ((2,), (0, 1))
    assert (first.optimum.upper, last.optimum.upper, explanation.optimum.upper) == (20, 17, 37)
    assert (first.winner, last.winner) == ("non-skeleton", "skeleton")
    assert last.subproblems["skeleton"].revenue == Fraction("11.25")
    shares = {share.lemma: share.achieved for share in last.shares}
    assert shares["rounding"] == shares["skeleton-share"] == Fraction("11.25") / 17
    assert shares["approximate-revenue"] == Fraction(1, 2)
    assert [step.amount for step in explanation.chain[:3]] == [37, 37, 20]
    assert explanation.chain[-1].amount == explanation.revenue


@pytest.mark.parametrize("case", CASES[:5], ids=lambda case: case.stem)
def test_the_chain_runs_from_the_known_optimum_to_the_revenue(case):
    instance, optimum = load_case(case)
    chain = cactoll.explain(instance).chain
    assert chain[0].amount == optimum
    assert chain[-1].amount == cactoll.solve(instance, method="paper").revenue


def test_the_promises_of_the_chain_multiply_to_the_theorem(explained):
    product = Fraction(1)
    for step in explained.chain[1:]:
        product *= step.promised
    assert product == explained.theorem.promised == Fraction(1, 2052 * len(explained.levels))


def test_the_winner_is_the_solution_that_the_run_kept(run, explained):
    level, name = explained.winner
    kept = explained.levels[level - 1].subproblems[name]
    assert (kept.prices, kept.total_revenue) == (run.prices, run.revenue)


def test_no_time_gives_ranges_that_hold_the_optima_and_no_chain(run, explained):
    hurried = cactoll.explain(run.instance, time_limit=0)
    assert not hurried.chain
    assert hurried.optimum.lower < explained.optimum.upper < hurried.optimum.upper
    assert hurried.theorem.standing == "at-least"
    assert hurried.theorem.achieved < explained.theorem.achieved
    for rough, exact in zip(hurried.levels, explained.levels, strict=True):
        assert rough.optimum.lower <= exact.optimum.upper <= rough.optimum.upper
    assert "There is no chain" in account(hurried)
    assert "branch and bound" not in account(hurried)


def test_a_bound_whose_proof_is_rejected_is_not_used(run, explained, monkeypatch):
    def boast(instance, **_):
        prices = (Fraction(0),) * len(instance.edges)
        return cactoll.Certificate(prices, Fraction(0), upper_bound=Fraction(0))

    monkeypatch.setattr("cactoll.api.explain.bound_by_search", boast)
    assert cactoll.explain(run.instance).optimum.upper > explained.optimum.upper


def test_z3_is_named_wherever_its_word_is_taken(run, explained):
    def fragment_share(explanation):
        return next(s for s in explanation.levels[0].shares if s.lemma == "fragment-share")

    exact = cactoll.explain(run.instance, exact=True)
    assert fragment_share(explained).standing == "at-least"
    assert (fragment_share(exact).standing, fragment_share(exact).whole.source) == ("exact", "z3")
    assert "Z3" in account(exact)
    assert "Z3" not in account(explained)


@pytest.mark.parametrize(
    ("part", "lower", "upper", "standing", "text"),
    [
        (1, 4, 4, "exact", "25%"),
        (1, 2, 4, "at-least", "at least 25%"),
        (1, 4, 5, "unknown", "not known"),
        (1, "4.01", "4.01", "violated", "VIOLATED: 24.9%"),
        (0, 0, 0, "nothing-to-earn", "nothing to earn"),
    ],
)
def test_a_share_stands_only_on_what_is_known(part, lower, upper, standing, text):
    whole = OptimumRange(Fraction(lower), Fraction(upper), "pair-bound")
    share = LemmaShare("", "", OptimumRange.of(Fraction(part)), whole, Fraction(1, 4))
    assert (share.standing, achieved_text(share)) == (standing, text)


def test_a_share_is_never_rounded_up():
    shares = Fraction(9999, 10**4), Fraction(1, 2052), Fraction(5, 2)
    assert list(map(share_text, shares)) == ["99.9%", "0.048%", "250%"]


def test_a_range_is_rounded_outwards():
    thirds = OptimumRange(Fraction(5, 3), Fraction(7, 3), "pair-bound")
    assert optimum_text(thirds) == "1.66 to 2.34"


def test_a_run_without_its_skeleton_solutions_is_explained_as_far_as_it_goes(run):
    levels = tuple(replace(level, skeleton_solution=None) for level in run.certificate.levels)
    explanation = cactoll.explain(run.instance, certificate=replace(run.certificate, levels=levels))
    lemmas = {share.lemma for share in explanation.shares}
    assert lemmas >= {"subproblem-split", "non-skeleton-share"}
    assert not lemmas & {"rounding", "overpricing", "skeleton-share"}
    assert (explanation.chain, explanation.winner) == ((), None)
    assert "not certified" in account(explanation)


def test_an_unfinished_run_that_earns_nothing_violates_no_theorem(run, tmp_path):
    levels = tuple(
        replace(level, skeleton_solution=None, non_skeleton_solution=None)
        for level in run.certificate.levels
    )
    free = (Fraction(0),) * len(run.instance.edges)
    unfinished = replace(
        run.certificate, levels=levels, prices=free, revenue=Fraction(0), allocation=None
    )
    cactoll.write_certificate(unfinished, tmp_path / "run.json")
    result = command(VALLEY, "--certificate", tmp_path / "run.json")
    assert (result.exit_code, "VIOLATED" in result.stdout) == (0, False)
    assert "promises nothing of an unfinished run" in " ".join(result.stdout.split())


def test_buyers_who_can_pay_nothing_give_no_share():
    explanation = cactoll.explain([(0, 1), (2, 3)], [(0, 2, 5), (0, 1, 0)])
    assert {share.standing for share in explanation.shares} == {"nothing-to-earn"}
    assert "No prices earn anything" in account(explanation)


def test_the_command_prints_one_explanation_for_our_run_and_its_certificate(run, tmp_path):
    cactoll.write_certificate(run.certificate, tmp_path / "run.json")
    printed = command(VALLEY, "--json").stdout
    assert printed == command(VALLEY, "--certificate", tmp_path / "run.json", "--json").stdout
    document = json.loads(printed)
    assert (document["revenue"], document["optimum"]["upper"]) == ("7920", "10553.9")
    assert document["optimum"]["source"] == "branch-and-bound"
    rows = sorted(row for level in document["levels"] for row in level["buyers"])
    assert rows == list(range(len(run.instance.buyers)))


@pytest.mark.parametrize(
    ("change", "options", "status", "message"),
    [
        ({"revenue": Fraction(1)}, [], 1, "it fails revenue"),
        ({"levels": None, "method": "best"}, [], 2, "it has no levels"),
        ({"instance": "0" * 64}, [], 2, "another instance"),
        ({}, ["--k", "3"], 2, "steer our own run"),
    ],
)
def test_a_certificate_that_cannot_be_explained_is_refused(
    run, tmp_path, change, options, status, message
):
    cactoll.write_certificate(replace(run.certificate, **change), tmp_path / "run.json")
    refused = command(VALLEY, "--certificate", tmp_path / "run.json", *options)
    assert (refused.exit_code, refused.stdout) == (status, "")
    assert message in refused.stderr


def test_a_run_that_stops_before_its_segments_is_refused(run):
    levels = tuple(Level(level.fragments) for level in run.certificate.levels)
    with pytest.raises(cactoll.InputError, match='stops before "border"'):
        cactoll.explain(run.instance, certificate=replace(run.certificate, levels=levels))
