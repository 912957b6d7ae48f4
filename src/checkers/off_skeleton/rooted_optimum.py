"""The optimum of a rooted instance, found without constructing any prices.

Any prices give depths that never fall on the way down from the root, except that round a cycle
they rise from both sides. Any such depths come from some prices. So the optimum is the best choice
of depths, and by the paper's lemma they can be taken from 0, the budgets and the fixed depths.
Tables are indexed by depth, and hold exact integers.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...model.instance import Buyer
from ...model.numbers import to_integers
from ..common.cactus import Cactus
from ..common.graphs import grouped

Table: TypeAlias = NDArray[Any]


class _Gains:
    """What the buyers who travel to a vertex pay, for each depth that it could have."""

    def __init__(self, buyers: Sequence[Buyer], fixed: Mapping[int, Fraction]) -> None:
        amounts, money = to_integers([*(buyer.budget for buyer in buyers), *fixed.values()])
        self._counts, crowd = to_integers(buyer.count for buyer in buyers)
        self.scale = money * crowd
        depths = sorted({0, *amounts})
        place = {depth: number for number, depth in enumerate(depths)}
        self._places = [place[amount] for amount in amounts]
        self._fixed = dict(zip(fixed, self._places[len(buyers) :], strict=True))
        self._rows = grouped((buyer.target, row) for row, buyer in enumerate(buyers))
        # A forbidden depth loses more than all buyers can pay, so any total with one is negative.
        self._forbidden = -(depths[-1] + 1) * (sum(self._counts) + 1)
        fits = -self._forbidden * (len(fixed) + 1) < 2**62
        self._depths = np.array(depths, dtype=np.int64 if fits else object)

    def nothing(self) -> Table:
        return np.zeros(len(self._depths), self._depths.dtype)

    def at(self, vertex: int) -> Table:
        gains = self.nothing()
        if vertex in self._rows:
            for row in self._rows[vertex]:
                gains[self._places[row]] += self._counts[row]
            gains = gains[::-1].cumsum()[::-1] * self._depths
        if vertex in self._fixed:
            allowed = gains[self._fixed[vertex]]
            gains[:] = self._forbidden
            gains[self._fixed[vertex]] = allowed
        return gains


def rooted_optimum(
    cactus: Cactus, root: int, buyers: Sequence[Buyer], fixed: Mapping[int, Fraction]
) -> Fraction:
    """The most that `buyers`, who travel from `root` to their targets, can be made to pay.

    `cactus` is connected and hangs from `root`, and some prices must give the `fixed` depths.
    The work is the vertices times the depths, and for a cycle that does not hold the root, the
    square of its length times the depths.
    """
    gains = _Gains(buyers, fixed)
    hanging: dict[int, Table] = {}

    def subtree(vertex: int) -> Table:
        return gains.at(vertex) + hanging[vertex] if vertex in hanging else gains.at(vertex)

    total = 0
    for block in reversed(cactus.blocks):
        if block.top == root:
            left = _rising(map(subtree, block.lower))
            right = _rising(map(subtree, reversed(block.lower)))
            total += max(a + b for a, b in zip(left, reversed(right), strict=True))
        else:
            tables = [subtree(vertex) for vertex in block.lower]
            if block.is_cycle:
                best = (_chains(tables) + _chains(tables[::-1])[::-1]).max(axis=0)
            else:
                best = _at_least(tables[0])
            hanging[block.top] = hanging[block.top] + best if block.top in hanging else best
        for vertex in block.lower:
            hanging.pop(vertex, None)
    return Fraction(total, gains.scale)


def path_optima(path: Sequence[int], buyers: Sequence[Buyer]) -> list[Fraction]:
    """The rooted optimum of each beginning of a path that starts beside the root, from none up."""
    gains = _Gains(buyers, {})
    return [Fraction(best, gains.scale) for best in _rising(map(gains.at, path))]


def _rising(tables: Iterable[Table]) -> list[int]:
    """For each n, the best total of the first n tables at depths that never fall."""
    totals, best = [0], None
    for table in tables:
        best = table if best is None else np.maximum.accumulate(best) + table
        totals.append(int(best.max()))
    return totals


def _chains(tables: list[Table]) -> Table:
    """As `_rising`, with a row for each n and a column for each depth to start from."""
    best = np.zeros((len(tables) + 1, len(tables[0])), tables[0].dtype)
    for number in reversed(range(len(tables))):
        best[number + 1 :] = _at_least(best[number + 1 :] + tables[number])
    return best


def _at_least(table: Table) -> Table:
    """For each depth, the best entry at that depth or a greater one."""
    return np.maximum.accumulate(table[..., ::-1], axis=-1)[..., ::-1]
