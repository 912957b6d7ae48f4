"""Street grids and road networks, with coordinates."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice, pairwise

from ..model.errors import InputError, quote
from ..model.instance import Instance
from ..model.terms import Terms
from .buyers import Generated, add_buyers
from .cacti import random_instance
from .choices import FAMILIES, NETWORK_FAMILIES

# The fixed cost of one block's length.
STREET_COST = 20
TOLL_ROAD_COST = 8


def family_instance(
    edges: int, buyers: int, family: str, budget_model: str = "uniform", seed: int = 0
) -> Generated:
    """A connected network of any family, with exactly so many edges and buyer rows."""
    if family in FAMILIES:
        return random_instance(edges, buyers, family, budget_model, seed)
    if family not in NETWORK_FAMILIES:
        known = ", ".join((*FAMILIES, *NETWORK_FAMILIES))
        raise InputError(f"no family {quote(family)}. Choose from {known}.")
    fewest = 2 if family == "roads" else 1
    if edges < fewest:
        raise InputError(f"edges: a {family} network needs at least {fewest}, not {edges}")
    rng = random.Random(seed)
    network = street_grid(edges) if family == "grid" else road_network(edges, rng)
    return add_buyers(network, buyers, budget_model, rng)


def street_grid(edges: int) -> Instance:
    """The first `edges` edges, row by row, of the smallest square grid that has as many."""
    side = _side(edges)
    pairs = tuple(islice(_streets(side), edges))
    vertices = range(pairs[-1][1] + 1)
    places = tuple((float(vertex % side), float(vertex // side)) for vertex in vertices)
    return Instance(tuple(map(str, vertices)), pairs, (), coordinates=places)


def road_network(edges: int, rng: random.Random) -> Instance:
    """An uneven grid of free streets, crossed by faster toll roads, which are a third of the edges.

    Free streets lead from every vertex to every other. Fixed costs follow the drawn lengths.
    """
    tolled = max(edges // 3, 1)
    grid = street_grid(edges - tolled)
    side = _side(len(grid.edges))
    places = [
        (vertex % side + rng.randint(-25, 25) / 100, vertex // side + rng.randint(-25, 25) / 100)
        for vertex in range(len(grid.labels))
    ]

    def cost(u: int, v: int, rate: int) -> Fraction:
        return Fraction(round(rate * math.dist(places[u], places[v])))

    roads: list[tuple[int, int, Terms]] = []
    for number, (u, v) in enumerate(grid.edges):
        # The first street to each vertex is two-way, and those span the grid.
        one_way = number > 0 and grid.edges[number - 1][1] == v and rng.random() < 0.25
        ends = (v, u) if one_way and rng.random() < 0.5 else (u, v)
        roads.append((*ends, Terms(one_way, cost(u, v, STREET_COST), max_price=Fraction(0))))
    for u, v, one_way in islice(_toll_roads(side, len(places), rng), tolled):
        fixed = cost(u, v, TOLL_ROAD_COST)
        lowest = Fraction(rng.randint(1, 2) if rng.random() < 0.2 else 0)
        highest = fixed + rng.randint(0, 8) if rng.random() < 0.3 else None
        roads.append((u, v, Terms(one_way, fixed, lowest, highest)))
    return replace(
        grid,
        edges=tuple((u, v) for u, v, _ in roads),
        terms=tuple(terms for _, _, terms in roads),
        coordinates=tuple((round(east, 2), round(north, 2)) for east, north in places),
    )


def _side(edges: int) -> int:
    return next(side for side in count(2) if 2 * side * (side - 1) >= edges)


def _streets(side: int) -> Iterator[tuple[int, int]]:
    for vertex in range(side * side):
        if vertex % side:
            yield vertex - 1, vertex
        if vertex >= side:
            yield vertex - side, vertex


def _toll_roads(side: int, vertices: int, rng: random.Random) -> Iterator[tuple[int, int, bool]]:
    """(u, v, one_way) along winding roads across the grid. Some have an edge for each direction."""
    built: set[frozenset[int]] = set()
    while True:
        eastward, divided, lane = rng.random() < 0.5, rng.random() < 0.3, rng.randrange(side)
        stops = []
        for along in range(side):
            stops.append(lane * side + along if eastward else along * side + lane)
            lane = min(max(lane + rng.choice((-1, 0, 0, 1)), 0), side - 1)
        for u, v in pairwise(stops):
            if max(u, v) < vertices and frozenset((u, v)) not in built:
                built.add(frozenset((u, v)))
                yield u, v, divided
                if divided:
                    yield v, u, divided
