"""The question put to an exact optimiser, and its answer.

Every subproblem in the paper is an instance with some prices or distances pinned. The checkers
ask in these terms, and their caller connects them to an optimiser.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from .errors import InputError, quote
from .instance import Instance, Prices
from .numbers import format_number


@dataclass(frozen=True)
class FixedDistance:
    """The cheapest path between two vertices, within `edges` if given, costs exactly `length`."""

    source: int
    target: int
    length: Fraction
    edges: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Problem:
    """Maximise revenue over the real prices within the edges' limits that meet the conditions."""

    instance: Instance
    fixed_prices: Mapping[int, Fraction] = field(default_factory=dict)
    fixed_distances: tuple[FixedDistance, ...] = ()
    step: Fraction | None = None
    """Every price is a multiple of this."""


@dataclass(frozen=True)
class Optimum:
    """`revenue` is exactly what `prices` earn, and the optimum lies in [revenue, upper_bound]."""

    status: Literal["optimal", "limit", "infeasible"]
    prices: Prices | None
    """None if no prices that meet the conditions were found."""
    revenue: Fraction
    upper_bound: Fraction
    arithmetic: Literal["exact", "floating-point"]
    """What `status` and `upper_bound` rest on."""
    notices: tuple[str, ...] = ()
    engine: str | None = None
    """The engine that answered, which is not the one that was asked if another took over."""


Optimiser: TypeAlias = Callable[[Problem], Optimum]


def price_limits(
    instance: Instance, step: Fraction | None = None
) -> tuple[list[Fraction], list[Fraction | None]]:
    """Each edge's lowest price, and its highest or None. With `step`, both are multiples of it."""
    if step is not None and step <= 0:
        raise InputError("step: must be more than 0")
    terms = [instance.terms_of(edge) for edge in range(len(instance.edges))]
    lows, highs = [each.min_price for each in terms], [each.max_price for each in terms]
    if step is None:
        return lows, highs
    for edge, each in enumerate(instance.terms):
        lows[edge] = math.ceil(each.min_price / step) * step
        if each.max_price is None:
            continue
        highs[edge] = each.max_price // step * step
        if not each.allows(lows[edge]):
            u, v = (quote(instance.labels[end]) for end in instance.edges[edge])
            raise InputError(
                f"step: no multiple of {format_number(step)} lies between the min_price "
                f"{format_number(each.min_price)} and the max_price "
                f"{format_number(each.max_price)} of edge {u} - {v}"
            )
    return lows, highs
