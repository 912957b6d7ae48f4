"""The certificate codec checks shape, and nothing else."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll import Certificate, InputError
from cactoll.formats.certificate import certificate_document, certificate_from_document
from cactoll.formats.documents import parse_json
from cactoll.formats.json_text import json_text
from cactoll.model.certificate import Level

LEVEL = {"fragments": [[0]], "border": [1], "buyers": [], "skeleton": [0], "segments": [[0]]}
SKELETON = {"prices": [], "revenue": 0, "segments": [], "strategies": [], "argument": "exhaustive"}
SMALLEST = {"format": "cactoll-certificate/1", "prices": [1], "revenue": 2}


def read(**fields):
    return certificate_from_document(parse_json(json.dumps(SMALLEST | fields).encode(), "c"), "c")


@given(st.builds(Certificate, **dict.fromkeys(Certificate.__dataclass_fields__, ...)))
def test_any_value_of_the_types_reads_back_equal(certificate):
    edges = certificate.edges
    if edges is not None or not certificate.prices:
        pairs = list(zip(edges or (), certificate.prices, strict=False))
        edges, prices = (tuple(pair[side] for pair in pairs) for side in (0, 1))
        certificate = replace(certificate, edges=edges, prices=prices)
    text = json_text(certificate_document(certificate))
    assert certificate_from_document(parse_json(text.encode(), "c"), "c") == certificate


def test_defaults_are_left_out_except_inside_lists():
    certificate = Certificate((Fraction(1),), Fraction(2), (("a", "b"),), allocation=(None, ()))
    assert certificate_document(certificate) == {
        "format": "cactoll-certificate/1",
        "revenue": "2",
        "prices": [{"u": "a", "v": "b", "price": "1"}],
        "allocation": [None, []],
    }


def test_names_may_be_numbers_and_numbers_text():
    certificate = read(prices=[{"u": 1, "v": 2, "price": 0.5}], k="2", root=1, levels=[LEVEL])
    assert certificate.edges == (("1", "2"),)
    assert (certificate.k, certificate.root) == (2, "1")
    assert certificate.levels == (Level(((0,),), ("1",), (), (0,), ((0,),)),)


def test_false_claims_and_unknown_keys_are_well_formed():
    certificate = read(prices=[-1], allocation=[[99, -1]], note={}, other_roots=None)
    assert (certificate.prices, certificate.allocation) == ((-1,), ((99, -1),))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"revenue": "1/0"}, 'c, revenue: "1/0" divides by zero'),
        ({"revenue": None}, "c, revenue: expected a number, found null"),
        ({"prices": [{"u": 1, "v": 2}]}, 'c, prices[0]: "price" is missing'),
        ({"prices": [1, {}]}, "c, prices[1]: expected a number, found an object"),
        ({"k": 2.5}, "c, k: expected a whole number"),
        ({"k": True}, "c, k: expected a number, found true"),
        ({"levels": [{}]}, 'c, levels[0]: "fragments" is missing'),
        ({"levels": [LEVEL | {"segments": [[0], 1]}]}, "c, levels[0].segments[1]: expected a list"),
        (
            {"levels": [LEVEL | {"skeleton_solution": SKELETON | {"argument": "trust"}}]},
            'c, levels[0].skeleton_solution.argument: expected "budget-bound" or "pair-bound"',
        ),
        (
            {"levels": [LEVEL | {"skeleton_solution": SKELETON | {"segments": [{"ends": [1]}]}}]},
            "c, levels[0].skeleton_solution.segments[0].ends: expected a list of 2",
        ),
        ({"format": None}, 'c: a certificate needs "format"'),
        ({"format": "cactoll-result/1"}, 'c: the format is "cactoll-result/1"'),
        ({"format": "cactoll-certificate/3"}, 'c: the format "cactoll-certificate/3" is newer'),
    ],
)
def test_a_wrong_shape_gets_its_path(fields, message):
    with pytest.raises(InputError) as error:
        read(**fields)
    assert str(error.value).startswith(message)
