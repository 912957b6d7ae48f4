"""A row of demand."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Buyer:
    """`count` equal buyers, who each pay up to `budget` for a path between two vertex numbers."""

    source: int
    target: int
    budget: Fraction
    count: Fraction = Fraction(1)
    unlimited: bool = False
    """Whether they always travel. `budget` is then the most that their trip can cost."""
