"""The task `rooted`: optimal prices for a rooted instance, perhaps with fixed depths."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from ...checkers.steps import check_rooted
from ...model.instance import Instance, Prices
from ...model.numbers import to_integers
from ...model.verdict import Check
from ...reference.blocks import block_tree
from ...reference.distances import depths
from ...reference.rooted import Demand, solve_rooted
from ..choices import LEVEL_FAMILIES
from .task import Draw, Task, always


@dataclass(frozen=True)
class RootedGiven:
    root: str
    """One end of every buyer."""
    fixed_depths: tuple[tuple[str, Fraction], ...]
    """A vertex, and the distance from the root that it must have. Some prices give them all."""


@dataclass(frozen=True)
class RootedAnswer:
    prices: Prices


def _pose(instance: Instance, draw: Draw) -> RootedGiven | None:
    names, root = instance.names, draw.root_in(instance)
    shared = set(range(len(names))).intersection(*((b.source, b.target) for b in instance.buyers))
    if not shared:
        return None
    root = root if root in shared else min(shared)
    if (tree := block_tree(instance, root)).roots != (root,):
        return None
    # The fixed depths are those of some prices: a third of a budget or less on each edge.
    steps = [0, *(int(buyer.budget / 3) + 1 for buyer in instance.buyers if buyer.count)]
    step = draw.pick(sorted(steps), "step")
    tolls = [step * draw.pick((0, 1, 1), names[u], names[v]) for u, v in instance.edges]
    depth = depths(tree, dict(enumerate(tolls)))
    order = sorted(tree.main_block, key=lambda vertex: draw.pick(range(2**32), names[vertex]))
    fixed = order[: draw.pick((0, 0, 1, 1, 2), "fixed")]
    return RootedGiven(names[root], tuple((names[v], Fraction(depth[v])) for v in fixed))


def best_rooted_prices(instance: Instance, root: int, fixed: Mapping[int, Fraction]) -> Prices:
    """Some prices must give the fixed depths. Edges that the root does not reach are free."""
    piece = block_tree(instance, root).root_of
    edges = [edge for edge, (u, _) in enumerate(instance.edges) if piece[u] == root]
    buyers = [b for b in instance.buyers if piece.get(b.source) == piece.get(b.target) == root]
    amounts, scale = to_integers([*(buyer.budget for buyer in buyers), *fixed.values()])
    counts, _ = to_integers(buyer.count for buyer in buyers)
    ends = (buyer.source + buyer.target - root for buyer in buyers)
    whole = dict(zip(fixed, amounts[len(buyers) :], strict=True))
    tree = block_tree(instance, root, edges)
    best = solve_rooted(tree, map(Demand, ends, amounts, counts), whole).prices
    return tuple(Fraction(best.get(edge, 0), scale) for edge in range(len(instance.edges)))


def _numbered(instance: Instance, given: RootedGiven) -> tuple[int, dict[int, Fraction]]:
    number = instance.names.index
    return number(given.root), {number(name): depth for name, depth in given.fixed_depths}


def _solve(instance: Instance, given: RootedGiven) -> RootedAnswer:
    return RootedAnswer(best_rooted_prices(instance, *_numbered(instance, given)))


def _check(instance: Instance, given: RootedGiven, answer: RootedAnswer) -> Iterator[Check]:
    """Any optimal prices pass, whether or not their depths are in the paper's set."""
    root, fixed = _numbered(instance, given)
    checks = check_rooted(instance, root, answer.prices, fixed)
    return (check for check in checks if check.name != "rooted-depths")


def _trips(network: Instance, draw: Draw, rng: Random) -> list[tuple[int, int]]:
    root, size = draw.root_in(network), len(network.edges)
    others = [vertex for vertex in range(len(network.labels)) if vertex != root]
    rows = rng.choice((size // 3 + 1, size, 2 * size))
    return [(root, vertex) for vertex in rng.choices(others, k=rows)]


TASK = Task(
    "rooted",
    RootedGiven,
    RootedAnswer,
    _pose,
    _solve,
    _check,
    _trips,
    {family: always for family in LEVEL_FAMILIES if family != "components"},
)
