"""The checks bite: every fault is caught by the checker that it declares."""

import json

import pytest

from cactoll.checkers.registry import CHECKERS
from tests.checkers.faults import FAULTS, OPTIONS, erratum, erratum_parts
from tests.checkers.runs import one_segment, verdicts, with_status


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_declared_checker_fails_with_a_witness(fault):
    check = fault.verdicts()[fault.caught_by]
    assert check.status == "failed", check.witness
    assert check.witness["message"]
    assert set(check.witness) - {"message", "level"}
    assert json.loads(json.dumps(check.witness)) == check.witness


def test_every_checker_is_declared_by_a_fault():
    assert {fault.caught_by for fault in FAULTS} == {checker.name for checker in CHECKERS}


def test_the_faults_have_different_names_and_cover_each_harmful_erratum():
    names = {fault.name for fault in FAULTS}
    assert len(names) == len(FAULTS) >= 25
    assert {int(name.split("-")[1]) for name in names if "erratum" in name} == set(range(1, 11))


@pytest.mark.parametrize(
    "run",
    [
        lambda: one_segment(1, OPTIONS, 2),
        lambda: erratum("05_one_border_vertex", [1, 0, 0]),
        lambda: erratum("06_doubly_involved", [1, 1, 0, 0]),
        lambda: erratum("06_segment_in_two_fragments"),
        lambda: erratum("07_richest_buyer_off_skeleton", [0, 0, 1, 10**6, 0]),
        lambda: erratum("10_open_subproblem"),
        lambda: erratum("11_tied_paths", [0, 1, 1, 0]),
        lambda: erratum_parts("11_fewest_parts"),
    ],
)
def test_repaired_and_harmless_readings_are_accepted(run):
    assert not with_status(verdicts(*run()), "failed")
