"""Upper bounds on the optimum, each with a proof that `checkers.upper_bound` verifies."""

import math
import threading
from fractions import Fraction

from ...model.bound import BoundProof
from ...model.instance import Instance, Prices
from .demand import demand_of

__all__ = ["pair_bound", "tight_bound"]


def pair_bound(instance: Instance) -> tuple[Fraction, BoundProof]:
    """The best single price for each pair of vertices, summed. Any network.

    The time is near-linear, plus a few searches from each origin if the edges have terms.
    """
    return demand_of(instance).pair_bound, BoundProof()


def tight_bound(
    instance: Instance,
    *,
    prices: Prices | None = None,
    deadline: float | None = None,
    stop: threading.Event | None = None,
    most_work: float = math.inf,
) -> tuple[Fraction, BoundProof]:
    """A bound that is never above `pair_bound`, and is usually far below it.

    `prices` are the best known: if they earn the bound, the search ends and the bound is not
    rounded up. By default the work is counted, and the result repeats. A `deadline`, on the clock
    `time.monotonic`, buys more work or cuts it short. Setting `stop` cuts it short too.
    `most_work` caps the default work, in about seconds of one core.
    """
    from .tighten import tighten

    return tighten(instance, prices, deadline, stop, most_work)
