"""The rooted program, as the tree program on each spanning tree, with mistakes to switch on."""

from itertools import product

import networkx as nx

from cactoll.reference.blocks import block_tree


def solve(rooted, mistake=None):
    instance = rooted.instance
    depths = sorted({0, *(buyer.budget for buyer in instance.buyers)})
    gains = {vertex: [0] * len(depths) for vertex in range(len(instance.labels))}
    for buyer in instance.buyers:
        if mistake == "one buyer a vertex":
            gains[buyer.target] = [0] * len(depths)
        for rank, depth in enumerate(depths):
            if mistake == "only her own budget counts" and depth != buyer.budget:
                continue
            count = int(buyer.count) if mistake == "whole counts" else buyer.count
            gains[buyer.target][rank] += depth * count * (depth <= buyer.budget)
    plans = (_on_tree(rooted, unused, gains, mistake) for unused in _unused_edges(rooted, mistake))
    _, rank, unused = max(plans, key=lambda plan: plan[0])
    return [
        (1 if mistake == "unused edges cost 1" else depths[-1])
        if edge in unused
        else abs(depths[rank[u]] - depths[rank[v]])
        for edge, (u, v) in enumerate(instance.edges)
    ]


def _unused_edges(rooted, mistake):
    cycles = [b.edges for b in block_tree(rooted.instance, rooted.root).blocks if b.is_cycle]
    if mistake == "breadth-first tree":
        return [[edges[len(edges) // 2] for edges in cycles]]
    if mistake == "cycles cut at the top":
        return product(*((edges[0], edges[-1]) for edges in cycles))
    if mistake == "lower cycles cut at the top":
        at_root = [rooted.root in rooted.instance.edges[edges[0]] for edges in cycles]
        return product(
            *(c if top else (c[0], c[-1]) for c, top in zip(cycles, at_root, strict=True))
        )
    return product(*cycles)


def _on_tree(rooted, unused, gains, mistake):
    tree = nx.Graph(e for number, e in enumerate(rooted.instance.edges) if number not in unused)
    steps = list(nx.bfs_edges(tree, rooted.root))
    table = {vertex: list(row) for vertex, row in gains.items()}
    for above, below in reversed(steps) if mistake != "greedy from the root" else ():
        for rank in range(len(table[above])):
            best = max(table[below][rank:])
            if mistake == "the best child alone":
                table[above][rank] = max(table[above][rank], gains[above][rank] + best)
            else:
                table[above][rank] += best
    rank = {rooted.root: 0}
    for above, below in steps:
        rank[below] = max(range(rank[above], len(table[below])), key=table[below].__getitem__)
    return sum(gains[vertex][rank[vertex]] for vertex in rank), rank, unused
