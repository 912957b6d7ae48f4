"""From an instance to the best prices, a bound and its proof."""

import threading
import time
from dataclasses import dataclass
from fractions import Fraction

from ...model.cases import CaseProof, Leg
from ...model.instance import Instance, Prices
from ...model.numbers import to_integers
from ..lagrangian.digits import round_up
from .choices import Choices
from .envelope import FINE
from .market import Market
from .relaxation import Relaxation
from .routes import routes_of
from .search import Search

WORK_PER_SECOND = 1_500_000
"""Roughly, on one core."""

_MOST_ENTRIES = 4_000_000
"""Of a tableau."""

_LARGEST = 10**100
"""Of an amount or a count as a whole number. The floats that rank splits must hold products."""


@dataclass(frozen=True)
class Proved:
    """Prices, exactly what they earn, and the proof of a bound on all that keep to its step."""

    prices: Prices
    revenue: Fraction
    proof: CaseProof

    @property
    def bound(self) -> Fraction:
        return self.proof.bound

    @property
    def optimal(self) -> bool:
        return self.revenue == self.bound


def is_small(instance: Instance) -> bool:
    """Whether seconds of `prove` have a fair chance to end at the optimum."""
    return len(instance.edges) <= 30 and routes_of(instance, 250, 500) is not None


def prove(
    instance: Instance,
    prices: Prices | None = None,
    *,
    step: Fraction | None = None,
    work: float | None = None,
    deadline: float | None = None,
    stop: threading.Event | None = None,
) -> Proved | None:
    """Find the optimum and prove it, on any network. None if the instance is too large to start.

    `prices` are the best known, and must be allowed and multiples of `step`. They are kept unless
    others earn more. The search ends early after so much `work`, at the `deadline` on the clock
    `time.monotonic`, or when `stop` is set, and then proves the bound that it has reached. Without
    the last two, the result is the same on every machine.
    """
    if (routes := routes_of(instance)) is None:
        return None
    market = Market(instance, routes, step)
    relaxation = Relaxation(market, Choices(instance, routes, market))
    whole, scale = to_integers(market.low if prices is None else (p / market.unit for p in prices))
    if (
        relaxation.trip_forms.start * relaxation.forms > _MOST_ENTRIES
        or market.largest() > _LARGEST
    ):
        return None

    def over(spent: int) -> bool:
        return (
            (work is not None and spent >= work)
            or (deadline is not None and time.monotonic() >= deadline)
            or (stop is not None and stop.is_set())
        )

    search = Search(relaxation, whole, scale, over)
    reached, leaves = search.run()
    worth, names = market.unit / (market.crowd * FINE), instance.names
    revenue, bound = search.revenue * worth, reached * worth
    legs = tuple(
        Leg(names[u], names[v], tuple(paths))
        for (u, v), paths in zip(routes.ends, routes.paths, strict=True)
    )
    trips = tuple(tuple(names[stop] for stop in stops) for stops in routes.stops)
    proof = CaseProof(bound if bound == revenue else round_up(bound), legs, trips, leaves, step)
    best, scale = search.prices
    return Proved(tuple(price * market.unit / scale for price in best), revenue, proof)
