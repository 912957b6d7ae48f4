"""The two constructions that the proof applies to the best skeleton prices.

The algorithm never sees those prices. Rounding and halving them shows what its grid of lengths and
its approximate revenue cost on this level. See proofs_notes/theorem.md.
"""

from dataclasses import dataclass
from fractions import Fraction

from ..checkers.common.claims import LevelClaims
from ..checkers.on_skeleton.approximate import fragment_markets, implemented_uppers
from ..model.instance import Prices
from ..reference.blocks import block_tree
from ..reference.decomposition import Decomposition
from ..reference.grids import make_grids
from ..reference.rounding import halve_prices, round_prices
from ..reference.segments import find_segments
from ..reference.skeleton import find_skeleton


@dataclass(frozen=True)
class Constructions:
    rounded_revenue: Fraction
    """What the prices earn once every segment's length is in P."""
    halved_score: Fraction
    """The approximate revenue of the rounded prices, once every length is halved."""


def constructions(level: LevelClaims, prices: Prices) -> Constructions:
    """Round and halve `prices`, which are free off the skeleton. The level has skeleton buyers."""
    instance, run = level.instance, level.run
    decomposition = Decomposition(
        level.claimed.fragments,
        () if level.is_last else level.following.claimed.fragments,
        frozenset(level.border),
        level.claimed.buyers,
    )
    tree = block_tree(instance, run.vertex_named[run.root_names[0]])
    segments = find_segments(instance, decomposition, find_skeleton(tree, decomposition))
    grids = make_grids(len(instance.edges), [instance.buyers[r] for r in level.skeleton_buyers])

    rounded = round_prices(prices, segments, grids)
    halved = halve_prices(rounded, segments, grids)
    assumed = implemented_uppers(level, halved)
    scores = (f.market.revenue(f.prices(halved, assumed)) for f in fragment_markets(level))
    return Constructions(level.market.revenue(rounded), sum(scores, Fraction(0)))
