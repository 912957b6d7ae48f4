"""Decompositions, skeletons, segments and rounding, with mistakes to switch on."""

from collections import Counter
from itertools import combinations, islice

import networkx as nx

from cactoll.reference.blocks import block_tree
from cactoll.reference.decomposition import decompose, default_k
from cactoll.reference.groups import linked_groups


def graph_of(instance, edges, prices=None):
    return nx.Graph(
        (*instance.edges[edge], {"edge": edge, "weight": prices[edge] if prices else 1})
        for edge in edges
    )


def edges_along(graph, path):
    return [graph[u][v]["edge"] for u, v in nx.utils.pairwise(path)]


def levels(network, mistake=None):
    root = len(network.labels) - 1 if mistake == "another root" else 0
    found = decompose(block_tree(network, root), default_k(len(network.edges)))
    listed = [[list(fragment) for fragment in level.fragments] for level in found]
    if mistake == "stops at three edges":
        return listed[: 1 + sum(max(map(len, level)) > 3 for level in listed)]
    if mistake == "halves of a depth-first order":
        graph = graph_of(network, range(len(network.edges)))
        listed = [[[graph[u][v]["edge"] for u, v in nx.edge_dfs(graph, 0)]]]
        while max(map(len, last := listed[-1])) > 2:
            halves = ((f[: len(f) // 2], f[len(f) // 2 :]) if len(f) > 2 else [f] for f in last)
            listed.append([part for parts in halves for part in parts])
    return listed


def skeleton(level, mistake=None):
    graph = graph_of(level.instance, range(len(level.instance.edges)))
    if mistake == "only leaves are pruned" and level.border:
        while leaves := [v for v in graph if graph.degree(v) == 1 and v not in level.border]:
            graph.remove_nodes_from(leaves)
        return [edge for _, _, edge in graph.edges(data="edge")]
    if mistake == "only edges at the border":
        return [e for e in level.skeleton if set(level.instance.edges[e]) & set(level.border)]
    if mistake == "two paths from the first":
        found = (nx.all_simple_paths(graph, level.border[0], v) for v in level.border[1:])
        return {e for paths in found for path in islice(paths, 2) for e in edges_along(graph, path)}
    paths = nx.all_shortest_paths if mistake == "shortest paths" else nx.all_simple_paths
    between = (path for ends in combinations(level.border, 2) for path in paths(graph, *ends))
    return {edge for path in between for edge in edges_along(graph, path)}


def segments(level, mistake=None):
    part_of = {edge: number for number, part in enumerate(level.parts) for edge in part}
    if mistake == "arcs merge across parts":
        part_of = dict.fromkeys(part_of, 0)
    links = [([edge], set(level.instance.edges[edge])) for edge in level.skeleton]

    def in_series(links):
        degree = Counter(vertex for _, ends in links for vertex in ends)
        inner = {vertex for vertex in degree if degree[vertex] == 2} - set(level.border)
        return [
            (
                [e for edges, _ in chain for e in edges],
                {v for _, ends in chain for v in ends} - inner,
            )
            for chain in linked_groups(links, lambda link: link[1] & inner)
        ]

    def in_parallel(links):
        twins = linked_groups(links, lambda link: [(frozenset(link[1]), part_of[link[0][0]])])
        return [([edge for edges, _ in both for edge in edges], both[0][1]) for both in twins]

    links = in_series(links)
    if mistake != "parallel arcs stay apart":
        links = in_parallel(links)
    if mistake != "one pass in series":
        links = in_series(links)
    return [edges for edges, _ in links]


def rounded(task, mistake=None):
    prices = [p if mistake == "no cap" else min(p, task.top_budget) for p in task.prices]
    if mistake == "capped after rounding":
        return [min(price, task.top_budget) for price in rounded(task, "no cap")]
    for edges, ends in zip(task.level.segments, task.ends, strict=True):
        graph = graph_of(task.instance, edges, prices)
        if mistake not in ("a cycle counts whole", "edge by edge"):
            edges = edges_along(graph, nx.dijkstra_path(graph, *ends))
        length = sum(prices[edge] for edge in edges)
        for edge in edges:
            own = prices[edge] if mistake == "edge by edge" else length
            goal = max(value for value in task.grid if value <= own)
            if mistake == "never down to zero":
                goal = goal or task.grid[1]
            prices[edge] *= own and goal / own
    return prices
