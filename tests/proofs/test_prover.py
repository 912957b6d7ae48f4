"""The helper behind every Z3 proof rejects what it should."""

import pytest
import z3

from tests.proofs.prover import prove

x = z3.Real("x")


def test_a_false_claim_is_rejected():
    with pytest.raises(AssertionError, match="fails at"):
        prove([x > 0], x >= 1, too_strong=x >= 2)


def test_a_stronger_version_that_is_true_is_rejected():
    with pytest.raises(AssertionError, match="holds as well"):
        prove([x >= 2], x >= 1, too_strong=x >= 2)


def test_contradictory_assumptions_prove_nothing():
    with pytest.raises(AssertionError, match="holds as well"):
        prove([x > 0, x < 0], x == 1, too_strong=x == 2)
