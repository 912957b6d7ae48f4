"""Linear demand curves, as rows of buyers.

A row of n buyers with budget b becomes the line q(p) = n · (1 + E · (p - b) / b), which has the
elasticity E at that point and reaches 0 at p = b · (1 + 1/|E|). The line is cut into equal steps
of r · b, one of which starts at b, and each step's buyers get the budget at its lower end. So the
rows meet the line at today's price and at every step, and between the steps they lie below it.

At any cost p, a row thus lacks under n · |E| · r buyers, who would pay under b · (1 + 1/|E|) each.
Under any prices each line therefore earns at least what its rows do, and at most
r · (1 + |E|) · n · b more.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..builder import plural
from ..buyer import Buyer
from ..errors import InputError, quote
from ..numbers import Number, format_number, parse_number

DEFAULT_STEPS = 20
MAX_ROWS = 5_000_000
_MAX_TERM = 10**18
"""Of an elasticity as a fraction. This admits floats, and keeps the new amounts short."""


@dataclass(frozen=True)
class LinearDemand:
    """An elasticity, and the least number of steps into which each line is cut."""

    elasticity: Fraction
    steps: int = DEFAULT_STEPS

    @staticmethod
    def of(elasticity: Number | None, steps: int | None = None) -> "LinearDemand":
        """The user's arguments, checked."""
        if elasticity is None:
            raise InputError("--elasticity-steps needs --elasticity")
        text = elasticity.replace("−", "-") if isinstance(elasticity, str) else elasticity
        value = parse_number(text, "--elasticity")
        if value >= 0:
            raise InputError(
                f"--elasticity: {quote(elasticity)} is not negative. Demand falls as the price "
                "rises, so write it like -0.3 or -1/3."
            )
        if max(-value.numerator, value.denominator) > _MAX_TERM:
            raise InputError(f"--elasticity: {quote(elasticity)} has too many digits. Round it.")
        if steps is not None and not (type(steps) is int and steps >= 1):
            raise InputError(
                f"--elasticity-steps: expected a whole number from 1, found {quote(steps)}"
            )
        return LinearDemand(value, steps or DEFAULT_STEPS)

    @property
    def reach(self) -> Fraction:
        """The price at which nobody buys, as a multiple of the budget."""
        return 1 - 1 / self.elasticity

    @property
    def width(self) -> Fraction:
        """A step as a share of the budget. It is a round one, so that decimals stay short."""
        widest = self.reach / self.steps
        powers = (Fraction(10) ** e for e in itertools.count(len(str(int(widest))), -1))
        shares = (power / part for power in powers for part in (1, 2, 4, 5))
        return next(share for share in shares if share <= widest)

    def expand(self, buyers: Sequence[Buyer]) -> tuple[tuple[Buyer, ...], list[str]]:
        """The new rows, and the notices that describe them."""
        elastic = [buyer for buyer in buyers if _is_elastic(buyer)]
        if not elastic:
            raise InputError(
                "--elasticity: no row has a count and a budget above 0 for a demand curve to pass "
                "through. Give what each trip costs today as its budget."
            )
        positions = self._positions()
        if (size := positions.stop - positions.start) * len(elastic) > MAX_ROWS:
            raise InputError(
                f"--elasticity: {plural(len(elastic), 'row')} in {size:,} steps each would pass "
                f"{MAX_ROWS:,} rows. Give fewer --elasticity-steps."
            )
        steps, rows = list(self._shares()), list[Buyer]()
        for old in buyers:
            if _is_elastic(old):
                ends = old.source, old.target
                rows += (Buyer(*ends, old.budget * b, old.count * n) for b, n in steps)
            else:
                rows.append(old)
        notices = [self._description(len(elastic), len(steps))]
        if unlimited := sum(buyer.unlimited for buyer in buyers):
            notices.append(f"--elasticity: left {plural(unlimited, 'row')} without a budget alone")
        return tuple(rows), notices

    def _positions(self) -> range:
        """Where the steps start, counted in steps from today's price."""
        return range(math.floor(-1 / self.width), math.ceil((self.reach - 1) / self.width))

    def _shares(self) -> Iterator[tuple[Fraction, Fraction]]:
        """Each step's budget and count, for a row whose own are 1."""
        starts = [max(Fraction(0), 1 + position * self.width) for position in self._positions()]
        for start, end in itertools.pairwise([*starts, self.reach]):
            yield start, (start - end) * self.elasticity

    def _description(self, rows: int, steps: int) -> str:
        loss = math.ceil(1000 * self.width * (1 - self.elasticity)) / Fraction(10)
        return (
            f"--elasticity {format_number(self.elasticity)}: each of {plural(rows, 'row')} became "
            f"{steps:,}, in steps of {format_number(100 * self.width)}% of its budget. Under any "
            f"prices, the steps understate the straight line's revenue by at most "
            f"{format_number(loss)}% of today's. More --elasticity-steps narrow that."
        )


def demand_at(row: Buyer, elasticity: Fraction, cost: Fraction) -> Fraction:
    """How many buy at `cost` on the straight line through `row`, or in the row if it has none."""
    if _is_elastic(row):
        return row.count * max(Fraction(0), 1 + elasticity * (cost / row.budget - 1))
    return row.count if row.unlimited or cost <= row.budget else Fraction(0)


def _is_elastic(buyer: Buyer) -> bool:
    return bool(buyer.budget and buyer.count) and not (
        buyer.unlimited or buyer.source == buyer.target
    )
