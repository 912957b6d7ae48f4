"""What a run claims, in enough detail for a stranger to verify it.

Field names are the JSON keys. Edges, buyer rows, fragments and segments are numbered from 0 in
the order listed; vertices go by `Instance.names`. Nothing here is validated: a certificate that
has the right shape may still be false, and saying so is the checkers' job.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .bound import BoundProof
from .instance import Prices

MAX_K = 10**9


@dataclass(frozen=True)
class RootedSolution:
    """A non-skeleton component, and an optimal solution of its rooted instance."""

    edges: tuple[int, ...]
    representative: str
    prices: Prices
    """In the order of `edges`."""
    revenue: Fraction
    """In the rooted instance, where each buyer with an end here may spend her whole budget."""


@dataclass(frozen=True)
class NonSkeletonSolution:
    """Components in black fragments keep their rooted prices; every other edge is free."""

    components: tuple[RootedSolution, ...]
    """Every non-skeleton component that has a representative."""
    black: tuple[int, ...]
    """Fragments of the next level."""
    revenue: Fraction
    """From the level's buyers."""


@dataclass(frozen=True)
class SegmentPricing:
    """The length of one segment, and the paper's four ways to spread it over the edges."""

    ends: tuple[str, str]
    """The paper's l and r."""
    length: Fraction
    options: tuple[Prices, ...]
    """Options one to four, each in the order of the segment's edges. Empty for a single edge."""
    choice: int | None
    """The option taken, counted from 0. None for a single edge."""


@dataclass(frozen=True)
class OuterInterval:
    """An outer extension's length lies in (lower, upper], or is 0 if both are."""

    ends: tuple[str, str]
    lower: Fraction
    upper: Fraction


@dataclass(frozen=True)
class FragmentStrategy:
    """A fragment's share of the skeleton subproblem. Its inner lengths are the segments' own."""

    buyers: tuple[int, ...]
    """The level's skeleton buyers that are assigned to this fragment."""
    outer_extensions: tuple[OuterInterval, ...]
    score: Fraction
    """The approximate revenue from `buyers`."""


@dataclass(frozen=True)
class RoundingWitness:
    """The two constructions in the proofs, applied to one price vector. Each covers every edge."""

    original: Prices
    """Free off the skeleton, and earning at least the level's anchor."""
    rounded: Prices
    """`original` after the rounding lemma."""
    halved: Prices
    """`rounded` after the lemma that bounds approximate revenue from below."""


@dataclass(frozen=True)
class SkeletonSolution:
    """A valid combination of strategies, and prices that implement it."""

    prices: Prices
    """For every edge of the instance."""
    revenue: Fraction
    """From the level's buyers."""
    segments: tuple[SegmentPricing, ...]
    """In the order of `Level.segments`."""
    strategies: tuple[FragmentStrategy, ...]
    """In the order of `Level.fragments`."""
    argument: Literal["budget-bound", "exhaustive"]
    """Why revenue is at least SKOPT/2048: it is at least that share of the skeleton buyers'
    budgets, or no valid combination has a higher score."""
    rounding: RoundingWitness | None = None


@dataclass(frozen=True)
class Level:
    """One decomposition, and what was computed on it."""

    fragments: tuple[tuple[int, ...], ...]
    border: tuple[str, ...]
    buyers: tuple[int, ...]
    skeleton: tuple[int, ...]
    segments: tuple[tuple[int, ...], ...]
    non_skeleton_solution: NonSkeletonSolution | None = None
    """Absent on the last level, whose skeleton is the whole graph."""
    skeleton_solution: SkeletonSolution | None = None
    """Absent where the level has no skeleton buyer."""


@dataclass(frozen=True)
class Certificate:
    """Prices and their revenue, with whatever further claims the method can back."""

    prices: Prices
    revenue: Fraction
    edges: tuple[tuple[str, str], ...] | None = None
    """The edge that each price names. In JSON these are the "u" and "v" inside "prices"."""
    instance: str | None = None
    """`Instance.fingerprint`."""
    method: str | None = None
    allocation: tuple[tuple[int, ...] | None, ...] | None = None
    """For each buyer row, the edges that she buys from source to target, or None."""
    upper_bound: Fraction | None = None
    bound_proof: BoundProof | None = None
    k: int | None = None
    root: str | None = None
    other_roots: tuple[str, ...] = ()
    """One root for each further connected component that has an edge."""
    levels: tuple[Level, ...] | None = None
