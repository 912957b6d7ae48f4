"""One level of a decomposition, as the tasks after the first are given it.

Its fragments are connected and keep associated edges together, but are otherwise cut freely: the
decomposition of a small cactus seldom has a long segment or several outer extensions.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import combinations
from random import Random
from typing import Any, TypeAlias

from ...checkers.registry import Checker
from ...checkers.steps import check_level
from ...model.certificate import Level
from ...model.instance import Instance
from ...model.verdict import Check
from ...reference.blocks import BlockTree, block_tree, vertices_of
from ...reference.decomposition import Decomposition, connected_buyers, shared_vertices
from ...reference.grids import Grids, make_grids, skeleton_buyers
from ...reference.groups import linked_groups
from ...reference.segments import Segment, find_segments
from ...reference.skeleton import Skeleton, find_skeleton
from ...reference.strategies import SkeletonProblem, skeleton_problem
from .task import Draw

EdgeLists: TypeAlias = tuple[tuple[int, ...], ...]
Pairs: TypeAlias = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class SplitLevel:
    """D_j and D_{j+1}."""

    root: str
    other_roots: tuple[str, ...]
    fragments: EdgeLists
    next_fragments: EdgeLists
    """Empty on the last level."""


@dataclass(frozen=True)
class SkeletonLevel(SplitLevel):
    """With the answer to the task `skeleton`."""

    border: tuple[str, ...]
    buyers: tuple[int, ...]
    skeleton: tuple[int, ...]
    representatives: Pairs


@dataclass(frozen=True)
class SegmentedLevel(SkeletonLevel):
    """With the answer to the task `segments`, and each segment's l and r."""

    segments: EdgeLists
    ends: Pairs


