"""Both forms of the descent's inner step, against sums written out."""

from itertools import product

import numpy as np
import pytest

from cactoll.optimise.lagrangian.charges.beliefs import Beliefs
from cactoll.optimise.lagrangian.charges.beliefs_compiled import CompiledBeliefs
from cactoll.optimise.lagrangian.charges.grid import Grid
from cactoll.optimise.lagrangian.charges.powers import exp2, log2

EVEN, GRADED = Grid(1, (0, 1, 2, 3, 4)), Grid(1, (0, 1, 3, 7, 20))
CHARGES = np.random.default_rng(0).normal(size=(5, 3, 300)).astype(np.float32)


def beliefs(form, corners, slack):
    out = np.full_like(CHARGES, np.nan)
    form(corners, slack)(CHARGES, np.full(300, 0.5, np.float32), out, slice(1, 299))
    assert np.isnan(out[:, :, [0, 299]]).all()
    return out[:, :, 1:299]


def test_the_powers_are_within_half_a_percent_and_the_logarithm_undoes_them():
    exponents = np.linspace(-60, 20, 10_001, dtype=np.float32)
    assert np.allclose(exp2(exponents), np.exp2(exponents), rtol=0.005, atol=0)
    assert np.allclose(log2(exp2(exponents)), exponents, atol=1e-5)


@pytest.mark.parametrize(
    ("corners", "slack", "law"),
    [
        (EVEN.sums, False, lambda x, y, z: z == min(x + y, 4)),
        (EVEN.sums, True, lambda x, y, z: z <= x + y),
        (EVEN.minima, False, lambda x, y, z: z == min(x, y)),
    ],
    ids=["sum", "detour", "least"],
)
def test_beliefs_are_the_marginals_of_the_law(corners, slack, law):
    expected = np.zeros((5, 3, 298))
    for knots in product(range(5), repeat=3):
        if law(*knots):
            expected[knots, range(3)] += np.exp2(2 * CHARGES[knots, range(3), 1:299].sum(axis=0))
    found = np.exp2(2 * beliefs(Beliefs, corners, slack))
    assert np.allclose(found / found.sum(axis=0), expected / expected.sum(axis=0), 0.03, 0)


@pytest.mark.parametrize("slack", [False, True])
@pytest.mark.parametrize("corners", [EVEN.sums, EVEN.minima, GRADED.sums])
def test_the_compiled_form_agrees(corners, slack):
    compiled, plain = (beliefs(form, corners, slack) for form in (CompiledBeliefs, Beliefs))
    assert np.allclose(compiled, plain, rtol=0, atol=1e-4)
