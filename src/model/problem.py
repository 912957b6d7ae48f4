"""The question put to an exact optimiser, and its answer.

Every subproblem in the paper is an instance with some prices or distances pinned. The checkers
ask in these terms, and their caller connects them to an optimiser.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from .instance import Instance, Prices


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
    """Every price is a multiple of this, which must be positive."""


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
