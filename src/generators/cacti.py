"""Seeded random cacti and buyers."""

import random
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from ..model.errors import InputError, quote
from ..model.instance import Buyer, Instance, Prices
from ..reference.blocks import block_tree
from ..reference.distances import Routes
from .choices import BUDGET_MODELS, FAMILIES


@dataclass(frozen=True)
class Generated:
    """An instance, with optimal prices and their revenue where the construction gives them."""

    instance: Instance
    prices: Prices | None = None
    optimum: Fraction | None = None


def random_instance(
    edges: int, buyers: int, family: str = "mixed", budget_model: str = "uniform", seed: int = 0
) -> Generated:
    """A connected cactus with exactly so many edges and buyer rows."""
    rng = random.Random(seed)
    return add_buyers(random_cactus(edges, family, rng), buyers, budget_model, rng)


def random_cactus(edges: int, family: str, rng: random.Random) -> Instance:
    """A connected cactus without buyers, whose vertices are called "0", "1" and so on."""
    if family not in FAMILIES:
        raise InputError(f"no family {quote(family)}. Choose from {', '.join(FAMILIES)}.")
    fewest = 3 if family == "ring" else 1
    if edges < fewest:
        raise InputError(f"edges: a {family} network needs at least {fewest}, not {edges}")
    pairs: list[tuple[int, int]] = []
    vertices, newest = 1, [0]
    while left := edges - len(pairs):
        if family == "ring":
            size = left
        elif family == "chain" or (family == "mixed" and rng.random() < 0.4):
            size = min(left, rng.randint(3, 6))
        else:
            size = 1
        top = rng.choice(newest) if family in ("path", "chain") else rng.randrange(vertices)
        newest = list(range(vertices, vertices + max(size - 1, 1)))
        walk = [top, *newest, top] if size >= 3 else [top, *newest]
        pairs += pairwise(walk)
        vertices += len(newest)
    return Instance(tuple(map(str, range(vertices))), tuple(pairs), ())


def add_buyers(network: Instance, rows: int, budget_model: str, rng: random.Random) -> Generated:
    """`network` with `rows` random buyers in place of its own. See `BUDGET_MODELS`."""
    if budget_model not in BUDGET_MODELS:
        raise InputError(
            f"no budget model {quote(budget_model)}. Choose from {', '.join(BUDGET_MODELS)}."
        )
    if rows < 0:
        raise InputError(f"buyers: {rows} is negative")
    tree = block_tree(network)
    if rows and not tree.blocks:
        raise InputError("the network has no edge for a buyer to want")
    components: dict[int, list[int]] = {}
    for vertex, root in tree.root_of.items():
        components.setdefault(root, []).append(vertex)
    roots = list(tree.root_of.values())
    ends = [rng.sample(components[rng.choice(roots)], 2) for _ in range(rows)]
    trips = replace(network, buyers=tuple(Buyer(u, v, Fraction(0)) for u, v in ends))

    tolls = [rng.randint(1, 20) for _ in network.edges]
    costs = [cost or 0 for cost in Routes(replace(tree, instance=trips)).costs(tolls)]
    if budget_model == "planted":
        return _plant(trips, tolls, costs, rng)
    buyers = (
        Buyer(u, v, *_budget_and_count(budget_model, cost, rng))
        for (u, v), cost in zip(ends, costs, strict=True)
    )
    return Generated(replace(network, buyers=tuple(buyers)))


def _budget_and_count(model: str, cost: int, rng: random.Random) -> tuple[Fraction, Fraction]:
    if model == "uniform":
        return Fraction(rng.randint(1, 100)), Fraction(1)
    if model == "distance":
        return Fraction(cost * rng.randint(50, 150), 100), Fraction(rng.randint(1, 20))
    scale = rng.randint(0, 12)
    crowd = min(12, max(0, 12 - scale + rng.randint(-1, 1)))
    return Fraction(rng.randint(10, 99) * 10**scale, 1000), Fraction(rng.randint(1, 9) * 10**crowd)


def _plant(trips: Instance, tolls: list[int], costs: list[int], rng: random.Random) -> Generated:
    """Buyers for whom `tolls` are optimal.

    Rows come in groups that share a pair of vertices, hence a cost. In each group the cost under
    `tolls` is the best single price, so no prices earn more from any group. A group is one row
    that can just afford that cost, and sometimes a decoy that is richer or poorer.
    """
    buyers: list[Buyer] = []
    optimum = 0
    for trip, cost in zip(trips.buyers, costs, strict=True):
        if len(buyers) == len(costs):
            break
        count = rng.randint(4, 12)
        buyers.append(replace(trip, budget=Fraction(cost), count=Fraction(count)))
        optimum += cost * count
        if len(buyers) < len(costs) and rng.random() < 0.5:
            # A decoy has at most count/2 members and 50 to 66 or 110 to 200 percent of the cost.
            # Charging her budget instead would earn the group no more.
            decoys = rng.randint(1, count // 2)
            percent = rng.choice((rng.randint(50, 66), rng.randint(110, 200)))
            budget = Fraction(cost * percent, 100)
            buyers.append(replace(trip, budget=budget, count=Fraction(decoys)))
            optimum += cost * decoys if percent > 100 else 0
    rng.shuffle(buyers)
    instance = replace(trips, buyers=tuple(buyers))
    return Generated(instance, tuple(map(Fraction, tolls)), Fraction(optimum))
