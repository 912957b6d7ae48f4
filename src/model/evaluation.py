"""What the buyers do under given prices."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .builder import plural
from .demand.places import places
from .errors import InputError, quote
from .instance import Instance, Prices
from .numbers import format_short
from .tables.frames import Columns, data_frame, path_columns

MAX_LISTED_EDGES = 1_000_000
MAX_TABULATED_EDGES = 50_000_000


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


@dataclass(frozen=True, repr=False)
class Evaluation:
    """The outcome of `prices`. Equally cheap paths are chosen the same way each run."""

    instance: Instance
    prices: Prices
    revenue: Fraction
    purchases: tuple[Purchase, ...]
    """One per buyer row."""
    sales: tuple[Fraction, ...]
    """For each edge, how many buyers take it. Times its price, that is the edge's revenue."""
    path: Callable[[int], tuple[int, ...] | None] = field(compare=False)
    """`path(row)` gives the edge numbers that she buys, from source to target, or None."""
    notices: tuple[str, ...] = field(default=(), compare=False)

    @property
    def allocation(self) -> tuple[tuple[int, ...] | None, ...] | None:
        """Every row's `path`; None if together they hold over `MAX_LISTED_EDGES` edges."""
        if sum(purchase.hops for purchase in self.purchases) > MAX_LISTED_EDGES:
            return None
        return tuple(map(self.path, range(len(self.purchases))))

    def to_frame(self, *, exact: bool = False) -> Any:
        """A pandas frame with a row for each buyer row, as `cactoll evaluate -o` saves it.

        Amounts are floats, or with `exact` fractions.
        """
        return data_frame(buyer_columns(self, self.instance.labels), exact)

    def __repr__(self) -> str:
        buying = sum(purchase.buys for purchase in self.purchases)
        return (
            f"<Evaluation: revenue {format_short(self.revenue)}, from {buying:,} of "
            f"{plural(len(self.purchases), 'buyer row')}{notices_in_short(self.notices)}>"
        )


def buyer_columns(outcome: Evaluation, labels: Sequence[Hashable]) -> Columns:
    """Each row with its cost, its decision, its revenue and its path."""
    buyers, purchases, place = outcome.instance.buyers, outcome.purchases, places(outcome.instance)
    if (hops := sum(purchase.hops for purchase in purchases)) > MAX_TABULATED_EDGES:
        raise InputError(
            f"the paths have {hops:,} edges in all, and a table lists {MAX_TABULATED_EDGES:,}. "
            "Evaluate fewer buyer rows at a time, or use --json, which leaves such paths out."
        )
    return {
        "source": [labels[place[buyer.source]] for buyer in buyers],
        "target": [labels[place[buyer.target]] for buyer in buyers],
        "budget": ["unlimited" if buyer.unlimited else buyer.budget for buyer in buyers],
        "count": [buyer.count for buyer in buyers],
        "cost": [purchase.cost for purchase in purchases],
        "buys": [purchase.buys for purchase in purchases],
        "revenue": [purchase.revenue for purchase in purchases],
        **path_columns(outcome.instance, outcome.path),
    }


def notices_in_short(notices: Sequence[str]) -> str:
    """The end of a `repr`, which is all that a notebook shows."""
    return f"; {plural(len(notices), 'notice')}, first {quote(notices[0], 160)}" if notices else ""
