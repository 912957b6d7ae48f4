"""JSON instances, results and prices."""

import json
from fractions import Fraction

import pytest

from cactoll import InputError, Instance, read_instance, read_prices
from cactoll.documents.instance import instance_document
from cactoll.documents.json_text import parse_json
from cactoll.documents.result import result_document
from tests.formats.samples import BUYERS, INSTANCE, PAIRS, buyers_of, result_with, said
from tests.support import CASES, load_case


def with_buyer(fields):
    return '{"edges": [["A", "B"]], "buyers": [{"source": "A", "target": "B", ' + fields + "}]}"


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_cases_read_as_python_builds_them(path):
    assert read_instance(path) == load_case(path)[0]


@pytest.mark.parametrize(
    "number", ["0.1", "0.10000000000000000001", "1e-400", "1E+400", "9" * 400, '"7/3"']
)
def test_a_number_is_the_decimal_written(save, number):
    (buyer,) = read_instance(save("i.json", with_buyer(f'"budget": {number}'))).buyers
    assert (buyer.budget, buyer.count) == (Fraction(number.strip('"')), 1)


def test_a_number_and_its_text_are_one_vertex(save):
    text = '{"edges": [[1, "2"], [2, 3]], "buyers": [{"source": "1", "target": 3, "budget": 1}]}'
    instance = read_instance(save("i.json", text))
    assert instance.labels == ("1", "2", "3")
    assert buyers_of(instance) == [("1", "3", 1, 1)]


def test_unknown_keys_are_ignored_but_a_likely_count_is_mentioned(save):
    instance = read_instance(save("i.json", with_buyer('"budget": 1, "x": NaN, "Trips": 5')))
    assert instance.buyers[0].count == 1
    assert 'ignored "Trips"' in said(instance)


def test_a_table_replaces_an_instances_own_buyers(save):
    text = json.dumps({"edges": PAIRS, "buyers": [["NA", "007", 1]]})
    instance = read_instance(save("i.json", text), save("b.csv", BUYERS))
    assert instance == INSTANCE
    assert "replaced" in said(instance)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_buyer('"budget": NaN'), r'buyers\[0\], budget: "NaN" is not a finite'),
        (with_buyer('"budget": -Infinity'), "not a finite"),
        (with_buyer('"budget": -1'), "negative"),
        (with_buyer('"budget": true'), "expected a number, found true"),
        (with_buyer('"budget": 1, "count": null'), "count: expected a number, found null"),
        (with_buyer('"budget": 1e999999999'), "exponent"),
        (with_buyer('"budget": 1e' + "9" * 30), "exponent"),
        (with_buyer('"budget": ' + "9" * 20_000), "at most 10,000 digits"),
        (with_buyer('"budget": 1, "budget": 2'), '"budget" two different values'),
        (with_buyer('"count": 1'), '"budget" is missing'),
        (with_buyer('"budget": 1,'), "line 1, column 79.*remove the comma"),
        (with_buyer('"budget": 1')[:-2], "ends too soon"),
        ('{"edges": [["\\ud800", "B"]]}', "surrogate"),
        ('{"edges": [["A", null]]}', r"edges\[0\]: expected text or a number, found null"),
        ('{"edges": [["A", "B", "C"]]}', "expected a pair of vertices, found a list of 3"),
        ('{"buyers": []}', '"edges" is missing'),
        ("{'edges': []}", "double quotes"),
        ('// mine\n{"edges": []}', "no comments"),
        ("[" * 100_000, "nested at most 100"),
        ('{"format": "cactoll-instance/3", "edges": []}', "newer than this release"),
        ('{"format": "cactoll-result/1", "prices": []}', "the format is"),
    ],
    ids=lambda value: value[-20:],
)
@pytest.mark.parametrize("name", ["i.json", "instance"])
def test_a_bad_instance_gets_its_place_and_cause(save, name, text, message):
    with pytest.raises(InputError, match=f"^{name}.*{message}"):
        read_instance(save(name, text))


def test_brackets_in_text_are_not_nesting_and_an_equal_repeat_is_no_conflict():
    text = '{"a": "\\"' + "[" * 500 + '", "b": 1, "b": 1.0}'
    assert parse_json(text.encode(), "x") == {"a": '"' + "[" * 500, "b": 1}


def test_vertices_are_listed_only_when_needed():
    assert list(instance_document(INSTANCE)) == ["edges", "buyers"]
    assert instance_document(Instance(("a", "b", "c"), ((0, 1),), ()))["vertices"] == list("abc")


def test_a_result_has_the_agreed_fields():
    assert result_document(result_with(INSTANCE, ["3.60", "7/3"])) == {
        "format": "cactoll-result/1",
        "method": "test",
        "revenue": "1",
        "upper_bound": "2",
        "prices": [
            {"u": "NA", "v": "007", "price": "3.6"},
            {"u": "007", "v": "Zürich", "price": "7/3"},
        ],
    }
    stopped = result_document(result_with(INSTANCE, [0, 0], status="limit"))
    assert (stopped["status"], stopped["arithmetic"]) == ("limit", "exact")


@pytest.mark.parametrize(
    "document",
    [
        [1, "1/2"],
        {"prices": [1, 0.5]},
        {"format": "cactoll-certificate/1", "prices": [1, 0.5], "revenue": 0},
        [{"u": "Zu\u0308rich", "v": "007", "price": 0.5}, {"u": "NA", "v": "007", "price": 1}],
    ],
)
def test_prices_come_in_any_of_their_forms(save, document):
    assert read_prices(save("prices", json.dumps(document)), INSTANCE) == (1, 0.5)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([1], "expected 2, one for each distinct edge, but found 1"),
        ([1, None], r"prices\[1\]: expected a number, found null"),
        ([{"u": "NA", "v": "007"}], '"price" is missing'),
        ({"edges": []}, '"prices" is missing'),
        ({"format": "cactoll-result/3", "prices": [1, 1]}, "Upgrade"),
    ],
)
def test_bad_prices_get_their_place_and_cause(save, document, message):
    with pytest.raises(InputError, match=message):
        read_prices(save("p.json", json.dumps(document)), INSTANCE)
