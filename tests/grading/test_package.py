"""A whole problem package, held against the rules of the formats legacy and 2025-09."""

import json
import os
import re
import runpy
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from cactoll import InputError
from cactoll.cli.main import main
from cactoll.grading import load_suite, write_test_data
from tests.grading.support import ONE_EDGE
from tests.support import ROOT

MAKER = ROOT / "examples" / "kattis" / "make_package.py"
FILE_NAME = re.compile(r"[a-zA-Z0-9][a-zA-Z0-9_.-]{0,253}[a-zA-Z0-9]")
RULES = {
    "legacy": {
        "folders": {"problem_statement", "output_validators"},
        "keys": {"name", "uuid", "type", "validation", "validator_flags"},
        "score": "score.txt",
    },
    "2025-09": {
        "folders": {"statement", "output_validator"},
        "keys": {"problem_format_version", "name", "uuid", "type"},
        "score": "score_multiplier.txt",
    },
}


def make(folder, monkeypatch, *options):
    monkeypatch.setattr(sys, "argv", ["", str(folder), "--seed", "1", *options])
    runpy.run_path(str(MAKER), run_name="__main__")


def settings_in(path):
    """Our YAML files have one key a line, with a JSON value."""
    lines = path.read_text().splitlines() if path.exists() else []
    return {key: json.loads(value) for key, value in (line.split(": ", 1) for line in lines)}


def run(program, given):
    return subprocess.run([sys.executable, "-SE", program], input=given, capture_output=True)


def validated(package, case, output, feedback):
    """The exit status and the feedback, under the arguments that a judge would pass."""
    flags = settings_in(package / "problem.yaml").get("validator_flags", "").split()
    flags += settings_in(case.parent / "test_group.yaml").get("output_validator_args", [])
    (script,) = package.glob("output_validator*/**/run")
    flags += script.read_text().partition('"$@"')[2].split()
    feedback.mkdir()
    arguments = ["validate", str(case), str(case.with_suffix(".ans")), f"{feedback}/", *flags]
    status = CliRunner().invoke(main, arguments, input=output).exit_code
    return status, {file.name: file.read_text() for file in feedback.iterdir()}


@pytest.mark.parametrize("version", RULES)
def test_a_scoring_package_keeps_its_formats_rules(version, tmp_path, monkeypatch):
    package, rules = tmp_path / "tolls", RULES[version]
    make(package, monkeypatch, "--format", version, "--scoring", "--family", "fractional")
    common = {"problem.yaml", "data", "submissions", "input_validators"}
    assert {path.name for path in package.iterdir()} == common | rules["folders"]
    assert set(settings_in(package / "problem.yaml")) == rules["keys"]
    for path in package.rglob("*"):
        assert FILE_NAME.fullmatch(path.name)
        assert path.is_dir() or re.fullmatch(r"[^\r\ufeff]*\n", path.read_bytes().decode())
    (statement,) = package.glob("*statement/problem.en.tex")
    assert settings_in(package / "problem.yaml")["name"] in statement.read_text()

    (accepted,), (wrong,) = (package.glob(f"submissions/{k}/*") for k in ("acc*", "wrong_answer"))
    cases = sorted(package.glob("data/s*/*.in"))
    assert [case.parent.name for case in cases] == ["sample", *["secret"] * 4]
    for number, case in enumerate(cases[:3]):
        given = case.read_bytes()
        assert run(package / "input_validators/validate_input.py", given).returncode == 42
        outputs = case.with_suffix(".ans").read_bytes(), run(accepted, given).stdout, b"{}"
        best, fair, bad = (
            validated(package, case, output, tmp_path / f"{number}-{n}")
            for n, output in enumerate(outputs)
        )
        assert (best[0], fair[0], bad[0]) == (42, 42, 43)
        scored = version == "legacy" or case.parent.name == "secret"
        scores = [{k: float(v) for k, v in f.items() if "score" in k} for _, f in (best, fair, bad)]
        assert scores[0] == ({rules["score"]: 1} if scored else {})
        assert (scores[1].keys(), scores[2]) == (scores[0].keys(), {})
        assert all(0 < share <= 1 for share in scores[1].values())
    assert validated(package, case, run(wrong, given).stdout, tmp_path / "wrong")[0] == 43
    pretty = json.dumps(json.loads(given), indent=1).encode() + b"\n"
    assert run(package / "input_validators/validate_input.py", pretty).returncode != 42


def test_the_script_of_a_package_that_requires_the_paper_accepts_its_answers(tmp_path, monkeypatch):
    package = tmp_path / "tolls"
    make(package, monkeypatch, "--require", "paper", "--family", "fractional")
    (case,) = package.glob("data/sample/*.in")
    answer, validator = case.with_suffix(".ans"), package / "output_validators/cactoll"
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run([validator / "build"], check=True)
    command = [validator / "run", case, answer, f"{tmp_path}/"]
    assert (
        subprocess.run(command, input=answer.read_bytes(), env=os.environ | path).returncode == 42
    )
    assert (tmp_path / "judgemessage.txt").read_text() == "accepted (certified)\n"
    bare = json.dumps({"prices": json.loads(answer.read_text())["prices"]})
    status, feedback = validated(package, case, bare, tmp_path / "bare")
    assert (status, feedback["teammessage.txt"]) == (43, "uncertified\n")


def test_every_input_is_one_line_of_ascii(tmp_path):
    write_test_data(load_suite(families=["degenerate"]), tmp_path)
    texts = [path.read_bytes() for path in tmp_path.glob("*.in")]
    assert [(text.count(b"\n"), text.isascii()) for text in texts] == [(1, True)] * 8


@pytest.mark.parametrize("change", [{}, {"name": "a/b"}, {"name": "other", "prices": None}])
def test_cases_that_cannot_be_test_data_are_refused_before_any_is_written(tmp_path, change):
    with pytest.raises(InputError):
        write_test_data([ONE_EDGE, replace(ONE_EDGE, **change)], tmp_path)
    assert not list(tmp_path.iterdir())
