"""What a report says, before it is drawn."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from ..analysis.figures import Explanation
from ..checkers.conclusion import BASES
from ..model.certificate import Certificate
from ..model.evaluation import Evaluation
from ..model.instance import Instance
from ..model.verdict import Basis, CheckReport
from ..optimise.router import Router
from .layout import NetworkLayout, lay_out

Outcome: TypeAlias = Literal["buys", "priced out", "no path"]


@dataclass(frozen=True)
class Bound:
    """An upper bound on the optimum whose proof was accepted."""

    value: Fraction
    is_certified: bool
    """Whether it is the certificate's. Otherwise it was computed for the report."""
    caveat: str = ""
    """Why a lower bound that the reader may have seen is not the one shown."""
    basis: Basis = "python-checkers"
    revenue_basis: Basis = "python-checkers"
    """What the bound rests on, and what the revenue beside it does."""

    @property
    def basis_text(self) -> str:
        revenue, bound = BASES[self.revenue_basis], BASES[self.basis]
        if revenue == bound:
            return f"Basis: {bound}."
        return f"Basis: for the revenue, {revenue}; for the bound, {bound}."


@dataclass(frozen=True)
class Facts:
    """Figures that were computed or verified in this run. Only `certificate` may be false."""

    router: Router
    evaluation: Evaluation
    bound: Bound
    certificate: Certificate | None = None
    checks: CheckReport | None = None
    warnings: tuple[str, ...] = ()
    """What the reader must know before anything else."""
    explanation: Explanation | None = None
    """Of the certificate's levels, unless it is false or stops early."""

    @property
    def instance(self) -> Instance:
        return self.evaluation.instance

    @property
    def gap(self) -> Fraction:
        """The share of the bound that the prices do not earn."""
        return 1 - self.evaluation.revenue / self.bound.value if self.bound.value else Fraction(0)

    @property
    def level_count(self) -> int:
        return len(self.certificate.levels or ()) if self.certificate else 0

    @cached_property
    def layout(self) -> NetworkLayout:
        return lay_out(self.instance)

    @cached_property
    def charges(self) -> dict[int, int]:
        """For each station with an access charge, the edge that stands for it."""
        return {self.instance.edges[edge][0]: edge for edge in self.instance.access_edges}

    @cached_property
    def stations(self) -> dict[int, int]:
        """For each gate, its station."""
        return {self.instance.edges[edge][1]: station for station, edge in self.charges.items()}

    @cached_property
    def places(self) -> list[int]:
        """The vertices that are no gates."""
        return [v for v in range(len(self.instance.labels)) if v not in self.stations]

    @cached_property
    def links(self) -> list[int]:
        """The edges that are no access charges."""
        return sorted(set(range(len(self.instance.edges))).difference(self.instance.access_edges))

    @cached_property
    def edge_revenues(self) -> tuple[Fraction, ...]:
        pairs = zip(self.evaluation.prices, self.evaluation.sales, strict=True)
        return tuple(price * sales for price, sales in pairs)

    @cached_property
    def outcomes(self) -> tuple[Outcome, ...]:
        """One for each buyer row."""
        return tuple(
            "buys" if purchase.buys else "no path" if purchase.cost is None else "priced out"
            for purchase in self.evaluation.purchases
        )

    @cached_property
    def heads(self) -> dict[Outcome, Fraction]:
        """How many buyers meet each outcome."""
        heads: dict[Outcome, Fraction]
        heads = {"buys": Fraction(0), "priced out": Fraction(0), "no path": Fraction(0)}
        for buyer, outcome in zip(self.instance.buyers, self.outcomes, strict=True):
            heads[outcome] += buyer.count
        return heads

    @property
    def everyone(self) -> Fraction:
        return sum(self.heads.values(), Fraction(0))
