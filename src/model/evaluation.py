"""What the buyers do under given prices."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from .instance import Instance, Prices

MAX_LISTED_EDGES = 1_000_000


@dataclass(frozen=True, slots=True)
class Purchase:
    """One buyer row's decision."""

    cost: Fraction | None
    """What her cheapest path costs her, fixed costs included; None if she has no path."""
    buys: bool
    revenue: Fraction
    """The prices on her path times her count if she buys, else 0."""
    hops: int
    """How many edges she buys."""


@dataclass(frozen=True)
class Evaluation:
    """The outcome of `prices`. Equally cheap paths are chosen the same way each run."""

    instance: Instance = field(repr=False)
    prices: Prices
    revenue: Fraction
    purchases: tuple[Purchase, ...] = field(repr=False)
    """One per buyer row."""
    sales: tuple[Fraction, ...] = field(repr=False)
    """For each edge, how many buyers take it. Times its price, that is the edge's revenue."""
    path: Callable[[int], tuple[int, ...] | None] = field(repr=False, compare=False)
    """`path(row)` gives the edge numbers that she buys, from source to target, or None."""
    notices: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def allocation(self) -> tuple[tuple[int, ...] | None, ...] | None:
        """Every row's `path`; None if together they hold over `MAX_LISTED_EDGES` edges."""
        if sum(purchase.hops for purchase in self.purchases) > MAX_LISTED_EDGES:
            return None
        return tuple(map(self.path, range(len(self.purchases))))
