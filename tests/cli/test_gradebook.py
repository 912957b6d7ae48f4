"""`cactoll gradebook`, and `cactoll grade --task`."""

import csv
import json
import shlex
from dataclasses import replace

import pytest
from click.testing import CliRunner

from cactoll.cli.main import main
from cactoll.grading.tasks import loading
from tests.grading.support import example, python

STEPS = example("steps.py")


@pytest.fixture(autouse=True)
def few_questions(monkeypatch, tmp_path):
    """Four small questions of each task, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    for name, task in loading.TASKS.items():
        family = {"chains": task.families["chains"]}
        monkeypatch.setitem(loading.TASKS, name, replace(task, families=family, sizes=(4,) * 4))


def run(*arguments):
    return CliRunner().invoke(main, arguments)


def test_one_programs_failure_costs_the_others_nothing(tmp_path):
    table = {
        "absent": "./no-such-program",
        "unquoted": "python 'solver.py",
        "blank": "",
        "crashing": shlex.join(python("raise SystemExit('no such task')")),
        "Zoë, right": shlex.join(STEPS),
    }
    with (tmp_path / "class.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([("Name", "Command"), *table.items()])
    result = run("gradebook", "class.csv", "-o", "marks.csv", "--task=merge", "--task=rooted")
    assert (result.exit_code, result.stderr.count("notice: ")) == (0, 3)
    header, *rows = csv.reader((tmp_path / "marks.csv").read_text().splitlines())
    assert header == ["name", "rooted", "merge", "note"]
    assert [row[:3] for row in rows] == [
        [name, *["1" if "right" in name else "0"] * 2] for name in table
    ]
    causes = ("cannot run", "cannot read the command", "no command", "no such task", "")
    assert all(cause in row[3] for cause, row in zip(causes, rows, strict=True))


def test_a_program_that_hangs_is_not_asked_every_question(tmp_path):
    (tmp_path / "class.csv").write_text("name;command\nslow;\"sh -c 'echo >> runs; sleep 9'\"\n")
    run("gradebook", "class.csv", "--task=rooted", "--time-limit=0.5", "--jobs=3", "-o", "marks")
    assert "slow,0,rooted-chains-01: timeout" in (tmp_path / "marks").read_text()
    assert (tmp_path / "runs").read_text() == "\n" * 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "names the columns"),
        ('A title\n\nname,command\na,"./my solver" -v\n', "line 4: not CSV"),
        ("name,command\n", "no rows"),
        ("name,command\na,true\n\na,false\n", 'line 4: "a" is listed twice'),
        ("name,command\n,true\n", "line 2: the name is empty"),
        ("name,command\na,echo 1,2\n", "line 2: too many cells"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, text, message):
    (tmp_path / "class.csv").write_text(text)
    result = run("gradebook", "class.csv")
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_the_gradebook_does_not_replace_the_table(tmp_path):
    (tmp_path / "class.csv").write_text("name,command\na,true\n")
    assert run("gradebook", "class.csv", "-o", "class.csv").exit_code == 2


def test_each_task_is_scored_and_a_failure_can_be_replayed():
    program = ["sh", "-c", """echo '{"black": [], "segments": []}'"""]
    result = run("grade", "--task", "all", "--no-shrink", "--json", "--", *program)
    document = json.loads(result.stdout)
    assert (result.exit_code, [row["task"] for row in document["tasks"]]) == (1, [*loading.TASKS])
    assert document["counterexample_result"]["lemma"] == "segment-partition"
    words = shlex.split(document["reproduce"])
    again = words[words.index("grade") :]
    assert "segment-partition failed" in run(*again).stdout
    assert run(*again[: again.index("--") + 1], *STEPS).exit_code == 0
    assert "Grade it with --task" in run(*again[:3], "--", *STEPS).stderr


def test_a_task_takes_no_rule_for_whole_solvers():
    result = run("grade", "--task", "rooted", "--require", "paper", "--", "true")
    assert (result.exit_code, "leave out --require" in result.stderr) == (2, True)
