"""The chain of constants in search.md and theorem.md, for all reals."""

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


def test_either_argument_of_the_certified_search_gives_2048():
    budgets = z3.Real("budgets")
    either = z3.Or(2048 * revenue >= budgets, 258 * revenue >= skopt)
    prove(
        [skopt >= 0, skopt <= budgets, either],
        2048 * revenue >= skopt,
        too_strong=2047 * revenue >= skopt,
    )


def test_the_better_of_a_levels_two_solutions_gives_2052():
    opt, nskopt, coloured = z3.Reals("opt nskopt coloured")
    level = [opt <= skopt + nskopt, 2048 * revenue >= skopt, 4 * coloured >= nskopt]
    best = most(revenue, coloured)
    prove([opt > 0, *level], opt <= 2052 * best, too_strong=opt <= 2051 * best)


def test_one_more_level_adds_2052_to_the_ratio():
    levels, earlier, this = z3.Reals("levels earlier this")
    bounds = [levels >= 0, revenue > 0, earlier <= 2052 * levels * revenue, this <= 2052 * revenue]
    allowed = 2052 * (levels + 1) * revenue
    prove(bounds, earlier + this <= allowed, too_strong=earlier + this < allowed)
