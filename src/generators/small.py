"""Small random instances of any shape, on which the exact optimisers can judge other methods."""

import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, count

from ..model.errors import InputError
from ..model.instance import Instance, with_sufficient_budgets
from ..model.terms import PLAIN, Terms
from .buyers import add_buyers


def small_instance(edges: int, buyers: int, seed: int = 0, *, fields: bool = False) -> Instance:
    """A connected network, from sparse to complete, with exactly so many edges and buyer rows.

    Without `fields` it is in the paper's model. With them, edges may be parallel or one-way and
    have fixed costs and limits, and buyers may be unlimited or have no path. Amounts are small and
    whole, so that ties are common.
    """
    rng = random.Random(seed)
    fewest = next(size for size in count(2) if size * (size - 1) >= 2 * edges)
    size = rng.randint(fewest, max(fewest, 1 + 3 * edges // 4))
    tree = [(rng.randrange(vertex), vertex) for vertex in range(1, size)]
    others = [pair for pair in combinations(range(size), 2) if fields or pair not in tree]
    pairs = tree + rng.sample(others, edges - len(tree))
    network = Instance(tuple(map(str, range(size))), tuple(pairs), ())
    if fields:
        network = _with_terms(network, rng)
    rows = [
        replace(buyer, budget=buyer.budget // 3 + Fraction(1), count=Fraction(rng.randint(1, 9)))
        for buyer in add_buyers(replace(network, terms=()), buyers, "uniform", rng).instance.buyers
    ]
    instance = replace(network, buyers=tuple(rows))
    for row in range(buyers if fields else 0):
        if rng.random() < 0.2:
            rows = list(instance.buyers)
            rows[row] = replace(rows[row], unlimited=True)
            with suppress(InputError):  # She keeps her budget if nothing else limits her payment.
                instance = with_sufficient_budgets(replace(instance, buyers=tuple(rows)), {row: ""})
    return instance


def _with_terms(network: Instance, rng: random.Random) -> Instance:
    roads: dict[tuple[frozenset[int], Terms], tuple[int, int]] = {}
    for u, v in network.edges:
        terms = _random_terms(rng)
        while (frozenset((u, v)), terms) in roads:
            terms = _random_terms(rng)
        roads[frozenset((u, v)), terms] = (v, u) if terms.one_way and rng.random() < 0.5 else (u, v)
    listed = tuple(terms for _, terms in roads)
    plain = all(terms == PLAIN for terms in listed)
    return replace(network, edges=tuple(roads.values()), terms=() if plain else listed)


def _random_terms(rng: random.Random) -> Terms:
    one_way = rng.random() < 0.25
    if rng.random() < 0.25:
        return Terms(one_way, Fraction(rng.randint(4, 16)), max_price=Fraction(0))
    lowest = Fraction(rng.randint(1, 4) if rng.random() < 0.25 else 0)
    highest = lowest + rng.randint(0, 12) if rng.random() < 0.3 else None
    return Terms(one_way, Fraction(max(rng.randint(-2, 5), 0)), lowest, highest)
