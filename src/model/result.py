"""What a solver returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from .builder import plural
from .certificate import Certificate
from .evaluation import notices_in_short
from .instance import Instance, Prices
from .numbers import format_gap, format_short
from .provenance import Provenance


@dataclass(frozen=True, repr=False)
class Result:
    """Prices for `instance`, their exact revenue, and a bound on what any prices can earn."""

    instance: Instance
    method: str
    prices: Prices
    revenue: Fraction
    upper_bound: Fraction
    certificate: Certificate | None = None
    """What `check` needs to verify this result. `solve` always gives one."""
    status: Literal["optimal", "limit"] | None = None
    """From `exact`: whether it finished."""
    arithmetic: Literal["exact", "floating-point"] = "exact"
    """What `upper_bound` and `status` rest on. `revenue` is always exact."""
    notices: tuple[str, ...] = field(default=(), compare=False)
    interrupted: bool = field(default=False, compare=False)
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

    def to_frame(self, *, exact: bool = False) -> Any:
        """A pandas frame of `u`, `v` and `price`. Prices are floats, or with `exact` fractions."""
        from .tables.frames import data_frame, price_columns

        return data_frame(price_columns(self.instance, self.instance.labels, self.prices), exact)

    def __repr__(self) -> str:
        status = f", status {self.status}" if self.status else ""
        return (
            f"<Result of {self.method}: {plural(len(self.prices), 'price')}, revenue "
            f"{format_short(self.revenue)}, upper bound {format_short(self.upper_bound)}, "
            f"gap {format_gap(self.gap)}{status}{notices_in_short(self.notices)}>"
        )
