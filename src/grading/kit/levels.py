"""Strategies for one level of a decomposition, and for prices on it."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from ...model.instance import Buyer, Instance
from ...reference.blocks import BlockTree, block_tree
from ...reference.decomposition import (
    Decomposition,
    connected_buyers,
    fragments_at,
    shared_vertices,
)
from ...reference.groups import linked_groups
from ...reference.skeleton import find_skeleton
from .amounts import instances, prices
from .networks import cacti_of_small_blocks
from .slots import Dice, Slots
from .subproblems import LevelInstance, RoundingInstance, rounding_instance

_WHOLE, _THROUGH_CYCLES, _BETWEEN_BLOCKS = range(3)
_MIXES = [
    (_WHOLE,) * whole + (_THROUGH_CYCLES,) * through + (_BETWEEN_BLOCKS,) * between
    for whole, through, between in ((7, 2, 3), (7, 4, 1), (8, 1, 3), (8, 3, 1))
]


@st.composite
def level_instances(
    draw: st.DrawFn, networks: st.SearchStrategy[Instance] | None = None
) -> LevelInstance:
    """A cactus from `networks` (by default of up to 16 edges), split into connected parts.

    Any split that keeps associated edges together may be drawn, not only the one that we make.
    """
    instance = draw(cacti_of_small_blocks() if networks is None else networks)
    tree, level = _split(Dice(draw), instance)
    border, skeleton = tuple(sorted(level.border_vertices)), find_skeleton(tree, level).edges
    return LevelInstance(instance, tree.roots[0], level.next_fragments, border, skeleton)


@st.composite
def rounding_instances(
    draw: st.DrawFn, source: st.SearchStrategy[Instance] | None = None
) -> RoundingInstance:
    """Prices to round, on one level of an instance from `source` (by default of up to 16 edges).

    The level is drawn as by `level_instances`, or else is a last one, on which each edge is a
    segment. If it has no skeleton buyer, one is added.
    """
    given = draw(instances(cacti_of_small_blocks()) if source is None else source)
    tolls = draw(prices(given))
    tree, first = _split(Dice(draw), given)
    tasks = (
        rounding_instance(instance, _with_its_buyers(instance, level), tolls)
        for level in (first, _last_level(tree))
        for instance in _with_one_more(tree, level)
    )
    return next(filter(None, tasks))


def _split(dice: Dice, instance: Instance) -> tuple[BlockTree, Decomposition]:
    """A first level, whose parts come from cutting the network at some of its vertices."""
    mix, cuts = dice.pick(_MIXES), dict[int, int]()
    for vertex in Slots.of(instance).vertices:
        cuts[vertex] = max(cuts.get(vertex, _WHOLE), dice.pick(mix))
    # No cycle is cut through at its top, so the root goes where that takes least away.
    on_cycles = (
        v for block in block_tree(instance).blocks if block.is_cycle for v in block.vertices
    )
    tree = block_tree(instance, next((v for v in on_cycles if cuts[v] == _WHOLE), 0))

    def joints(edge: int) -> Iterator[tuple[int, ...]]:
        block = tree.block_of[edge]
        for vertex in instance.edges[edge]:
            if cuts[vertex] == _WHOLE:
                yield (vertex,)
            elif cuts[vertex] == _BETWEEN_BLOCKS or vertex == tree.blocks[block].top:
                yield vertex, block

    edges = range(len(instance.edges))
    components = tuple(map(tuple, linked_groups(edges, instance.edges.__getitem__)))
    parts = tuple(map(tuple, linked_groups(edges, joints)))
    return tree, Decomposition(components, parts, shared_vertices(instance, parts), ())


def _last_level(tree: BlockTree) -> Decomposition:
    """Each edge is a fragment, but associated edges share one."""
    pairs = {tuple(sorted({e, tree.associated.get(e, e)})) for e in range(len(tree.instance.edges))}
    return Decomposition(tuple(sorted(pairs)), (), frozenset(tree.root_of), ())


def _with_its_buyers(instance: Instance, level: Decomposition) -> Decomposition:
    rows = connected_buyers(instance, level.fragments, range(len(instance.buyers)))
    deeper = connected_buyers(instance, level.next_fragments, rows)
    return replace(level, buyers=tuple(row for row in rows if row not in deeper))


def _with_one_more(tree: BlockTree, level: Decomposition) -> Iterator[Instance]:
    """The instance as it is, and then with a skeleton buyer added, if the level can have one."""
    instance = tree.instance
    yield instance
    representative = find_skeleton(tree, level).representative
    now, later = (fragments_at(instance, f) for f in (level.fragments, level.next_fragments))
    for u, v in combinations(sorted(representative), 2):
        if representative[u] != representative[v] and now[u] & now[v] and not later[u] & later[v]:
            yield replace(instance, buyers=(*instance.buyers, Buyer(u, v, Fraction(1))))
