"""The families of test cases. docs/reference/grading.md says what each one breaks.

A family makes its case number n, counted from 0, and cases grow with n. Where it returns prices
they earn the best single price from every pair of vertices, and so are optimal. The other cases
are small enough for an exact optimiser. Budgets and counts are finite decimals.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count, pairwise

from ...generators.buyers import Generated, add_buyers
from ...generators.cacti import random_cactus
from ...model.instance import Buyer, Instance
from ...model.numbers import to_integers
from ...reference.blocks import block_tree
from ...reference.distances import Routes

_SHAPES = ("path", "tree", "mixed", "chain", "ring")
_PLANTED_EDGES = (50, 100, 100, 150, 200, 300, 500, 1000)


def _network(edges: Iterable[tuple[int, int]], buyers: Iterable[Buyer] = ()) -> Instance:
    edges = tuple(edges)
    return Instance(tuple(map(str, range(1 + max(map(max, edges))))), edges, tuple(buyers))


def _buyer(ends: Sequence[int], budget: Fraction | int, crowd: Fraction | int = 1) -> Buyer:
    return Buyer(ends[0], ends[1], Fraction(budget), Fraction(crowd))


def _trips(network: Instance, rows: int, rng: random.Random) -> list[list[int]]:
    return [rng.sample(range(len(network.labels)), 2) for _ in range(rows)]


def _petals(sizes: Iterable[int]) -> tuple[list[tuple[int, int]], list[list[int]]]:
    """The edges of bridges and cycles round vertex 0, and each block's other vertices."""
    fresh, edges, petals = count(1), list[tuple[int, int]](), []
    for size in sizes:
        petal = [next(fresh) for _ in range(max(size - 1, 1))]
        edges += pairwise([0, *petal, 0] if size > 1 else [0, *petal])
        petals.append(petal)
    return edges, petals


def _at_cost(network: Instance, tolls: Sequence[Fraction]) -> Generated:
    """Give each buyer exactly her cost under `tolls` as her budget."""
    whole, scale = to_integers(tolls)
    costs = Routes(block_tree(network)).costs(whole)
    buyers = [
        replace(buyer, budget=Fraction(cost or 0, scale))
        for buyer, cost in zip(network.buyers, costs, strict=True)
    ]
    optimum = sum((buyer.budget * buyer.count for buyer in buyers), Fraction(0))
    return Generated(replace(network, buyers=tuple(buyers)), tuple(tolls), optimum)


def ties(n: int, rng: random.Random) -> Generated:
    """Tenths and hundredths, whose sums floating point gets wrong."""
    network = random_cactus(2 + n, _SHAPES[n % 5], rng)
    trips = [*network.edges, *_trips(network, 2 + n, rng)]
    buyers = tuple(_buyer(ends, 0, rng.randint(1, 9)) for ends in trips)
    tolls = [Fraction(rng.randint(1, 30), rng.choice((10, 100))) for _ in network.edges]
    return _at_cost(replace(network, buyers=buyers), tolls)


