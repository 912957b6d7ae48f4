"""`check --verified` joins the verifier's verdict to those of the Python checkers."""

import json
import shlex
from dataclasses import replace
from fractions import Fraction

import pytest
from click.testing import CliRunner

import cactoll
from cactoll import Certificate, InputError
from cactoll.cli.main import main
from cactoll.model.bound import BoundProof
from tests.checkers.runs import amounts, by_name, solved
from tests.support import numbered
from tests.verifier.support import PROGRAM, needs_verifier

# The optimum is 3, and the best price for each pair gives 4.
LINE = numbered([(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 2), (0, 2, 1)])
TRUE = Certificate(amounts(1, 2), Fraction(3), upper_bound=Fraction(4), bound_proof=BoundProof())
UNPROVED = replace(TRUE, upper_bound=Fraction(3), bound_proof=None)
FALSE = replace(TRUE, revenue=Fraction(4))


@pytest.fixture
def check(tmp_path):
    def run(certificate, *flags):
        cactoll.write_instance(LINE, tmp_path / "line.json")
        cactoll.write_certificate(certificate, tmp_path / "proof.json")
        files = [str(tmp_path / "line.json"), "--certificate", str(tmp_path / "proof.json")]
        return CliRunner().invoke(main, ["check", *files, "--verified", *flags])

    return run


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts on the PATH a `cactoll-verify` that always gives one answer."""

    def install(status, output="", errors=""):
        script = tmp_path / "cactoll-verify"
        lines = f"echo {shlex.quote(output)}", f"echo {shlex.quote(errors)} >&2", f"exit {status}"
        script.write_text("\n".join(("#!/bin/sh", *lines)))
        script.chmod(0o755)
        monkeypatch.delenv("CACTOLL_VERIFIER", raising=False)
        monkeypatch.setenv("PATH", str(tmp_path))

    return install


@pytest.mark.parametrize("named", [None, "nowhere"])
def test_without_the_program_it_exits_2_with_the_remedy(check, tmp_path, monkeypatch, named):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("CACTOLL_VERIFIER", named or "")
    result = check(TRUE)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "make verifier" in result.stderr
    assert (named or "not on the PATH") in result.stderr


@pytest.mark.parametrize(
    ("certificate", "status", "output"),
    [
        (TRUE, 1, '{"revenue": null, "reason": "no"}'),
        (TRUE, 1, '{"revenue": "3", "reason": "no"}'),
        (TRUE, 1, "no"),
        (UNPROVED, 1, '{"revenue": null, "reason": "no"}'),
        (FALSE, 0, '{"revenue": "4", "reason": null}'),
        (replace(TRUE, upper_bound=Fraction(3)), 0, '{"revenue": "3", "reason": null}'),
    ],
)
def test_a_disagreement_is_a_failure(check, stand_in, certificate, status, output):
    stand_in(status, output)
    result = check(certificate, "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["checks"][-1]["status"]) == (1, "failed")
    assert (report["ok"], report["optimal"], report["basis"]) == (False, False, {})
    assert report["conclusion"].endswith("disagree.")
    assert "machine-checked" not in result.stdout


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ((0,), "no verdict on the revenue"),
        ((0, '{"revenue": "2", "reason": null}'), "no verdict on the revenue"),
        ((2, "", "error: too large"), "no verdict: too large"),
        ((134,), "status 134"),
    ],
)
def test_a_program_that_gives_no_verdict_is_never_evidence(stand_in, answer, message):
    stand_in(*answer)
    with pytest.raises(InputError, match=message):
        cactoll.check(LINE, certificate=TRUE, verified=True)


class TestWithTheVerifier:
    pytestmark = needs_verifier

    @pytest.fixture(autouse=True)
    def _named(self, monkeypatch):
        monkeypatch.setenv("CACTOLL_VERIFIER", str(PROGRAM))

    def test_the_revenue_and_the_bound_become_machine_checked(self, check):
        result = check(TRUE)
        assert result.exit_code == 0
        assert result.stdout.endswith("25.00%. Basis: machine-checked in Lean.\n")
        basis = json.loads(check(TRUE, "--json").stdout)["basis"]
        assert basis == {"revenue": "machine-checked", "bound": "machine-checked"}

    def test_the_papers_guarantee_still_rests_on_python(self):
        instance, certificate = solved(14, 25, 0)
        report = cactoll.check(instance, certificate=certificate, verified=True, strict=True)
        assert report.ok
        assert report.conclusion.endswith(
            "Basis: for the revenue and the bound, machine-checked in Lean; "
            "for the guarantee, our Python checkers."
        )

    @pytest.mark.parametrize(("flags", "bound"), [((), {}), (("--exact",), {"bound": "z3"})])
    def test_a_bound_without_a_proof_is_not_machine_checked(self, check, flags, bound):
        result = check(UNPROVED, "--json", *flags)
        assert result.exit_code == 3
        assert json.loads(result.stdout)["basis"] == {"revenue": "machine-checked", **bound}

    def test_a_bound_that_only_the_verifier_proves_is_established(self):
        road = cactoll.Instance.of([{"u": "A", "v": "B", "fixed_cost": 1}], [("A", "B", 3)])
        certificate = Certificate(amounts(2), Fraction(2), upper_bound=Fraction(2))
        assert not cactoll.check(road, certificate=certificate).optimal
        assert cactoll.check(road, certificate=certificate, verified=True).optimal

    def test_a_proof_without_a_bound_stays_skipped(self):
        report = cactoll.check(LINE, certificate=replace(TRUE, upper_bound=None), verified=True)
        assert by_name(report.checks)["upper-bound"].status == "skipped"

    @pytest.mark.parametrize(
        "certificate",
        [FALSE, replace(TRUE, instance="other"), replace(TRUE, allocation=(None,) * 3)],
    )
    def test_a_false_certificate_is_called_false(self, check, certificate):
        result = check(certificate)
        assert result.exit_code == 1
        assert "The certificate is false." in result.stdout
