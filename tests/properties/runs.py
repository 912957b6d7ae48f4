"""Hypothesis examples for the whole algorithm: an instance, a value of k and a root."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from hypothesis import strategies as st

import cactoll
from cactoll.grading.strategies import cacti, instances
from cactoll.model.instance import Instance
from cactoll.reference.blocks import BlockTree, block_tree
from cactoll.reference.decomposition import Decomposition, decompose
from cactoll.reference.grids import skeleton_buyers
from cactoll.reference.segments import find_segments
from cactoll.reference.skeleton import find_skeleton
from cactoll.reference.strategies import skeleton_problem


@dataclass(frozen=True)
class Run:
    instance: Instance
    k: int
    root: int

    @cached_property
    def levels(self):
        tree = block_tree(self.instance, self.root)
        return [Steps(tree, level) for level in decompose(tree, self.k)]

    def solve(self, search="certified"):
        root = self.instance.labels[self.root]
        return cactoll.solve(self.instance, method="paper", k=self.k, root=root, search=search)


@dataclass(frozen=True)
class Steps:
    """What the solver derives on one level before it prices anything."""

    tree: BlockTree
    level: Decomposition

    @property
    def instance(self):
        return self.tree.instance

    @cached_property
    def skeleton(self):
        return find_skeleton(self.tree, self.level)

    @cached_property
    def segments(self):
        return find_segments(self.instance, self.level, self.skeleton)

    @cached_property
    def skeleton_buyers(self):
        return skeleton_buyers(self.instance, self.level, self.skeleton)

    @cached_property
    def problem(self):
        """The skeleton subproblem, or None without skeleton buyers."""
        if not (rows := self.skeleton_buyers):
            return None
        return skeleton_problem(self.instance, self.level, self.skeleton, self.segments, rows)


def small_runs():
    """Within reach of the exhaustive search."""
    return _runs(instances(cacti(max_edges=5), max_buyers=4), 2)


def runs():
    """Small networks of every shape, larger ones with more buyers, and chains of cycles."""
    small = instances(cacti(connected=False))
    large = instances(cacti(7, 11), min_buyers=3, max_buyers=7)
    return st.one_of(_runs(small, 2), _runs(large, 2), chain_runs())


def chain_runs():
    """Runs in which a middle fragment tends to hold a whole cycle, and so a cyclic segment."""
    return _runs(instances(_chains(), min_buyers=4, max_buyers=7), 3, last_root=0)


@st.composite
def _runs(draw, examples, least_k, last_root=None):
    instance = draw(examples)
    last_root = len(instance.labels) - 1 if last_root is None else last_root
    return Run(instance, draw(st.integers(least_k, 5)), draw(st.integers(0, last_root)))


@st.composite
def _chains(draw):
    """Three or four short cycles in a row. Each is given by the lengths of its two arcs."""
    arcs = st.sampled_from([(1, 2), (2, 2), (1, 3)])
    edges, entry = [], 0
    for first, second in draw(st.lists(arcs, min_size=3, max_size=4)):
        way_out = entry + first + second - 1
        edges += pairwise([entry, *range(entry + 1, entry + first), way_out])
        edges += pairwise([entry, *range(entry + first, way_out), way_out])
        entry = way_out
    return Instance(tuple(map(str, range(entry + 1))), tuple(edges), ())
