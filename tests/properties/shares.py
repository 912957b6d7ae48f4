"""Each lemma that promises a share, measured on one run against the exact optimiser.

A measure yields (earned, optimum) for each level or fragment. It also asserts the inequalities
inside the lemma's proof, which bind far more tightly than the share.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import networkx as nx

import cactoll
from cactoll.model.problem import FixedDistance
from cactoll.reference.non_skeleton import non_skeleton_prices, solve_non_skeleton
from cactoll.reference.options import segment_options
from cactoll.reference.rounding import halve_prices, round_prices
from cactoll.reference.single_fragment import price_fragment
from tests.properties import oracle


def solve(run, search="certified"):
    root = run.instance.labels[run.root]
    return cactoll.solve(run.instance, method="paper", k=run.k, root=root, search=search)


def split(run):
    for steps in run.levels:
        parts = _skeleton_optimum(steps).revenue + _non_skeleton_optimum(steps).revenue
        yield parts, oracle.optimum(run.instance, steps.level.buyers).revenue


def colouring(run):
    for steps in run.levels[:-1]:
        expected = oracle.expectation(partial(_coloured_revenue, steps))
        components = solve_non_skeleton(run.instance, steps.level, steps.skeleton).components
        rooted = sum(component.revenue for component in components)
        best = _non_skeleton_optimum(steps).revenue
        assert _coloured_revenue(steps, None) >= expected >= Fraction(rooted, 4)
        assert rooted >= best
        yield expected, best


def rounding(run):
    for steps in _with_skeleton_buyers(run):
        best, rounded, _ = _rounded_optimum(steps)
        assert best.revenue >= _anchor_and_loss(steps)[0]
        assert set(_lengths(steps, rounded)) <= set(steps.problem.grids.segment_lengths)
        _assert_half_is_kept(steps, steps.skeleton_buyers, best.prices, rounded)
        yield oracle.revenue(run.instance, rounded, steps.level.buyers), best.revenue


def halving(run):
    for steps in _with_skeleton_buyers(run):
        _, rounded, halved = _rounded_optimum(steps)
        assert set(_lengths(steps, halved)) <= set(steps.problem.grids.segment_lengths)
        score = 0
        for fragment in steps.problem.fragments:
            assumed = _overpriced(steps, fragment, halved)
            _assert_half_is_kept(steps, fragment.buyers, rounded, assumed)
            score += oracle.revenue(run.instance, assumed, fragment.buyers)
        yield score, oracle.revenue(run.instance, rounded, steps.level.buyers)


def single_fragment(run):
    """Under the strategies that rounded optimal prices implement, not those of the search."""
    for steps in _with_skeleton_buyers(run):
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
            expected = oracle.expectation(score)
            assert best.revenue >= score(None) >= expected
            yield expected, best.revenue


def overpricing(run):
    """On the solver's prices and on rounded optimal ones."""
    for steps, level in zip(run.levels, solve(run).certificate.levels, strict=True):
        if steps.problem:
            for prices in (level.skeleton_solution.prices, _rounded_optimum(steps)[1]):
                score = sum(
                    oracle.revenue(run.instance, _overpriced(steps, f, prices), f.buyers)
                    for f in steps.problem.fragments
                )
                yield oracle.revenue(run.instance, prices, level.buyers), score


def skeleton_level(run, search):
    for steps, level in zip(run.levels, solve(run, search).certificate.levels, strict=True):
        solution = level.skeleton_solution
        earned = oracle.revenue(run.instance, solution.prices, level.buyers) if solution else 0
        yield earned, _skeleton_optimum(steps).revenue


def theorem(run):
    yield len(run.levels) * solve(run).revenue, oracle.optimum(run.instance).revenue


@dataclass(frozen=True)
class Lemma:
    ratio: str
    proved: Fraction
    measure: Callable
    small: bool = False
    """Whether only small networks are within reach."""

    def worst_share(self, run):
        """The least share on this run, or None if it never has anything to earn."""
        pairs = self.measure(run)
        return min((Fraction(earned) / best for earned, best in pairs if best), default=None)


LEMMAS = {
    "skeleton": Lemma("(SKOPT_j + NSKOPT_j) / OPT_j", Fraction(1), split),
    "colouring": Lemma("expected revenue / NSKOPT_j", Fraction(1, 4), colouring),
    "rounding": Lemma("rounded revenue / SKOPT_j", Fraction(511, 1024), rounding),
    "overpricing": Lemma("revenue / score", Fraction(1, 2), overpricing),
    "approximate_revenue": Lemma("halved score / rounded revenue", Fraction(509, 1022), halving),
    "single_fragment": Lemma("expected score / best score", Fraction(1, 32), single_fragment),
    "merge": Lemma(
        "exhaustive revenue / SKOPT_j",
        Fraction(1, 258),
        partial(skeleton_level, search="exhaustive"),
        small=True,
    ),
    "search": Lemma(
        "certified revenue / SKOPT_j",
        Fraction(1, 2048),
        partial(skeleton_level, search="certified"),
    ),
    "theorem": Lemma("L · revenue / OPT", Fraction(1, 2052), theorem),
}
"""By the name of the lemma's note."""


def _with_skeleton_buyers(run):
    return (steps for steps in run.levels if steps.problem)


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
