"""Step 6: the two constructions on price vectors that the proofs use."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..model.instance import Prices
from .grids import Grids
from .segments import Segment


def round_prices(prices: Prices, segments: Sequence[Segment], grids: Grids) -> Prices:
    """Cap each price at b_max, and round each segment's length down into P.

    A buyer who paid d then pays between d/2 − b_max/(1024 |B_j|) and d.
    See proofs_notes/rounding.md.
    """
    lengths = grids.segment_lengths
    capped = [min(price, grids.top_budget) for price in prices]
    return _shorten(capped, segments, lambda length: lengths[bisect_right(lengths, length) - 1])


def halve_prices(rounded: Prices, segments: Sequence[Segment], grids: Grids) -> Prices:
    """Move each segment's length one step down P, so that overpricing loses no buyer.

    See proofs_notes/approximate_revenue.md.
    """
    least = grids.segment_lengths[1]
    return _shorten(rounded, segments, lambda length: length / 2 if length > least else Fraction(0))


def cheapest_crossing(segment: Segment, prices: Sequence[Fraction]) -> list[int]:
    """The edges of a cheapest path from one end of the segment to the other."""
    if not segment.is_cyclic:
        return list(segment.edges)
    blocks, path = segment.from_left.blocks, list[int]()
    for block, way_out in zip(blocks, [*(b.top for b in blocks[1:]), segment.right], strict=True):
        place = block.vertices.index(way_out)
        arcs = filter(None, (block.edges[:place], block.edges[place:]))
        path += min(arcs, key=lambda arc: sum(prices[edge] for edge in arc))
    return path


def _shorten(
    prices: Sequence[Fraction], segments: Sequence[Segment], goal: Callable[[Fraction], Fraction]
) -> Prices:
    shortened = list(prices)
    for segment in segments:
        path = cheapest_crossing(segment, prices)
        if length := sum((prices[edge] for edge in path), Fraction(0)):
            factor = goal(length) / length
            for edge in path:
                shortened[edge] *= factor
    return tuple(shortened)
