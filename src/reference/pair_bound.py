"""Step 9: the bound on SKOPT_j that a bounded search is judged against."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate

from ..model.instance import Buyer
from .skeleton import Skeleton


def pair_bound(skeleton: Skeleton, buyers: Iterable[Buyer]) -> Fraction:
    """V_j: what the skeleton buyers would pay if each pair of representatives had its own price.

    See proofs_notes/search.md.
    """
    pairs: dict[frozenset[int], list[Buyer]] = {}
    for buyer in sorted(buyers, key=lambda buyer: buyer.budget, reverse=True):
        ends = skeleton.representative[buyer.source], skeleton.representative[buyer.target]
        pairs.setdefault(frozenset(ends), []).append(buyer)
    return sum(map(_best_price_revenue, pairs.values()), Fraction(0))


def _best_price_revenue(richest_first: list[Buyer]) -> Fraction:
    crowds = accumulate(buyer.count for buyer in richest_first)
    return max(buyer.budget * crowd for buyer, crowd in zip(richest_first, crowds, strict=True))
