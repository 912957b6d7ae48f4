"""The prover finds the optimum, and the independent checker accepts whatever it proves."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, count, product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll.bruteforce.optimise import optimise
from cactoll.checkers.bounds.branch_and_bound.tree import tree_violations
from cactoll.grading import instances, networks
from cactoll.model import cases
from cactoll.model.problem import Problem
from cactoll.optimise.branch_and_bound import (
    BranchAndBoundParams,
    is_small,
    prove,
    search,
    simplex,
)
from cactoll.optimise.budget import Budget
from cactoll.optimise.digits import round_up
from cactoll.optimise.router import Router
from tests.support import CASES, DATA, ROAD_CASES, ROOT, load_case, needs_data, numbered

RING = cactoll.generate(12, 18, family="ring", seed=1)


def town(side, tolls, seed, budgets=("unlimited",), **terms):
    """A grid of free streets with a few quicker toll roads, and buyers between all its corners."""
    rng, streets = random.Random(seed), list(nx.grid_2d_graph(side, side).edges)
    edges = [{"u": u, "v": v, "fixed_cost": rng.randint(4, 9), "max_price": 0} for u, v in streets]
    edges += [
        {"u": u, "v": v, "fixed_cost": rng.randint(0, 2), "one_way": rng.random() < 0.3, **terms}
        for u, v in rng.sample(streets, tolls)
    ]
    ends = combinations(product(range(side), repeat=2), 2)
    rows = [(u, v, rng.choice(budgets), rng.randint(1, 9)) for u, v in ends]
    return cactoll.Instance.of(edges, rows)


TOLLED = town(4, 7, seed=1)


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
    proved = verified(instance, step=step, budget=Budget(work / 1e6))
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


@pytest.mark.parametrize("name", ["memory", "stalled_pivots"])
def test_the_fallbacks_reach_the_same_optimum(name):
    assert verified(RING, params=BranchAndBoundParams(**{name: 0})).bound == prove(RING).bound


@pytest.mark.parametrize("seed", range(4))
def test_every_comparison_that_is_dropped_comes_back_when_needed(seed):
    """A ring, whose subpaths have two paths, hangs from a clique, whose subpaths have more."""
    edges = [*combinations(range(4), 2), (3, 4), (4, 5), (5, 6), (6, 3)]
    instance = cactoll.generate(buyers=9, network=edges, seed=seed)
    optimum = verified(instance).bound
    assert verified(instance, params=BranchAndBoundParams(rows_per_subpath=0)).revenue == optimum


@pytest.mark.parametrize("limit", ["MAX_LEAVES", "MAX_DEPTH"])
def test_the_search_keeps_to_the_checkers_limits(monkeypatch, limit):
    for module in (search, cases):
        monkeypatch.setattr(module, limit, 4)
    assert not verified(RING).optimal


def test_more_work_gives_a_lower_bound_and_the_same_work_the_same():
    bounds = [verified(RING, budget=Budget(work)).bound for work in (0, 0.003, 0.013, 1)]
    assert bounds == sorted(set(bounds), reverse=True)
    assert prove(RING, budget=Budget(0.003)) == prove(RING, budget=Budget(0.003))


@pytest.mark.parametrize("instance", [RING, TOLLED], ids=["subpaths", "tolls"])
def test_a_time_limit_ends_every_stage_at_its_next_look_at_the_clock(instance):
    outcomes = set()
    for limit in (2**power for power in range(11)):
        clock = count()
        proved = prove(instance, budget=Budget.of(limit, clock.__next__))
        assert next(clock) <= limit + 10
        assert proved is None or not list(tree_violations(instance, proved.proof))
        outcomes.add(proved and proved.optimal)
    assert outcomes >= {None, False}


def test_ctrl_c_stops_it():
    (budget := Budget()).interrupt()
    assert prove(RING, budget=budget) is None


@pytest.mark.parametrize("instance", [RING, TOLLED], ids=["subpaths", "tolls"])
def test_the_order_of_the_rows_changes_nothing(instance):
    backwards = replace(instance, buyers=instance.buyers[::-1])
    one, other = (verified(each, budget=Budget(0.01)) for each in (instance, backwards))
    assert (one.prices, one.bound) == (other.prices, other.bound)
    assert [leaf.trips for leaf in one.proof.leaves] == [leaf.trips for leaf in other.proof.leaves]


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


@pytest.mark.parametrize("seed", range(6))
def test_a_few_tolls_reach_the_best_of_all_whole_prices(seed):
    terms = [{}, {"max_price": 4}, {"min_price": 1}][seed % 3]
    instance = town(3, 2, seed, ("unlimited", 7, 12, 15), **terms)
    allowed = range(terms.get("min_price", 0), terms.get("max_price", 9) + 1)
    free, router = (Fraction(0),) * 12, Router(instance)
    best = max(router.revenue(free + tolls) for tolls in product(map(Fraction, allowed), repeat=2))
    assert verified(instance, step=Fraction(1)).bound == best <= verified(instance).revenue


@pytest.mark.parametrize("seed", range(3))
def test_the_reduced_network_has_the_optimum_of_the_whole(seed):
    streets = town(2, 3, seed, ("unlimited", 4, 9), max_price=6)
    reduced, whole = verified(streets), verified(streets, params=BranchAndBoundParams(few_tolls=0))
    assert (reduced.proof.tolls_only, whole.proof.tolls_only) == (True, False)
    assert reduced.revenue == reduced.bound == whole.bound


def test_free_roads_do_not_count_towards_its_reach():
    streets = list(nx.grid_2d_graph(20, 20).edges)
    edges = [{"u": u, "v": v, "fixed_cost": 1, "max_price": 0} for u, v in streets]
    city = cactoll.Instance.of([*edges, ((1, 1), (9, 9))], [((0, 0), (19, 19), "unlimited", 3)])
    assert is_small(city)
    assert verified(city).bound == 3 * 16


def test_tolls_may_pass_machine_integers():
    scale = 10**30
    terms = tuple(replace(own, fixed_cost=own.fixed_cost * scale + 1) for own in TOLLED.terms)
    buyers = tuple(replace(b, budget=Fraction(99 * scale), unlimited=False) for b in TOLLED.buyers)
    huge = verified(replace(TOLLED, terms=terms, buyers=buyers))
    assert huge.optimal
    assert round(huge.bound / scale) == round(prove(TOLLED).bound)


@needs_data
def test_four_tolls_on_sioux_falls_are_proved():
    proved = verified(cactoll.read_instance(DATA / "tntp" / "sioux_falls_4_tolls.json"))
    assert proved.revenue == proved.bound == 252_700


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


@pytest.mark.parametrize("step", [None, Fraction(1)])
@pytest.mark.parametrize("few_tolls", [0, 9])
def test_an_unlimited_buyer_with_a_path_that_costs_nothing_is_covered(few_tolls, step):
    edges = [{"u": 0, "v": 1, "max_price": 0}, (0, 1), (1, 2)]
    instance = cactoll.Instance.of(edges, [(0, 1, "unlimited"), (0, 2, 3)])
    proof = prove(instance, step=step, params=BranchAndBoundParams(few_tolls=few_tolls)).proof
    assert proof.bound == 3
    assert not list(tree_violations(instance, proof))
