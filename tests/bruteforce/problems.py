"""Random problems, and a judge of prices that shares no code with the engines."""

import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx

from cactoll.generators.cacti import random_cactus
from cactoll.generators.choices import FAMILIES
from cactoll.model.instance import Buyer
from cactoll.model.problem import FixedDistance, Problem


def distance(instance, prices, source, target, edges=None):
    """By Dijkstra's algorithm. None if there is no path."""
    graph = nx.empty_graph(len(instance.labels))
    for edge in range(len(prices)) if edges is None else edges:
        graph.add_edge(*instance.edges[edge], weight=prices[edge])
    return nx.single_source_dijkstra_path_length(graph, source).get(target)


def revenue(instance, prices):
    costs = ((distance(instance, prices, b.source, b.target), b) for b in instance.buyers)
    return sum(cost * b.count for cost, b in costs if cost is not None and cost <= b.budget)


def assert_sound(problem, optimum):
    """The prices meet the conditions, and earn exactly the stated revenue."""
    instance, prices = problem.instance, optimum.prices
    assert all(isinstance(price, Fraction) and price >= 0 for price in prices)
    assert all(prices[edge] == price for edge, price in problem.fixed_prices.items())
    for fixed in problem.fixed_distances:
        assert distance(instance, prices, fixed.source, fixed.target, fixed.edges) == fixed.length
    assert revenue(instance, prices) == optimum.revenue <= optimum.upper_bound


def tied_amount(rng):
    return Fraction(rng.randint(0, 12), rng.choice((1, 1, 2, 3)))


def wide_amount(rng):
    return Fraction(rng.randint(1, 99) * 10 ** rng.randint(0, 12), 1000)


def random_problem(seed, edges=5, buyers=5, amount=tied_amount):
    """Any shape, sometimes with an edge cut out, fixed prices or fixed distances."""
    rng = random.Random(seed)
    network = random_cactus(rng.randint(3, edges), rng.choice(list(FAMILIES)), rng)
    if rng.random() < 0.15:
        network = replace(network, edges=network.edges[:1] + network.edges[2:])
    vertices, size = range(len(network.labels)), len(network.edges)
    rows = tuple(
        Buyer(*rng.choices(vertices, k=2), amount(rng), amount(rng)) for _ in range(buyers)
    )
    prices = {edge: amount(rng) for edge in rng.sample(range(size), rng.choice((0, 0, 1, 2)))}
    distances = tuple(
        FixedDistance(
            *rng.sample(vertices, 2),
            amount(rng),
            rng.choice((None, tuple(rng.sample(range(size), size - 1)))),
        )
        for _ in range(rng.choice((0, 0, 1, 2)))
    )
    return Problem(replace(network, buyers=rows), prices, distances)
