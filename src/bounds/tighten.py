"""The search for a good proof."""

import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..model.bound import BoundProof
from ..model.errors import NotACactusError
from ..model.instance import Instance, Prices
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from . import effort
from .demand import Demand, demand_of
from .descent import descend
from .equations import Equations, distance
from .layout import lay_out
from .rounding import Rounded, power_of_ten_below, proof_of, round_charges
from .selection import Selection, select

_SIGNIFICANT_DIGITS = 7
_NEGLIGIBLE = 1e-12
"""A pair that can earn less than this share of the pair bound is not worth an equation."""
_LEAST_COVERED = 0.15
"""Pairs that hold less of the pair bound than this seldom conflict enough to repay a descent."""
_LEAST_GAIN_PER_ENTRY = Fraction(1, 10**9)
"""A proof of a million entries must lower the bound by 0.1% to be worth its size."""
_EXTRA_ROUNDS = 3
_GROWTH = 4
"""With a deadline, each further round does this many times the work, if there is time."""
_PILOT_SHARE = 0.3
"""The work that goes to choosing among grids, where there is a choice."""


@dataclass(frozen=True)
class _Clock:
    deadline: float | None
    stop: threading.Event | None

    def left(self) -> float:
        if self.stop is not None and self.stop.is_set():
            return 0.0
        return math.inf if self.deadline is None else self.deadline - time.monotonic()

    def interrupted(self) -> bool:
        return self.left() <= 0

    def schedule(self, sweeps: int, reserve: float) -> Iterator[float]:
        """Progress from 0 to 1 in so many sweeps, or in fewer so as to leave `reserve` seconds."""
        start, allowed = time.monotonic(), self.left() - reserve
        for sweep in range(1, sweeps + 1):
            spent = time.monotonic() - start
            if spent >= allowed or self.interrupted():
                return
            yield max(sweep / sweeps, spent / allowed)


def tighten(
    instance: Instance, prices: Prices | None, deadline: float | None, stop: threading.Event | None
) -> tuple[Fraction, BoundProof]:
    """See `tight_bound`."""
    demand, clock = demand_of(instance), _Clock(deadline, stop)
    plain = demand.pair_bound, BoundProof()
    if not demand.steps or instance.terms or clock.interrupted():
        return plain
    try:
        tree = block_tree(instance)
    except NotACactusError:
        return plain
    earned = None if prices is None or clock.interrupted() else Routes(tree).revenue(prices)
    if earned == demand.pair_bound or clock.interrupted():
        return plain

    best = None
    for found in _rounds(demand, Equations(tree), clock):
        worthwhile = demand.pair_bound * (1 - _LEAST_GAIN_PER_ENTRY * found.charges.size)
        if found.bound == earned:
            return earned, proof_of(found, demand, instance.names)
        if found.bound < (best.bound if best else worthwhile):
            best = found
    if best is None:
        return plain
    return _shortened(best.bound, demand), proof_of(best, demand, instance.names)


def _rounds(demand: Demand, equations: Equations, clock: _Clock) -> Iterator[Rounded]:
    """One round of the default work and, given a deadline, larger ones while they fit."""
    shares = ((pair, best / demand.total) for pair, best in demand.best.items())
    revenues = {distance(*pair): share for pair, share in shares if share > _NEGLIGIBLE}
    work, reaches = effort.default_work(len(revenues)), effort.reaches(demand)
    for _ in range(1 if clock.deadline is None else 1 + _EXTRA_ROUNDS):
        start = time.monotonic()
        counts = effort.equation_counts(min(work, clock.left()))
        selection = select(equations, revenues, *counts, clock.interrupted)
        covered = sum(revenues.get(length, 0.0) for length in selection.stakes)
        if not selection.equations or covered < _LEAST_COVERED or clock.interrupted():
            return
        share = 1.0
        if len(reaches) > 1:
            pilots = {}
            for reach in reaches:
                pilot_work = work * _PILOT_SHARE / len(reaches)
                pilot = _attempt(demand, selection, reach, pilot_work, clock)
                yield pilot
                if clock.interrupted():
                    return
                pilots[reach] = pilot.bound
            reaches, share = [min(pilots, key=pilots.__getitem__)], 1 - _PILOT_SHARE
        yield _attempt(demand, selection, reaches[0], min(work * share, clock.left()), clock)
        growth = min(_GROWTH, clock.left() / max(time.monotonic() - start, 1e-3))
        if growth < 1.5:
            return
        work *= growth


def _attempt(
    demand: Demand, selection: Selection, reach: int, work: float, clock: _Clock
) -> Rounded:
    count = len(selection.equations)
    step, knots = effort.grid(demand, reach, effort.knots_for(work, count))
    layout = lay_out(demand, selection, step, knots)
    schedule = clock.schedule(effort.sweeps_for(work, count, knots), effort.to_finish(count, knots))
    return round_charges(demand, layout, descend(layout, schedule))


def _shortened(bound: Fraction, demand: Demand) -> Fraction:
    """`bound` rounded up to a few digits, unless it is as round as the budgets and counts are."""
    if (bound * demand.scale).denominator == 1:
        return bound
    last_digit = power_of_ten_below(bound) / 10 ** (_SIGNIFICANT_DIGITS - 1)
    return min(math.ceil(bound / last_digit) * last_digit, demand.pair_bound)
