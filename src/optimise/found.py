"""What a method of the optimiser returns."""

from dataclasses import dataclass
from fractions import Fraction

from ..model.bound import BoundProof
from ..model.cases import CaseProof
from .router import Bills


@dataclass(frozen=True)
class Found:
    """Prices with what they earn. By `proof`, no prices earn over `upper_bound`."""

    bills: Bills
    upper_bound: Fraction
    proof: BoundProof | CaseProof
    notices: tuple[str, ...]
