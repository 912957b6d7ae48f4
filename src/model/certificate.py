"""What a run claims, in enough detail for a stranger to verify it.

Field names are the JSON keys. Edges, buyer rows, fragments and segments are numbered from 0 in
the order listed; vertices go by `Instance.names`. Nothing here is validated: a certificate that
has the right shape may still be false, and saying so is the checkers' job.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from .bound import BoundProof
from .cases import CaseProof
from .instance import Prices
from .provenance import Provenance

MAX_K = 10**9

Argument: TypeAlias = Literal["budget-bound", "pair-bound", "exhaustive"]

LEVEL_LISTS = ("border", "buyers", "skeleton", "segments")
"""What a level derives from the fragments, before it prices anything."""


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
    argument: Argument
    """Why revenue is at least SKOPT/2048: it is that share of the skeleton buyers' budgets, or of
    the best single price for each pair of representatives. Or no valid combination has a higher
    score, which gives SKOPT/258."""
    rounding: RoundingWitness | None = None
    share_only: bool = False
    """With "exhaustive": only SKOPT/258 is put up for proof. That no score is higher can seldom be
    verified, since a rival's score depends on how the solver breaks ties."""


@dataclass(frozen=True)
class Level:
    """One decomposition, and what was computed on it. A run may stop after any step."""

    fragments: tuple[tuple[int, ...], ...]
    border: tuple[str, ...] | None = None
    buyers: tuple[int, ...] | None = None
    skeleton: tuple[int, ...] | None = None
    segments: tuple[tuple[int, ...], ...] | None = None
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
    """A certificate that says "paper" is held to the paper's lemmas, with or without `levels`."""
    allocation: tuple[tuple[int, ...] | None, ...] | None = None
    """For each buyer row, the edges that she buys from source to target, or None."""
    upper_bound: Fraction | None = None
    bound_proof: BoundProof | None = None
    k: int | None = None
    root: str | None = None
    other_roots: tuple[str, ...] = ()
    """One root for each further connected component that has an edge."""
    levels: tuple[Level, ...] | None = None
    case_proof: CaseProof | None = None
    """Without a `step` it may back `upper_bound`, which always speaks of all prices."""
    notices: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """What looked like a slip while reading, for the user to see. It is no JSON key."""
    provenance: Provenance | None = field(default=None, compare=False, repr=False)
