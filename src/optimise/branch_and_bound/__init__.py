"""LP-based branch and bound (Land and Doig, 1960), in exact arithmetic. Its tree is a proof."""

from .params import BranchAndBoundParams
from .prove import Proved, has_few_tolls, is_small, prove

__all__ = ["BranchAndBoundParams", "Proved", "has_few_tolls", "is_small", "prove"]
