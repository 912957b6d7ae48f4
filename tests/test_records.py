"""The prices in benchmarks/records earn what they claim, which beats the published revenue."""

import csv
from fractions import Fraction

import pytest

import cactoll
from tests.support import DATA, ROOT, needs_data


@needs_data
@pytest.mark.parametrize("name", ["h40-01", "h45-01", "h50-01", "v30-02"])
def test_a_record_beats_the_published_revenue_by_more_than_its_last_digit(name):
    folder = DATA / "netpricing"
    rows = csv.DictReader((folder / "published.csv").read_text().splitlines())
    (published,) = (Fraction(row["best_revenue"]) for row in rows if row["instance"] == name)
    certificate = cactoll.read_certificate(ROOT / "benchmarks" / "records" / f"{name}.json")
    report = cactoll.check(cactoll.read_instance(folder / f"{name}.json"), certificate=certificate)
    assert report.ok
    assert report.complete
    assert certificate.revenue > published + 1
