"""Prices, revenue and envy-freeness with one-way edges, fixed costs, limits and no budget."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cactoll
from cactoll import Certificate, Instance
from cactoll.checkers.common.market import Market
from cactoll.model.bound import BoundProof
from cactoll.model.certificate import Level
from tests.checkers.runs import amounts, put, verdicts, with_status
from tests.support import ROAD_CASES, load_case

TINY = Fraction(1, 10**30)


def road(u, v, **terms):
    return {"u": u, "v": v, **terms}


def claims(prices, revenue=0, **fields):
    return Certificate(amounts(*prices), Fraction(revenue), **fields)


@st.composite
def priced_roads(draw):
    """Small amounts on few vertices, so that ties, parallel edges and dead ends are common."""
    size, halves = draw(st.integers(2, 5)), st.integers(0, 4).map(lambda n: Fraction(n, 2))
    vertex, directed, capped = st.integers(0, size - 1), draw(st.booleans()), draw(st.booleans())
    edges = []
    for _ in range(draw(st.integers(1, 7))):
        u, least = draw(vertex), draw(halves) / 3
        edges.append(
            road(
                u,
                (u + draw(st.integers(1, size - 1))) % size,
                one_way=directed and draw(st.booleans()),
                fixed_cost=draw(halves),
                min_price=least,
                max_price=least + draw(halves) if capped else None,
            )
        )
    end = st.sampled_from(sorted({edge[side] for edge in edges for side in "uv"}))
    budget = halves.map(lambda half: 2 * half) | st.just("unlimited" if capped else 9)
    instance = Instance.of(edges, draw(st.lists(st.tuples(end, end, budget, halves), max_size=6)))
    terms = map(instance.terms_of, range(len(instance.edges)))
    prices = (
        min(max(draw(halves), t.min_price), 9 if t.max_price is None else t.max_price)
        for t in terms
    )
    return cactoll.evaluate(instance, prices=list(prices))


def paths(instance, source, target):
    queue = [((source,), ())]
    for visited, path in queue:
        if visited[-1] == target:
            yield path
        else:
            steps = ((v, e) for u, v, e in instance.arcs() if u == visited[-1] and v not in visited)
            queue += (((*visited, v), (*path, edge)) for v, edge in steps)


@settings(max_examples=3 * settings.default.max_examples)
@given(priced_roads())
def test_the_checkers_agree_with_evaluate_and_accept_exactly_the_best_paths(outcome):
    instance, prices = outcome.instance, outcome.prices
    certificate = Certificate(prices, outcome.revenue, allocation=outcome.allocation)
    assert with_status(verdicts(instance, certificate), "passed") == {
        *("prices", "revenue", "envy-free")
    }
    market = Market.of(instance)
    assert outcome.revenue <= market.pair_bound()
    assert not list(market.underfunded())

    def rank(path):
        paid = sum(prices[edge] for edge in path)
        return paid + sum(instance.terms_of(edge).fixed_cost for edge in path), -paid

    for row, buyer in enumerate(instance.buyers[:2]):
        listed = list(paths(instance, buyer.source, buyer.target))
        affordable = [p for p in listed if buyer.unlimited or rank(p)[0] <= buyer.budget]
        best = [p for p in affordable if rank(p) == min(map(rank, listed))] or [None]
        for path in (None, *listed[:4]):
            check = verdicts(instance, put(certificate, ("allocation", row), path))["envy-free"]
            assert check.status == ("passed" if path in best else "failed")


@pytest.mark.parametrize(
    ("price", "status"), [(1 - TINY, "failed"), (1, "passed"), (2, "passed"), (2 + TINY, "failed")]
)
def test_a_price_may_meet_its_limits_but_not_pass_them(price, status):
    instance = Instance.of([road(0, 1), road(1, 2, min_price=1, max_price=2)], [])
    assert verdicts(instance, claims([7, price]))["prices"].status == status


@pytest.mark.parametrize(("price", "revenue"), [(3, 6), (3 + TINY, 0)])
def test_the_fixed_cost_counts_against_the_budget_and_not_as_revenue(price, revenue):
    instance = Instance.of([road(0, 1, fixed_cost="1/3")], [(1, 0, "10/3", 2)])
    assert verdicts(instance, claims([price], revenue))["revenue"].status == "passed"


@pytest.mark.parametrize(("price", "revenue", "path"), [(3, 3, 1), (3 + TINY, 0, 0)])
def test_a_tie_with_a_free_road_goes_to_the_seller(price, revenue, path):
    instance = Instance.of([road(0, 1, fixed_cost=3, max_price=0), road(0, 1)], [(0, 1, 9)])
    for edge in (0, 1):
        checks = verdicts(instance, claims([0, price], revenue, allocation=((edge,),)))
        assert with_status(checks, "failed") == (set() if edge == path else {"envy-free"})


def test_a_path_that_is_all_fixed_cost_is_not_mistaken_for_a_dearer_one():
    instance = Instance.of([road(0, 1, fixed_cost=1)], [(0, 1, 1)])
    checks = verdicts(instance, claims([0], allocation=((0,),)))
    assert not with_status(checks, "failed")


def test_a_one_way_edge_is_neither_bought_nor_named_backwards():
    instance = Instance.of([road(0, 1, one_way=True)], [(1, 0, 5)])
    assert not with_status(verdicts(instance, claims([1], edges=(("0", "1"),))), "failed")
    assert verdicts(instance, claims([1], edges=(("1", "0"),)))["instance"].status == "failed"
    assert verdicts(instance, claims([1], 1))["revenue"].status == "failed"
    witness = verdicts(instance, claims([1], allocation=((0,),)))["envy-free"].witness
    assert "no path" in witness["message"]


@pytest.mark.parametrize(("one_way", "bound"), [(True, 3), (False, 2)])
def test_the_two_directions_of_a_pair_are_bounded_apart_if_an_edge_is_one_way(one_way, bound):
    edges = [road(0, 1, one_way=one_way), road(1, 0, one_way=one_way)]
    assert Market.of(Instance.of(edges, [(0, 1, 1), (1, 0, 2)])).pair_bound() == bound


@pytest.mark.parametrize("path", ROAD_CASES, ids=lambda path: path.stem)
def test_no_bound_below_the_optimum_passes_without_a_proof(path):
    instance, optimum = load_case(path)
    lowest = [instance.terms_of(edge).min_price for edge in range(len(instance.edges))]
    earned = cactoll.evaluate(instance, prices=lowest).revenue
    low, true = (claims(lowest, earned, upper_bound=optimum - off) for off in (TINY, 0))
    assert verdicts(instance, low)["upper-bound"].status != "passed"
    assert verdicts(instance, true)["upper-bound"].status != "failed"


def test_prices_outside_the_limits_refute_no_bound():
    instance = Instance.of([road(0, 1, max_price=1)], [(0, 1, 5)])
    assert verdicts(instance, claims([1], 1, upper_bound=1))["upper-bound"].status == "skipped"


def commuters(budget, count=1, free_road=True):
    """An unlimited row, whose trip costs at most 5 if the free road is open."""
    edges = [road(0, 1), road(0, 1, fixed_cost=4, max_price=1 if free_road else None)]
    instance = Instance.of(edges, [(0, 1, 0), (0, 1, budget, count)])
    return put(instance, ("buyers", 1, "unlimited"), True)


@pytest.mark.parametrize("proof", [None, BoundProof()])
@pytest.mark.parametrize(
    ("instance", "highest"),
    [
        (commuters(5), None),
        (commuters(5 - TINY), "5"),
        (commuters(0, count=0), None),
        (commuters(99, free_road=False), "unlimited"),
    ],
)
def test_a_bound_stands_only_if_no_unlimited_trip_can_outgrow_its_budget(instance, highest, proof):
    check = verdicts(instance, claims([0, 0], upper_bound=100, bound_proof=proof))["upper-bound"]
    assert check.status == ("failed" if highest else "passed")
    assert (check.witness or {}).get("highest_cost") == highest


def test_an_unlimited_buyer_travels_whatever_budget_stands_in_for_hers():
    instance = commuters(1)
    assert verdicts(instance, claims([5, 1], 5))["revenue"].status == "passed"
    check = verdicts(instance, claims([5, 1], 5, allocation=(None, None)))["envy-free"]
    assert (check.witness["buyer"], check.witness["budget"]) == (1, "unlimited")


@pytest.mark.parametrize(
    ("instance", "witness"),
    [
        (Instance.of([road(0, 1, max_price=9)], []), {"edge": 0, "fields": ["max_price"]}),
        (Instance.of([road(0, 1, one_way=True)], []), {"edge": 0, "fields": ["one_way"]}),
        (Instance.of([road(0, 1)], [(0, 0, "unlimited")]), {"buyer": 0}),
    ],
)
def test_levels_outside_the_papers_model_fail_once(instance, witness):
    checks = verdicts(instance, claims([0], k=2, root="0", levels=(Level(((0,),)),)))
    assert with_status(checks, "failed") == {"cactus"}
    assert checks["cactus"].witness.items() >= witness.items()
    assert checks["theorem"].witness == {"message": "it rests on cactus, which failed"}


def test_a_mismatch_points_to_the_input_options():
    limited = Instance.of([(0, 1)], [(0, 1, 2)], min_price=1)
    certificate = claims([2], 2, instance=limited.fingerprint)
    assert verdicts(limited, certificate)["instance"].status == "passed"
    assert (
        "--min-price"
        in verdicts(replace(limited, terms=()), certificate)["instance"].witness["hint"]
    )


@pytest.mark.parametrize(("bound", "status"), [(1, "passed"), (1 - TINY, "failed")])
def test_an_exact_check_decides_a_bound_on_any_network(bound, status):
    instance = Instance.of([road(0, 1, fixed_cost=1, max_price=0), road(0, 1)], [(0, 1, 5)])
    report = cactoll.check(instance, certificate=claims([0, 0], upper_bound=bound), exact=True)
    assert report.checks[-1].status == status
