import hashlib
from dataclasses import replace
from fractions import Fraction

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.documents.instance import instance_document
from cactoll.grading import grade, load_suite, rebuild
from cactoll.grading.choices import CASE_FAMILIES
from cactoll.grading.suite import loading
from cactoll.grading.suite.families import FAMILIES, draw
from cactoll.optimise.lagrangian import pair_bound
from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import decompose, default_k
from tests.grading.support import free

# A new suite version gets a new line, and old lines never change.
DIGESTS = {1: "0898027a47e3c6d9", 2: "fa0ab163054821db"}


def full(family):
    return load_suite("full", families=[family])


def levels_of(case):
    return decompose(block_tree(case.instance), default_k(len(case.instance.edges)))


def test_quick_is_a_few_of_the_hundreds_in_full():
    quick, everything = load_suite("quick"), load_suite("full")
    assert (len(quick), len(everything)) == (43, 245)
    assert {case.name for case in quick} < {case.name for case in everything}
    assert list(dict.fromkeys(case.family for case in quick)) == list(CASE_FAMILIES) == [*FAMILIES]


@pytest.mark.parametrize("version", range(1, loading.SUITE_VERSION + 1))
def test_the_instances_of_a_version_never_change(version):
    text = "".join(case.instance.fingerprint for case in load_suite("full", version=version))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == DIGESTS[version]


def test_every_shipped_optimum_is_earned_by_its_prices_and_beats_our_methods():
    for case in load_suite("full"):
        assert cactoll.evaluate(case.instance, prices=case.prices).revenue == case.optimum
        assert set(case.baselines) == set(rebuild.METHODS)
        assert max(case.baselines.values()) <= case.optimum


def test_programs_get_only_edges_and_buyers_with_finite_decimals():
    for case in load_suite("full"):
        document = instance_document(case.instance)
        assert list(document) == ["edges", "buyers"]
        assert not any("/" in row["budget"] + row["count"] for row in document["buyers"])


@pytest.mark.parametrize("family", ["ties", "fractional", "split-cycles", "planted"])
@pytest.mark.parametrize("seed", range(3))
def test_a_constructed_optimum_meets_an_upper_bound_for_any_seed(family, seed):
    made = draw(family, 1 + 2 * seed, seed)
    earned = cactoll.evaluate(made.instance, prices=made.prices).revenue
    assert earned == made.optimum == pair_bound(made.instance)[0]


def test_in_tie_cases_every_buyer_pays_exactly_her_budget():
    for case in full("ties"):
        assert case.optimum == sum(buyer.budget * buyer.count for buyer in case.instance.buyers)


def test_fractional_cases_have_whole_budgets_and_defeat_rounding():
    for case in full("fractional"):
        assert all(buyer.budget.denominator == 1 for buyer in case.instance.buyers)
        for half in (0, Fraction(1, 2)):
            whole = [int(price + half) for price in case.prices]
            assert cactoll.evaluate(case.instance, prices=whole).revenue < case.optimum


def test_a_detour_keeps_every_detour_case_below_its_budgets():
    assert all(case.optimum < pair_bound(case.instance)[0] for case in full("detours"))


def test_split_cycles_run_through_three_or_more_fragments():
    for case in full("split-cycles"):
        (ring,) = (block for block in block_tree(case.instance).blocks if block.is_cycle)
        fragment_of = levels_of(case)[-1].fragment_of
        assert len({fragment_of[edge] for edge in ring.edges}) >= 3


def test_one_border_cases_have_a_level_with_one_border_vertex():
    for case in full("one-border"):
        assert any(len(level.border_vertices) == 1 for level in levels_of(case)), case.name


@pytest.mark.parametrize("elsewhere", [0, 10**30])
@pytest.mark.parametrize("spread", [False, True])
def test_every_crowd_case_fails_a_solver_that_serves_only_the_richest(spread, elsewhere):
    def richest_only(instance):
        row, rich = max(enumerate(instance.buyers), key=lambda pair: pair[1].budget)
        path = cactoll.evaluate(instance, prices=[1] * len(instance.edges)).path(row)
        tolls = dict.fromkeys(path, rich.budget / len(path) * spread)
        tolls[path[0]] += rich.budget * (not spread)
        return [tolls.get(edge, elsewhere) for edge in range(len(instance.edges))]

    report = grade(richest_only, full("crowd"), shrink=False)
    assert {case.verdict for case in report.cases} == {"low-revenue"}


def test_free_prices_fail_wherever_something_can_be_earned():
    report = grade(free, shrink=False)
    assert [case.name for case in report.cases if case.ok] == ["degenerate-02"]


def test_degenerate_cases_cover_each_kind():
    instances = [case.instance for case in load_suite(families=["degenerate"])]
    buyers = [buyer for instance in instances for buyer in instance.buyers]
    assert any(len(instance.edges) == 1 for instance in instances)
    assert any(not instance.buyers for instance in instances)
    assert any(len(block_tree(instance).roots) > 1 for instance in instances)
    assert any({"7", "007"} <= set(instance.labels) for instance in instances)
    assert any(buyer.source == buyer.target for buyer in buyers)
    assert min(buyer.budget for buyer in buyers) == 0 == min(buyer.count for buyer in buyers)
    assert any(0 < buyer.count < 1 for buyer in buyers)


def test_a_seed_draws_other_cases_the_same_way_each_time():
    first, again, other = (load_suite(seed=s, families=["ties", "crowd"]) for s in (0, 0, 1))
    assert first == again
    shipped = load_suite(families=["ties", "crowd"])
    assert len({case.instance for case in (*first, *other, *shipped)}) == 3 * len(shipped)
    assert not list(rebuild.faults(first[0]))


def test_a_case_that_is_drawn_differently_keeps_a_true_optimum(monkeypatch):
    monkeypatch.setattr(loading, "SHIPPED_SEED", "another generator")
    case = loading._shipped_case.__wrapped__("planted", 0)
    assert case.baselines == {}
    assert not list(rebuild.faults(case))


def test_verification_rejects_a_wrong_optimum():
    case = load_suite(families=["detours"])[0]
    assert not list(rebuild.faults(case))
    assert "revenue failed" in next(rebuild.faults(replace(case, optimum=case.optimum + 1)))
    attained = replace(case, optimum=Fraction(0), prices=(Fraction(0),) * 3)
    refuted, beaten, *_ = rebuild.faults(attained)
    assert refuted.startswith("upper-bound failed")
    assert "beats its optimum" in beaten


def test_an_optimum_whose_proof_is_not_found_is_not_verified(monkeypatch):
    monkeypatch.setattr(rebuild, "prove", lambda *_, **__: None)
    assert "upper-bound failed" in next(rebuild.faults(load_suite(families=["detours"])[0]))


@pytest.mark.parametrize(
    ("options", "message"),
    [({"name": "huge"}, "quick, full"), ({"families": ["crowds"]}, 'mean "crowd"')],
)
def test_unknown_names_are_refused(options, message):
    with pytest.raises(cactoll.InputError, match=message):
        load_suite(**options)


@pytest.mark.deep
def test_the_shipped_suite_verifies():
    result = CliRunner().invoke(rebuild.main, ["--check"])
    assert (result.exit_code, result.output) == (0, "suite 2: 245 optima verified\n")
