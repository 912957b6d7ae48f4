import subprocess
import sys
import threading
import time
from dataclasses import replace
from fractions import Fraction

import pytest

from cactoll.bounds import effort, pair_bound, tight_bound, tighten
from cactoll.checkers.bounds.upper_bound import bound_violations
from cactoll.formats import read_certificate, read_instance, write_certificate
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.model.bound import BoundProof
from cactoll.model.certificate import Certificate
from cactoll.model.instance import Buyer, Instance
from cactoll.model.numbers import format_number
from tests.support import CASES, DATA, load_case, needs_data, numbered

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LINE = numbered([(0, 1), (1, 2)], [(0, 1, 1), (1, 2, 1), (0, 2, 1, 2)])
SMALL = random_instance(12, 20, "mixed").instance


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(effort, "default_work", lambda pairs: 0.05)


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
    code = "import sys, cactoll.bounds; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    "instance",
    [
        Instance((), (), ()),
        numbered([(0, 1), (1, 2)]),
        numbered([(0, 1)], [(0, 1, 5), (0, 1, 3)]),
        numbered([(0, 1), (2, 3)], [(0, 3, 5), (1, 1, 5), (0, 1, 0), (2, 3, 5, 0)]),
        numbered([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)], [(0, 1, 1), (1, 2, 1), (0, 2, 9)]),
    ],
    ids=["nothing", "no buyers", "one edge", "nobody pays", "no cactus"],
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


def test_prices_that_earn_the_pair_bound_need_no_relations():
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


@pytest.mark.usefixtures("hasty")
def test_the_result_repeats_and_survives_a_file(tmp_path):
    bound, proof = tight_bound(SMALL)
    assert tight_bound(SMALL) == (bound, proof)
    prices = (Fraction(0),) * len(SMALL.edges)
    saved = Certificate(prices=prices, revenue=Fraction(0), upper_bound=bound, bound_proof=proof)
    write_certificate(saved, tmp_path / "certificate.json")
    assert read_certificate(tmp_path / "certificate.json").bound_proof == proof


def test_too_little_work_for_all_pairs_still_tightens_the_richest(monkeypatch):
    monkeypatch.setattr(effort, "default_work", lambda pairs: 0.1)
    instance = random_instance(300, 1_500, "path", "distance").instance
    assert checked(instance) < pair_bound(instance)[0]
    assert len(tight_bound(instance)[1].relations) < 2_500


def test_far_too_little_work_falls_back_to_the_pair_bound_without_a_descent(monkeypatch):
    monkeypatch.setattr(effort, "default_work", lambda pairs: 0.01)
    monkeypatch.delattr(tighten, "descend")
    instance = random_instance(300, 1_500, "path").instance
    assert tight_bound(instance) == pair_bound(instance)


def test_a_past_deadline_or_an_early_stop_gives_the_pair_bound():
    stop = threading.Event()
    stop.set()
    assert tight_bound(SMALL, stop=stop) == pair_bound(SMALL)
    assert tight_bound(SMALL, deadline=time.monotonic()) == pair_bound(SMALL)


def test_a_stop_during_the_descent_ends_it_and_keeps_its_progress(monkeypatch):
    stop, sweeps, descend = threading.Event(), [], tighten.descend

    def watched(schedule):
        for progress in schedule:
            sweeps.append(progress)
            if len(sweeps) == 60:
                stop.set()
            yield progress

    monkeypatch.setattr(tighten, "descend", lambda layout, s: descend(layout, watched(s)))
    assert checked(SMALL, stop=stop) < pair_bound(SMALL)[0]
    assert len(sweeps) == 60


def test_a_distant_deadline_buys_a_tighter_bound(monkeypatch):
    monkeypatch.setattr(effort, "default_work", lambda pairs: 0.02)
    assert checked(SMALL, deadline=time.monotonic() + 3_600) < checked(SMALL)


@needs_data
def test_the_bound_on_bart_is_within_three_percent_of_the_best_known_revenue():
    folder = DATA / "bart_2016_10"
    bound = checked(read_instance(folder / "edges.csv", folder / "buyers.csv"))
    assert 1_448_322 < bound < 1_448_322 * 1.03
