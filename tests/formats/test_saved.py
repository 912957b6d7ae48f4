"""Files that an earlier release saved still open, with nothing lost. Never edit the samples."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from cactoll import check, evaluate, read_certificate, read_instance, read_prices
from cactoll.documents.certificate import certificate_document
from cactoll.documents.instance import instance_document

SAVED = Path(__file__).parent / "saved"


def assert_within(old, new):
    """Later releases may add keys, but keep every value."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_within(value, new[key])
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_within(*pair)
    else:
        assert old == new


def load(name):
    return json.loads((SAVED / name).read_text())


@pytest.mark.parametrize(
    "name", ["instance_1.json", "bound_instance_1.json", "instance_2.json", "instance_access.json"]
)
def test_an_instance_reads_whole(name):
    assert_within(load(name), instance_document(read_instance(SAVED / name)))


@pytest.mark.parametrize("suffix", ["json", "csv", "graphml"])
@pytest.mark.parametrize(
    ("version", "revenue"), [("1", "1043.1"), ("2", "203/3"), ("access", "23")]
)
def test_a_result_still_earns_its_revenue(version, revenue, suffix):
    instance = read_instance(SAVED / f"instance_{version}.json")
    prices = read_prices(SAVED / f"result_{version}.{suffix}", instance)
    assert evaluate(instance, prices=prices).revenue == Fraction(revenue)


@pytest.mark.parametrize(
    ("name", "instance"),
    [
        ("paper_certificate_1.json", "instance_1.json"),
        ("bound_certificate_1.json", "bound_instance_1.json"),
    ],
)
def test_a_certificate_reads_whole_and_still_passes(name, instance):
    certificate = read_certificate(SAVED / name)
    assert_within(load(name), certificate_document(certificate))
    assert check(read_instance(SAVED / instance), certificate=certificate).ok
