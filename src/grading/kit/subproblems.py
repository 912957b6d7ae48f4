"""The inputs of single steps of the paper's algorithm."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ...model.certificate import Level
from ...model.instance import Instance, Prices
from ...reference.blocks import block_tree
from ...reference.decomposition import decompose, default_k
from ...reference.grids import make_grids, skeleton_buyers
from ...reference.segments import find_segments
from ...reference.skeleton import find_skeleton


@dataclass(frozen=True)
class RootedInstance:
    """An instance in which vertex number `root` is the source of every buyer."""

    instance: Instance
    root: int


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


def rounding_instances_of(instance: Instance, prices: Prices) -> Iterator[RoundingInstance]:
    """One for each level of the paper's decomposition that has skeleton buyers."""
    tree = block_tree(instance)
    for level in decompose(tree, default_k(len(instance.edges))):
        skeleton = find_skeleton(tree, level)
        if buyers := [instance.buyers[row] for row in skeleton_buyers(instance, level, skeleton)]:
            segments = find_segments(instance, level, skeleton)
            grids, priced = make_grids(len(instance.edges), buyers), set(skeleton.edges)
            border = tuple(instance.names[vertex] for vertex in sorted(level.border_vertices))
            pieces = tuple(segment.edges for segment in segments)
            yield RoundingInstance(
                instance,
                Level(level.fragments, border, level.buyers, skeleton.edges, pieces),
                tuple(price * (edge in priced) for edge, price in enumerate(prices)),
                tuple((segment.left, segment.right) for segment in segments),
                grids.segment_lengths,
                grids.top_budget,
            )
