"""The limits of the rounding lemma, and of the lower bound on approximate revenue."""

from fractions import Fraction

import pytest

from cactoll.checkers.common.findings import Share, Violation
from cactoll.checkers.on_skeleton.rounding import _quarter, _strayed
from cactoll.model.certificate import RoundingWitness
from tests.checkers.boundaries.support import (
    SOLUTION,
    TINY,
    altered,
    judged,
    level_of,
    middle_priced,
    on_and_past,
    witness,
)
from tests.checkers.runs import amounts

HALF = Fraction(1, 2)
SLACK = Fraction(1, 1024)


def witnessed(original, rounded, halved=(0, 0)):
    """The one buyer has a budget of 1, which is the anchor too, and pays the first price."""
    stages = (amounts(0, *prices, 0) for prices in (original, rounded, halved))
    run = middle_priced([(2, 0, 1)], 1, 2)
    return altered(run, (*SOLUTION, "rounding"), RoundingWitness(*stages))


@on_and_past
def test_the_original_prices_earn_the_anchor(past, status):
    assert judged("rounding", *witnessed((1 - past * TINY, 1), (HALF, HALF))).status == status


@on_and_past
def test_rounding_raises_no_price_and_keeps_none_above_the_top_budget(past, status):
    step = past * TINY
    assert judged("rounding", *witnessed((1, HALF), (HALF - step, HALF + step))).status == status
    assert judged("rounding", *witnessed((1, 3), (1 - step, 1 + step))).status == status


@on_and_past
def test_rounding_keeps_half_of_a_cost_less_the_slack(past, status):
    kept = HALF - SLACK - past * TINY
    check = judged("rounding", *witnessed((1, 1), (kept, 1 - kept)))
    assert check.status == status
    assert not past or Fraction(check.witness["at_least"]) == HALF - SLACK


@on_and_past
def test_halving_keeps_half_of_a_cost_less_the_slack(past, status):
    kept = HALF - SLACK - past * TINY
    check = judged("approximate-revenue", *witnessed((1, 1), (1, 1), (kept, 1 - kept)))
    assert (check.status, check.ratio) == (status, None if past else kept)


@pytest.mark.parametrize("length", [1 - TINY, 1 + TINY])
def test_halving_gives_a_segment_exactly_half_its_length(length):
    found = witness("approximate-revenue", *witnessed((1, 1), (1, 1), (length - HALF, HALF)))
    assert found["due"] == "1"


# The two conclusions below follow from what is checked before them, so they are put directly.


@on_and_past
def test_no_buyers_cost_rises(past, status):
    level = level_of(*witnessed((1, 1), (1, 1)))
    before = level.market.bill(amounts(0, 1, 1, 0), scale=4)
    assert len(list(_strayed(level, before, [(0, 4 + past)]))) == (status == "failed")


@on_and_past
def test_a_quarter_of_the_revenue_is_kept(past, status):
    first, *_ = _quarter("the prices earn", Fraction(1) - past * TINY, Fraction(4))
    assert isinstance(first, Share if status == "passed" else Violation)