@dataclass(frozen=True)
class Cuts:
    """How a task's levels are drawn. One of each list is picked for each question."""

    upper: Sequence[int]
    """At how many of sixteen vertices D_j is cut."""
    lower: Sequence[int | None]
    """At how many more D_{j+1} is, or None for a last level."""

    def split(self, instance: Instance, draw: Draw) -> SplitLevel | None:
        """None if the cuts split no fragment."""
        tree = block_tree(instance, draw.root_in(instance))
        upper, lower = draw.pick(self.upper, "upper"), draw.pick(self.lower, "lower")
        if lower is None:
            pairs = linked_groups(
                range(len(instance.edges)), lambda e: [min(e, tree.associated.get(e, e))]
            )
            fragments, parts = tuple(map(tuple, pairs)), EdgeLists()
        else:
            fragments, parts = _cut(tree, draw, [upper]), _cut(tree, draw, [upper, lower])
        root, *others = (instance.names[vertex] for vertex in tree.roots)
        return None if parts == fragments else SplitLevel(root, tuple(others), fragments, parts)

    def trips(self, network: Instance, draw: Draw, rng: Random) -> list[tuple[int, int]]:
        """Mostly trips of the level that `split` gives, and a few between any vertices."""
        if (level := self.split(network, draw)) is None:
            return []
        together, deeper = (
            {pair for part in parts for pair in combinations(sorted(vertices_of(network, part)), 2)}
            for parts in (level.fragments, level.next_fragments)
        )
        size = len(network.edges)
        own = sorted(together - deeper) or sorted(together)
        trips = rng.choices(own, k=rng.choice((2, size // 2, size, 2 * size)))
        return trips + rng.choices(list(combinations(range(len(network.labels)), 2)), k=size // 4)


def _cut(tree: BlockTree, draw: Draw, densities: Sequence[int]) -> EdgeLists:
    """The pieces after a round of cuts for each density. A cut parts the edges at one vertex."""
    instance, names = tree.instance, tree.instance.names

    def side(edge: int, vertex: int, turn: int) -> Hashable:
        name, block = names[vertex], tree.block_of[edge]
        if draw.pick(range(16), "cut", turn, name) >= densities[turn]:
            return None
        is_associated = edge in tree.associated and tree.blocks[block].top == vertex
        neighbour = sum(instance.edges[tree.blocks[block].edges[0] if is_associated else edge])
        match draw.pick(range(4), "kind", turn, name):
            case 0:
                return block
            case 1:
                return draw.pick((0, 1), "side", turn, name, names[neighbour - vertex])
        return neighbour

    def joints(edge: int) -> Iterator[Hashable]:
        for vertex in instance.edges[edge]:
            yield vertex, *(side(edge, vertex, turn) for turn in range(len(densities)))

    return tuple(map(tuple, linked_groups(range(len(instance.edges)), joints)))


def known(level: SplitLevel) -> dict[str, Any]:
    """The fields of `level`, from which a subclass is made."""
    return {field.name: getattr(level, field.name) for field in fields(level)}


def decomposition_of(instance: Instance, level: SplitLevel) -> Decomposition:
    parts, every = level.next_fragments, range(len(instance.edges))
    border = shared_vertices(instance, parts) if parts else frozenset(vertices_of(instance, every))
    rows = connected_buyers(instance, level.fragments, range(len(instance.buyers)))
    deeper = set(connected_buyers(instance, parts, rows))
    return Decomposition(level.fragments, parts, border, tuple(r for r in rows if r not in deeper))


def skeleton_of(instance: Instance, level: SplitLevel) -> tuple[Decomposition, Skeleton]:
    decomposition = decomposition_of(instance, level)
    tree = block_tree(instance, instance.names.index(level.root))
    return decomposition, find_skeleton(tree, decomposition)


def with_skeleton(instance: Instance, level: SplitLevel) -> SkeletonLevel:
    (decomposition, skeleton), names = skeleton_of(instance, level), instance.names
    return SkeletonLevel(
        **known(level),
        border=tuple(names[vertex] for vertex in sorted(decomposition.border_vertices)),
        buyers=decomposition.buyers,
        skeleton=skeleton.edges,
        representatives=tuple(
            (names[v], names[r]) for v, r in sorted(skeleton.representative.items())
        ),
    )


def with_segments(instance: Instance, level: SkeletonLevel) -> SegmentedLevel:
    segments, names = find_segments(instance, *skeleton_of(instance, level)), instance.names
    return SegmentedLevel(
        **known(level),
        segments=tuple(segment.edges for segment in segments),
        ends=tuple((names[segment.left], names[segment.right]) for segment in segments),
    )


def priced_level(instance: Instance, split: SplitLevel | None) -> SegmentedLevel | None:
    """None unless the level has skeleton buyers, without whom P is not defined."""
    if split is None or not skeleton_buyers(instance, *skeleton_of(instance, split)):
        return None
    return with_segments(instance, with_skeleton(instance, split))


def grids_for(instance: Instance, level: SplitLevel) -> Grids:
    rows = skeleton_buyers(instance, *skeleton_of(instance, level))
    return make_grids(len(instance.edges), [instance.buyers[row] for row in rows])


def segments_in(instance: Instance, level: SegmentedLevel) -> list[Segment]:
    ends = ([instance.names.index(name) for name in pair] for pair in level.ends)
    return [
        Segment(left, right, block_tree(instance, left, edges))
        for edges, (left, right) in zip(level.segments, ends, strict=True)
    ]


def problem_of(instance: Instance, level: SegmentedLevel) -> SkeletonProblem:
    decomposition, skeleton = skeleton_of(instance, level)
    rows = skeleton_buyers(instance, decomposition, skeleton)
    return skeleton_problem(instance, decomposition, skeleton, segments_in(instance, level), rows)


def check_on(
    instance: Instance, level: SplitLevel, checkers: Iterable[Checker], **answered: Any
) -> tuple[Check, ...]:
    """Run `checkers` on a certificate's level made of what was given and what was `answered`."""
    given = {f.name: getattr(level, f.name) for f in fields(Level) if hasattr(level, f.name)}
    following = [Level(level.next_fragments)] if level.next_fragments else []
    return check_level(instance, [replace(Level(**given), **answered), *following], checkers)
