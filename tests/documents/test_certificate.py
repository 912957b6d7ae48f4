"""The certificate codec checks shape, and nothing else."""

import json
from dataclasses import is_dataclass, replace
from fractions import Fraction
from types import UnionType
from typing import Union, get_args, get_origin, get_type_hints

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cactoll import Certificate, InputError, check, read_certificate, read_instance
from cactoll.documents.certificate import certificate_document, certificate_from_document
from cactoll.documents.json_text import json_text, parse_json
from cactoll.model.certificate import Level
from tests.formats.test_saved import SAVED, assert_within, load

LEVEL = {"fragments": [[0]], "border": [1], "buyers": [], "skeleton": [0], "segments": [[0]]}
SKELETON = {"prices": [], "revenue": 0, "segments": [], "strategies": [], "argument": "exhaustive"}
CUT = {"kind": "cut", "vertices": [1, 2, 3], "x": [0], "y": [0], "z": [0]}
SMALLEST = {"format": "cactoll-certificate/1", "prices": [1], "revenue": 2}


def read(**fields):
    return certificate_from_document(parse_json(json.dumps(SMALLEST | fields).encode(), "c"), "c")


def values(hint):
    """Any value of the type, but with short lists: nested ones are slow to draw."""
    arguments = get_args(hint)
    if is_dataclass(hint):
        return st.builds(hint, **{name: values(h) for name, h in get_type_hints(hint).items()})
    if get_origin(hint) in (Union, UnionType):
        return st.one_of(*map(values, arguments))
    if Ellipsis in arguments:
        return st.lists(values(arguments[0]), max_size=2).map(tuple)
    return st.from_type(hint)


@given(values(Certificate))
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


def test_a_level_needs_only_its_fragments():
    assert read(levels=[{"fragments": [[0]]}]).levels == (Level(((0,),)),)


@pytest.mark.parametrize(
    ("fields", "notices"),
    [
        ({"levles": []}, ['c: the key "levles" is ignored. Did you mean "levels"?']),
        ({"K": 2}, ['c: the key "K" is ignored. Did you mean "k"?']),
        ({"upperBound": 2}, ['c: the key "upperBound" is ignored. Did you mean "upper_bound"?']),
        (
            {"levels": [LEVEL, *[LEVEL | {"boarder": []}] * 2]},
            ['c, levels[1]: the key "boarder" is ignored. Did you mean "border"?'],
        ),
        (
            {"levels": [LEVEL | {"skeleton_solution": SKELETON | {"roundng": {}}}]},
            [
                'c, levels[0].skeleton_solution: the key "roundng" is ignored. '
                'Did you mean "rounding"?'
            ],
        ),
        (
            {"bound_proof": {"relation": []}},
            ['c, bound_proof: the key "relation" is ignored. Did you mean "relations"?'],
        ),
        ({"note": {"levles": 1}, "solver": "x", "seed": 1, "seconds": 2, "notices": 3}, []),
    ],
)
def test_a_key_that_is_nearly_a_known_one_gets_one_notice(fields, notices):
    assert list(read(**fields).notices) == notices


def side_by_side(*numbers):
    return [{"u": "a", "v": "b", "price": "1", "edge": number} for number in numbers]


@pytest.mark.parametrize(
    ("fields", "version"),
    [
        ({}, 1),
        ({"method": "paper"}, 1),
        ({"levels": [LEVEL | {"skeleton_solution": SKELETON | {"share_only": True}}]}, 1),
        ({"bound_proof": {"step": 2, "relations": [CUT]}}, 1),
        ({"prices": side_by_side("any label")}, 1),
        ({"prices": side_by_side(0, 1)}, 2),
        ({"bound_proof": {"knots": [0, 2]}}, 2),
        ({"bound_proof": {"relations": [CUT, CUT | {"kind": "via"}]}}, 2),
        ({"levels": [LEVEL, LEVEL | {"segments": None}]}, 2),
        ({"levels": [LEVEL | {"skeleton_solution": SKELETON | {"argument": "pair-bound"}}]}, 2),
    ],
)
def test_the_second_version_is_written_only_where_the_first_falls_short(fields, version):
    assert certificate_document(read(**fields))["format"] == f"cactoll-certificate/{version}"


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
        ({"levels": [{"fragmnts": []}]}, 'c, levels[0]: "fragments" is missing. Is "fragmnts"'),
        ({"prices": side_by_side(1, 0)}, 'c, prices[0]: "edge" is 1, but a certificate lists'),
        ({"format": None}, 'c: a certificate needs "format"'),
        ({"format": "cactoll-result/1"}, 'c: the format is "cactoll-result/1"'),
        ({"format": "cactoll-certificate/4"}, 'c: the format "cactoll-certificate/4" is newer'),
    ],
)
def test_a_wrong_shape_gets_its_path(fields, message):
    with pytest.raises(InputError) as error:
        read(**fields)
    assert str(error.value).startswith(message)


@pytest.mark.parametrize(
    ("name", "instance", "conclusion"),
    [
        ("bound_certificate_2.json", "mesh_instance_1.json", "no prices earn more than"),
        ("cases_certificate_2.json", "instance_2.json", "and are optimal."),
        ("tolls_certificate_3.json", "tolls_instance_2.json", "and are optimal."),
        ("paper_certificate_2.json", "instance_1.json", "The paper's guarantee holds"),
        ("unfinished_certificate_2.json", "instance_1.json", 'it lacks "buyers", "skeleton"'),
    ],
)
def test_a_saved_certificate_of_a_later_version_reads_whole(name, instance, conclusion):
    certificate = read_certificate(SAVED / name)
    assert_within(load(name), certificate_document(certificate))
    assert conclusion in check(read_instance(SAVED / instance), certificate=certificate).conclusion
