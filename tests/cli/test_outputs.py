"""Where output goes, and what happens when it cannot."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from cactoll.cli.main import main

TEXT = json.dumps({"edges": [["東京", "B"]], "buyers": [["東京", "B", 3]]})
SOLVE = "solve n.json --method uniform"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("n.json").write_text(TEXT)
    Path("link.json").symlink_to("n.json")


def run(line, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "cactoll", *line.split()]
    return subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, check=False
    )


@pytest.mark.parametrize(
    "line",
    [
        f"{SOLVE} -o ./n.json",
        f"{SOLVE} --certificate link.json",
        f"{SOLVE} -o out.json --certificate ./out.json",
        "exact n.json -o n.json",
        "generate --network n.json -o n.json",
        "report n.json --prices p.html -o p.html",
    ],
)
def test_an_output_never_replaces_an_input_or_another_output(line):
    done = CliRunner().invoke(main, line)
    assert done.exit_code == 2
    assert "would replace a file" in done.stderr
    assert Path("n.json").read_text() == TEXT


@pytest.mark.parametrize(
    "line", [f"{SOLVE} -o -", f"{SOLVE} -o - --json", f"{SOLVE} --certificate -"]
)
def test_a_file_on_standard_output_is_all_that_is_there(line):
    assert json.loads(run(line).stdout)["revenue"] == "3"


def test_two_documents_cannot_share_standard_output():
    done = CliRunner().invoke(main, f"{SOLVE} --certificate - --json")
    assert (done.exit_code, done.stdout) == (2, "")


def test_letters_that_the_terminal_lacks_are_escaped():
    done = run(SOLVE, PYTHONIOENCODING="latin-1")
    assert done.returncode == 0
    assert rb"\u6771\u4eac" in done.stdout


def test_a_closed_pipe_is_quiet_and_no_failed_check():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = run(SOLVE, pipe)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_one_line_of_error():
    with Path("/dev/full").open("wb") as full:
        done = run(SOLVE, full)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
