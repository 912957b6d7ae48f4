"""Step 6: compress the skeleton into segments, and find the cycles that fragments share."""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..model.instance import Instance
from .blocks import Block, BlockTree, block_tree
from .decomposition import Decomposition
from .groups import linked_groups
from .skeleton import Skeleton


@dataclass(frozen=True, eq=False)
class Segment:
    """A chain of bridges and cycles that meets the rest of the skeleton only at its two ends."""

    left: int
    right: int
    from_left: BlockTree
    """The segment rooted at `left`, whose blocks run in order to `right`."""

    @cached_property
    def from_right(self) -> BlockTree:
        return block_tree(self.from_left.instance, self.right, self.edges)

    @cached_property
    def edges(self) -> tuple[int, ...]:
        return tuple(edge for block in self.from_left.blocks for edge in block.edges)

    @cached_property
    def is_cyclic(self) -> bool:
        return any(block.is_cycle for block in self.from_left.blocks)


@dataclass(frozen=True)
class Arc:
    """One fragment's stretch of a split cycle. The rest of the cycle is its outer extension."""

    fragment: int
    ends: tuple[int, int]
    segments: tuple[int, ...]


@dataclass(frozen=True)
class SplitCycle:
    """A cycle that runs through several fragments of D_j."""

    upper: Arc
    """In the closing fragment, which holds the cycle's two topmost edges."""
    lower: tuple[Arc, ...]

    @property
    def arcs(self) -> tuple[Arc, ...]:
        return (self.upper, *self.lower)


class _Link(NamedTuple):
    """An edge of the partly compressed skeleton."""

    ends: tuple[int, int]
    edges: tuple[int, ...]


def find_segments(instance: Instance, level: Decomposition, skeleton: Skeleton) -> list[Segment]:
    """The paper's compression, in one pass. See proofs_notes/segments.md."""
    blocks_at = Counter(vertex for block in skeleton.blocks for vertex in block.vertices)
    junctions = level.border_vertices.union(v for v, blocks in blocks_at.items() if blocks > 1)
    links = [link for block in skeleton.blocks for link in _compress(block, junctions, level)]

    degree = Counter(vertex for link in links for vertex in link.ends)
    erased = {v for v, links_at in degree.items() if links_at == 2} - level.border_vertices
    segments = []
    for chain in linked_groups(links, lambda link: erased.intersection(link.ends)):
        left, right = (vertex for link in chain for vertex in link.ends if vertex not in erased)
        edges = [edge for link in chain for edge in link.edges]
        segments.append(Segment(left, right, block_tree(instance, left, edges)))
    return segments


def find_split_cycles(
    level: Decomposition, skeleton: Skeleton, segments: Sequence[Segment]
) -> list[SplitCycle]:
    """Every split cycle, each after those above it."""
    segment_of = {edge: number for number, s in enumerate(segments) for edge in s.edges}
    cycles = []
    for block in skeleton.blocks:
        owners = [level.fragment_of[edge] for edge in block.edges]
        cuts = [place for place in range(1, len(owners)) if owners[place - 1] != owners[place]]
        arcs = [
            Arc(
                level.fragment_of[edges[0]],
                ends,
                tuple(dict.fromkeys(segment_of[edge] for edge in edges)),
            )
            for ends, edges in _cut(block, cuts)
        ]
        if arcs:
            cycles.append(SplitCycle(upper=arcs[-1], lower=tuple(arcs[:-1])))
    return cycles


def _compress(block: Block, junctions: Set[int], level: Decomposition) -> list[_Link]:
    if not block.is_cycle:
        return [_Link((block.top, block.vertices[1]), block.edges)]
    arcs = list(_cut(block, [p for p, vertex in enumerate(block.vertices) if vertex in junctions]))
    # Parallel edges merge only inside one fragment of the next level (erratum 6).
    if len(arcs) == 2 and len({level.next_fragment_of[arc.edges[0]] for arc in arcs}) == 1:
        return [_Link(arcs[0].ends, block.edges)]
    return arcs


def _cut(cycle: Block, places: list[int]) -> Iterator[_Link]:
    """The arcs between consecutive places on a cycle. The last arc closes it."""
    if places:
        vertices, edges = cycle.vertices * 2, cycle.edges * 2
        for start, end in pairwise([*places, places[0] + len(cycle.edges)]):
            yield _Link((vertices[start], vertices[end]), edges[start:end])
