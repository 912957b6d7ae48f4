"""The search for a good proof."""

import math
import threading
import time
from collections.abc import Iterator
from fractions import Fraction

from ...model.bound import BoundProof
from ...model.instance import Instance, Prices
from ..digits import round_up
from ..router import Router
from . import effort
from .attempt import Attempts
from .charges.rounding import Rounded, proof_of
from .charges.scales import scales
from .clock import Clock
from .demand import Demand, demand_of

_LEAST_GAIN_PER_ENTRY = Fraction(1, 10**9)
"""A proof of a million entries must lower the bound by 0.1% to be worth its size."""
_MOST_GROWTH = 64
"""With a deadline, a second attempt does up to this many times the work of the first."""
_SLOWEST = 0.6
"""The least work that is expected of a second. The first attempt may have waited for Numba."""
_FUTILE = Fraction(9_999, 10_000)
"""A pursuit that leaves this share of the pair bound has found no conflict to work on."""
_PILOT_SHARE = 0.3
"""The work that goes to choosing among scales, where there is a choice."""


def tighten(
    instance: Instance,
    prices: Prices | None,
    deadline: float | None,
    stop: threading.Event | None,
    most_work: float,
) -> tuple[Fraction, BoundProof]:
    """See `tight_bound`."""
    demand, clock = demand_of(instance), Clock(math.inf if deadline is None else deadline, stop)
    plain = demand.pair_bound, BoundProof()
    if not demand.steps or clock.interrupted():
        return plain
    earned = None if prices is None else Router(instance).revenue(prices)
    if earned == demand.pair_bound or clock.interrupted():
        return plain

    best = None
    for found in filter(None, _results(Attempts(instance, demand), clock, most_work)):
        worthwhile = demand.pair_bound * (1 - _LEAST_GAIN_PER_ENTRY * found.charges.size)
        if found.bound == earned:
            return earned, proof_of(found, demand, instance.names)
        if found.bound < (best.bound if best else worthwhile):
            best = found
    if best is None:
        return plain
    return _shortened(best.bound, demand), proof_of(best, demand, instance.names)


def _results(attempts: Attempts, clock: Clock, most_work: float) -> Iterator[Rounded | None]:
    """An attempt with the default work and, given a deadline, a larger one that fills the time."""
    choices = scales(attempts.demand)
    is_even = choices[0](effort.FEWEST_KNOTS).is_even
    work = min(effort.default_work(len(attempts.revenues), attempts.has_mesh, is_even), most_work)
    if clock.left() < 2.5 * work:
        work = clock.left()
    compiled = effort.is_worth_compiling(work)
    scale, start, share = choices[0], time.monotonic(), 1.0
    if len(choices) > 1:
        share, each = 1 - _PILOT_SHARE, _PILOT_SHARE / len(choices)
        least = attempts.demand.pair_bound
        for choice in choices:
            yield (pilot := attempts.make(choice, each * work, compiled, clock.part(each)))
            if pilot and pilot.bound < least:
                scale, least = choice, pilot.bound
    yield (first := attempts.make(scale, share * work, compiled, clock))
    if attempts.has_mesh and (not first or first.bound > _FUTILE * attempts.demand.pair_bound):
        return
    speed = min(max(_SLOWEST, work / (time.monotonic() - start + 1e-3)), 1.0)
    if 1.5 * work < speed * clock.left() < math.inf:
        work = min(speed * clock.left(), _MOST_GROWTH * work)
        yield attempts.make(scale, work, effort.is_worth_compiling(work), clock)


def _shortened(bound: Fraction, demand: Demand) -> Fraction:
    """`bound` rounded up to a few digits, unless it is as round as the budgets and counts are."""
    if (bound * demand.scale).denominator == 1:
        return bound
    return min(round_up(bound), demand.pair_bound)
