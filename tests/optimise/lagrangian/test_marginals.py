"""The sum-product step, against sums written out."""

from itertools import product

import numpy as np
import pytest

from cactoll.optimise.budget import Budget
from cactoll.optimise.lagrangian.dual.breakpoints import Batch, Breakpoints
from cactoll.optimise.lagrangian.dual.marginals import log_marginals
from cactoll.optimise.lagrangian.dual.powers import exp2, log2

EVEN, GRADED = Breakpoints(1, (0, 1, 2, 3, 4)), Breakpoints(1, (0, 1, 3, 7, 20))
MULTIPLIERS = np.random.default_rng(0).normal(size=(5, 3, 300)).astype(np.float32)


def messages(corners, is_inequality):
    out = np.full_like(MULTIPLIERS, np.nan)
    temperatures = np.full(300, 0.5, np.float32)
    batch = Batch(1, 299, corners, is_inequality)
    log_marginals(Budget(), MULTIPLIERS.reshape(15, -1), temperatures, batch, out.reshape(15, -1))
    assert np.isnan(out[:, :, [0, 299]]).all()
    return out[:, :, 1:299]


def test_the_powers_are_within_half_a_percent_and_the_logarithm_undoes_them():
    exponents = np.linspace(-60, 20, 10_001, dtype=np.float32)
    assert np.allclose(exp2(exponents), np.exp2(exponents), rtol=0.005, atol=0)
    assert np.allclose(log2(exp2(exponents)), exponents, atol=1e-5)


@pytest.mark.parametrize(
    ("corners", "is_inequality", "holds"),
    [
        (EVEN.corners(is_minimum=False), False, lambda x, y, z: z == min(x + y, 4)),
        (EVEN.corners(is_minimum=False), True, lambda x, y, z: z <= x + y),
        (EVEN.corners(is_minimum=True), False, lambda x, y, z: z == min(x, y)),
    ],
    ids=["sum", "detour", "least"],
)
def test_the_marginals_are_those_of_the_constraint(corners, is_inequality, holds):
    expected = np.zeros((5, 3, 298))
    for points in product(range(5), repeat=3):
        if holds(*points):
            expected[points, range(3)] += np.exp2(
                2 * MULTIPLIERS[points, range(3), 1:299].sum(axis=0)
            )
    found = np.exp2(2 * messages(corners, is_inequality))
    assert np.allclose(found / found.sum(axis=0), expected / expected.sum(axis=0), 0.03, 0)


def test_on_graded_breakpoints_a_corner_between_two_is_shared_by_both():
    corners, expected = GRADED.corners(is_minimum=False), np.zeros((15, 298))
    scores = 2 * MULTIPLIERS.reshape(15, -1)[:, 1:299].astype(float)
    for rows in corners.whole:
        expected[rows] += np.exp2(scores[rows].sum(axis=0))
    for (a, b, c), (share, _) in zip(corners.split, corners.shares / 2**30, strict=True):
        parts, rows = np.array([1, 1, 1 - share, share])[:, None], [a, b, c, c + 3]
        expected[rows] += parts * np.exp2((parts * scores[rows]).sum(axis=0))
    found, expected = np.exp2(2 * messages(corners, False)), expected.reshape(5, 3, -1)
    assert np.allclose(found / found.sum(axis=0), expected / expected.sum(axis=0), 0.03, 0)
