"""INPUT and its options, on a command that only shows what it was given."""

from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from cactoll.cli.inputs import instance_input, load_prices
from tests.support import run_cactoll


@click.command()
@instance_input
@click.option("--prices")
def show(instance, prices):
    click.echo([(instance.labels[b.source], str(b.budget), str(b.count)) for b in instance.buyers])
    if prices:
        click.echo(" ".join(map(str, load_prices(prices, instance))))


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("e.csv").write_bytes("Ełk;B\n".encode("cp1250"))
    Path("b.csv").write_text("from;to;Cena, zł;Osoby\nEłk;B;1,250;3\n", encoding="utf-8")
    Path("p.csv").write_bytes("Ełk;B;1,125\n".encode("cp1250"))
    Path("m.csv").write_text(",B\nEłk,4\n", encoding="utf-8")


def test_the_options_reach_every_file_and_notices_go_to_standard_error():
    options = ["--encoding", "cp1250", "--decimal", "comma", "--columns", "budget=Cena, zł,count=4"]
    run = CliRunner().invoke(show, ["e.csv", "b.csv", "--prices", "p.csv", *options])
    assert run.stdout == "[('Ełk', '5/4', '3')]\n9/8\n"
    assert 'notice: b.csv: used columns "from" as source' in run.stderr
    assert "notice: p.csv: no header; used columns 1 as u, 2 as v, 3 as price" in run.stderr


def test_matrices_stand_in_for_buyers():
    arguments = ["e.csv", "--encoding", "cp1250", "--budgets", "m.csv", "--counts", "m.csv"]
    assert CliRunner().invoke(show, arguments).stdout == "[('Ełk', '4', '4')]\n"


def test_a_dash_is_standard_input():
    text = '{"edges": [[1, 2]], "buyers": [{"source": 1, "target": 2, "budget": 3}]}'
    assert CliRunner().invoke(show, ["-"], input=text).stdout == "[('1', '3', '1')]\n"


def test_help_lists_the_commands_own_options_first():
    text = CliRunner().invoke(show, ["--help"]).stdout
    assert "INPUT [BUYERS]" in text
    assert text.index("--prices") < text.index("--budgets") < text.index("--encoding")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.json"], "absent.json: cannot be read"),
        (["e.csv", "b.csv"], "--encoding"),
        (["e.csv", "--columns", "Fare"], "write it like budget=Fare"),
    ],
)
def test_bad_input_exits_2_with_one_line(arguments, cause):
    run = run_cactoll("solve", *arguments)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert cause in run.stderr
