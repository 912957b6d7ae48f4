"""`convert` saves what was read, and `check` then reads it with the core alone."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import cactoll
from cactoll.cli.main import main
from tests.support import ROOT

CORE = {"model", "documents", "checkers", "cli", "__main__"}
MOST_LINES = 8_000
LIST_MODULES = """
import atexit, json, sys
from cactoll.__main__ import run
ours = lambda: {n: m.__file__ for n, m in sys.modules.items() if n.split(".")[0] == "cactoll"}
atexit.register(lambda: json.dump(ours(), sys.stderr))
run()
"""


def what_to_read():
    """The files and folders in the guide's table, with `{a,b}` written out."""
    section = (ROOT / "docs/guides/certify.md").read_text("utf-8").partition("## What to read")[2]
    table = "".join(line for line in section.splitlines() if line.startswith("|"))
    named = re.findall(r"`([\w/.]*)(?:\{([\w,]+)\}([\w/.]*))?`", table)
    return tuple(start + name + end for start, names, end in named for name in names.split(","))


def test_the_options_are_applied(save):
    save("e.csv", "u;v\nA;B\nB;C\n")
    save("b.csv", "source;target;budget\nA;C;2,5\n")
    line = "convert e.csv b.csv --directed --max-price 2 --access-charges -o i.json"
    assert CliRunner().invoke(main, line).exit_code == 0
    options = {"directed": True, "max_price": 2, "access_charges": True}
    assert cactoll.read_instance("i.json") == cactoll.read_instance("e.csv", "b.csv", **options)


def test_options_apply_to_a_written_instance_too(save):
    cactoll.write_instance(cactoll.Instance.of([("A", "B")], [("A", "B", 3)]), save("i.json", ""))
    CliRunner().invoke(main, "convert i.json --max-price 0 -o j.json")
    edges = json.loads(Path("j.json").read_text())["edges"]
    assert edges == [{"u": "A", "v": "B", "max_price": "0"}]


@pytest.mark.parametrize("name", ["levels", "cases", "relations"])
def test_a_verdict_rests_on_the_small_core(save, name):
    instance = cactoll.read_instance(ROOT / "examples" / "valley.json")
    claims = save("c.json", "")
    if name == "levels":
        cactoll.write_certificate(cactoll.solve(instance, method="paper").certificate, claims)
    elif name == "cases":
        edges = [("A", "B", {"one_way": True, "fixed_cost": 1}), ("B", "C")]
        instance = cactoll.Instance.of(edges, [("A", "C", 4), ("A", "B", 3), ("B", "C", 5)])
        cactoll.write_certificate(cactoll.exact(instance, certificate=True).certificate, claims)
    else:
        path = ROOT / "tests/checkers/false_claims/detour_in_second_batch"
        instance, claims = cactoll.read_instance(f"{path}.json"), f"{path}.certificate.json"
    cactoll.write_instance(instance, "i.json")
    command = [sys.executable, "-c", LIST_MODULES, "check", "i.json", "--certificate", claims]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == (name == "relations")
    loaded = json.loads(done.stderr)
    assert {module.split(".")[1] for module in loaded if "." in module} == CORE
    assert sum(Path(file).read_text("utf-8").count("\n") for file in loaded.values()) < MOST_LINES
    source, listed = Path(loaded["cactoll"]).parent, what_to_read()
    files = {Path(file).relative_to(source).as_posix() for file in loaded.values()}
    for file in (file for file in files if not file.startswith(listed)):
        assert file.endswith("/__init__.py")
        assert len(ast.parse((source / file).read_text("utf-8")).body) == 1, "only a docstring"
