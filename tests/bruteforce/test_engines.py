"""The three engines find the optimum."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import cactoll
from cactoll.bruteforce.claims import Bounded
from cactoll.bruteforce.market import Market
from cactoll.bruteforce.optimise import ENGINES, optimise
from cactoll.bruteforce.worker import claims_of
from cactoll.generators.cacti import random_instance
from cactoll.generators.choices import FAMILIES
from cactoll.model.instance import Buyer, Instance
from cactoll.model.problem import FixedDistance, Problem
from tests.bruteforce.problems import assert_sound, random_problem, wide_amount
from tests.support import CASES, DATA, load_case, needs_data, numbered

every_engine = pytest.mark.parametrize("engine", ENGINES)
TRIANGLE = [(0, 1), (1, 2), (0, 2)]


def best(problem, engine):
    optimum = optimise(problem, engine)
    assert optimum.status == "optimal"
    assert optimum.upper_bound == optimum.revenue
    assert_sound(problem, optimum)
    return optimum


def assert_agreement(problems, engines):
    """Returns the answers of the first engine."""
    firsts = []
    for problem in problems:
        answers = [optimise(problem, engine) for engine in engines]
        assert len({(answer.status, answer.revenue) for answer in answers}) == 1, problem
        for answer in answers:
            assert answer.status == ("infeasible" if answer.prices is None else "optimal")
            if answer.prices is not None:
                assert_sound(problem, answer)
        firsts.append(answers[0])
    return firsts


@pytest.mark.parametrize(
    ("case", "engine"),
    [
        pytest.param(case, engine, id=f"{case.stem}-{engine}")
        for case in CASES
        for engine in ENGINES
        if engine != "enumeration" or len(load_case(case)[0].edges) <= 6
    ],
)
def test_known_optima_are_found(case, engine):
    instance, optimum = load_case(case)
    assert best(Problem(instance), engine).revenue == optimum


@pytest.mark.parametrize("count", [80, pytest.param(2000, marks=pytest.mark.deep)])
def test_all_engines_agree_under_random_conditions(count):
    answers = assert_agreement(map(random_problem, range(count)), list(ENGINES))
    assert {answer.status for answer in answers} == {"optimal", "infeasible"}
    assert not any(answer.notices for answer in answers), "OR-Tools must answer these by itself"


@pytest.mark.parametrize("count", [12, pytest.param(300, marks=pytest.mark.deep)])
def test_the_solvers_agree_on_larger_problems(count):
    assert_agreement((random_problem(seed, 10, 14) for seed in range(count)), ["ortools", "z3"])


@pytest.mark.parametrize("count", [25, pytest.param(1000, marks=pytest.mark.deep)])
def test_all_engines_agree_over_twelve_orders_of_magnitude(count):
    problems = (random_problem(seed, 5, 4, wide_amount) for seed in range(count))
    answers = assert_agreement(problems, list(ENGINES))
    assert any(answer.notices for answer in answers)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("engine", ["ortools", "z3"])
def test_a_planted_optimum_is_found(engine, family):
    planted = random_instance(10, 15, family, "planted", seed=3)
    assert best(Problem(planted.instance), engine).revenue == planted.optimum


@every_engine
def test_relabelling_and_reordering_change_no_optimum(engine):
    for seed in range(8):
        instance, rng = random_problem(seed).instance, random.Random(seed)
        new = rng.sample(range(len(instance.labels)), len(instance.labels))
        edges = [(new[v], new[u]) for u, v in instance.edges]
        buyers = [Buyer(new[b.target], new[b.source], b.budget, b.count) for b in instance.buyers]
        rng.shuffle(edges)
        rng.shuffle(buyers)
        twin = replace(instance, edges=tuple(edges), buyers=tuple(buyers))
        assert best(Problem(twin), engine).revenue == best(Problem(instance), engine).revenue


@every_engine
@pytest.mark.parametrize(("money", "crowd"), [("7/3", "1/9"), ("1e400", "1e-400"), ("1e-400", "5")])
def test_scaling_budgets_and_counts_scales_the_optimum(engine, money, crowd):
    money, crowd = Fraction(money), Fraction(crowd)
    for seed in range(3):
        instance = random_problem(seed).instance
        rows = (replace(b, budget=b.budget * money, count=b.count * crowd) for b in instance.buyers)
        scaled = best(Problem(replace(instance, buyers=tuple(rows))), engine)
        assert scaled.revenue == best(Problem(instance), engine).revenue * money * crowd
        assert not scaled.notices


@every_engine
def test_amounts_of_thousands_of_digits_stay_exact(engine):
    budget = Fraction(10**5000 + 1, 3)
    assert not best(Problem(numbered([(0, 1)], [(0, 1, budget)])), engine).notices


@every_engine
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (Instance((), (), ()), 0),
        (Instance((0, 1), (), (Buyer(0, 1, Fraction(3)),)), 0),
        (numbered(TRIANGLE), 0),
        (numbered(TRIANGLE, [(0, 0, 9), (0, 1, 0), (1, 2, 5, 0)]), 0),
        (numbered([(0, 1), (3, 4)], [(0, 4, 9), (0, 1, 2, "1/2"), (4, 3, 3)]), 4),
    ],
)
def test_degenerate_instances_are_solved(engine, instance, optimum):
    answer = best(Problem(instance), engine)
    assert (answer.revenue, answer.notices) == (optimum, ())


@pytest.mark.parametrize("engine", ["ortools", "z3"])
def test_a_buyer_with_a_billion_paths_is_no_burden(engine):
    edges = [(2 * i + u, 2 * i + v) for i in range(30) for u, v in TRIANGLE]
    assert best(Problem(numbered(edges, [(0, 60, 7), (0, 2, 3)])), engine).revenue == 10


@every_engine
@pytest.mark.parametrize(
    ("prices", "distances"),
    [
        ({0: Fraction(-1)}, []),
        ({}, [(0, 1, -1, None)]),
        ({}, [(1, 1, 1, None)]),
        ({}, [(0, 2, 1, (0,))]),
        ({0: Fraction(1)}, [(0, 1, 2, None)]),
        ({}, [(0, 1, 1, None), (1, 2, 1, None), (0, 2, 3, None)]),
        ({}, [(0, 1, 1, None), (1, 0, 1 + Fraction(1, 10**15), None)]),
    ],
)
def test_conditions_that_cannot_be_met_are_infeasible(engine, prices, distances):
    fixed = tuple(FixedDistance(u, v, Fraction(length), edges) for u, v, length, edges in distances)
    answer = optimise(Problem(numbered(TRIANGLE, [(0, 1, 5)]), prices, fixed), engine)
    assert (answer.status, answer.prices) == ("infeasible", None)


@every_engine
def test_a_distance_inside_some_edges_ignores_the_short_cut(engine):
    instance = numbered(TRIANGLE, [(0, 2, 3)])
    assert best(Problem(instance, {}, (FixedDistance(0, 2, Fraction(8)),)), engine).revenue == 0
    inside = FixedDistance(0, 2, Fraction(8), (0, 1))
    assert best(Problem(instance, {}, (inside,)), engine).revenue == 3


@every_engine
def test_an_idle_bridge_is_free_and_an_idle_arc_only_matches_the_paid_one(engine):
    prices = best(Problem(numbered([*TRIANGLE, (2, 3)], [(0, 2, 6)])), engine).prices
    assert (prices[0] + prices[1], prices[2], prices[3]) == (6, 6, 0)


@every_engine
def test_earlier_problems_do_not_change_the_prices(engine):
    problems = [random_problem(seed) for seed in range(10)]
    forwards = [optimise(problem, engine) for problem in problems]
    assert [optimise(problem, engine) for problem in reversed(problems)] == forwards[::-1]


def test_only_or_tools_rests_on_floating_point():
    problem = Problem(numbered(TRIANGLE, [(0, 1, 5)]))
    marks = {engine: best(problem, engine).arithmetic for engine in ENGINES}
    assert marks == {"ortools": "floating-point", "z3": "exact", "enumeration": "exact"}


@pytest.mark.parametrize(
    ("buyers", "optimum", "cause"),
    [
        ([(0, 1, 10**12), (1, 2, 1)], 10**12 + 1, "budgets or fixed amounts are too far apart"),
        ([(0, 1, 2, 10**12), (1, 2, 1)], 2 * 10**12 + 1, "counts are too far apart"),
        ([(0, 1, 10**12), (0, 2, 10**12 + 1)], 2 * 10**12 + 1, "too close together"),
    ],
)
def test_z3_takes_over_where_floating_point_cannot_be_trusted(buyers, optimum, cause):
    answer = best(Problem(numbered([(0, 1), (1, 2)], buyers)), "ortools")
    assert (answer.revenue, answer.arithmetic) == (optimum, "exact")
    assert cause in answer.notices[0]


def test_a_buyer_who_would_hide_in_the_tolerance_of_or_tools_is_served():
    square = numbered(
        [(0, 1), (1, 2), (2, 3), (3, 0)], [(2, 0, 3_200_000, "0.17"), (2, 3, 230, 72e9)]
    )
    assert best(Problem(square), "ortools").revenue == 230 * 72 * 10**9 + 544_000


def test_every_bound_that_or_tools_streams_is_true():
    tighter = 0
    for seed in range(6):
        problem = Problem(random_instance(8, 12, seed=seed).instance)
        claims = claims_of(ENGINES["ortools"].module, problem, None, math.inf)
        bounds = [claim.revenue for claim in claims if isinstance(claim, Bounded)]
        assert min(bounds) * (1 + ENGINES["ortools"].tolerance) >= best(problem, "z3").revenue
        tighter += min(bounds) < Market(problem).pair_bound()
    assert tighter


def test_exact_takes_a_graph_with_any_labels():
    hub, *leaves = (lambda: 0), "a", 2, (3, 4)
    buyers = [(leaves[i], leaves[i - 1], 1) for i in range(3)]
    result = cactoll.exact(nx.star_graph([hub, *leaves]), buyers, engine="ortools")
    assert (result.status, result.revenue) == ("optimal", 3)
    assert result.prices_by_edge == {(hub, leaf): Fraction(1, 2) for leaf in leaves}


@pytest.mark.parametrize(
    "options",
    [{"engine": "simplex"}, {"time_limit": -1}, {"time_limit": float("nan")}, {"time_limit": "1"}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(cactoll.InputError, match=next(iter(options))):
        cactoll.exact(TRIANGLE, [], **options)


def test_a_condition_on_an_unknown_edge_is_refused():
    with pytest.raises(cactoll.InputError, match="edge 3"):
        optimise(Problem(numbered(TRIANGLE), {3: Fraction(0)}))


@needs_data
def test_the_ap68_motorway_is_solved():
    folder = DATA / "ap68_2007"
    instance = cactoll.read_instance(folder / "edges.csv", folder / "buyers.csv")
    result = cactoll.exact(instance, engine="ortools")
    assert (result.status, result.revenue, result.notices) == ("optimal", Fraction("341268.45"), ())


@pytest.mark.parametrize("terms", [{"min_price": "1e30"}, {"fixed_cost": "1e30"}])
def test_ortools_declines_huge_amounts_that_no_buyer_can_pay(terms):
    edges = [("A", "B", {"one_way": True}), ("B", "C", terms)]
    found = optimise(Problem(Instance.of(edges, [("B", "A", 1)])), "ortools")
    assert (found.status, found.revenue) == ("optimal", 0)
    assert found.notices == (
        "Z3 took over from OR-Tools: the amounts are too large for floating point",
    )
