"""The figures that explain a run. Every amount is exact, and was recomputed by the checkers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from ..model.instance import Prices
from ..model.verdict import CheckReport

Subproblem: TypeAlias = Literal["skeleton", "non-skeleton"]

Source: TypeAlias = Literal[
    "branch-and-bound",
    "z3",
    "pair-bound",
    "rooted-optima",
    "segment-optima",
    "sum",
    "certificate",
    "evaluation",
]
"""What shows that an optimum is no higher. Z3 is taken at its word, and the checkers verify or
compute all the others."""

Standing: TypeAlias = Literal["exact", "at-least", "unknown", "nothing-to-earn", "violated"]


@dataclass(frozen=True)
class OptimumRange:
    """Some prices earn `lower`, and none earn more than `upper`."""

    lower: Fraction
    upper: Fraction
    source: Source
    prices: Prices | None = field(default=None, repr=False)
    """Prices that earn `lower`, where they were kept."""

    @staticmethod
    def of(amount: Fraction) -> "OptimumRange":
        """An amount that was evaluated, and so is known exactly."""
        return OptimumRange(amount, amount, "evaluation")

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class LemmaShare:
    """A lemma promises that `part` is at least `promised` times `whole`."""

    lemma: str
    """The name of the check that tests it."""
    ratio: str
    """What `part` and `whole` are, as in "revenue / score"."""
    part: OptimumRange
    whole: OptimumRange
    promised: Fraction

    @property
    def standing(self) -> Standing:
        """What is known of the share. Bounds that are too far apart say nothing about it."""
        if not self.whole.upper:
            return "nothing-to-earn"
        if self.part.upper < self.promised * self.whole.lower:
            return "violated"
        if self.part.lower < self.promised * self.whole.upper:
            return "unknown"
        return "exact" if self.part.is_exact and self.whole.is_exact else "at-least"

    @property
    def achieved(self) -> Fraction | None:
        """The share, or a lower bound on it unless `standing` is "exact"."""
        if self.standing in ("nothing-to-earn", "unknown"):
            return None
        return self.part.lower / self.whole.upper


@dataclass(frozen=True)
class SubproblemFigures:
    """The skeleton or the non-skeleton subproblem of one level."""

    optimum: OptimumRange
    """SKOPT_j or NSKOPT_j."""
    prices: Prices | None = field(default=None, repr=False)
    """The run's solution, for every edge. None if the certificate has none."""
    revenue: Fraction = Fraction(0)
    """From the level's buyers."""
    total_revenue: Fraction = Fraction(0)
    """From all buyers."""


@dataclass(frozen=True)
class LevelFigures:
    """Level `number`, counted from 1."""

    number: int
    buyers: tuple[int, ...]
    """Rows of the instance."""
    buyer_count: Fraction
    optimum: OptimumRange
    """OPT_j."""
    subproblems: Mapping[Subproblem, SubproblemFigures]
    winner: Subproblem | None
    """The one that earns more from the level's buyers. None if neither earns anything."""
    shares: tuple[LemmaShare, ...]


@dataclass(frozen=True)
class ChainStep:
    """An amount on the way from OPT to the revenue."""

    name: str
    amount: Fraction
    promised: Fraction | None = None
    """The share of the amount before that the proof keeps. None for the first."""


@dataclass(frozen=True)
class Explanation:
    """Where the revenue went in one run of the paper's method."""

    revenue: Fraction
    optimum: OptimumRange
    k: int
    roots: tuple[str, ...]
    levels: tuple[LevelFigures, ...]
    winner: tuple[int, Subproblem] | None
    """The level and the subproblem whose prices are the final ones, if any are."""
    theorem: LemmaShare
    """It promises 0 of a run that lacks a solution."""
    chain: tuple[ChainStep, ...]
    """Empty unless every optimum on the way is known exactly."""
    checks: CheckReport = field(repr=False)

    @property
    def shares(self) -> list[LemmaShare]:
        """Those of every level, and then the theorem's."""
        return [*(share for level in self.levels for share in level.shares), self.theorem]
