"""Which statements are worth a split at the optimum of a case's linear program."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model.cases import Split
from .choices import Fork
from .envelope import FINE
from .market import Way
from .relaxation import Case, Relaxation


def doubts(
    relaxation: Relaxation,
    case: Case,
    values: Sequence[int],
    crossings: Sequence[tuple[int, Way]],
    takings: Sequence[int],
) -> dict[Split, float]:
    """Statements that the program leaves blurred, each with the revenue that it gains by that.

    There is one at least, unless its prices are allowed and earn all that it claims.
    """
    market, program = relaxation.market, case.program
    scale = program.scale
    found: dict[Split, float] = {}
    stakes: dict[int, float] = {}
    for trip, form in enumerate(relaxation.trip_forms):
        claimed = program.curves[form].at(values[form], scale)
        if (loss := claimed - takings[trip] * FINE) <= 0:
            continue
        above, most, fixed = case.ranges[trip]
        total = values[form] + relaxation.offsets[trip] * scale
        buying, row = 0, None
        for budget, sold, its_row in market.tiers[trip]:
            if budget <= above:
                break
            if budget < most:
                row = its_row
            if budget * scale < total:
                break
            buying = sold
        if row is not None and (gain := claimed - buying * (total - fixed * scale) * FINE) > 0:
            found[Split(buyer=row)] = gain / scale
        for leg in market.trips[trip]:
            if leg in relaxation.variable_of:
                stakes[leg] = stakes.get(leg, 0) + loss / scale

    for leg, stake in stakes.items():
        choice, (paid, route) = relaxation.choices.of(case.closed, leg), crossings[leg]
        assumed = values[relaxation.variable_of[leg]]
        if not choice.way and (paid > assumed or route.fixed > choice.fixed):
            edge = _best_fork(relaxation.choices.forks(case.closed, leg), values, assumed)
            found[Split(leg=leg, edge=edge)] = stake

    if market.step is not None and not found:
        for edge in range(len(market.low)):
            steps, rest = divmod(values[edge], market.step * scale)
            if rest:
                found[Split(edge=edge, steps=steps)] = 1.0
    return found


def _best_fork(forks: Sequence[Fork], prices: Sequence[int], assumed: int) -> int:
    """The edge whose two sides most force the leg's cost above what the program has `assumed`."""

    def force(fork: Fork) -> tuple[int, int]:
        takes, avoids = (sum(map(prices.__getitem__, shared)) for shared in fork[1:])
        least = assumed // 10 + 1
        product = (max(takes - assumed, 0) + least) * (max(avoids - assumed, 0) + least)
        return product, takes + avoids

    return (forks[0] if len(forks) == 1 else max(forks, key=force)).edge


@dataclass(slots=True)
class _Record:
    trials: int = 0
    holds: float = 0
    fails: float = 0


class History:
    """How far each split has lowered the bound on its two sides, per unit of doubt."""

    def __init__(self) -> None:
        self._records: dict[object, _Record] = {}

    def trials(self, split: Split) -> int:
        return self._record(split).trials

    def expected(self, split: Split, doubt: float) -> tuple[float, float]:
        record = self._record(split)
        if not record.trials:
            return doubt, doubt
        return doubt * record.holds / record.trials, doubt * record.fails / record.trials

    def note(self, split: Split, doubt: float, holds: float, fails: float) -> None:
        record = self._record(split)
        record.trials += 1
        record.holds += holds / doubt
        record.fails += fails / doubt

    def _record(self, split: Split) -> _Record:
        key = split.buyer, split.leg, split.edge
        return self._records.get(key) or self._records.setdefault(key, _Record())
