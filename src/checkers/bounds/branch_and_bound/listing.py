"""What a proof's lists of paths come to, once they have been held against the network."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from ....model.errors import quote

Path: TypeAlias = tuple[int, ...]


class FalseProof(Exception):
    """Says what is wrong with a proof."""


@dataclass(frozen=True)
class Listing:
    """Paths are numbered through all the subpaths."""

    fixed: list[Fraction]
    """Of each path."""
    arcs: list[frozenset[object]]
    """Of each path. One is a stretch of another exactly if its set is a subset of the other's."""
    pairs: list[list[int]]
    """The subpaths of each origin-destination pair."""
    rows: dict[int, tuple[int, Fraction | None]]
    """The pair and the budget of each buyer row that might pay. None is unlimited."""


def vertex_named(numbers: dict[str, int], name: str) -> int:
    if name not in numbers:
        raise FalseProof(f"the network has no vertex {quote(name)}")
    return numbers[name]
