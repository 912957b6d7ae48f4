"""Step 7: the four ways to spread a segment's length over its edges.

See proofs_notes/single_fragment.md.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .approximate_revenue import SegmentPrices
from .blocks import BlockTree
from .rooted import Demand, path_optima, solve_rooted
from .segments import Segment


class Involved(NamedTuple):
    """Buyers whose representative is inside a segment, and the most that they can spend there."""

    vertex: int
    via_left: int
    """b_{i,l}."""
    via_right: int
    """b_{i,r}."""
    crowd: int


def segment_options(
    segment: Segment, length: int, buyers: Sequence[Involved]
) -> tuple[SegmentPrices, ...]:
    """Four price vectors that each give this length to a segment of two or more edges."""
    options = cyclic_options if segment.is_cyclic else acyclic_options
    return (
        _charge_at(segment, (segment.left,), length),
        _charge_at(segment, (segment.right,), length),
        *options(segment, length, buyers),
    )


def cyclic_options(
    segment: Segment, length: int, buyers: Sequence[Involved]
) -> tuple[SegmentPrices, SegmentPrices]:
    """The third and fourth options: the best prices for those who leave by each end.

    No path joins the ends outside the segment, so each buyer has one end to leave by. She comes
    with a budget of 0 by the other.
    """
    left, right = _demands(buyers)
    return (
        solve_rooted(segment.from_left, left, {segment.right: length}).prices,
        solve_rooted(segment.from_right, right, {segment.left: length}).prices,
    )


def acyclic_options(
    segment: Segment, length: int, buyers: Sequence[Involved]
) -> tuple[SegmentPrices, SegmentPrices]:
    """The third option, for those who can pay half the length, and the fourth, for the others."""
    half = length // 2
    poor = [buyer for buyer in buyers if max(buyer.via_left, buyer.via_right) < half]
    return (
        _charge_at(segment, (segment.left, segment.right), half),
        pivot_prices(segment, length, poor),
    )


def pivot_prices(segment: Segment, length: int, poor: Sequence[Involved]) -> SegmentPrices:
    """Optimal rooted prices on both sides of the best pivot edge, which makes up the length."""
    left, right = _demands(poor)
    interior = [block.top for block in segment.from_left.blocks[1:]]
    forth, back = path_optima(interior, left), path_optima(interior[::-1], right)
    pivot = max(range(len(forth)), key=lambda place: forth[place] + back[-1 - place])

    prices = _price_start(segment.from_left, pivot, left)
    prices |= _price_start(segment.from_right, len(interior) - pivot, right)
    return prices | {segment.edges[pivot]: length - sum(prices.values())}


def _demands(buyers: Sequence[Involved]) -> tuple[list[Demand], list[Demand]]:
    return (
        [Demand(b.vertex, b.via_left, b.crowd) for b in buyers if b.via_left > 0],
        [Demand(b.vertex, b.via_right, b.crowd) for b in buyers if b.via_right > 0],
    )


def _price_start(path: BlockTree, edges: int, demands: Sequence[Demand]) -> dict[int, int]:
    start = replace(path, blocks=path.blocks[:edges])
    return solve_rooted(start, (d for d in demands if d.destination in start.main_block)).prices


def _charge_at(segment: Segment, ends: tuple[int, ...], price: int) -> SegmentPrices:
    prices = dict.fromkeys(segment.edges, 0)
    for end in ends:
        first = (segment.from_left if end == segment.left else segment.from_right).blocks[0]
        prices[first.edges[0]] = prices[first.edges[-1]] = price
    return prices
