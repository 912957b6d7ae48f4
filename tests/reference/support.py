"""Naive oracles, and shortcuts to the reference solver's intermediate values."""

from fractions import Fraction
from itertools import pairwise

import networkx as nx

from cactoll.generators.cacti import random_instance
from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import Decomposition, decompose, shared_vertices
from cactoll.reference.flows import gather_flows
from cactoll.reference.grids import skeleton_buyers
from cactoll.reference.segments import Segment, find_segments
from cactoll.reference.skeleton import find_skeleton
from cactoll.reference.strategies import FragmentSkeleton, skeleton_problem
from tests.support import numbered


def graph_of(instance, edges=None, prices=None):
    graph = nx.Graph()
    for edge in range(len(instance.edges)) if edges is None else edges:
        graph.add_edge(*instance.edges[edge], number=edge, weight=prices[edge] if prices else 1)
    return graph


def naive_revenue(instance, prices, rows=None):
    graph, revenue = graph_of(instance, prices=prices), Fraction(0)
    for row in range(len(instance.buyers)) if rows is None else rows:
        buyer = instance.buyers[row]
        if buyer.source in graph:
            cost = nx.single_source_dijkstra_path_length(graph, buyer.source).get(buyer.target, 0)
            revenue += cost * buyer.count if cost <= buyer.budget else 0
    return revenue


def edge_numbers(instance, pairs):
    return tuple(sorted(instance.edges.index(tuple(pair)) for pair in pairs))


def as_sets(parts):
    return {frozenset(part) for part in parts}


def given_level(instance, decomposition, j, buyers=()):
    """Level j of a decomposition that lists its edges as pairs, as the errata do."""
    this, following = (
        tuple(edge_numbers(instance, fragment) for fragment in fragments)
        for fragments in decomposition[j - 1 : j + 1]
    )
    return Decomposition(this, following, shared_vertices(instance, following), tuple(buyers))


def levels_of(instance, k=2, root=None):
    """Each level's decomposition, skeleton and segments."""
    tree = block_tree(instance, root)
    for level in decompose(tree, k):
        skeleton = find_skeleton(tree, level)
        yield level, skeleton, find_segments(instance, level, skeleton)


def problems_of(instance, k=2):
    for level, skeleton, segments in levels_of(instance, k):
        if rows := skeleton_buyers(instance, level, skeleton):
            yield skeleton_problem(instance, level, skeleton, segments, rows)


def assorted(edges, buyers, seeds):
    for seed in range(seeds):
        for family in ("path", "tree", "ring", "chain", "mixed"):
            model = ("uniform", "distance", "wide")[seed % 3]
            yield random_instance(edges, buyers, family, model, seed).instance


def total_score(problem, score, lengths):
    strategies = problem.combination(lengths, range(len(problem.fragments)))
    return sum(score(fragment, strategy) for fragment, strategy in strategies.items())


def path(*vertices):
    return list(pairwise(vertices))


def ring(*vertices):
    return path(*vertices, vertices[0])


def segment_of(edges, right):
    return Segment(0, right, block_tree(numbered(edges), 0))


def fragment_of(paths, buyers):
    """A fragment whose segments are (left, right, edges), with buyers (u, v, budget, count)."""
    instance = numbered([edge for _, _, edges in paths for edge in edges])
    segments = {
        number: Segment(left, right, block_tree(instance, left, edge_numbers(instance, edges)))
        for number, (left, right, edges) in enumerate(paths)
    }
    return FragmentSkeleton(segments, (), tuple(range(len(buyers))), gather_flows(segments, buyers))


def last_problem_of(edges, buyers, k=2):
    *_, problem = problems_of(numbered(edges, buyers), k)
    return problem
