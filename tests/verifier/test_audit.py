"""Nothing in the Lean project escapes the kernel, and the audit would notice if something did."""

import re
import shutil
import subprocess

import pytest

from tests.verifier.support import PROJECT, needs_verifier

SOURCES = [PROJECT / "Main.lean", *sorted((PROJECT / "Cactoll").rglob("*.lean"))]
ESCAPE = re.compile(r"\b(sorry|axiom|native_decide|unsafe|implemented_by|extern|skipKernelTC)\b")


def test_no_source_has_a_way_round_the_kernel():
    assert len(SOURCES) > 20
    assert not [path.name for path in SOURCES if ESCAPE.search(path.read_text())]


def test_the_specification_is_short_and_stands_alone():
    lines = (PROJECT / "Cactoll" / "Spec.lean").read_text().splitlines()
    assert len(lines) <= 150
    assert not [line for line in lines if line.startswith("import")]


def test_without_lean_or_micromamba_the_build_says_how_to_get_one(tmp_path):
    for name in ("with-lean", "lean-toolchain"):
        shutil.copy(PROJECT / name, tmp_path)
    for tool in ("bash", "dirname", "sed"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    command = [tmp_path / "with-lean", "lake", "build"]
    run = subprocess.run(
        command, env={"PATH": str(tmp_path)}, capture_output=True, text=True, check=False
    )
    assert run.returncode == 2
    assert "Install Lean" in run.stderr


class TestTheAudit:
    pytestmark = needs_verifier

    @pytest.mark.parametrize(
        ("fault", "complaint"),
        [
            ("axiom wish : False", "wish rests on wish"),
            ("theorem wish : False := sorry", "wish rests on sorryAx"),
            ("theorem wish : 1 < 2 := by native_decide", "rests on wish._native"),
            ("def one := 1\n@[implemented_by one] def wish := 0", "wish may run other code"),
            ('@[extern "abs"] def wish (n : UInt32) := n', "wish may run other code"),
            ("unsafe def wish := 0", "wish may run other code"),
        ],
    )
    def test_it_fails_on_each_way_round_the_kernel(self, tmp_path, fault, complaint):
        if not shutil.which("lake") and not (PROJECT / ".lake" / "toolchain").exists():
            pytest.skip("Lean is not installed: run `make verifier`")
        audit = (PROJECT / "Audit.lean").read_text().replace("#eval", f"{fault}\n#eval")
        (tmp_path / "Audit.lean").write_text(audit)
        command = [PROJECT / "with-lean", "lake", "env", "lean", tmp_path / "Audit.lean"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        assert run.returncode == 1
        assert complaint in run.stdout
