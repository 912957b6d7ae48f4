"""Step 2: the recursive decomposition, its border vertices, and each buyer's level."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from math import isqrt

from ..model.instance import Instance
from .blocks import BlockTree, vertices_of
from .groups import linked_groups
from .split_border import split_border
from .split_edges import Fragment, split_edges

BORDER_FACTOR = 18
"""A fragment keeps at most this many old border vertices, times k."""


@dataclass(frozen=True)
class Decomposition:
    """D_j, with the border vertices and the buyers of level j."""

    fragments: tuple[Fragment, ...]
    next_fragments: tuple[Fragment, ...]
    """D_{j+1}; empty on the last level."""
    border_vertices: frozenset[int]
    buyers: tuple[int, ...]

    @property
    def is_last(self) -> bool:
        return not self.next_fragments

    @cached_property
    def fragment_of(self) -> dict[int, int]:
        return _numbered(self.fragments)

    @cached_property
    def next_fragment_of(self) -> dict[int, int]:
        return _numbered(self.next_fragments)


def default_k(edges: int) -> int:
    """The paper's ⌈√(log₂ m)⌉, but at least 2 (erratum 1)."""
    logarithm = max(edges - 1, 1).bit_length()
    return max(2, isqrt(logarithm - 1) + 1)


def largest_part(edges: int, k: int) -> int:
    """The most edges in a part of a fragment of three or more. It makes L ≤ 5 + log_{5/4} m."""
    quota = -(-edges // max(k, 4))
    return min(edges - 1, 4 * quota, max(edges - quota, 3 * quota - 1))


def decompose(tree: BlockTree, k: int) -> list[Decomposition]:
    """D_1 to D_L. D_1 has one fragment per connected component; D_L has none over two edges.

    See proofs_notes/decomposition.md and proofs_notes/levels.md.
    """
    instance = tree.instance
    components = linked_groups(range(len(instance.edges)), instance.edges.__getitem__)
    fragments = tuple(map(tuple, components))
    buyers = connected_buyers(instance, fragments, range(len(instance.buyers)))
    border: frozenset[int] = frozenset()
    levels = []
    while any(len(fragment) > 2 for fragment in fragments):
        parts = tuple(part for fragment in fragments for part in refine(tree, fragment, border, k))
        border = shared_vertices(instance, parts)
        deeper = connected_buyers(instance, parts, buyers)
        separated = tuple(sorted(set(buyers).difference(deeper)))
        levels.append(Decomposition(fragments, parts, border, separated))
        fragments, buyers = parts, deeper
    return [*levels, Decomposition(fragments, (), frozenset(tree.root_of), buyers)]


def refine(tree: BlockTree, fragment: Fragment, border: Set[int], k: int) -> list[Fragment]:
    """The fragments of the next level inside this one, after both phases."""
    if len(fragment) <= 2:
        return [fragment]
    attempt, allowed = k, largest_part(len(fragment), k)
    while max(map(len, parts := split_edges(tree, fragment, attempt))) > allowed:
        attempt += 1  # Ends by 4 (erratum 1).

    shared = shared_vertices(tree.instance, parts)
    refined = []
    for part in parts:
        old_border = {v for v in vertices_of(tree.instance, part) if v in border or v in shared}
        crowded = len(old_border) > BORDER_FACTOR * k  # Only then is phase two needed (erratum 3).
        refined += split_border(tree, part, old_border) if crowded else [part]
    return refined


def shared_vertices(instance: Instance, fragments: Iterable[Fragment]) -> frozenset[int]:
    """The vertices that lie in two or more of the fragments."""
    uses = Counter(vertex for fragment in fragments for vertex in vertices_of(instance, fragment))
    return frozenset(vertex for vertex, count in uses.items() if count > 1)


def fragments_at(instance: Instance, fragments: Sequence[Fragment]) -> list[set[int]]:
    """For each vertex, the numbers of the fragments that hold it."""
    holders: list[set[int]] = [set() for _ in instance.labels]
    for number, fragment in enumerate(fragments):
        for vertex in vertices_of(instance, fragment):
            holders[vertex].add(number)
    return holders


def connected_buyers(
    instance: Instance, fragments: Sequence[Fragment], rows: Iterable[int]
) -> tuple[int, ...]:
    """Those of `rows` whose two ends lie in one fragment."""
    holders, buyers = fragments_at(instance, fragments), instance.buyers
    return tuple(
        row
        for row in rows
        if not holders[buyers[row].source].isdisjoint(holders[buyers[row].target])
    )


def _numbered(fragments: Sequence[Fragment]) -> dict[int, int]:
    return {edge: number for number, fragment in enumerate(fragments) for edge in fragment}
