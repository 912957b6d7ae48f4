"""The shipped JSON Schemas accept what we write, describe all of it, and refuse wrong shapes."""

import json
from functools import cache

import pytest
from click.testing import CliRunner
from jsonschema import Draft202012Validator

import cactoll
from cactoll.cli.main import main
from cactoll.documents.certificate import certificate_document
from cactoll.documents.instance import instance_document
from cactoll.grading.choices import SCHEMA_NAMES, TASK_NAMES
from cactoll.grading.schemas.build import schema_texts
from cactoll.grading.tasks.loading import TASKS, draw_case
from tests.checkers.runs import solved
from tests.support import ROAD_CASES, ROOT, load_case


@cache
def shipped(name):
    return CliRunner().invoke(main, ["schema", name]).output


def closed(schema):
    """`schema`, refusing any key that it does not name."""
    if isinstance(schema, list):
        return list(map(closed, schema))
    if not isinstance(schema, dict):
        return schema
    shut = {"additionalProperties": False} if "properties" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | shut


def validate(name, document):
    Draft202012Validator(closed(json.loads(shipped(name)))).validate(document)


def test_the_shipped_files_are_up_to_date():
    cure = "run python -m cactoll.grading.schemas.build"
    assert {name: shipped(name) for name in SCHEMA_NAMES} == schema_texts(), cure
    for name in ("instance", "certificate", "merge-question"):
        Draft202012Validator.check_schema(json.loads(shipped(name)))


def test_instances_of_every_kind():
    instances = [load_case(path)[0] for path in ROAD_CASES]
    instances.append(cactoll.generate(6, 3, family="roads"))
    instances.append(cactoll.read_instance(ROOT / "examples" / "detour.json", access_charges=True))
    for instance in instances:
        validate("instance", instance_document(instance))


def test_a_run_of_the_papers_method():
    certificate = certificate_document(solved(14, 25, 0)[1])
    validate("answer", {"prices": certificate["prices"], "certificate": certificate})


def test_every_saved_certificate():
    documents = (json.loads(p.read_bytes()) for p in (ROOT / "tests").glob("*/saved/**/*.json"))
    saved = [d for d in documents if d.get("format", "").startswith("cactoll-certificate")]
    assert {"bound_proof", "case_proof", "levels"} <= {key for each in saved for key in each}
    for document in saved:
        validate("certificate", document)


@pytest.mark.parametrize("task", TASK_NAMES)
def test_a_tasks_question_and_answer(task):
    case = draw_case(TASKS[task], "chains", 1, 0)
    validate(f"{task}-question", case.question())
    validate(f"{task}-answer", case.right_answer())


@pytest.mark.parametrize(
    ("name", "document"),
    [
        ("instance", {"edges": [["a"]], "buyers": []}),
        ("instance", {"edges": [], "buyers": [{"source": "a", "target": "b"}]}),
        ("certificate", {"prices": [], "revenue": 0}),
        ("rooted-answer", {"prices": ["1/0"]}),
        ("rooted-answer", {"prices": [-1]}),
        ("options-answer", {"segments": [{"choice": 1}], "score": 0}),
    ],
)
def test_a_wrong_shape_is_refused(name, document):
    assert not Draft202012Validator(json.loads(shipped(name))).is_valid(document)
