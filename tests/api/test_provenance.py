"""Results and certificates say how they were made, well enough to make them again."""

import json

import pytest

import cactoll
from cactoll.model.provenance import VERSION
from tests.support import ROOT

INSTANCE = cactoll.read_instance(ROOT / "examples" / "valley.json")


def saved(tmp_path, result):
    cactoll.write_result(result, tmp_path / "result.json")
    cactoll.write_certificate(result.certificate, tmp_path / "certificate.json")
    return [
        json.loads((tmp_path / f"{name}.json").read_text()) for name in ("result", "certificate")
    ]


def test_a_run_can_be_repeated_from_its_record(tmp_path):
    first = cactoll.solve(INSTANCE, method="paper", k=3, root=INSTANCE.names[2], seed=5)
    result, certificate = saved(tmp_path, first)
    options = {"search": "certified", "k": "3", "root": INSTANCE.names[2]}
    record = {"method": "paper", "options": options, "seed": 5, "version": VERSION}
    assert result["provenance"] == certificate["provenance"] == record
    assert cactoll.solve(INSTANCE, method="paper", seed=5, **options | {"k": 3}) == first
    assert cactoll.read_certificate(tmp_path / "certificate.json").provenance == first.provenance


def test_an_exact_run_records_its_step(tmp_path):
    found = cactoll.exact([("a", "b")], [("a", "b", 3)], step="0.5", certificate=True)
    for document in saved(tmp_path, found):
        assert document["provenance"]["options"] == {"step": "1/2"}
        assert document["provenance"]["method"] == found.method


@pytest.mark.parametrize("record", ["my solver", [], {"method": 1}, {"method": "m", "options": 2}])
def test_another_programs_remark_under_that_key_is_ignored(save, record):
    document = {
        "format": "cactoll-certificate/1",
        "prices": [1],
        "revenue": 1,
        "provenance": record,
    }
    assert cactoll.read_certificate(save("c.json", json.dumps(document))).provenance is None


def test_the_citation_is_of_this_version():
    assert f"\nversion: {VERSION}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
