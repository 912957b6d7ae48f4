"""The chain of constants in search.md and theorem.md, for all reals."""

import pytest
import z3

from tests.proofs.prover import most, prove

anchor, skopt, rounded, halved, score, revenue = z3.Reals(
    "anchor skopt rounded halved score revenue"
)


def test_the_papers_four_factors_multiply_to_2048():
    chain = [skopt > 0, rounded >= skopt / 4, halved >= rounded / 4, score >= halved / 32]
    chain += [revenue >= score / 4]
    prove(chain, 2048 * revenue >= skopt, too_strong=2047 * revenue >= skopt)


def test_the_inequalities_inside_the_proofs_give_258():
    chain = [anchor > 0, skopt >= anchor, rounded >= skopt / 2 - anchor / 1024]
    chain += [halved >= rounded / 2 - anchor / 1024, score >= halved / 32, revenue >= score / 2]
    prove(
        chain,
        z3.And(258 * revenue >= skopt, 2048 * revenue >= skopt),
        too_strong=257 * revenue >= skopt,
    )


def test_each_argument_of_the_certified_search_gives_2048():
    budgets, pairs = z3.Reals("budgets pairs")
    argued = z3.Or(2048 * revenue >= budgets, 2048 * revenue >= pairs, 258 * revenue >= skopt)
    prove(
        [skopt >= 0, skopt <= pairs, pairs <= budgets, argued],
        2048 * revenue >= skopt,
        too_strong=2047 * revenue >= skopt,
    )


@pytest.mark.parametrize(("skeleton", "ratio"), [(2048, 2052), (258, 262)])
def test_the_better_of_a_levels_two_solutions_adds_4_to_the_skeletons_ratio(skeleton, ratio):
    opt, nskopt, coloured = z3.Reals("opt nskopt coloured")
    level = [opt <= skopt + nskopt, skeleton * revenue >= skopt, 4 * coloured >= nskopt]
    best = most(revenue, coloured)
    prove([opt > 0, *level], opt <= ratio * best, too_strong=opt <= (ratio - 1) * best)


@pytest.mark.parametrize("ratio", [2052, 262])
def test_one_more_level_adds_its_ratio_to_the_theorems(ratio):
    levels, earlier, this = z3.Reals("levels earlier this")
    bounds = [levels >= 0, revenue > 0, earlier <= ratio * levels * revenue]
    bounds += [this <= ratio * revenue]
    allowed = ratio * (levels + 1) * revenue
    prove(bounds, earlier + this <= allowed, too_strong=earlier + this < allowed)
