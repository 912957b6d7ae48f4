"""The arithmetic behind the number of levels in decomposition.md, for all integers."""

import z3

from tests.proofs.prover import least, most, prove

edges, quota, part, tree_edges, k = z3.Ints("edges quota part tree_edges k")
AT_MOST_A_QUARTER = [edges >= 3, quota >= 1, 4 * (quota - 1) < edges]
"""What holds of ⌈edges / K⌉ for every K ≥ 4."""


def largest_part(edges, quota):
    return least(edges - 1, 4 * quota, most(edges - quota, 3 * quota - 1))


def for_k_4(edges):
    return largest_part(edges, (edges + 3) / 4)


def test_a_part_that_is_alone_has_under_three_quotas():
    left, right = z3.Ints("left right")
    paired = z3.And(left < quota, right < quota, 2 * part <= 4 + 3 * (left + right))
    joined = z3.And(tree_edges <= most(quota, 2 * quota - 2), 2 * part <= 3 * tree_edges)
    alone = [quota >= 1, z3.Or(paired, joined)]
    prove(alone, part <= 3 * quota - 1, too_strong=part <= 3 * quota - 2)


def test_the_excess_over_five_edges_shrinks_by_a_fifth_for_every_k():
    excess = largest_part(edges, quota) - 5
    prove(
        [*AT_MOST_A_QUARTER, edges >= 5],
        5 * excess <= 4 * (edges - 5),
        too_strong=100 * excess <= 79 * (edges - 5),
    )


def test_it_shrinks_by_a_quarter_up_to_k_4():
    excess = for_k_4(edges) - 5
    prove([edges >= 5], 4 * excess <= 3 * (edges - 5), too_strong=4 * excess < 3 * (edges - 5))


def test_a_larger_fragment_never_has_a_smaller_bound():
    """One more edge raises the quota by 0 or 1."""
    grown = z3.Int("grown")
    before, after = largest_part(edges, quota), largest_part(edges + 1, grown)
    prove([quota <= grown, grown <= quota + 1], before <= after, too_strong=before < after)


def test_under_the_plain_retry_a_part_that_stays_large_is_alone():
    smaller = z3.Int("smaller")
    split = [edges >= 3, smaller <= edges, 4 * quota >= smaller, part > for_k_4(edges)]
    prove(split, smaller - part < quota, too_strong=smaller - part < quota - 1)


def test_under_the_plain_retry_what_was_still_open_is_small():
    subtrees = [edges >= 3, 2 * quota <= edges + 1, 2 * part <= 3 * tree_edges]
    bound = for_k_4(edges)
    prove([*subtrees, tree_edges < quota], part <= bound, too_strong=part <= bound - 2)


def test_phase_two_rests_for_two_lopsided_levels():
    old = z3.Int("old")
    piece = most((2 * old + 2) / 3 + 2, (old + 1) / 2 + 4)
    prove(
        [k >= 2, old <= 18 * k + 2],
        z3.And(piece <= 12 * k + 4, piece + 2 + 2 <= 18 * k),
        too_strong=piece <= 12 * k + 3,
    )
