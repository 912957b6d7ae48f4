"""False certificates whose fault is not in the first thing that a checker looks at."""

from pathlib import Path

import pytest

import cactoll

FOLDER = Path(__file__).with_name("false_claims")


@pytest.mark.parametrize(
    ("name", "check", "witness"),
    [
        ("detour_in_second_batch", "upper-bound", {"claimed": "2", "proved": "4"}),
        ("one_way_on_second_edge", "upper-bound", {"relation": 0, "vertices": ["c", "b"]}),
        ("second_cycle_parted", "associated-edges", {"level": 2, "edges": [3, 5]}),
    ],
)
def test_it_is_refuted_where_it_is_false(name, check, witness):
    instance = cactoll.read_instance(FOLDER / f"{name}.json")
    certificate = cactoll.read_certificate(FOLDER / f"{name}.certificate.json")
    report = cactoll.check(instance, certificate=certificate)
    (failed,) = (one for one in report.checks if one.status == "failed")
    assert failed.name == check
    assert {key: failed.witness[key] for key in witness} == witness
