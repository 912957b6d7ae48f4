import json
import os
import pty
import subprocess
import sys
import termios
from fractions import Fraction

import pytest
from click.testing import CliRunner

from cactoll.cli.main import SUBCOMMANDS, main
from tests.support import DATA, ROOT, needs_data, run_cactoll

VALLEY = ROOT / "examples" / "valley.json"


def invoke(*arguments, **options):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **options)


def instance_text(edges, buyers):
    keys = ("source", "target", "budget")
    return json.dumps({"edges": edges, "buyers": [dict(zip(keys, b, strict=True)) for b in buyers]})


@pytest.mark.parametrize("method", ["paper", "uniform"])
def test_evaluate_confirms_the_revenue_that_solve_prints(method, tmp_path):
    solved = invoke("solve", VALLEY, "--method", method, "--json", "-o", tmp_path / "p.json")
    result = json.loads(solved.stdout)
    assert (result["format"], result["method"]) == ("cactoll-result/1", method)
    assert [[p["u"], p["v"]] for p in result["prices"]] == json.loads(VALLEY.read_text())["edges"]
    outcome = json.loads(
        invoke("evaluate", VALLEY, "--prices", tmp_path / "p.json", "--json").stdout
    )
    assert outcome["revenue"] == result["revenue"]
    assert sum(Fraction(buyer["revenue"]) for buyer in outcome["buyers"]) == Fraction(
        result["revenue"]
    )
    summary = invoke("evaluate", VALLEY, "--prices", tmp_path / "p.json").stdout
    assert f"revenue  {result['revenue']}" in summary


def test_two_processes_give_the_same_bytes(tmp_path):
    for name in "01":
        environment = os.environ | {"PYTHONHASHSEED": name}
        run_cactoll(
            "solve", VALLEY, "--method=paper", "--certificate", tmp_path / name, env=environment
        )
    assert (tmp_path / "0").read_bytes() == (tmp_path / "1").read_bytes()


def test_notices_go_to_standard_error_and_leave_the_json_alone():
    text = instance_text([[1, 2], [2, 1], [3, 4]], [(1, 2, 5), (1, 4, 9), (2, 3, 9)])
    solved = invoke("solve", "-", "--method", "paper", "--json", input=text)
    assert json.loads(solved.stdout)["revenue"] == "5"
    assert "1 repeated edge" in solved.stderr
    assert "2 buyer rows" in solved.stderr


def test_a_name_cannot_act_on_the_terminal():
    name = "\x1b[2J\u202e"
    solved = invoke(
        "solve", "-", "--method=uniform", input=instance_text([[name, "b"]], []), color=True
    )
    assert solved.stdout.replace("\n", "").isprintable()
    assert r"\u001b[2J" in solved.stdout


@pytest.mark.parametrize(
    ("edges", "buyers", "options", "message"),
    [
        ([[1, 2], [2, 3], [3, 1], [1, 4], [4, 2]], [], [], 'edge "1" - "2" lies on two cycles'),
        ([[1, 2]], [(1, 7, 1)], [], 'no vertex "7"'),
        ([[1, 2]], [(1, 2, -1)], [], "negative"),
        ([[1, 2]], [(1, 2, "inf")], [], "finite"),
        ([[1, 2]], [], ["--k", "1"], "from 2 to"),
        ([[1, 2]], [], ["--time-limit", "0"], "positive"),
        ([[1, 2]], [], ["-o", "no/such/folder/p.json"], "no/such/folder"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(edges, buyers, options, message):
    solved = invoke("solve", "-", "--method=paper", *options, input=instance_text(edges, buyers))
    assert (solved.exit_code, solved.stdout) == (2, "")
    assert message in solved.stderr


def test_the_papers_time_limit_exits_with_3():
    assert invoke("solve", VALLEY, "--method=paper", "--time-limit=1e-9").exit_code == 3


def test_a_terminal_gets_a_progress_bar():
    script = (
        "import time\nfrom cactoll.cli.terminal import progress_bar\n"
        "with progress_bar() as progress:\n time.sleep(0.7)\n progress('level 2 of 4', 0.25)"
    )
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run([sys.executable, "-c", script], stderr=terminal, check=True)
    os.set_blocking(screen, False)
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    os.close(terminal)
    assert "level 2 of 4  25%" in shown


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_every_help_page_has_an_example(name):
    assert f"cactoll {name} " in invoke(name, "--help").stdout.partition("Example")[2]


def test_help_loads_no_heavy_library():
    traced = run_cactoll("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in traced.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "networkx", "z3", "ortools", "numba", "hypothesis", "openpyxl"}


@needs_data
def test_the_papers_method_prices_bart():
    folder = DATA / "bart_2016_10"
    solved = invoke(
        "solve", folder / "edges.csv", folder / "buyers.csv", "--method=paper", "--json"
    )
    result = json.loads(solved.stdout)
    assert len(result["prices"]) == 46
    assert Fraction(result["upper_bound"]) / 2 < Fraction(result["revenue"])
