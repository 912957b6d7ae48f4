import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from cactoll import generate
from cactoll.api.generate import generate_with_optimum
from cactoll.api.read import read_instance
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.documents.read import read_certificate
from cactoll.documents.write import write_certificate
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.model.bound import BoundProof
from cactoll.model.certificate import Certificate
from cactoll.model.instance import Buyer, Instance
from cactoll.model.numbers import format_number
from cactoll.optimise.budget import Budget
from cactoll.optimise.demand import Demand
from cactoll.optimise.lagrangian import bound as minimising
from cactoll.optimise.lagrangian import pair_bound, revenue, tight_bound
from cactoll.optimise.lagrangian.dual import smoothing
from cactoll.optimise.lagrangian.dual.breakpoints import Breakpoints
from tests.support import CASES, DATA, load_case, needs_data, numbered

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LINE = numbered([(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 1), (0, 2, 1, 2)])
SMALL = random_instance(12, 20, "mixed").instance
GRID = generate(12, 30, family="grid", budget_model="distance")
WIDE = random_instance(20, 40, "path", "wide").instance


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(minimising, "default_work", lambda *_: 0.05)


def checked(instance, **options):
    bound, proof = tight_bound(instance, **options)
    assert not list(bound_violations(instance, proof, bound))
    assert bound <= pair_bound(instance)[0]
    return bound


def test_the_pair_bound_takes_the_best_price_for_each_pair_that_has_a_path():
    rows = [(0, 1, 10), (1, 0, 4, 2), (0, 2, "1/3", "1/2"), (1, 1, 99), (0, 4, 99), (1, 2, 9, 0)]
    instance = numbered([(0, 1), (1, 2), (4, 5)], rows)
    assert pair_bound(instance) == (Fraction(73, 6), BoundProof())


def test_the_pair_bound_imports_nothing_heavy():
    code = "import sys, cactoll.optimise.lagrangian; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    "instance",
    [
        Instance((), (), ()),
        numbered([(0, 1), (1, 2)]),
        numbered([(0, 1)], [(0, 1, 5), (0, 1, 3)]),
        numbered([(0, 1), (2, 3)], [(0, 3, 5), (1, 1, 5), (0, 1, 0), (2, 3, 5, 0)]),
        numbered([*combinations(range(4), 2)], [(0, 1, 1), (1, 2, 1), (0, 2, 2)]),
    ],
    ids=["nothing", "no buyers", "one edge", "nobody pays", "no conflict"],
)
def test_the_pair_bound_stands_where_there_is_nothing_to_relate(instance):
    assert tight_bound(instance) == pair_bound(instance)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_bound_is_within_four_percent_of_a_known_optimum(path):
    instance, optimum = load_case(path)
    assert optimum <= checked(instance) <= optimum * Fraction(104, 100)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.usefixtures("hasty")
def test_the_claim_is_a_short_decimal_just_above_what_the_proof_gives(family):
    instance = random_instance(20, 30, family, "distance").instance
    bound, proof = tight_bound(instance)
    (violation,) = bound_violations(instance, proof, Fraction(0))
    assert bound * Fraction(999_998, 10**6) <= Fraction(violation["proved"]) <= bound
    assert bound < pair_bound(instance)[0] * Fraction(97, 100)
    assert len(format_number(bound)) <= 9


def test_prices_that_earn_the_bound_leave_no_gap():
    assert checked(LINE, prices=(Fraction(1, 2), Fraction(1, 2))) == 3


def test_prices_that_earn_the_pair_bound_need_no_constraints():
    planted = random_instance(200, 600, "mixed", "planted")
    assert tight_bound(planted.instance, prices=planted.prices) == (planted.optimum, BoundProof())


@pytest.mark.parametrize(("budgets", "counts"), [(-400, -400), (400, 400), (400, -400)])
@pytest.mark.usefixtures("hasty")
def test_amounts_far_outside_floating_point_scale_the_bound(budgets, counts):
    money, people = Fraction(10) ** budgets, Fraction(10) ** counts
    rows = tuple(replace(b, budget=b.budget * money, count=b.count * people) for b in SMALL.buyers)
    ratio = checked(replace(SMALL, buyers=rows)) / (checked(SMALL) * money * people)
    assert abs(ratio - 1) < Fraction(1, 10_000)


@pytest.mark.parametrize(("budget", "count"), [("1e400", "1e-400"), ("1e-400", "1e400")])
def test_one_outlandish_buyer_does_not_spoil_the_grid(budget, count):
    outlier = Buyer(0, 5, Fraction(budget), Fraction(count))
    bound = checked(replace(SMALL, buyers=(*SMALL.buyers, outlier)))
    assert bound < checked(SMALL) * Fraction(102, 100)


def test_every_component_is_tightened():
    rows = [(a + u, a + v, 1, n) for a in (0, 4) for u, v, n in ((0, 1, 1), (1, 2, 1), (0, 2, 2))]
    assert checked(numbered([(0, 1), (1, 2), (4, 5), (5, 6)], rows)) < Fraction("6.01")


@pytest.mark.parametrize("instance", [SMALL, GRID, WIDE], ids=["cactus", "grid", "wide"])
@pytest.mark.usefixtures("hasty")
def test_the_result_repeats_and_survives_a_file(instance, tmp_path):
    bound, proof = tight_bound(instance)
    assert tight_bound(instance) == (bound, proof)
    prices, path = (Fraction(0),) * len(instance.edges), tmp_path / "certificate.json"
    write_certificate(Certificate(prices, Fraction(0), upper_bound=bound, bound_proof=proof), path)
    assert read_certificate(path).bound_proof == proof
    assert ("cactoll-certificate/1" in path.read_text()) == (instance is SMALL)


