"""Step 3: the skeleton, the non-skeleton components, and representatives."""

from collections.abc import Mapping
from dataclasses import dataclass

from .blocks import Block, BlockTree, vertices_of
from .decomposition import Decomposition
from .groups import linked_groups


@dataclass(frozen=True)
class NonSkeletonComponent:
    edges: tuple[int, ...]
    representative: int
    """Its one skeleton vertex."""


@dataclass(frozen=True)
class Skeleton:
    """SK_j. A connected component of the network with no border vertex has no part in it."""

    blocks: tuple[Block, ...]
    components: tuple[NonSkeletonComponent, ...]
    representative: Mapping[int, int]

    @property
    def edges(self) -> tuple[int, ...]:
        return tuple(sorted(edge for block in self.blocks for edge in block.edges))


def find_skeleton(tree: BlockTree, level: Decomposition) -> Skeleton:
    """The union of the simple paths between border vertices, in linear time.

    A block is on such a path, and then whole, exactly if border vertices lie behind two of its
    vertices. See proofs_notes/skeleton.md.
    """
    instance, border = tree.instance, level.border_vertices
    hanging = {vertex: int(vertex in border) for vertex in tree.root_of}
    for block in reversed(tree.blocks):
        hanging[block.top] += sum(hanging[vertex] for vertex in block.vertices[1:])

    blocks, outside = [], list[int]()
    for block in tree.blocks:
        total = hanging[tree.root_of[block.top]]
        behind = [hanging[vertex] for vertex in block.vertices[1:]]
        if max(*behind, total - sum(behind)) < total:
            blocks.append(block)
        elif total:
            outside += block.edges

    # A lone border vertex is a skeleton vertex too (erratum 5).
    skeleton_vertices = border.union(*(block.vertices for block in blocks))
    representative = {vertex: vertex for vertex in skeleton_vertices}
    components = []
    for edges in linked_groups(
        sorted(outside),
        lambda edge: ((level.next_fragment_of[edge], vertex) for vertex in instance.edges[edge]),
    ):
        vertices = vertices_of(instance, edges)
        (root,) = vertices & skeleton_vertices
        representative.update(dict.fromkeys(vertices, root))
        components.append(NonSkeletonComponent(tuple(edges), root))
    return Skeleton(tuple(blocks), tuple(components), representative)
