"""The verifier accepts what our own methods certify, and states what it has established."""

from fractions import Fraction

import pytest

import cactoll
from cactoll.grading.suite.loading import load_suite, members
from tests.support import CASES, DATA, ROAD_CASES, ROOT, load_case, needs_data
from tests.verifier.support import needs_verifier, run_verifier, verify, verify_files

pytestmark = needs_verifier

SAVED = ROOT / "tests" / "formats" / "saved"
NETWORKS = ["ap68_2007", "bart_2016_10", "bart_2023_05", "washington_2012", "london_2017"]
FAMILIES = sorted({family for family, _ in members("full")})


def assert_accepted(instance, result):
    answer = verify(instance, result.certificate)
    assert answer["status"] == 0, answer["reason"]
    revenue, bound = Fraction(answer["revenue"]), Fraction(answer["upper_bound"])
    assert (revenue, bound) == (result.revenue, result.certificate.upper_bound)
    assert answer["optimal"] == (revenue == bound)
    if 0 < revenue < bound:
        assert Fraction(answer["ratio"]) == bound / revenue


@pytest.mark.parametrize("suite", ["quick", pytest.param("full", marks=pytest.mark.deep)])
@pytest.mark.parametrize("family", FAMILIES)
def test_every_method_on_the_grading_suite(suite, family):
    for case in load_suite(suite, families=[family]):
        instance = case.instance
        assert_accepted(instance, cactoll.solve(instance, time_limit=0.2))
        assert_accepted(instance, cactoll.solve(instance, method="uniform"))
        assert_accepted(instance, cactoll.exact(instance, certificate=True, time_limit=0.5))
        if "paper" in case.baselines:
            assert_accepted(instance, cactoll.solve(instance, method="paper"))


@pytest.mark.parametrize("path", [*CASES, *ROAD_CASES], ids=lambda path: path.stem)
def test_a_known_optimum_is_proved(path):
    instance, optimum = load_case(path)
    answer = verify(instance, cactoll.exact(instance, certificate=True).certificate)
    assert (answer["optimal"], Fraction(answer["revenue"])) == (True, optimum)


@pytest.mark.parametrize("path", sorted(SAVED.glob("*certificate*")), ids=lambda path: path.stem)
def test_every_saved_certificate(path):
    fingerprint = cactoll.read_certificate(path).instance
    instances = sorted(SAVED.glob("*instance*.json"))
    instance = next(i for i in instances if cactoll.read_instance(i).fingerprint == fingerprint)
    assert verify_files(instance, path)["status"] == 0


def test_it_states_the_ratio_of_a_run_of_the_papers_method():
    run = run_verifier(SAVED / "instance_1.json", SAVED / "paper_certificate_1.json")
    assert run.stdout.splitlines() == [
        "These prices earn 1043.1.",
        "No allowed prices earn more than 1705.62.",
        "So the optimum is at most 1.6352 times this revenue.",
        "Accepted: the revenue, and every bound that is claimed, are machine-checked.",
    ]


def test_a_proof_on_a_step_speaks_of_its_multiples_alone():
    instance = cactoll.Instance.of([("A", "B")], [("A", "B", "2.5")])
    answer = verify(instance, cactoll.exact(instance, certificate=True, step=2).certificate)
    stated = [answer[key] for key in ("revenue", "step", "step_bound", "upper_bound", "optimal")]
    assert stated == ["2", "2", "2", "2.5", False]


@pytest.mark.deep
@needs_data
@pytest.mark.parametrize("name", NETWORKS)
def test_the_real_networks(name):
    instance = cactoll.read_instance(DATA / name / "edges.csv", DATA / name / "buyers.csv")
    assert_accepted(instance, cactoll.solve(instance, time_limit=10))
    if name in NETWORKS[:3]:
        assert_accepted(instance, cactoll.solve(instance, method="paper"))


@pytest.mark.deep
@needs_data
@pytest.mark.parametrize("path", sorted(DATA.glob("netpricing/*.json")), ids=lambda path: path.stem)
def test_netpricing(path):
    instance = cactoll.read_instance(path)
    assert_accepted(instance, cactoll.solve(instance, time_limit=1))
