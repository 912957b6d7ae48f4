"""Seeded random cacti."""

import random
from itertools import pairwise

from ..model.errors import InputError, quote
from ..model.instance import Instance
from .buyers import Generated, add_buyers
from .choices import FAMILIES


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
