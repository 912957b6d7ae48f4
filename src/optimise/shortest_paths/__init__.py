"""Shortest paths in exact arithmetic: near-linear on a cactus, by Dijkstra's method elsewhere."""

from collections.abc import Sequence
from typing import Protocol

from .cactus import CactusRouting
from .dijkstra import Arcs, GeneralRouting, rows_by_source

__all__ = ["Arcs", "CactusRouting", "GeneralRouting", "Routing", "rows_by_source"]


class Routing(Protocol):
    """One shortest path for each buyer row."""

    costs: list[int | None]

    def path(self, row: int) -> list[int]:
        """Her edges from source to target. Her cost must not be None."""

    def loads(self, flows: Sequence[int]) -> list[int]:
        """For each edge, the sum of `flows[row]` over the rows whose path takes it."""
