"""A lemma that had nothing to speak of passes, and is not counted as exercised."""

from dataclasses import replace
from fractions import Fraction

import pytest

import cactoll
from cactoll.checkers.registry import CHECKERS
from cactoll.checkers.subjects import SUBJECTS
from tests.checkers.faults import OPTIONS, path_of, ring_of
from tests.checkers.runs import foreign, one_segment, put, solved, verdicts
from tests.support import numbered

PATH_SEGMENT = "a priced path segment with an involved buyer"
CYCLIC_SEGMENT = "a priced cyclic segment with an involved buyer"


def run_on(instance, **options):
    return verdicts(instance, cactoll.solve(instance, method="paper", **options).certificate)


def idle(checks):
    return {name for name, c in checks.items() if c.status == "passed" and not c.exercised}


def test_every_subject_names_real_checks():
    named = {name for checks, _ in SUBJECTS.values() for name in checks.split()}
    assert named <= {checker.name for checker in CHECKERS if checker.test_level}


def test_one_edge_without_buyers_exercises_only_what_speaks_of_any_level():
    checks = run_on(path_of(1))
    assert {name for name, c in checks.items() if c.exercised and c.step != "result"} == {
        *("cactus", "parameters", "well-formed", "fragment-partition", "border-count"),
        *("connected-fragments", "level-count", "border", "skeleton", "theorem"),
    }
    assert (checks["theorem"].subjects, checks["border"].subjects) == (("the run",), ("a level",))


def test_a_few_runs_meet_every_subject():
    runs = (verdicts(*solved(40, 80, seed)) for seed in (0, 1))
    met = {subject for checks in runs for check in checks.values() for subject in check.subjects}
    assert met == {*SUBJECTS, "a level", "the run"}


def test_one_split_into_single_edges_never_runs_the_options():
    checks = run_on(path_of(6, [(1, 4, 5)]), k=10**9)
    assert {"segments", "single-involvement", "segment-options", "overpricing"} <= idle(checks)
    assert {"rooted-optimum", "non-skeleton-share", "associated-edges"} <= idle(checks)
    assert checks["best-level"].subjects == ("a skeleton solution",)
    assert all(checks[n].exercised for n in ("skeleton-paths", "representatives", "buyer-levels"))


def test_a_ring_has_nothing_off_its_skeleton():
    checks = run_on(ring_of(3, [(1, 2, 1)]))
    assert {"skeleton-paths", "representatives"} <= idle(checks)
    assert all(checks[n].exercised for n in ("associated-edges", "valid-combination"))


def test_a_star_has_no_skeleton_edges():
    star = numbered([(0, 1), (0, 2), (0, 3)], [(1, 2, 1)])
    checks = verdicts(star, foreign(star, [[range(3)], [[0], [1], [2]]]))
    assert {"skeleton-paths", "subproblem-split"} <= idle(checks)


@pytest.mark.parametrize(("length", "subjects"), [(2, (PATH_SEGMENT,)), (0, ())])
def test_the_options_are_exercised_only_where_there_is_a_length_to_spread(length, subjects):
    options = OPTIONS if length else ((0, 0),) * 4
    check = verdicts(*one_segment(1, options, 2, length))["segment-options"]
    assert (check.status, check.subjects) == ("passed", subjects)


@pytest.mark.parametrize(
    ("edges", "subject"),
    [
        ([(0, 1), (0, 2), (0, 3)], "a tree component that earns"),
        ([(0, 1), (0, 2), (2, 3), (3, 0), (1, 4), (4, 0)], "a cyclic component that earns"),
    ],
)
def test_a_rooted_instance_is_told_by_whether_it_has_a_cycle(edges, subject):
    k = 3 if len(edges) == 3 else 2
    assert run_on(numbered(edges, [(1, 2, 1)]), k=k)["rooted-optimum"].subjects == (subject,)


def test_a_check_that_did_not_pass_was_not_exercised():
    instance, certificate = solved(14, 25, 0)
    checks = verdicts(instance, replace(certificate, revenue=Fraction(-1)))
    assert (checks["revenue"].exercised, checks["prices"].exercised) == (False, True)
    gapped = verdicts(instance, put(certificate, ("levels", 0, "border"), None))
    assert not gapped["border"].exercised


def test_final_prices_that_stand_in_for_a_solution_exercise_nothing():
    instance, certificate = solved(14, 25, 0)
    bare = (
        replace(v, non_skeleton_solution=None, skeleton_solution=None) for v in certificate.levels
    )
    checks = verdicts(instance, replace(certificate, levels=tuple(bare)))
    assert {"non-skeleton-share", "skeleton-share", "level-share"} <= idle(checks)
