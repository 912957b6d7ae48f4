"""The networks and budgets of the tasks' cases. docs/reference/tasks.md says what each breaks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from random import Random

from ...model.instance import Buyer, Instance
from ...reference.decomposition import BORDER_FACTOR

_Edges = list[tuple[int, int]]


@dataclass(frozen=True)
class Shape:
    """A cactus that grows block by block from vertex 0."""

    blocks: Sequence[int]
    """The sizes to pick from, where 1 is a bridge."""
    onwards: float = 0
    """The chance that a block hangs from the one before."""
    beside: float = 0
    """The chance that it shares that one's top instead."""
    start: Sequence[float] = ()
    """The sizes of the first blocks, which are in series, as shares of all edges."""

    def __call__(self, size: int, rng: Random) -> _Edges:
        edges, vertices, top, newest = _Edges(), 1, 0, [0]
        planned = [int(share * size) for share in self.start]
        while left := size - len(edges):
            chance, lowest = rng.random(), int(bool(self.start) and not self.start[0])
            if planned or chance < self.onwards:
                top = rng.choice(newest)
            elif chance >= self.onwards + self.beside:
                top = rng.randrange(lowest, vertices)
            length = min(left, planned.pop(0) if planned else rng.choice(self.blocks))
            newest = list(range(vertices, vertices + max(length - 1, 1)))
            edges += pairwise([top, *newest, top] if length >= 3 else [top, *newest])
            vertices += len(newest)
        return edges


_MIXED = Shape((1, 1, 3, 4, 5), onwards=0.3, beside=0.2)
_HUB = Shape((1, 3, 4), beside=0.95, start=(0.1, 0.1, 0))


def _components(size: int, rng: Random) -> _Edges:
    edges = _Edges()
    for part in (size - size // 4 - 1, size // 4, 1):
        first = 1 + max(map(max, edges), default=-1)
        edges += ((first + u, first + v) for u, v in _MIXED(part, rng))
    return edges


def _crowded(size: int, rng: Random) -> _Edges:
    """A path from the root to a small core, where 18k vertices have a leaf each, for k = 2."""
    leaves = 2 * BORDER_FACTOR
    shape = rng.choice([_HUB, _HUB, _HUB, *(s for s in SHAPES.values() if isinstance(s, Shape))])
    while (vertices := 1 + max(map(max, core := shape(size, rng)))) < leaves:
        size += 4
    core += ((v, vertices + n) for n, v in enumerate(rng.sample(range(vertices), leaves)))
    length = 4 * len(core)
    return [*pairwise(range(length + 1)), *((length + u, length + v) for u, v in core)]


SHAPES: dict[str, Callable[[int, Random], _Edges]] = {
    "trees": Shape((1,), onwards=0.5),
    "far-cycles": Shape((1, 1, 4, 6, 8), onwards=0.3, start=(0, 0.45)),
    "shared-vertex": Shape((1, 3, 3, 4, 5), onwards=0.2, beside=0.6),
    "chains": Shape((1, 1, 3, 4, 5), onwards=0.9),
    "rings": Shape((1, 1, 3, 4, 6), onwards=0.2, start=(0.75,)),
    "nested-rings": Shape((4, 5, 7), onwards=0.5),
    "components": _components,
    "second-phase": _crowded,
}
_ROOTED_AT_THE_START = ("far-cycles", "second-phase")


def draw_network(family: str, size: int, rng: Random) -> tuple[Instance, str]:
    """A network and its root. Names, the order of the edges and their directions tell nothing."""
    edges = SHAPES[family](size, rng)
    names = list(map(str, range(1 + max(map(max, edges)))))
    rng.shuffle(names)
    rng.shuffle(edges)
    pairs = [(names[u], names[v])[:: rng.choice((1, -1))] for u, v in edges]
    return Instance.of(pairs, []), names[0] if family in _ROOTED_AT_THE_START else rng.choice(names)


def with_buyers(network: Instance, trips: Sequence[tuple[int, int]], rng: Random) -> Instance:
    """A row for each trip. Amounts have at most two decimals, and are chosen to tie often."""
    edges = len(network.edges)
    style = rng.choice(("grid", "grid", "grid", "small", "small", "unit", "cents", "wide"))

    def amounts() -> tuple[Fraction | int, Fraction | int]:
        step = rng.randint(1, 12)
        count = rng.choice((1, rng.randint(1, 9), 24 // step))
        if style == "grid":  # If b_max is a power of two, P holds m times each lower one.
            return 1 << (12 * edges).bit_length() if rng.random() < 0.15 else step * edges, count
        if style == "unit":
            return rng.randint(1, 3), 1
        if style == "cents":
            return Fraction(rng.randint(1, 999), 100), Fraction(rng.randint(1, 12), 4)
        if style == "wide":
            return step * 10 ** rng.randint(9, 11) + rng.randint(0, 1), count * 10**8 + 1
        return step, count

    rows = ((rng.sample(trip, 2), amounts()) for trip in trips)
    buyers = [Buyer(u, v, Fraction(budget), Fraction(count)) for (u, v), (budget, count) in rows]
    if buyers and rng.random() < 0.3:  # Rows that can pay nothing, and so must set no scale.
        first, rich = buyers[0], 100 * max(buyer.budget for buyer in buyers)
        buyers += [
            replace(first, budget=Fraction(0)),
            replace(first, budget=rich, count=Fraction(0)),
        ]
        buyers += [Buyer(end, end, rich) for end in trips[0][:1]]
    rng.shuffle(buyers)
    return replace(network, buyers=tuple(buyers))
