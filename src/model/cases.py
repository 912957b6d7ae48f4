"""A branch-and-bound proof. docs/reference/branch-and-bound.md defines it."""

from dataclasses import dataclass
from fractions import Fraction

MAX_EDGES = 500
"""In the network."""

MAX_TRIPS = 5_000

MAX_PATHS = 5_000
"""In all the legs together."""

MAX_LEAVES = 1_000_000

MAX_DEPTH = 2_000
"""The most cases that may wait for their leaves at one time."""

MAX_WEIGHT = 10**600
"""The largest size of a weight or a denominator."""


@dataclass(frozen=True, slots=True)
class Leg:
    """Every simple path from one vertex to another, each as its edges in order."""

    source: str
    target: str
    paths: tuple[tuple[int, ...], ...]


@dataclass(frozen=True, slots=True)
class Split:
    """A statement about the prices. It holds in the first case, and fails in the second.

    | Fields          | Statement                                            |
    |-----------------|------------------------------------------------------|
    | `buyer`         | This row can afford her trip.                        |
    | `leg`, `edge`   | The route of this leg takes this edge.               |
    | `edge`, `steps` | This edge's price is at most so many times the step. |
    """

    buyer: int | None = None
    leg: int | None = None
    edge: int | None = None
    steps: int | None = None


@dataclass(frozen=True, slots=True)
class Leaf:
    """Weights which show that one case earns at most the bound.

    The case is the one that has waited for the shortest time, narrowed by each of `splits` in
    turn. The second case of each split waits for a later leaf.
    """

    splits: tuple[Split, ...] = ()
    trips: tuple[int, ...] = ()
    """One weight for each trip, of either sign. None at all if the splits contradict each other."""
    paths: tuple[tuple[int, int, int], ...] = ()
    """(leg, path, weight), where the weight is not negative."""
    denominator: int = 1
    """Divides the weights. With 0 they show that no prices fall under the case."""


@dataclass(frozen=True)
class CaseProof:
    """No allowed prices earn more than `bound`. A `step` narrows that to its multiples."""

    bound: Fraction
    legs: tuple[Leg, ...]
    trips: tuple[tuple[str, ...], ...]
    """Each is a source, some vertices that every path must pass, and a target."""
    leaves: tuple[Leaf, ...]
    step: Fraction | None = None
