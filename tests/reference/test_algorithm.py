import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cactoll
from cactoll.checkers.run import run_checks
from cactoll.generators.cacti import random_instance
from cactoll.grading.strategies import cacti, instances
from cactoll.model.instance import Instance
from cactoll.reference.algorithm import solve_by_paper
from tests.reference.support import naive_revenue, path
from tests.support import CASES, load_case, load_erratum, numbered


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_the_cases_earn_far_more_than_the_theorem_promises(case):
    instance, optimum = load_case(case)
    run = solve_by_paper(instance)
    assert optimum / 3 <= run.revenue == naive_revenue(instance, run.prices) <= optimum


@pytest.mark.parametrize("search", ["certified", "exhaustive", "full"])
@pytest.mark.parametrize(
    "name", ["05_one_border_vertex", "06_doubly_involved", "08_equal_endpoints", "11_tied_paths"]
)
def test_the_errata_that_could_earn_nothing_earn_their_optimum(name, search):
    case = load_erratum(name)
    instance = numbered(case["edges"], case["buyers"])
    assert solve_by_paper(instance, k=case.get("k"), root=0, search=search).revenue == 1


@given(instances(cacti(max_edges=12, connected=False)), st.integers(2, 5))
def test_the_result_is_the_best_of_what_the_levels_record(instance, k):
    run = solve_by_paper(instance, k=k)
    assert run == solve_by_paper(instance, k=k)
    assert run.revenue == naive_revenue(instance, run.prices)
    assert min(run.prices) >= 0
    for level in run.levels:
        if outside := level.non_skeleton_solution:
            assert outside.revenue <= run.revenue
        if inside := level.skeleton_solution:
            assert inside.revenue == naive_revenue(instance, inside.prices, level.buyers)
            assert naive_revenue(instance, inside.prices) <= run.revenue
            assert 2 * inside.revenue >= sum(strategy.score for strategy in inside.strategies)


@pytest.mark.parametrize("family", ["path", "ring"])
def test_five_thousand_edges_meet_no_recursion_limit(family):
    instance = random_instance(5000, 12, family, "distance").instance
    run = solve_by_paper(instance)
    assert run.revenue == naive_revenue(instance, run.prices) > 0


def test_the_size_of_a_count_changes_neither_prices_nor_work():
    rng = random.Random(0)
    edges = random_instance(12, 0).instance.edges
    rows = [(*rng.sample(range(8), 2), rng.randint(1, 50)) for _ in range(15)]
    few, many, part = (
        solve_by_paper(numbered(edges, [(*row, count) for row in rows]))
        for count in (1, 10**30, Fraction(1, 7))
    )
    assert few.prices == many.prices == part.prices
    assert few.revenue == many.revenue / 10**30 == part.revenue * 7


def test_a_network_without_buyers_is_free_and_one_without_edges_earns_nothing():
    assert solve_by_paper(numbered(path(0, 1, 2))).prices == (0, 0)
    assert solve_by_paper(Instance(("lone",), (), ())).revenue == 0


def test_progress_is_the_share_of_the_levels_that_are_done():
    stages = {}
    solve_by_paper(numbered(path(*range(9))), progress=stages.setdefault)
    assert stages == {"level 1 of 3": 0, "level 2 of 3": 1 / 3, "level 3 of 3": 2 / 3}


def test_a_run_without_a_seed_is_that_of_seed_0_and_another_seed_is_as_valid():
    instance = random_instance(8, 12, "path", "uniform", 3).instance
    plain, other = solve_by_paper(instance), solve_by_paper(instance, seed=1)
    assert plain == solve_by_paper(instance, seed=0) != other
    assert run_checks(instance, other).certified


@pytest.mark.parametrize("family", ["tree", "ring", "chain"])
def test_the_record_of_a_run_with_fractional_amounts_passes_every_check(family):
    drawn = random_instance(9, 12, family).instance
    rows = [(b.source, b.target, b.budget / 3, b.count / 7) for b in drawn.buyers]
    instance = numbered(drawn.edges, rows)
    certificate = cactoll.solve(instance, method="paper").certificate
    assert {check.status for check in run_checks(instance, certificate).checks} == {"passed"}
