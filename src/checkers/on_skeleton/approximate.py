"""Approximate revenue: what a fragment's buyers pay when each outer extension is at its longest."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ...model.certificate import OuterInterval
from ...model.instance import Buyer, Prices
from ..common.cactus import Cactus
from ..common.claims import LevelClaims, once_per_level
from ..common.graphs import grouped
from ..common.market import Market, excerpt
from ..structure.segments import OuterExtension, inner_segments, outer_extensions, outer_lengths
from .grids import grids_of


@dataclass(frozen=True)
class FragmentMarket:
    """A fragment's skeleton as an instance of its own, with its buyers at their representatives.

    Its edges are `edges`, and then two for each outer extension, the second of them free.
    """

    fragment: int
    rows: tuple[int, ...]
    segments: list[int]
    edges: list[int]
    extensions: list[OuterExtension]
    number: dict[int, int]
    """What each of the network's vertices is called in `market`."""
    cactus: Cactus
    market: Market

    def prices(
        self, prices: Prices | Mapping[int, Fraction], assumed: Mapping[OuterExtension, Fraction]
    ) -> Prices:
        """The fragment's own `prices`, and the `assumed` length on each outer extension."""
        outer = (price for e in self.extensions for price in (assumed[e], Fraction(0)))
        return (*(prices[edge] for edge in self.edges), *outer)


@once_per_level
def fragment_markets(level: LevelClaims) -> list[FragmentMarket]:
    """One for each fragment that has buyers: the certificate's, or else any legal assignment."""
    if solution := level.claimed.skeleton_solution:
        assigned = {f: list(s.buyers) for f, s in enumerate(solution.strategies) if s.buyers}
    else:
        at = level.fragments_at
        assigned = grouped(
            (min(at[u] & at[v]), row) for row, (u, v) in level.skeleton_buyers.items()
        )
    return [_fragment_market(level, fragment, rows) for fragment, rows in assigned.items()]


def _fragment_market(level: LevelClaims, fragment: int, rows: list[int]) -> FragmentMarket:
    segments, extensions = inner_segments(level)[fragment], outer_extensions(level)[fragment]
    edges = [edge for segment in segments for edge in level.claimed.segments[segment]]
    pairs = [level.instance.edges[edge] for edge in edges]
    for midpoint, extension in enumerate(extensions, len(level.instance.labels)):
        pairs += [(end, midpoint) for end in extension.ends]
    buyers = level.instance.buyers
    local, number = excerpt(
        pairs, (Buyer(*level.skeleton_buyers[r], buyers[r].budget, buyers[r].count) for r in rows)
    )
    cactus = Cactus(len(number), local.edges)
    market = Market(local, cactus)
    return FragmentMarket(
        fragment, tuple(rows), segments, edges, extensions, number, cactus, market
    )


@once_per_level
def claimed_intervals(level: LevelClaims) -> dict[OuterExtension, OuterInterval]:
    """The interval that the strategies give each outer extension."""
    strategies, intervals = level.skeleton_solution.strategies, {}
    for strategy, extensions in zip(strategies, outer_extensions(level), strict=True):
        by_ends = {frozenset(interval.ends): interval for interval in strategy.outer_extensions}
        intervals.update({e: by_ends[frozenset(level.named(e.ends))] for e in extensions})
    return intervals


@once_per_level
def claimed_uppers(level: LevelClaims) -> dict[OuterExtension, Fraction]:
    """The lengths that the certificate's strategies assume."""
    return {extension: interval.upper for extension, interval in claimed_intervals(level).items()}


def implemented_uppers(level: LevelClaims, prices: Prices) -> dict[OuterExtension, Fraction]:
    """The lengths that are assumed by the one combination of strategies that `prices` implement."""
    grid = grids_of(level).outer
    return {e: grid.interval(length)[1] for e, length in outer_lengths(level, prices).items()}


@once_per_level
def true_scores(level: LevelClaims) -> dict[int, Fraction]:
    """The approximate revenue of the certificate's prices in each fragment that has buyers."""
    prices, assumed = level.skeleton_solution.prices, claimed_uppers(level)
    return {
        f.fragment: f.market.revenue(f.prices(prices, assumed)) for f in fragment_markets(level)
    }
