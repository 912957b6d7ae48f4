"""The arithmetic of rooted.md, colouring.md and single_fragment.md, for all reals.

A buyer starts inside a segment of the given `length`. Her way on from its left end costs `left`,
and from its right end `right`.
"""

import z3

from tests.proofs.prover import least, most, payment, prove

length, left, right, budget, depth = z3.Reals("length left right budget depth")
ONWARD = [length >= 0, left >= 0, right >= 0, left <= length + right, right <= length + left]


def pays_from(to_left):
    """What she pays from the point of an acyclic segment that is `to_left` from its left end."""
    return payment(least(to_left + left, length - to_left + right), budget)


def test_lifting_a_depth_to_the_next_candidate_loses_nothing():
    lifted = z3.Real("lifted")
    # Her budget is a candidate, so a depth that she can afford is lifted at most that far.
    lifting = [lifted >= 0, z3.Implies(depth <= budget, z3.And(depth <= lifted, lifted <= budget))]
    paid, pays = payment(depth, budget), payment(lifted, budget)
    prove(lifting, pays >= paid, too_strong=pays == paid)


def test_a_random_colouring_earns_a_quarter_of_both_rooted_payments():
    first, second = z3.Reals("first second")
    expected = sum(payment(u + v, budget) for u in (0, first) for v in (0, second)) / 4
    rooted = payment(first, budget) + payment(second, budget)
    prove(
        [first >= 0, second >= 0, budget >= 0],
        4 * expected >= rooted,
        too_strong=399 * expected >= 100 * rooted,
    )


def test_a_free_way_to_one_end_makes_her_pay_as_if_she_started_there():
    prove(
        ONWARD,
        pays_from(0) == payment(left, budget),
        too_strong=pays_from(0) == payment(least(left, right), budget),
    )


def test_the_third_acyclic_option_takes_half_the_length_from_a_rich_buyer():
    rich = most(budget - left, budget - right) >= length / 2
    half = pays_from(length / 2) >= length / 2
    prove(ONWARD, z3.Implies(rich, half), too_strong=half)


def test_poor_buyers_who_leave_by_opposite_ends_have_a_pivot_between_them():
    goes_left, goes_right, spare = z3.Reals("goes_left goes_right spare")
    reach = [goes_left <= spare, length - goes_right <= spare]
    apart = goes_left < goes_right
    prove(
        reach,
        z3.Implies(spare < length / 2, apart),
        too_strong=z3.Implies(spare <= length / 2, apart),
    )


def test_the_fourth_acyclic_option_takes_her_rooted_payment_from_a_poor_buyer():
    poor = budget - left < length / 2
    enough = pays_from(depth) >= payment(depth, budget - left)
    prove([*ONWARD, depth >= 0, depth <= length], z3.Implies(poor, enough), too_strong=enough)


def test_the_disjoint_events_add_up_to_a_thirty_second():
    start, whole, end, expected = z3.Reals("start whole end expected")
    events = [start >= 0, whole >= 0, end >= 0, expected >= (start / 2 + whole + end / 2) / 16]
    paid = start + whole + end
    prove(events, 32 * expected >= paid, too_strong=31 * expected >= paid)


def test_the_best_conditional_expectation_reaches_the_expectation():
    given = z3.Reals("first second third fourth")
    mean = sum(given) / 4
    prove([], most(*given) >= mean, too_strong=most(*given) > mean)
