"""The task `decomposition`: every level's fragments."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from ...checkers.steps import check_decomposition
from ...model.instance import Instance
from ...model.verdict import Check
from ...reference.blocks import block_tree, neighbours
from ...reference.decomposition import BORDER_FACTOR, decompose, default_k, refine, shared_vertices
from ...reference.groups import linked_groups
from .level import EdgeLists
from .networks import SHAPES
from .task import Draw, Task, always


@dataclass(frozen=True)
class Fragments:
    fragments: EdgeLists


@dataclass(frozen=True)
class DecompositionGiven:
    k: int
    root: str
    other_roots: tuple[str, ...]
    levels: tuple[Fragments, ...]
    """The levels that the answer begins with: D_1, and more where the second phase is tested."""


@dataclass(frozen=True)
class DecompositionAnswer:
    levels: tuple[Fragments, ...]


def _pose(instance: Instance, draw: Draw) -> DecompositionGiven:
    root, size = draw.root_in(instance), len(instance.edges)
    components = tuple(map(tuple, linked_groups(range(size), instance.edges.__getitem__)))
    k = draw.k or draw.pick((2, 2, 3, 3, 4, 5, 8, default_k(size)), "k")
    levels = [components]
    if draw.k in (None, 2) and len(components) == 1 and (crowded := _crowded(instance, root)):
        k, levels = 2, levels + crowded
    pieces = ({vertex for edge in part for vertex in instance.edges[edge]} for part in components)
    others = tuple(instance.names[min(piece)] for piece in pieces if root not in piece)
    return DecompositionGiven(k, instance.names[root], others, tuple(map(Fragments, levels)))


def _crowded(instance: Instance, root: int) -> list[EdgeLists]:
    """Legal levels for k = 2 that cut leaves off, until the rest holds 18k border vertices.

    The next split then needs the second phase. The paper's own first phase adds so few border
    vertices to a part, while it shrinks it, that it gets there only on far larger networks.
    """
    every, most = range(len(instance.edges)), 2 * BORDER_FACTOR
    leaves = (at[0] for v, at in neighbours(instance, every).items() if len(at) == 1 and v != root)
    edges = list(dict(leaves).values())[:most]
    if len(edges) < most:
        return []
    gone = (edges[:count] for count in range(5, most + 5, 5))  # A fragment may have 3k parts.
    return [(tuple(e for e in every if e not in off), *((e,) for e in off)) for off in gone]


def _solve(instance: Instance, given: DecompositionGiven) -> DecompositionAnswer:
    tree = block_tree(instance, instance.names.index(given.root))
    if len(levels := list(given.levels)) == 1:
        return DecompositionAnswer(tuple(Fragments(d.fragments) for d in decompose(tree, given.k)))
    while any(len(fragment) > 2 for fragment in levels[-1].fragments):
        border = shared_vertices(instance, fragments := levels[-1].fragments)
        parts = (part for fragment in fragments for part in refine(tree, fragment, border, given.k))
        levels.append(Fragments(tuple(parts)))
    return DecompositionAnswer(tuple(levels))


def _check(
    instance: Instance, given: DecompositionGiven, answer: DecompositionAnswer
) -> Iterator[Check]:
    levels = [level.fragments for level in answer.levels]
    yield from check_decomposition(instance, given.k, instance.names.index(given.root), levels)
    for number, (due, found) in enumerate(zip(given.levels, levels, strict=False), 1):
        if set(map(frozenset, due.fragments)) != set(map(frozenset, found)):
            message = 'the answer does not begin with the "levels" that were given'
            yield Check("given-levels", "failed", {"message": message, "level": number})


def _no_trips(network: Instance, draw: Draw, rng: Random) -> list[tuple[int, int]]:
    return []


TASK = Task(
    "decomposition",
    DecompositionGiven,
    DecompositionAnswer,
    _pose,
    _solve,
    _check,
    _no_trips,
    dict.fromkeys(SHAPES, always),
    sizes=(3, 5, 7, 10, 16, 27, 48, 90),
)
