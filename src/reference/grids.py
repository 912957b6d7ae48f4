"""Step 6: the skeleton buyers, and the grids P and P′ that their budgets define."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from ..model.instance import Buyer, Instance
from .decomposition import Decomposition
from .skeleton import Skeleton


@dataclass(frozen=True)
class Grids:
    """Both grids increase from 0."""

    segment_lengths: tuple[Fraction, ...]
    """P."""
    outer_lengths: tuple[Fraction, ...]
    """P′."""
    top_budget: Fraction
    """b_max."""


def skeleton_buyers(instance: Instance, level: Decomposition, skeleton: Skeleton) -> list[int]:
    """The level's rows that can pay for a skeleton edge. Others set no scale (errata 7 and 8)."""
    representative = skeleton.representative
    return [
        row
        for row in level.buyers
        if (buyer := instance.buyers[row]).budget
        and buyer.count
        and representative[buyer.source] != representative[buyer.target]
    ]


def make_grids(edges: int, buyers: Sequence[Buyer]) -> Grids:
    """The grids for a network of so many edges, and at least one skeleton buyer.

    The proofs need SKOPT_j ≥ b_max, which fails if the richest row counts under one buyer. So
    |B_j| is measured in units of that row's count. See proofs_notes/rounding.md.
    """
    top_budget, top_count = max((buyer.budget, buyer.count) for buyer in buyers)
    crowd = sum((buyer.count for buyer in buyers), Fraction(0)) / min(top_count, Fraction(1))
    return Grids(
        _halvings(edges * top_budget, 1024 * edges**2 * crowd),
        _halvings(edges**2 * top_budget, 1024 * edges**3 * crowd),
        top_budget,
    )


def _halvings(largest: Fraction, span: Fraction) -> tuple[Fraction, ...]:
    """0, and largest / 2^t for t up to ⌈log₂ span⌉."""
    last = (ceil(span) - 1).bit_length()
    return (Fraction(0), *(largest / 2**t for t in range(last, -1, -1)))
