"""The inputs of single steps of the paper's algorithm."""

from dataclasses import dataclass
from fractions import Fraction

from ...model.certificate import Level
from ...model.instance import Instance, Prices
from ...reference.blocks import block_tree
from ...reference.decomposition import Decomposition
from ...reference.grids import make_grids, skeleton_buyers
from ...reference.segments import find_segments
from ...reference.skeleton import find_skeleton


@dataclass(frozen=True)
class RootedInstance:
    """An instance in which vertex number `root` is the source of every buyer."""

    instance: Instance
    root: int


@dataclass(frozen=True)
class LevelInstance:
    """A cactus, and the parts that one level of a decomposition splits it into."""

    instance: Instance
    root: int
    """With the cactus hung from this vertex, associated edges are in one part."""
    parts: tuple[tuple[int, ...], ...]
    """The fragments of the next level, each a list of edge numbers."""
    border: tuple[int, ...]
    """The vertices that two parts share."""
    skeleton: tuple[int, ...]
    """The edges on simple paths between border vertices, from which segments are made."""


@dataclass(frozen=True)
class RoundingInstance:
    """What the rounding lemma starts from, on one level."""

    instance: Instance
    level: Level
    prices: Prices
    """To be rounded. They are 0 off the level's skeleton."""
    ends: tuple[tuple[int, int], ...]
    """The two end vertices of each of `level.segments`."""
    grid: tuple[Fraction, ...]
    """The paper's P, in increasing order."""
    top_budget: Fraction
    """The paper's b_max."""


def rounding_instance(
    instance: Instance, level: Decomposition, prices: Prices
) -> RoundingInstance | None:
    """None if the level has no skeleton buyer, since P is then not defined."""
    skeleton = find_skeleton(block_tree(instance), level)
    buyers = [instance.buyers[row] for row in skeleton_buyers(instance, level, skeleton)]
    if not buyers:
        return None
    segments = find_segments(instance, level, skeleton)
    grids, priced = make_grids(len(instance.edges), buyers), set(skeleton.edges)
    border = tuple(instance.names[vertex] for vertex in sorted(level.border_vertices))
    pieces = tuple(segment.edges for segment in segments)
    return RoundingInstance(
        instance,
        Level(level.fragments, border, level.buyers, skeleton.edges, pieces),
        tuple(price * (edge in priced) for edge, price in enumerate(prices)),
        tuple((segment.left, segment.right) for segment in segments),
        grids.segment_lengths,
        grids.top_budget,
    )
