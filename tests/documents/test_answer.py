"""A certificate is also read from the answer that a graded solver prints."""

import json

import pytest

from cactoll import InputError, read_certificate

RECORDS = [{"u": "a", "v": "b", "price": "1"}, {"u": "b", "v": "c", "price": "1/3"}]
CERTIFICATE = {"format": "cactoll-certificate/1", "prices": RECORDS, "revenue": "4/3", "k": 2}


def read(tmp_path, document):
    (tmp_path / "out.json").write_text(json.dumps(document))
    return read_certificate(tmp_path / "out.json")


@pytest.mark.parametrize(
    "beside",
    [
        {},
        {"prices": [1, "1/3"], "revenue": None},
        {"prices": [RECORDS[1], {"u": "b", "v": "a", "price": 1}], "revenue": 4 / 3},
    ],
)
def test_the_certificate_is_taken_from_the_answer(tmp_path, beside):
    assert read(tmp_path, beside | {"certificate": CERTIFICATE}) == read(tmp_path, CERTIFICATE)


def test_an_answer_without_a_certificate_claims_its_revenue(tmp_path):
    bare = read(tmp_path, {"prices": [1, 2], "revenue": 3})
    assert (bare.prices, bare.revenue) == ((1, 2), 3)
    with pytest.raises(InputError, match='needs "format"'):
        read(tmp_path, {"prices": [1, 2], "revenue": 3, "levels": []})


@pytest.mark.parametrize(
    ("beside", "message"),
    [
        ({"prices": ["1/3", 1]}, '"prices" are not those'),
        ({"prices": RECORDS[:1]}, '"prices" are not those'),
        ({"revenue": "1.33333333"}, '"revenue" is not that'),
        ({"prices": [1, None]}, r"prices\[1\]: expected a number"),
        ({"certificate": []}, "certificate: expected a certificate"),
    ],
)
def test_an_answer_that_contradicts_its_certificate_is_refused(tmp_path, beside, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"certificate": CERTIFICATE} | beside)
