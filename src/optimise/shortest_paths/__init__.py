"""Shortest paths in exact arithmetic: near-linear on a cactus, by Dijkstra's method elsewhere."""

from typing import TypeAlias

from .cactus import CactusRouting
from .dijkstra import Arcs, GeneralRouting

__all__ = ["Arcs", "CactusRouting", "GeneralRouting", "Routing"]

Routing: TypeAlias = CactusRouting | GeneralRouting
"""One shortest path for each buyer row: its `costs[row]`, None if there is none, and its edges
`path(row)`. `loads(flows)` sums `flows[row]` on each edge over the rows whose path takes it."""
