"""The counting in decomposition.md and segments.md, for all integers."""

import z3

from tests.proofs.prover import most, prove

k, parts, old = z3.Ints("k parts old")
PHASE_ONE = [k >= 2, parts >= 1, parts <= most(k, 4)]


def test_a_fragment_of_three_edges_or_more_splits_by_k_4():
    edges, quota = z3.Ints("edges quota")
    # What is known of a fragment that phase one returns whole.
    whole = [edges >= 3, quota >= 1, edges <= 3 * quota - 1, z3.Implies(quota == 2, edges <= 4)]

    def never_at(k):
        return edges <= k * (quota - 1)  # So `quota` is not ⌈edges / k⌉, for this k or a larger.

    prove(whole, never_at(4), too_strong=never_at(3))


def test_at_most_one_part_needs_phase_two():
    other = z3.Int("other")
    both = [*PHASE_ONE, old + other <= 18 * k + 2 * (2 * parts - 2), old >= other]
    prove(both, other <= 18 * k, too_strong=old <= 18 * k)


def test_a_fragment_has_at_most_3k_parts_even_after_a_retry():
    prove(PHASE_ONE, parts + 2 <= 3 * k, too_strong=parts + 2 < 3 * k)


def test_phase_two_returns_to_18k_border_vertices():
    after = most((2 * old + 2) / 3 + 2, (old + 1) / 2 + 4)
    prove([*PHASE_ONE, old <= 18 * k + 2 * parts - 2], after <= 18 * k, too_strong=after <= 14 * k)


def test_a_fragment_holds_at_most_26k_border_vertices():
    border = 18 * k + 2 * (parts + 2) - 2
    prove(PHASE_ONE, border <= 26 * k, too_strong=border <= 22 * k)


def test_a_piece_with_b_leaves_has_at_most_5b_minus_9_edges():
    b, forks, links, bridges, arcs = z3.Ints("b forks links bridges arcs")
    tree = [b >= 2, links == b + forks - 1, 2 * links >= b + 3 * forks]
    tree += [bridges <= links, arcs <= 2 * links - b]
    prove(tree, bridges + arcs <= 5 * b - 9, too_strong=bridges + arcs <= 3 * b - 3)


def test_gluing_two_pieces_at_a_border_vertex_keeps_5b_minus_8():
    first, second = z3.Ints("first second")
    edges, b = (5 * first - 8) + (5 * second - 8), first + second - 1
    prove([first >= 2, second >= 2], edges <= 5 * b - 8, too_strong=edges <= 5 * b - 12)
