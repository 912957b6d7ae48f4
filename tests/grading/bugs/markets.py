"""Evaluators and whole solvers, with mistakes to switch on."""

from fractions import Fraction

import networkx as nx

from tests.grading.bugs.structure import edges_along, graph_of


def allocation(instance, prices, mistake=None):
    graph = graph_of(instance, range(len(instance.edges)), prices)
    if mistake == "free edges are missing":
        graph = graph_of(instance, range(len(instance.edges)), [p or 10**30 for p in prices])
    if mistake == "cheapest spanning tree":
        graph = nx.minimum_spanning_tree(graph)
    if mistake == "fewest edges":
        graph = graph_of(instance, range(len(instance.edges)))
    paths = []
    for buyer in instance.buyers:
        path = edges_along(graph, nx.dijkstra_path(graph, buyer.source, buyer.target))
        cost = sum(prices[edge] for edge in path)
        buys = cost < buyer.budget if mistake == "ties stay home" else cost <= buyer.budget
        if mistake == "a tolerance":
            buys = cost <= buyer.budget + Fraction(1, 10**9)
        paths.append(path if buys else None)
    return paths


def revenue(instance, prices, mistake=None):
    bought = zip(instance.buyers, allocation(instance, prices, mistake), strict=True)
    return sum(buyer.count * prices[edge] for buyer, path in bought for edge in path or ())


def single_price(instance, mistake=None):
    """The best price to put on every edge, and its revenue."""
    graph = graph_of(instance, range(len(instance.edges)))
    if mistake == "hops by depth-first search":
        graph = nx.dfs_tree(graph, 0).to_undirected()
    trips = [(nx.shortest_path_length(graph, b.source, b.target), b) for b in instance.buyers]
    if mistake == "one row a pair":
        trips = list({frozenset((b.source, b.target)): (hops, b) for hops, b in trips}.values())
    limits = [buyer.budget / hops for hops, buyer in trips if hops and buyer.count]
    if mistake == "the richest alone":
        limits = sorted(limits)[-1:]

    def earned(price):
        return sum(price * hops * b.count for hops, b in trips if price * hops <= b.budget)

    if mistake == "prices rounded to cents":
        price = max(limits, key=earned, default=Fraction(0))
        return {"prices": [round(price, 2)] * len(instance.edges), "revenue": earned(price)}
    price = max(limits, key=earned, default=Fraction(0))
    return {"prices": [price] * len(instance.edges), "revenue": earned(price)}