def fractional(n: int, rng: random.Random) -> Generated:
    """An odd ring of trips between the arms of a hub. All pay in full only at depths of k + ½."""
    arms = 3 + 2 * (n // 2 % 5)
    edges, petals = _petals(rng.choice((1, 1, 3, 4)) if n else 1 for _ in range(arms))
    depth = [Fraction(2 * rng.randint(0, 1 + n // 4) + 1, 2) for _ in petals]
    arm_of = {vertex: arm for arm, petal in enumerate(petals) for vertex in petal}
    tolls = [Fraction(0) if u and v else depth[arm_of[u or v]] for u, v in edges]
    tips = [rng.choice(petal) for petal in petals]
    buyers = [_buyer(ends, 0, rng.randint(1, 5)) for ends in pairwise([*tips, tips[0]])]
    return _at_cost(_network(edges, buyers), tolls)


def detours(n: int, rng: random.Random) -> Generated:
    """Crowds hold down one way round a ring, which is then open to a rich buyer on the other."""
    size, tail = 3 + n % 4, n // 4 % 3
    ring = list(pairwise([*range(size), 0]))
    spur = [0, *range(size, size + tail)]
    held = [*ring[:-1], *pairwise(spur)]
    buyers = [_buyer(ends, rng.randint(1, 5), rng.randint(5, 20)) for ends in held]
    budget = 5 * len(held) + rng.randint(1, 20)
    buyers.append(_buyer((spur[-1], size - 1), budget, rng.randint(1, 4)))
    return Generated(_network([*ring, *pairwise(spur)], buyers))


def split_cycles(n: int, rng: random.Random) -> Generated:
    """A ring with a few spurs, and by turns four rival buyers or many planted ones."""
    size = 12 + 3 * n
    spurs = [(rng.randrange(size), size + spur) for spur in range(n % 5)]
    network = _network([*pairwise([*range(size), 0]), *spurs])
    return add_buyers(network, *((2 * size, "planted") if n % 2 else (4, "distance")), rng)


def one_border(n: int, rng: random.Random) -> Generated:
    """Trips between the blocks of a hub."""
    edges, petals = _petals([1] * (3 + n % 4) if n % 2 == 0 else (3, 3, *[1] * (n % 3)))
    trips = (map(rng.choice, rng.sample(petals, 2)) for _ in range(3 + n % 4))
    buyers = (_buyer(list(ends), rng.randint(1, 30), rng.randint(1, 3)) for ends in trips)
    return Generated(_network(edges, buyers))


def crowd(n: int, rng: random.Random) -> Generated:
    """The rich buyer's budget, even spread over every edge, is too dear for any of the crowds.

    It is also under a millionth of what one crowd can pay.
    """
    network = random_cactus(2 + n % 6, _SHAPES[n % 4], rng)
    rich, *poor = _trips(network, 3 + n % 3, rng)
    buyers = [_buyer(rich, rng.randint(100, 999))]
    buyers += (_buyer(ends, rng.randint(1, 9), 10**9 * rng.randint(1, 99)) for ends in poor)
    return Generated(replace(network, buyers=tuple(buyers)))


def wide(n: int, rng: random.Random) -> Generated:
    """Wide budgets and counts. In every other case, one buyer outweighs all the crowds."""
    network = random_cactus(3 + n % 5, _SHAPES[n // 2 % 5], rng)
    instance = add_buyers(network, 4 + n % 3, "wide", rng).instance
    giants = [
        _buyer(ends, 10**15 * rng.randint(1, 9), 10**3) for ends in _trips(network, n % 2, rng)
    ]
    return Generated(replace(instance, buyers=(*instance.buyers, *giants)))


def degenerate(n: int, rng: random.Random) -> Generated:
    """Eight kinds by turns, each of them ordinary input that the paper's model leaves out."""
    kind, size = n % 8, 3 + n // 8
    network = random_cactus(size if kind else 1, "mixed", rng)
    instance = add_buyers(network, 3, "uniform", rng).instance
    first, *rest = instance.buyers
    vertices = len(network.labels)
    match kind:
        case 1:
            return Generated(network)
        case 2:
            first = replace(first, budget=Fraction(0), count=Fraction(10**6))
        case 3:
            first = replace(first, budget=Fraction(10**9), count=Fraction(0))
        case 4:
            first = replace(first, budget=Fraction(10**4), count=Fraction(1, 10**9))
            rest = [replace(buyer, count=Fraction(rng.randint(1, 39), 8)) for buyer in rest]
        case 5:
            first = replace(first, target=first.source, budget=Fraction(10**9))
        case 6:
            instance = _network([*network.edges, (vertices, vertices + 1)])
            rest += [_buyer((vertices, vertices + 1), 40), _buyer((0, vertices), 10**9)]
        case 7:
            names = ("007", "7", "Zürich", "NA", "two words", "-1", "null", "1e3")
            instance = replace(instance, labels=names[:vertices])
    return Generated(replace(instance, buyers=(first, *rest)))


def planted(n: int, rng: random.Random) -> Generated:
    edges = _PLANTED_EDGES[n]
    return add_buyers(random_cactus(edges, _SHAPES[(n + 2) % 5], rng), 2 * edges, "planted", rng)


def deep(n: int, rng: random.Random) -> Generated:
    """Large enough that even k = 8 leaves long segments and components, with and without cycles.

    The network is a long chain, path or ring, with a leaf or a triangle at some of its vertices.
    """
    size = 120 + 40 * (n // 3)
    spine = random_cactus(size, ("chain", "path", "ring")[n % 3], rng)
    edges, fresh = list(spine.edges), count(len(spine.labels))
    for number, top in enumerate(rng.sample(range(len(spine.labels)), size // 6)):
        edges += pairwise(
            [top, next(fresh), next(fresh), top] if number % 2 else [top, next(fresh)]
        )
    return add_buyers(_network(edges), size, "planted", rng)


@dataclass(frozen=True)
class Family:
    make: Callable[[int, random.Random], Generated]
    quick: int
    """The quick suite is the first so many cases of the full one."""
    full: int
    shuffled: bool = True
    since: int = 1
    """The first version of the suites that has it."""


FAMILIES = {
    "ties": Family(ties, 5, 30),
    "fractional": Family(fractional, 4, 30),
    "detours": Family(detours, 5, 30),
    "split-cycles": Family(split_cycles, 4, 24),
    "one-border": Family(one_border, 4, 30, shuffled=False),  # The hub must stay the root.
    "crowd": Family(crowd, 4, 30),
    "wide": Family(wide, 4, 30),
    "degenerate": Family(degenerate, 8, 24),
    "planted": Family(planted, 2, len(_PLANTED_EDGES)),
    "deep": Family(deep, 3, 9, since=2),
}


def draw(family: str, n: int, seed: object) -> Generated:
    """Case number n of a family. After the first, edges and rows are shuffled and turned."""
    rng = random.Random(f"{seed}/{family}/{n}")
    made = FAMILIES[family].make(n, rng)
    labels, edges, buyers = made.instance.labels, made.instance.edges, list(made.instance.buyers)
    order = list(range(len(edges)))
    if shuffled := n > 0 and FAMILIES[family].shuffled:
        rng.shuffle(order)
        rng.shuffle(buyers)
    pairs = [edges[edge][:: rng.choice((1, -1)) if shuffled else 1] for edge in order]
    instance = Instance.of(
        [(labels[u], labels[v]) for u, v in pairs],
        [(labels[b.source], labels[b.target], b.budget, b.count) for b in buyers],
    )
    prices = None if made.prices is None else tuple(made.prices[edge] for edge in order)
    return Generated(instance, prices, made.optimum)
