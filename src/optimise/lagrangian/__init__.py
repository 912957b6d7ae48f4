"""An upper bound by Lagrangian decomposition (Guignard and Kim, 1987), with a checkable proof.

docs/reference/lagrangian-bound.md defines the proof, and `checkers.bounds.upper_bound` verifies it.
"""

from fractions import Fraction

from ...model.bound import BoundProof
from ...model.instance import Instance, Prices
from ..budget import Budget
from ..router import Router
from .revenue import PairRevenues

__all__ = ["PairRevenues", "lagrangian_bound", "pair_bound", "tight_bound"]


def pair_bound(instance: Instance, budget: Budget | None = None) -> tuple[Fraction, BoundProof]:
    """The best single price for each origin-destination pair, summed: no multipliers at all.

    The time is near-linear, plus a few searches from each origin if the edges have terms. If
    `budget` expires during those, the bound does without them.
    """
    return PairRevenues(Router(instance), budget or Budget()).pair_bound, BoundProof()


def lagrangian_bound(
    revenues: PairRevenues, earned: Fraction | None, budget: Budget
) -> tuple[Fraction, BoundProof]:
    """A bound that is never above the pair bound, and is usually far below it.

    If it meets the `earned` revenue, the work ends and the bound is not rounded up. An untimed
    `budget` can only cap the default work, and the result repeats. A timed one buys more work.
    """
    if not revenues.curves or earned == revenues.pair_bound or budget.expired:
        return revenues.pair_bound, BoundProof()
    from .bound import minimise  # It loads NumPy and Numba.

    return minimise(revenues, earned, budget)


def tight_bound(
    instance: Instance, *, prices: Prices | None = None, budget: Budget | None = None
) -> tuple[Fraction, BoundProof]:
    """`lagrangian_bound` for an instance and its best known prices."""
    router, budget = Router(instance), budget or Budget()
    earned = None if prices is None else router.revenue(prices)
    return lagrangian_bound(PairRevenues(router, budget), earned, budget)
