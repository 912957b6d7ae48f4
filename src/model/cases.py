"""A branch-and-bound proof. docs/reference/branch-and-bound.md defines it.

Field names are the JSON keys, in which a *leg* is a subpath, a *trip* an origin-destination pair
and a *split* a branching.
"""

from dataclasses import dataclass
from fractions import Fraction

MAX_EDGES = 500
"""In the network, or with `tolls_only` its tolls."""

MAX_PAIRS = 5_000

MAX_PATHS = 5_000
"""Of all subpaths together."""

MAX_LABELS = 1_000
"""With `tolls_only`, the undominated paths from a buyer's origin to any one vertex."""

MAX_LEAVES = 1_000_000

MAX_DEPTH = 2_000
"""The most nodes that may wait for their leaves at one time."""

MAX_WEIGHT = 10**600
"""The largest size of a weight or a denominator."""


@dataclass(frozen=True, slots=True)
class Leg:
    """Every simple path from one vertex to another, each as its edges in order.

    With `tolls_only`, every undominated path that takes a toll, each as its tolls in rising order.
    """

    source: str
    target: str
    paths: tuple[tuple[int, ...], ...]


@dataclass(frozen=True, slots=True)
class Split:
    """A statement about the prices. It holds in a node's first child, and fails in the second.

    | Fields          | Statement                                            |
    |-----------------|------------------------------------------------------|
    | `buyer`         | This row can afford to travel.                       |
    | `leg`, `edge`   | The route of this subpath takes this edge.           |
    | `edge`, `steps` | This edge's price is at most so many times the step. |
    | `edge`, `price` | This toll's price is at most so much.                |
    """

    buyer: int | None = None
    leg: int | None = None
    edge: int | None = None
    steps: int | None = None
    price: Fraction | None = None


@dataclass(frozen=True, slots=True)
class Leaf:
    """Dual weights which show that the prices of one node earn at most the bound.

    The node is the one on top of the stack, narrowed by each of `splits` in turn. The second child
    of each branching goes on the stack, for a later leaf.
    """

    splits: tuple[Split, ...] = ()
    trips: tuple[int, ...] = ()
    """One weight for each pair, of either sign. None at all if the node is empty on its face."""
    paths: tuple[tuple[int, int, int], ...] = ()
    """(subpath, path, weight), where the weight is not negative."""
    denominator: int = 1
    """Divides the weights. With 0 they show that the node is infeasible."""


@dataclass(frozen=True)
class CaseProof:
    """No allowed prices earn more than `bound`. A `step` narrows that to its multiples."""

    bound: Fraction
    legs: tuple[Leg, ...]
    trips: tuple[tuple[str, ...], ...]
    """Each is a source, some vertices that every path must pass, and a target."""
    leaves: tuple[Leaf, ...]
    step: Fraction | None = None
    tolls_only: bool = False
    """The proof is about the network reduced to its tolls, the edges whose price can be positive.
    `trips` is then empty, and each of `legs` stands for all pairs that choose as its ends do."""