def test_the_proof_is_the_same_without_vector_instructions():
    code = (
        "import sys, cactoll, cactoll.optimise.lagrangian;"
        "grid = cactoll.generate(12, 30, family='grid', budget_model='distance');"
        "print(cactoll.optimise.lagrangian.tight_bound(grid))"
    )
    optional = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    plain = os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(optional)}
    run = subprocess.run([sys.executable, "-c", code], env=plain, capture_output=True, check=True)
    assert run.stdout.decode().strip() == str(tight_bound(GRID))


def test_separators_show_what_detours_cannot():
    """Two buyers cross a square with a diagonal, and others hold its sides at 1."""
    sides = [(0, 1), (1, 2), (2, 3), (3, 0)]
    instance = numbered([*sides, (1, 3)], [*((u, v, 1) for u, v in sides), (0, 2, 1, 2)])
    bound, proof = tight_bound(instance)
    assert pair_bound(instance)[0] == 6
    assert 5 <= checked(instance) == bound < Fraction("5.02")
    assert "separator" in {relation.kind for relation in proof.relations}


@pytest.mark.parametrize(
    ("terms", "optimum"),
    [
        ({"one_way": True}, 3),
        ({"fixed_cost": "0.25"}, "1.5"),
        ({"min_price": "0.6"}, 2),
        ({"max_price": "0.4"}, "2.4"),
    ],
)
def test_the_terms_of_the_edges_enter_the_constraints(terms, optimum):
    edges = [{"u": u, "v": v, **terms} for u, v in LINE.edges]
    instance = Instance.of(edges, [(0, 1, 1), (1, 2, 1), (0, 2, 1, 2)])
    assert Fraction(optimum) <= checked(instance) < Fraction(optimum) * Fraction("1.01")


def test_a_one_way_ring_is_cut_at_each_vertex():
    ring = Instance.of(
        [(0, 1), (1, 2), (2, 0)], [(0, 1, 1), (1, 2, 1), (0, 2, 1, 2)], directed=True
    )
    assert 3 <= checked(ring) < Fraction("3.02")


def test_a_network_too_large_to_search_gets_the_bound_without_its_terms(monkeypatch):
    road = Instance.of([{"u": 0, "v": 1, "fixed_cost": 1}], [(0, 1, 3)])
    assert checked(road) == 2
    monkeypatch.setattr(revenue, "MOST_SEARCHED", 0)
    assert checked(road) == 3


def test_a_planted_grid_gets_its_optimum():
    planted = generate_with_optimum(24, 60, None, "grid", "planted", 0)
    assert checked(planted.instance) == planted.optimum


def test_graded_breakpoints_beat_even_ones_on_wide_budgets(monkeypatch):
    graded = checked(WIDE)
    top = max(buyer.budget for buyer in WIDE.buyers) * Demand.of(WIDE).budget_scale

    def even(count):
        return Breakpoints(int(top) // (count - 2) + 1, tuple(range(count)))

    monkeypatch.setattr(minimising, "placement", lambda demand: even)
    assert graded < checked(WIDE) * Fraction(9, 10)


def test_too_little_work_for_all_pairs_still_tightens_the_richest(monkeypatch):
    monkeypatch.setattr(minimising, "default_work", lambda *_: 0.05)
    instance = random_instance(300, 1_500, "path", "distance").instance
    assert checked(instance) < pair_bound(instance)[0]
    assert len(tight_bound(instance)[1].relations) < 3_500


def test_far_too_little_work_falls_back_to_the_pair_bound_without_iterating(monkeypatch):
    monkeypatch.setattr(minimising, "default_work", lambda *_: 0.01)
    monkeypatch.delattr(minimising, "SmoothedDual")
    instance = random_instance(300, 1_500, "path").instance
    assert tight_bound(instance) == pair_bound(instance)


def test_a_budget_that_has_expired_gives_the_pair_bound():
    assert tight_bound(SMALL, budget=Budget.of(0)) == pair_bound(SMALL)


@pytest.mark.parametrize(("instance", "last"), [(SMALL, 60), (GRID, 140)], ids=["cactus", "grid"])
def test_a_stop_ends_the_iterations_and_keeps_their_progress(instance, last, monkeypatch):
    budget, iterations, lifts = Budget.of(None, lambda: 0.0), [], smoothing._lifts

    def watched(*arguments):
        iterations.append(1)
        if len(iterations) == last:
            budget.stop()
        return lifts(*arguments)

    monkeypatch.setattr(smoothing, "_lifts", watched)
    assert checked(instance, budget=budget) < pair_bound(instance)[0]
    assert len(iterations) == last


def test_less_work_gives_a_looser_bound():
    assert checked(GRID, budget=Budget(work=0.05)) > checked(GRID)


def test_a_distant_deadline_buys_a_tighter_bound(monkeypatch):
    monkeypatch.setattr(minimising, "default_work", lambda *_: 0.01)
    assert checked(SMALL, budget=Budget.of(3_600)) < checked(SMALL)


@needs_data
def test_the_bound_on_bart_is_within_one_percent_of_the_best_known_revenue():
    folder = DATA / "bart_2016_10"
    bound = checked(read_instance(folder / "edges.csv", folder / "buyers.csv"))
    assert 1_460_865 < bound < 1_460_865 * 1.01
