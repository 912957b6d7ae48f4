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


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit")


def in_shell(line):
    script = f'cactoll() {{ "{sys.executable}" -m cactoll "$@"; }}; {line}'
    environment = os.environ | {"CACTOLL_TRACEBACK": ""}
    return subprocess.run(["bash", "-c", script], capture_output=True, text=True, env=environment)


@on_linux
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"cactoll {SOLVE} >/dev/full", "No space left"),
        ("cactoll --help >/dev/full", "error: standard output: No space left"),
        (f"ulimit -f 0; PYTHONUNBUFFERED=1 cactoll {SOLVE} --json >out", "File too large"),
        ("ulimit -f 1; PYTHONUNBUFFERED=1 cactoll solve --help >out", "File too large"),
        ("cactoll convert - <&-", "standard input: cannot be read: it is closed"),
        ("cactoll convert n.json -o - >&-", "standard output: cannot be written: it is closed"),
        ("cactoll --version >&-", "standard output is closed"),
        ("ulimit -v 200000; cactoll convert /dev/zero", "out of memory"),
    ],
)
def test_a_lost_result_is_status_2_and_one_line(line, cause):
    done = in_shell(line)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert cause in done.stderr


@on_linux
@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_a_lost_notice_changes_no_verdict(redirection):
    claims = {"format": "cactoll-certificate/1", "prices": [3], "revenue": 3, "uper_bound": 3}
    Path("c.json").write_text(json.dumps(claims))
    assert "Did you mean" in CliRunner().invoke(main, "check n.json --certificate c.json").stderr
    done = in_shell(f"cactoll check n.json --certificate c.json {redirection}")
    assert done.returncode == 0
    assert "earn 3" in done.stdout


@on_linux
def test_a_result_for_a_closed_standard_error_is_lost_too():
    assert in_shell("cactoll convert n.json -o /dev/stderr 2>&-").returncode == 2


@on_linux
def test_a_library_that_ends_the_process_does_not_say_that_a_check_failed():
    code = (
        "import ctypes, cactoll.__main__ as entry;"
        "entry.main = lambda **_: ctypes.CDLL(None).exit(1); entry.run()"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 2


def test_a_fault_of_our_own_is_one_line_and_no_failed_check(monkeypatch):
    monkeypatch.delenv("CACTOLL_TRACEBACK")
    monkeypatch.setattr("cactoll.documents.write.write_instance", lambda *_: 1 / 0)
    done = CliRunner().invoke(main, "convert n.json")
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
