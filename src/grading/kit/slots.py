"""How the strategies draw, so that a few examples find a fault and shrinking then isolates it.

An example is drawn at its greatest size, with a numbered slot for each edge and each buyer, and a
switch that empties the slot. Whatever is drawn later refers to slots, never to the numbers that
edges, vertices and rows end up with. So when Hypothesis turns one switch off, one edge or one
buyer goes and all the rest stays in place. For the same reason, how many numbers are drawn never
depends on their values.

The numbers come from `st.randoms`, which Hypothesis records and shrinks like any other draw. Had
each its own strategy, most examples would be copies of the one before with a single part repeated.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from hypothesis import strategies as st

from ...model.instance import Instance

_T = TypeVar("_T")

_RANDOMS = st.randoms(use_true_random=False)


class Dice:
    """Uniform choices, each of which shrinks towards its first option."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._random = draw(_RANDOMS)

    def below(self, bound: int) -> int:
        return self._random.randint(1, bound) - 1

    def pick(self, options: Sequence[_T]) -> _T:
        return options[self.below(len(options))]

    def chance(self, times: int, out_of: int) -> bool:
        return self.below(out_of) >= out_of - times

    def switches(self, slots: int) -> list[int]:
        """For each slot, 0 if it is off. In most examples nearly all are on.

        Hypothesis first tries 0 for every draw from 0 to at most 10, and only switches are drawn
        so. Were amounts made smaller first, a failure could come to need all of its buyers.
        """
        lowest = self.pick((12, 8, *[0] * 14))
        sums = (self._random.randint(0, 10) + self._random.randint(0, 10) for _ in range(slots))
        return [max(total - lowest, 0) for total in sums]


@dataclass(frozen=True)
class Slots:
    """What became of each slot. An empty one holds None."""

    vertices: Sequence[int]
    """A vertex that a contraction merges takes over the other's slots."""
    edges: Sequence[int | None]
    buyers: Sequence[int | None]

    @staticmethod
    def of(instance: Instance) -> "Slots":
        """An instance that was not drawn here, or was changed since, has just what it shows."""
        sizes = len(instance.labels), len(instance.edges), len(instance.buyers)
        return Slots(*vars(instance).get("_slots", map(range, sizes)))

    def attached_to(self, instance: Instance) -> Instance:
        """Like a cached property, this is no field: equality and `replace` pass it by."""
        vars(instance)["_slots"] = self.vertices, self.edges, self.buyers
        return instance

    def by_edge(self, values: Sequence[_T]) -> list[_T]:
        """From one value for each slot, one for each edge."""
        placed = dict(zip(self.edges, values, strict=True))
        return [placed[edge] for edge in range(len(placed) - (None in placed))]


def onwards(slots: Sequence[_T], start: int) -> list[_T]:
    """The slots from `start` on, and then those before it."""
    return [*slots[start:], *slots[:start]]
