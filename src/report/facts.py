"""What a report says, before it is drawn."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from ..model.certificate import Certificate
from ..model.evaluation import Evaluation
from ..model.verdict import CheckReport
from ..reference.blocks import BlockTree
from .layout import Layout, lay_out

Outcome: TypeAlias = Literal["buys", "priced out", "no path"]


@dataclass(frozen=True)
class Bound:
    """A proved upper bound on the optimum."""

    value: Fraction
    is_certified: bool
    """Whether it is the certificate's, verified. Otherwise it was computed for the report."""
    caveat: str = ""
    """Why a lower bound that the reader may have seen is not the one shown."""


@dataclass(frozen=True)
class Facts:
    """Figures that were computed or verified in this run. Only `certificate` may be false."""

    tree: BlockTree
    evaluation: Evaluation
    bound: Bound
    certificate: Certificate | None = None
    checks: CheckReport | None = None
    warnings: tuple[str, ...] = ()
    """What the reader must know before anything else."""

    @cached_property
    def layout(self) -> Layout:
        return lay_out(self.tree)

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
        for buyer, outcome in zip(self.tree.instance.buyers, self.outcomes, strict=True):
            heads[outcome] += buyer.count
        return heads

    @property
    def everyone(self) -> Fraction:
        return sum(self.heads.values(), Fraction(0))
