"""The strict reader takes every instance that we write, and no document that needs a choice."""

import json
from dataclasses import replace

import pytest
from hypothesis import given

import cactoll
from cactoll.documents.instance import instance_document
from cactoll.documents.json_text import json_text
from cactoll.documents.source import Source
from cactoll.documents.written import written_instance
from cactoll.grading import networks
from cactoll.model.instance import with_access_charges
from tests.support import ROOT

ROW = {"source": "a", "target": "b", "budget": "3", "count": "1"}
WRITTEN = {"edges": [["a", "b"]], "buyers": [ROW]}


def strictly(document):
    return written_instance(Source("i.json", json_text(document).encode()))


@given(networks())
def test_any_instance_reads_back(instance):
    for one in instance, with_access_charges(instance):
        assert strictly(instance_document(one)) == replace(one, labels=one.names)


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.json")), ids=lambda path: path.name)
def test_it_agrees_with_the_importers(path):
    instance = cactoll.read_instance(path)
    found = strictly(instance_document(instance))
    assert (found, found.coordinates) == (instance, instance.coordinates)


@pytest.mark.parametrize(
    "change",
    [
        {"edges": [{"u": "a", "v": "b", "Max Price": "1"}]},
        {"edges": [["a", "b", 1]]},
        {"edges": ["ab"]},
        {"buyers": [ROW | {"budget": "3,5"}]},
        {"buyers": [ROW | {"target": "B"}]},
        {"buyers": [["a", "b", 3]]},
        {"format": "cactoll-instance/99"},
        {"directed": True},
        {"access_edges": [{"station": "a", "gate": "b"}]},
    ],
    ids=json.dumps,
)
def test_any_other_document_is_left_to_the_importers(change):
    assert strictly(WRITTEN) is not None
    assert strictly(WRITTEN | change) is None
