"""The arithmetic of rounding.md, overpricing.md and approximate_revenue.md, for all reals."""

import z3

from tests.proofs.prover import least, payment, prove

m, n, c, b_max, budget, loss = z3.Reals("m n c b_max budget loss")
p_min, outer_min, power, outer_power = z3.Reals("p_min outer_min power outer_power")

# Each power stands for 2^⌈log₂ x⌉, of which only x ≤ power < 2x is used.
GRIDS = [
    m >= 1,
    n >= 1,
    b_max > 0,
    power >= 1024 * m * m * n,
    power < 2048 * m * m * n,
    p_min * power == m * b_max,
    outer_power >= 1024 * m * m * m * n,
    outer_power < 2048 * m * m * m * n,
    outer_min * outer_power == m * m * b_max,
]


def test_a_path_of_least_grid_lengths_costs_at_most_the_allowed_loss():
    path = m * p_min
    prove(GRIDS, 1024 * n * path <= b_max, too_strong=1025 * n * path <= b_max)


def test_the_least_inner_length_exceeds_half_the_least_outer_length():
    prove(GRIDS, 2 * p_min > outer_min, too_strong=p_min >= outer_min)


def test_capping_prices_keeps_what_a_buyer_paid():
    paid, other, capped, capped_other = z3.Reals("paid other capped capped_other")
    routes = [paid >= 0, paid <= other, budget <= b_max, capped <= paid, capped_other <= other]
    routes += [capped >= least(paid, b_max), capped_other >= least(other, b_max)]
    same = least(capped, capped_other) == paid
    prove(routes, z3.Implies(paid <= budget, same), too_strong=same)


def test_a_rounded_path_keeps_half_its_cost_less_the_dropped_segments():
    untouched, scaled, after_scaling, dropped = z3.Reals("untouched scaled after_scaling dropped")
    parts = [untouched >= 0, dropped >= 0, dropped <= loss]
    parts += [after_scaling >= scaled / 2, after_scaling <= scaled]
    before, after = untouched + scaled + dropped, untouched + after_scaling
    prove(
        parts,
        z3.And(before / 2 - loss <= after, after <= before),
        too_strong=after >= before / 2,
    )


def test_bounds_on_every_path_carry_over_to_what_a_buyer_pays():
    """Two paths suffice: the least of many is taken two at a time."""
    old, new = z3.Reals("old other_old"), z3.Reals("new other_new")
    paths = [loss >= 0]
    for before, after in zip(old, new, strict=True):
        paths += [after >= 0, after >= before / 2 - loss, after <= before]
    paid, pays = payment(least(*old), budget), payment(least(*new), budget)
    prove(paths, pays >= paid / 2 - loss, too_strong=pays <= paid)


def test_the_buyers_losses_add_up_to_a_small_share_of_the_anchor():
    total = z3.Real("total")
    counts = [c > 0, c <= 1, total >= c, n * c == total, b_max > 0, 1024 * n * loss == b_max]
    anchor = b_max * c
    prove(counts, 1024 * total * loss <= anchor, too_strong=1025 * total * loss <= anchor)


def test_rounding_keeps_a_quarter_of_a_revenue_that_reaches_the_anchor():
    anchor, original, rounded = z3.Reals("anchor original rounded")
    sums = [anchor > 0, original >= anchor, rounded >= original / 2 - anchor / 1024]
    prove(
        sums,
        z3.And(rounded >= original / 4, 1024 * rounded >= 511 * original),
        too_strong=rounded >= original / 2,
    )


def test_an_interval_overstates_a_positive_outer_length_less_than_twofold():
    length, lower, upper = z3.Reals("length lower upper")
    consecutive = z3.Or(z3.And(lower == 0, upper == outer_min), upper == 2 * lower)
    interval = [2 * p_min > outer_min, length >= p_min, consecutive, lower < length]
    interval += [length <= upper]
    prove(interval, upper < 2 * length, too_strong=100 * upper < 199 * length)


def test_a_buyer_pays_half_of_her_share_of_the_score():
    true, assumed = z3.Reals("true other_true"), z3.Reals("assumed other_assumed")
    paths = []
    for cost, overstated in zip(true, assumed, strict=True):
        paths += [cost <= overstated, overstated <= 2 * cost]
    pays, scores = payment(least(*true), budget), payment(least(*assumed), budget)
    prove(paths, 2 * pays >= scores, too_strong=199 * pays >= 100 * scores)


def test_the_papers_overpricing_argument_needs_twice_its_threshold():
    score, revenue = z3.Reals("score revenue")
    derived = [b_max > 0, revenue >= score / 2 - b_max / 1024]
    prove(
        derived,
        z3.Implies(score >= b_max / 256, revenue >= score / 4),
        too_strong=z3.Implies(score >= b_max / 512, revenue >= score / 4),
    )


def test_a_halved_outer_extension_is_never_assumed_longer_than_it_was():
    rounded, halved, upper = z3.Reals("rounded halved upper")
    lengths = [halved >= 0, halved <= rounded / 2, halved <= upper, upper <= 2 * halved]
    prove(lengths, upper <= rounded, too_strong=100 * upper <= 99 * rounded)


def test_halving_scores_a_quarter_of_a_revenue_that_is_not_tiny():
    anchor, rounded, score = z3.Reals("anchor rounded score")
    sums = [anchor > 0, score >= rounded / 2 - anchor / 1024]
    prove(
        sums,
        z3.Implies(rounded >= anchor / 256, score >= rounded / 4),
        too_strong=z3.Implies(rounded >= anchor / 257, score >= rounded / 4),
    )


def test_halving_scores_almost_half_of_a_rounded_optimum():
    anchor, rounded, score = z3.Reals("anchor rounded score")
    sums = [anchor > 0, 1024 * rounded >= 511 * anchor, score >= rounded / 2 - anchor / 1024]
    prove(sums, 1022 * score >= 509 * rounded, too_strong=1022 * score >= 510 * rounded)
