"""Hypothesis strategies for networks, buyers and prices. kit/slots.py says how they draw.

Every value is built, none is filtered. Vertex v is labelled `str(v)`, and all amounts are finite
decimals. Examples shrink towards few edges, bridges, few buyers and amounts of 1.
"""

from .kit.amounts import amounts, instances, prices, rooted_instances
from .kit.levels import level_instances, rounding_instances
from .kit.networks import cacti, networks, trees
from .kit.subproblems import LevelInstance, RootedInstance, RoundingInstance

__all__ = [
    "LevelInstance",
    "RootedInstance",
    "RoundingInstance",
    "amounts",
    "cacti",
    "instances",
    "level_instances",
    "networks",
    "prices",
    "rooted_instances",
    "rounding_instances",
    "trees",
]
