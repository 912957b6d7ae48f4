"""A fault is found, and named alike, when a sound component of the network comes before it."""

import pytest

from cactoll.checkers.registry import CHECKERS
from tests.checkers import faults
from tests.checkers.boundaries.support import MIDDLE, judged, witness
from tests.checkers.later_items.support import union
from tests.checkers.runs import amounts, finished, foreign, one_segment, put

STRUCTURAL = {
    checker.name
    for checker in CHECKERS
    if checker.step in ("fragments", "border", "buyers", "skeleton", "segments")
} - {"border-count", "old-border-count"}
"""The faults of those two are slow to build, and test_structure.py has a later one of theirs."""


def assert_found_after(sound, check, faulty):
    alone, after = (witness(check, *run) for run in (faulty, union(sound, faulty)))
    assert (after["message"], after.get("level")) == (alone["message"], alone.get("level"))


@pytest.mark.parametrize(
    "fault", [f for f in faults.FAULTS if f.caught_by in STRUCTURAL], ids=lambda fault: fault.name
)
def test_a_fault_of_structure(fault):
    faulty = fault.make()
    path = faults.path_of(4, [(2, 0, 1), (0, 1, 1)])
    levels = [MIDDLE[0], *[MIDDLE[1]] * (len(faulty[1].levels) - 1)]
    sound = path, foreign(path, levels)
    if faulty[1].levels[0].non_skeleton_solution:
        sound = finished(*sound)
    assert_found_after(sound, fault.caught_by, faulty)


def cycle():
    """The faulty cyclic segment, with rooted optima as its last two options."""
    instance, certificate = faults.a_cyclic_segment_repeats_its_first_options()
    options = ("levels", 0, "skeleton_solution", "segments", 0, "options")
    return instance, put(certificate, (*options, 2), amounts(1, 5, 0, 6))


def coloured():
    return faults._coloured((4, 0), (0, 4), (0,), 4)


def path():
    return one_segment(1, faults.OPTIONS, 2)


def witnessed():
    return faults._witnessed((1, 1), (1, 1), ("1/2", "1/2"))


def triangle():
    return faults._triangle(assumed="9/8")


@pytest.mark.parametrize(
    ("sound", "check", "faulty"),
    [
        (coloured, "rooted-optimum", faults.the_budget_is_halved_between_the_two_ends),
        (coloured, "rooted-depths", faults.a_toll_is_spread_evenly_over_a_branch),
        (path, "strategies", faults.lengths_are_not_rounded),
        (path, "implements-strategies", faults.the_length_is_put_on_both_end_edges),
        (path, "segment-options", faults.left_and_right_are_swapped),
        (path, "segment-options", faults.the_pivot_is_always_the_first_edge),
        (path, "option-expectation", faults.only_the_first_two_options_are_built),
        (path, "fragment-share", faults.the_first_option_is_always_taken),
        (cycle, "segment-options", faults.a_cyclic_segment_repeats_its_first_options),
        (triangle, "valid-combination", faults.fragments_choose_their_strategies_independently),
        (triangle, "overpricing", faults.an_outer_extension_is_taken_at_its_lower_end),
        (triangle, "scores", faults.the_score_is_the_true_revenue),
        (triangle, "search-argument", faults.a_poor_combination_is_called_the_best),
        (witnessed, "rounding", faults.edges_are_rounded_instead_of_segments),
        (witnessed, "approximate-revenue", faults.lengths_are_not_halved),
        (witnessed, "approximate-revenue", faults.halving_takes_all_from_one_edge),
    ],
)
def test_a_fault_of_pricing(sound, check, faulty):
    assert judged(check, *union(sound(), sound())).status == "passed"
    assert_found_after(sound(), check, faulty())


@pytest.mark.parametrize("check", ["option-expectation", "fragment-share"])
def test_the_witness_names_the_later_fragment(check):
    run = union(path(), faults.only_the_first_two_options_are_built())
    assert witness(check, *run)["fragment"] == 1
