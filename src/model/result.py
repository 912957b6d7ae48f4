"""What a solver returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from .certificate import Certificate
from .instance import Instance, Prices
from .provenance import Provenance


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
    interrupted: bool = field(default=False, compare=False, repr=False)
    """Whether Ctrl-C ended the work. These are then the best prices so far."""
    provenance: Provenance | None = field(default=None, compare=False, repr=False)

    @property
    def prices_by_edge(self) -> dict[Any, Fraction]:
        """The prices under `Instance.edge_keys`, ready for `networkx.set_edge_attributes`."""
        return dict(zip(self.instance.edge_keys, self.prices, strict=True))

    @property
    def gap(self) -> Fraction:
        """The share of `upper_bound` that these prices do not earn."""
        return 1 - self.revenue / self.upper_bound if self.upper_bound else Fraction(0)
