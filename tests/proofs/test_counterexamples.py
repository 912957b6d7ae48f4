"""The counterexamples that the proofs turned up are real, and the repairs hold on them."""

from fractions import Fraction
from math import ceil, log2

import cactoll
from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import decompose
from cactoll.reference.grids import make_grids
from cactoll.reference.rounding import round_prices
from cactoll.reference.segments import Segment
from tests.support import load_erratum, numbered


def solve(case):
    instance = numbered(case["edges"], case.get("buyers", ()))
    return cactoll.solve(instance, method="paper", k=case.get("k"), root=case["root"])


def best_single_length(instance, lengths):
    """The most that one of `lengths` earns from buyers who all want the same edge."""
    return max(x * sum(b.count for b in instance.buyers if b.budget >= x) for x in lengths)


def test_a_fragment_can_have_5b_minus_9_segments():
    case = load_erratum("06_many_segments")
    level = solve(case).certificate.levels[case["level"] - 1]
    assert (len(level.fragments), list(map(int, level.border))) == (1, case["border"])
    b = len(level.border)
    assert len(level.segments) == case["segments"] == 5 * b - 9 > 3 * b - 3


def test_rounded_prices_can_all_earn_less_than_the_top_budget():
    case = load_erratum("11_rounded_revenue")
    instance = numbered(case["edges"], case["buyers"])
    grids = make_grids(len(instance.edges), instance.buyers)
    best = best_single_length(instance, grids.segment_lengths)
    assert best == case["best_revenue_over_P"] < grids.top_budget


def test_the_papers_overpricing_bound_is_zero_at_its_own_threshold():
    case = load_erratum("13_overpricing_threshold")
    b_max, score = Fraction(case["b_max"]), Fraction(case["score"])
    assert score >= b_max / 512
    assert (
        score / 2 - b_max / 1024 == case["derived_revenue"] < case["claimed_revenue"] == score / 4
    )


def test_a_fractional_count_needs_a_longer_grid():
    case = load_erratum("14_fractional_count")
    result, opt = solve(case), Fraction(case["opt"])
    instance, buyers = result.instance, result.instance.buyers
    assert best_single_length(instance, [buyer.budget for buyer in buyers]) == opt

    last = ceil(log2(1024 * sum(buyer.count for buyer in buyers)))
    literal = [buyers[0].budget / 2**t for t in range(last + 1)]
    assert literal[-1] == case["min_positive_P"]
    assert (
        best_single_length(instance, literal) == Fraction(case["best_revenue_over_P"]) < opt / 2052
    )
    assert best_single_length(instance, make_grids(1, buyers).segment_lengths) == opt
    assert result.revenue >= opt / 2052


def test_no_k_shrinks_a_triangle_below_two_edges():
    case = load_erratum("15_no_shrinking_by_k")
    first, _ = decompose(block_tree(numbered(case["edges"]), case["root"]), case["k"])
    assert max(map(len, first.next_fragments)) == case["largest_part"]


def test_rounding_a_short_cyclic_segment_spares_its_dear_arc():
    triangle = numbered([(0, 1), (0, 2), (1, 2)], [(0, 2, 1)])
    grids = make_grids(3, triangle.buyers)
    prices = (grids.segment_lengths[1] / 2, Fraction(1), Fraction(1))
    assert round_prices(prices, [Segment(0, 1, block_tree(triangle, 0))], grids) == (0, 1, 1)
