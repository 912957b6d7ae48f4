"""What a solver returns."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from .certificate import Certificate
from .instance import Instance, Prices


@dataclass(frozen=True)
class Result:
    """Prices for `instance`, their exact revenue, and a bound on what any prices can earn."""

    instance: Instance = field(repr=False)
    method: str
    prices: Prices
    revenue: Fraction
    upper_bound: Fraction
    certificate: Certificate | None = field(default=None, repr=False)
    """What `check` needs to verify this result. `solve` always gives one."""
    status: Literal["optimal", "limit"] | None = None
    """From `exact`: whether it finished."""
    arithmetic: Literal["exact", "floating-point"] = "exact"
    """What `upper_bound` and `status` rest on. `revenue` is always exact."""
    notices: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def prices_by_edge(self) -> dict[tuple[Hashable, Hashable], Fraction]:
        """The prices under the user's labels, ready for `networkx.set_edge_attributes`."""
        labels = self.instance.labels
        return {
            (labels[u], labels[v]): price
            for (u, v), price in zip(self.instance.edges, self.prices, strict=True)
        }

    @property
    def gap(self) -> Fraction:
        """The share of `upper_bound` that these prices do not earn."""
        return 1 - self.revenue / self.upper_bound if self.upper_bound else Fraction(0)
