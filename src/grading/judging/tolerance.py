"""What prices earn, and how much a floating-point solver is forgiven.

The revenue credited is always the exact revenue of real prices, so it never passes the optimum.
"""

from dataclasses import dataclass
from fractions import Fraction

from ...model.instance import Instance, Prices
from ...model.numbers import to_integers
from ...reference.blocks import block_tree
from ...reference.distances import Routes

TOLERANCE = Fraction(1, 10**9)

_LISTED_TIES = 12


@dataclass(frozen=True)
class Takings:
    """The revenue of one price vector."""

    exact: Fraction
    credited: Fraction
    """The greater of `exact` and the revenue after lowering all prices by the least common factor
    that wins back the buyers who miss by at most `TOLERANCE` of their budget."""
    certain: Fraction
    """From the buyers on whom floating-point arithmetic must agree with exact arithmetic."""
    doubtful: tuple[Fraction, ...]
    """What each of the others pays if she buys."""

    def nearly(self, claim: Fraction) -> bool:
        """Whether `claim` is within `TOLERANCE` of the revenue, as doubtful ties may have fallen.

        Where they are too many to list, the two extremes are taken, and anything that is at least
        one doubtful payment away from both.
        """
        low, high = claim / (1 + TOLERANCE), claim / (1 - TOLERANCE)
        if len(self.doubtful) > _LISTED_TIES:
            least, most, step = self.certain, self.certain + sum(self.doubtful), min(self.doubtful)
            spans = (least, least), (least + step, most - step), (most, most)
            return any(start <= high and low <= end for start, end in spans)
        totals = {self.certain}
        for payment in self.doubtful:
            totals |= {total + payment for total in totals}
        return any(low <= total <= high for total in totals)


def takings(instance: Instance, prices: Prices) -> Takings:
    """Evaluate `prices` on a cactus, in exact arithmetic and near-linear time."""
    routes = Routes(block_tree(instance))
    whole, scale = to_integers(prices)
    all_doubles = all(map(_is_double, prices))
    exact, certain, doubtful, factor = Fraction(0), Fraction(0), [], Fraction(1)
    for buyer, scaled in zip(instance.buyers, routes.costs(whole), strict=True):
        if not scaled or not buyer.count:
            continue
        cost = Fraction(scaled, scale)
        payment, excess = cost * buyer.count, cost - buyer.budget
        if excess <= 0:
            exact += payment
        beyond_doubt = not excess and all_doubles and _is_double(buyer.budget)
        if abs(excess) <= TOLERANCE * buyer.budget and not beyond_doubt:
            doubtful.append(payment)
            factor = min(factor, buyer.budget / cost)
        elif excess <= 0:
            certain += payment
    lowered = routes.revenue([price * factor for price in prices]) if factor < 1 else exact
    return Takings(exact, max(exact, lowered), certain, tuple(doubtful))


def _is_double(number: Fraction) -> bool:
    return number.denominator.bit_count() == 1 and number.numerator.bit_length() <= 53
