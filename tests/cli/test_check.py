"""`cactoll check`: its output and its exit statuses."""

import json

import pytest
from click.testing import CliRunner

from cactoll.cli.main import main
from tests.support import ROOT, run_cactoll

VALLEY = ROOT / "examples" / "valley.json"
FORMAT = {"format": "cactoll-certificate/1"}


def invoke(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    path = tmp_path_factory.mktemp("check") / "proof.json"
    assert invoke("solve", VALLEY, "--method", "paper", "--certificate", path).exit_code == 0
    return path


@pytest.fixture
def check(tmp_path):
    """Check a certificate's document against an instance's."""

    def run(certificate, *options, instance=None):
        network = VALLEY
        if instance:
            (network := tmp_path / "network.json").write_text(json.dumps(instance))
        (path := tmp_path / "claims.json").write_text(json.dumps(certificate))
        return invoke("check", network, "--certificate", path, *options)

    return run


def instance_of(edges, *buyers):
    return {
        "edges": edges,
        "buyers": [{"source": u, "target": v, "budget": b} for u, v, b in buyers],
    }


def statuses(result):
    return {check["name"]: check["status"] for check in json.loads(result.stdout)["checks"]}


def test_the_solvers_certificate_passes_in_a_real_process(proof):
    result = run_cactoll("check", VALLEY, "--certificate", proof, "--strict")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.splitlines()[-2].endswith("0 failed, 0 skipped. Every claim holds.")
    levels = len(json.loads(proof.read_text())["levels"])
    assert f"The paper's guarantee holds with L = {levels}:" in result.stdout.splitlines()[-1]


def test_misspelt_levels_get_a_notice_and_do_not_pass_the_gate(proof, check):
    document = json.loads(proof.read_text())
    document["levles"] = document.pop("levels")
    lenient, strict = check(document), check(document, "--strict", "--json")
    assert (lenient.exit_code, strict.exit_code) == (0, 3)
    assert lenient.stderr.count('"levles" is ignored. Did you mean "levels"?') == 1
    assert "Every claim holds" not in lenient.stdout
    report = json.loads(strict.stdout)
    assert [report[key] for key in ("ok", "complete", "certified")] == [False] * 3
    assert report["missing"] == ["levels"]
    assert report["conclusion"] == lenient.stdout.splitlines()[-1]
    assert check(document | {"revenue": 1}, "--strict").exit_code == 1


def test_json_is_one_document_with_a_verdict_for_each_check(proof):
    document = json.loads(invoke("check", VALLEY, "--certificate", proof, "--json").stdout)
    assert (document["ok"], document["complete"]) == (True, True)
    assert {(check["status"], check["witness"]) for check in document["checks"]} == {
        ("passed", None)
    }
    share = next(check for check in document["checks"] if check["name"] == "level-share")
    assert share["levels"][0] == {"level": 1, "status": "passed"}
    assert isinstance(share["ratio"], str)


def test_a_false_claim_exits_1_with_its_witness(proof, check):
    document = json.loads(proof.read_text())
    result = check(document | {"revenue": "1e30"})
    assert result.exit_code == 1
    assert "FAILED   revenue" in result.stdout
    assert f"actual: {document['revenue']}\n" in result.stdout
    assert result.stdout.endswith("The certificate is false. Basis: our Python checkers.\n")


@pytest.mark.parametrize(
    "change", [{"skeleton": [-1]}, {"buyers": [10**30]}, {"border": ["\x1b[2J"]}, {"fragments": []}]
)
def test_nonsense_in_a_readable_certificate_exits_1(proof, check, change):
    document = json.loads(proof.read_text())
    document["levels"][0] |= change
    result = check(document)
    assert result.exit_code == 1
    assert "\x1b" not in result.stdout


def test_a_certificate_for_another_instance_fails_that_check_alone(proof):
    result = invoke("check", ROOT / "examples" / "detour.json", "--certificate", proof, "--json")
    assert result.exit_code == 1
    assert [name for name, status in statuses(result).items() if status != "skipped"] == [
        "instance"
    ]


@pytest.mark.parametrize("document", [[], {}, FORMAT, FORMAT | {"prices": [], "revenue": "much"}])
def test_an_unreadable_certificate_exits_2(check, document):
    result = check(document, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "claims.json" in result.stderr


def test_skipped_checks_are_not_presented_as_passed_and_any_graph_will_do(check):
    square = instance_of([[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]], (0, 2, 3))
    claims = FORMAT | {"prices": [1, 1, 5, 5, 9], "revenue": 2}
    result = check(claims, instance=square)
    assert result.exit_code == 0
    assert "3 passed, 0 failed, 1 skipped. No claim was refuted, but" in result.stdout
    document = json.loads(check(claims, "--json", instance=square).stdout)
    assert (document["ok"], document["complete"]) == (True, False)


@pytest.mark.parametrize(
    ("options", "exit_code", "status"),
    [
        ((), 0, "skipped"),
        (("--exact",), 0, "passed"),
        (("--exact", "--time-limit", 1e-9), 3, "skipped"),
    ],
)
def test_only_an_exact_check_that_runs_out_of_time_exits_3(check, options, exit_code, status):
    instance = instance_of([[0, 1], [1, 2]], (0, 1, 1), (1, 2, 2), (0, 2, 1))
    claims = FORMAT | {"prices": [1, 2], "revenue": 3, "upper_bound": 3}
    result = check(claims, "--json", *options, instance=instance)
    assert (result.exit_code, statuses(result)["upper-bound"]) == (exit_code, status)
