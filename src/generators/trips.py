"""Random trips, and what they cost under hidden tolls."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..model.errors import InputError, NotACactusError
from ..model.instance import Buyer, Instance, Prices
from ..model.numbers import to_integers
from ..model.terms import Terms
from ..reference.blocks import block_tree
from ..reference.distances import Routes


class RandomTrip(NamedTuple):
    source: int
    target: int
    fixed_cost: Fraction
    """The least of any path."""
    margin: Fraction
    """How much more than that the trip costs under the hidden tolls."""


def draw_trips(
    network: Instance, rows: int, paid_in_full: bool, rng: random.Random
) -> tuple[Prices, list[RandomTrip]]:
    """Hidden tolls within the limits, and `rows` trips that some path serves.

    With `paid_in_full`, each margin is positive and goes to the seller whole: under the tolls, a
    path of least fixed cost is among the cheapest.
    """
    if not network.terms:
        with suppress(NotACactusError):
            return _on_a_cactus(network, rows, rng)
    terms = [network.terms_of(edge) for edge in range(len(network.edges))]
    tolls = tuple(_hidden_toll(each, rng) for each in terms)
    amounts, scale = to_integers((*tolls, *(each.fixed_cost for each in terms)))
    whole, fixed = amounts[: len(terms)], amounts[len(terms) :]
    # A path's weight has two digits: its cost, and its fixed cost.
    base = sum(fixed) + 1
    weights = [(toll + cost) * base + cost for toll, cost in zip(whole, fixed, strict=True)]
    cheapest, fastest = _searcher(network, weights), _searcher(network, fixed)

    trips: list[RandomTrip] = []
    sources = set(range(len(network.labels)))
    while len(trips) < rows:
        if not sources:
            raise InputError(
                "no optimum can be planted on this network, since no trip that was tried pays a "
                "toll on a path of least fixed cost. Choose another budget model or seed."
            )
        for source, number in Counter(rng.choices(sorted(sources), k=rows - len(trips))).items():
            reached = cheapest(source)
            least = fastest(source) if base > 1 else dict.fromkeys(reached, 0)
            targets = [
                target
                for target, weight in reached.items()
                if target != source
                and (not paid_in_full or weight % base == least[target] < weight // base)
            ]
            if not targets:
                sources.remove(source)
                continue
            for target in rng.choices(targets, k=number):
                parts = least[target], reached[target] // base - least[target]
                trips.append(RandomTrip(source, target, *(Fraction(part, scale) for part in parts)))
    rng.shuffle(trips)
    return tolls, trips


def _on_a_cactus(
    network: Instance, rows: int, rng: random.Random
) -> tuple[Prices, list[RandomTrip]]:
    """In near-linear time. The suites' recorded optima depend on the order of these draws."""
    tree = block_tree(network)
    components: dict[int, list[int]] = {}
    for vertex, root in tree.root_of.items():
        components.setdefault(root, []).append(vertex)
    roots = list(tree.root_of.values())
    ends = [rng.sample(components[rng.choice(roots)], 2) for _ in range(rows)]
    travelled = replace(network, buyers=tuple(Buyer(u, v, Fraction(0)) for u, v in ends))
    tolls = [rng.randint(1, 20) for _ in network.edges]
    costs = Routes(replace(tree, instance=travelled)).costs(tolls)
    return tuple(map(Fraction, tolls)), [
        RandomTrip(u, v, Fraction(0), Fraction(cost or 0))
        for (u, v), cost in zip(ends, costs, strict=True)
    ]


def _hidden_toll(terms: Terms, rng: random.Random) -> Fraction:
    """1 to 20, in twentieths of the fixed cost if there is one, and then moved into the limits."""
    toll = max(rng.randint(1, 20) * (terms.fixed_cost / 20 or Fraction(1)), terms.min_price)
    return toll if terms.max_price is None else min(toll, terms.max_price)


def _searcher(network: Instance, weights: Sequence[int]) -> Callable[[int], dict[int, int]]:
    """A function from a source to the exact distance of each vertex it reaches, in their order."""
    import networkx as nx
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    size, arcs = len(network.labels), dict[tuple[int, int], int]()
    for u, v, edge in network.arcs():
        arcs[u, v] = min(weights[edge], arcs.get((u, v), weights[edge]))
    if 2 * sum(weights) < 2**53:  # Floats then add exactly, and SciPy is many times as fast.
        ends = tuple(zip(*arcs, strict=True))
        matrix = csr_matrix((list(arcs.values()), ends), shape=(size, size), dtype=float)
        return lambda source: {
            vertex: int(distance)
            for vertex, distance in enumerate(dijkstra(matrix, indices=source).tolist())
            if distance < 2**53
        }
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(size))
    graph.add_weighted_edges_from((u, v, weight) for (u, v), weight in arcs.items())
    return lambda source: {
        vertex: int(distance)
        for vertex, distance in sorted(nx.single_source_dijkstra_path_length(graph, source).items())
    }
