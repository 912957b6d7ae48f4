"""The prover finds the optimum, and the independent checker accepts whatever it proves."""

import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.branch_and_bound.tree import tree_violations
from cactoll.grading import instances, networks
from cactoll.model import cases
from cactoll.model.problem import Problem
from cactoll.optimise.branch_and_bound import is_small, prove, relaxation, search, simplex
from cactoll.optimise.lagrangian.digits import round_up
from tests.support import CASES, DATA, ROAD_CASES, ROOT, load_case, needs_data, numbered

RING = cactoll.generate(12, 18, family="ring", seed=1)


def verified(instance, prices=None, **options):
    proved = prove(instance, prices, **options)
    assert list(tree_violations(instance, proved.proof)) == []
    assert cactoll.evaluate(instance, prices=proved.prices).revenue == proved.revenue
    assert proved.revenue <= proved.bound
    return proved


@pytest.mark.parametrize("path", [*CASES, *ROAD_CASES], ids=lambda path: path.stem)
def test_the_known_optima_are_found_and_proved(path):
    instance, optimum = load_case(path)
    proved = verified(instance)
    assert proved.revenue == proved.bound == optimum


@given(instances(networks(max_edges=6)) | instances())
def test_the_optimum_is_that_of_z3(instance):
    proved = verified(instance)
    assert proved.revenue == proved.bound == optimise(Problem(instance), "z3").revenue


@given(instances(networks(max_edges=6)), st.integers(0, 3_000), st.sampled_from([None, 1, 7]))
def test_the_tree_is_a_proof_wherever_the_work_ends(instance, work, steps):
    limits = [limit for t in instance.terms for limit in (t.min_price, t.max_price) if limit]
    step = None if steps is None or limits else Fraction(steps, 3)
    proved = verified(instance, step=step, work=work)
    assert not any(step and price % step for price in proved.prices)


@pytest.mark.parametrize("seed", range(6))
def test_with_a_step_the_optimum_is_the_best_of_all_multiples(seed):
    edges = [
        {"u": u, "v": v, "fixed_cost": (u + seed) % 3 / 2} for u, v in combinations(range(3), 2)
    ]
    rows = [(0, 1, 4 + seed, 2), (1, 2, "5.5", 3), (0, 2, 9 - seed, 1), (0, 2, "3.2", seed)]
    instance, step = cactoll.Instance.of(edges, rows, min_price=seed % 2, max_price=7), Fraction(2)
    grid = product(range(2 * (seed % 2), 7, 2), repeat=3)
    proved = verified(instance, step=step)
    assert proved.revenue == proved.bound
    assert proved.bound == max(cactoll.evaluate(instance, prices=p).revenue for p in grid)


def test_a_step_that_rules_out_half_prices_takes_a_split_on_a_price():
    star = numbered([(0, 1), (0, 2), (0, 3)], [(1, 2, 1), (2, 3, 1), (1, 3, 1)])
    proved = verified(star, step=Fraction(1))
    assert proved.revenue == proved.bound == 2
    assert any(split.steps is not None for leaf in proved.proof.leaves for split in leaf.splits)


@pytest.mark.parametrize("family", ["tree", "ring", "grid", "roads"])
def test_budgets_may_span_twelve_orders_of_magnitude(family):
    assert verified(cactoll.generate(10, 14, family=family, budget_model="wide")).optimal


@pytest.mark.parametrize("edges", [(), ((0, 1),)])
def test_nobody_to_serve_is_proved_too(edges):
    assert verified(cactoll.Instance((0, 1), edges, ())).bound == 0


def test_a_difference_far_below_floating_point_decides():
    hair = Fraction(1, 10**40)
    instance = numbered([(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 1), (0, 2, 1 + hair)])
    assert verified(instance).bound == 2 + 2 * hair


def test_the_tableau_may_outgrow_machine_integers(monkeypatch):
    expected = prove(RING)
    monkeypatch.setattr(simplex, "_LARGEST_ENTRY", 1)
    assert verified(RING) == expected


@pytest.mark.parametrize(
    ("module", "name", "value"), [(search, "_MEMORY", 0), (simplex, "_STALLED", 0)]
)
def test_the_fallbacks_reach_the_same_optimum(monkeypatch, module, name, value):
    optimum = prove(RING).bound
    monkeypatch.setattr(module, name, value)
    assert verified(RING).bound == optimum


@pytest.mark.parametrize("seed", range(4))
def test_every_comparison_that_is_dropped_comes_back_when_needed(monkeypatch, seed):
    """A ring, whose legs have two ways, hangs from a clique, whose legs have more."""
    edges = [*combinations(range(4), 2), (3, 4), (4, 5), (5, 6), (6, 3)]
    instance = cactoll.generate(buyers=9, network=edges, seed=seed)
    optimum = verified(instance).bound
    monkeypatch.setattr(relaxation, "_COMPARISONS_PER_LEG", 0)
    assert verified(instance).revenue == optimum


@pytest.mark.parametrize("limit", ["MAX_LEAVES", "MAX_DEPTH"])
def test_the_search_keeps_to_the_checkers_limits(monkeypatch, limit):
    for module in (search, cases):
        monkeypatch.setattr(module, limit, 4)
    assert not verified(RING).optimal


def test_more_work_gives_a_lower_bound_and_the_same_work_the_same():
    bounds = [verified(RING, work=work).bound for work in (0, 5_000, 20_000, None)]
    assert bounds == sorted(set(bounds), reverse=True)
    assert prove(RING, work=5_000) == prove(RING, work=5_000)


def test_a_deadline_or_an_event_stops_it_at_once():
    stop = threading.Event()
    stop.set()
    assert verified(RING, stop=stop) == verified(RING, deadline=0) == prove(RING, work=0)


def test_given_prices_are_kept_unless_they_are_beaten():
    instance = numbered([(0, 1), (1, 2)], [(0, 2, 6)])
    assert verified(instance, (Fraction(5, 2), Fraction(7, 2))).prices == (2.5, 3.5)
    assert verified(instance, (Fraction(1), Fraction(1))).revenue == 6


def test_what_is_too_large_is_declined():
    clique = numbered(list(combinations(range(10), 2)), [(0, 1, 1)])
    long = numbered([(v, v + 1) for v in range(501)], [(0, 1, 1)])
    huge = numbered([(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 10**400)])
    assert [prove(instance) for instance in (clique, long, huge)] == [None] * 3
    assert verified(replace(long, edges=long.edges[:500])).optimal
    assert is_small(cactoll.read_instance(ROOT / "examples" / "valley.json"))
    assert not is_small(clique)
    assert not is_small(long)


@needs_data
def test_the_motorway_is_proved():
    folder = DATA / "ap68_2007"
    instance = cactoll.read_instance(folder / "edges.csv", folder / "buyers.csv")
    assert is_small(instance)
    assert verified(instance).bound == Fraction("341268.45")


@pytest.mark.parametrize(
    ("bound", "shown"),
    [("1659333.55266093426", "1659334"), ("1/3", "0.3333334"), ("2.5", "2.5"), ("0", "0")],
)
def test_a_bound_is_rounded_up(bound, shown):
    assert round_up(Fraction(bound)) == Fraction(shown)
