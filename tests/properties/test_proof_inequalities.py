"""The inequalities inside the proofs, which bind far more tightly than the lemmas' shares.

They are tested on Z3's optimal prices, with costs by Dijkstra and expectations over all draws.
"""

from fractions import Fraction
from functools import partial

import networkx as nx
from hypothesis import given

from cactoll.analysis.constructions import Constructions, constructions
from cactoll.checkers.common.claims import Claims
from cactoll.model.problem import FixedDistance
from cactoll.reference.non_skeleton import non_skeleton_prices, solve_non_skeleton
from cactoll.reference.options import segment_options
from cactoll.reference.rounding import halve_prices, round_prices
from cactoll.reference.single_fragment import price_fragment
from tests.properties import oracle
from tests.properties.runs import runs


@given(runs())
def test_a_random_colouring_expects_a_quarter_of_the_rooted_optima(run):
    for steps in run.levels[:-1]:
        expected = oracle.expectation(partial(_coloured_revenue, steps))
        components = solve_non_skeleton(run.instance, steps.level, steps.skeleton).components
        rooted = sum(component.revenue for component in components)
        assert _coloured_revenue(steps, None) >= expected >= Fraction(rooted, 4)
        assert rooted >= _non_skeleton_optimum(steps).revenue


@given(runs())
def test_rounding_and_halving_each_keep_half_of_what_a_buyer_paid(run):
    claims = Claims(run.instance, run.solve().certificate)
    for steps, level in zip(run.levels, claims.levels, strict=True):
        if not steps.problem:
            continue
        best, rounded, halved = _rounded_optimum(steps)
        assert best.revenue >= _anchor_and_loss(steps)[0]
        for prices in rounded, halved:
            assert set(_lengths(steps, prices)) <= set(steps.problem.grids.segment_lengths)
        _assert_half_is_kept(steps, steps.skeleton_buyers, best.prices, rounded)
        for fragment in steps.problem.fragments:
            assumed = _overpriced(steps, fragment, halved)
            _assert_half_is_kept(steps, fragment.buyers, rounded, assumed)
        earned = oracle.revenue(run.instance, rounded, steps.level.buyers)
        assert 2 * earned >= _score(steps, rounded)
        assert constructions(level, best.prices) == Constructions(earned, _score(steps, halved))


@given(runs())
def test_random_options_expect_a_32nd_of_the_best_score(run):
    """Under the strategies that rounded optimal prices implement, not those of the search."""
    for steps in (steps for steps in run.levels if steps.problem):
        problem, (_, rounded, _) = steps.problem, _rounded_optimum(steps)
        lengths = _lengths(steps, rounded)
        served = [number for number, fragment in enumerate(problem.fragments) if fragment.buyers]
        whole = dict(enumerate(map(problem.whole, lengths)))
        for number, strategy in problem.combination(whole, served).items():
            fragment = problem.fragments[number]
            assumed = _overpriced(steps, fragment, rounded)
            inner = {edge for segment in fragment.segments.values() for edge in segment.edges}
            best = oracle.optimum(
                run.instance,
                fragment.buyers,
                {edge: price for edge, price in enumerate(assumed) if edge not in inner},
                (
                    FixedDistance(segment.left, segment.right, lengths[place], segment.edges)
                    for place, segment in fragment.segments.items()
                ),
            )
            score = partial(_fragment_score, steps, fragment, strategy, assumed)
            assert best.revenue >= score(None) >= oracle.expectation(score) >= best.revenue / 32


def _score(steps, prices):
    return sum(
        oracle.revenue(steps.instance, _overpriced(steps, fragment, prices), fragment.buyers)
        for fragment in steps.problem.fragments
    )


def _skeleton_optimum(steps):
    outside = set(range(len(steps.instance.edges))).difference(steps.skeleton.edges)
    return oracle.optimum(steps.instance, steps.level.buyers, dict.fromkeys(outside, Fraction(0)))


def _non_skeleton_optimum(steps):
    free = dict.fromkeys(steps.skeleton.edges, Fraction(0))
    return oracle.optimum(steps.instance, steps.level.buyers, free)


def _coloured_revenue(steps, rng):
    solution = solve_non_skeleton(steps.instance, steps.level, steps.skeleton, rng)
    prices = non_skeleton_prices(steps.instance, steps.level, solution)
    assert oracle.revenue(steps.instance, prices, steps.level.buyers) == solution.revenue
    return solution.revenue


def _rounded_optimum(steps):
    best, problem = _skeleton_optimum(steps), steps.problem
    rounded = round_prices(best.prices, problem.segments, problem.grids)
    return best, rounded, halve_prices(rounded, problem.segments, problem.grids)


def _anchor_and_loss(steps):
    buyers = oracle.only(steps.instance, steps.skeleton_buyers).buyers
    top_budget, top_count = max((buyer.budget, buyer.count) for buyer in buyers)
    anchor = top_budget * min(top_count, 1)
    return anchor, anchor / 1024 / sum(buyer.count for buyer in buyers)


def _assert_half_is_kept(steps, rows, before, after):
    loss = _anchor_and_loss(steps)[1]
    old, new = (oracle.costs(steps.instance, prices, rows) for prices in (before, after))
    for row, paid, pays in zip(rows, old, new, strict=True):
        if paid <= steps.instance.buyers[row].budget:
            assert paid / Fraction(2) - loss <= pays <= paid, f"buyer {row}"


def _lengths(steps, prices):
    return [
        nx.dijkstra_path_length(oracle.network(steps.instance, prices, s.edges), s.left, s.right)
        for s in steps.problem.segments
    ]


def _overpriced(steps, fragment, prices):
    """`prices`, with each of the fragment's outer extensions raised to its value in P′."""
    own = {edge for segment in fragment.segments.values() for edge in segment.edges}
    others = oracle.network(steps.instance, prices, set(steps.skeleton.edges) - own)
    raised = list(prices)
    for outer in fragment.outer_extensions:
        (path,) = nx.all_simple_edge_paths(others, *outer.arc.ends)
        edges = [others.edges[step]["number"] for step in path]
        length = sum(prices[edge] for edge in edges)
        upper = min(value for value in steps.problem.grids.outer_lengths if value >= length)
        assert upper <= 2 * length
        raised[edges[0]] += upper - length
    return raised


def _fragment_score(steps, fragment, strategy, assumed, rng):
    pricing, prices = price_fragment(fragment, strategy, rng), list(assumed)
    for (place, segment), length in zip(fragment.segments.items(), strategy.inner, strict=True):
        if len(segment.edges) > 1:
            options = pricing.options.get(place) or segment_options(segment, length, ())
            for edge, price in options[pricing.choices.get(place, 0)].items():
                prices[edge] = Fraction(price, steps.problem.scale)
    assert _lengths(steps, prices) == _lengths(steps, assumed)
    score = oracle.revenue(steps.instance, prices, fragment.buyers)
    assert score == steps.problem.money(pricing.score)
    return score
