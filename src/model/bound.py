"""The proof of an upper bound on the optimum."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BoundProof:
    """The best single price for each pair of vertices, summed over the pairs."""
