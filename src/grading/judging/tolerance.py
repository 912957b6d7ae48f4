"""What prices earn, and how much a floating-point solver is forgiven.

The revenue credited is always the exact revenue of allowed prices, so it never passes the optimum.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ...api.evaluate import evaluate
from ...model.instance import Instance, Prices

TOLERANCE = Fraction(1, 10**9)

_LISTED_TIES = 12


@dataclass(frozen=True)
class Takings:
    """The revenue of one price vector."""

    exact: Fraction
    credited: Fraction
    """The greater of `exact` and the revenue after lowering all prices by the least common factor
    that wins back the buyers who stay at home, or pay less on another path, by a hair."""
    certain: Fraction
    """What the buyers pay however floating-point arithmetic breaks their near ties."""
    doubtful: tuple[Fraction, ...]
    """What each buyer on such a tie may pay besides."""
    tolerance: Fraction

    def nearly(self, claim: Fraction) -> bool:
        """Whether `claim` is within the tolerance of the revenue, as doubtful ties may have fallen.

        Where they are too many to list, the two extremes are taken, and anything that is at least
        one doubtful payment away from both.
        """
        low, high = claim / (1 + self.tolerance), claim / (1 - self.tolerance)
        if len(self.doubtful) > _LISTED_TIES:
            least, most, step = self.certain, self.certain + sum(self.doubtful), min(self.doubtful)
            spans = (least, least), (least + step, most - step), (most, most)
            return any(start <= high and low <= end for start, end in spans)
        totals = {self.certain}
        for payment in self.doubtful:
            totals |= {total + payment for total in totals}
        return any(low <= total <= high for total in totals)


class _Choice(NamedTuple):
    """What one buyer's path costs her. Staying at home is as good as a free road at her budget."""

    toll: Fraction
    fixed: Fraction


def takings(instance: Instance, prices: Prices, tolerance: Fraction = TOLERANCE) -> Takings:
    """Evaluate allowed `prices` exactly: as they are, a hair lower and a hair higher."""
    terms = (replace(each, min_price=Fraction(0), max_price=None) for each in instance.terms)
    buyers = tuple(buyer for buyer in instance.buyers if buyer.count)
    free = replace(instance, terms=tuple(terms), buyers=buyers)
    probes = [_choices(free, prices, 1 / (1 + side * tolerance)) for side in (0, 1, -1)]
    all_doubles = _are_doubles((*prices, *(each.fixed_cost for each in instance.terms)))
    exact, certain, doubtful, factor = Fraction(0), Fraction(0), [], Fraction(1)
    for buyer, made, more, less in zip(buyers, *probes, strict=True):
        if sum(less) == sum(made) and all_doubles and _are_doubles([buyer.budget]):
            less = made
        exact += made.toll * buyer.count
        certain += less.toll * buyer.count
        if more.toll > less.toll:
            doubtful.append((more.toll - less.toll) * buyer.count)
        if more.toll > made.toll:
            factor = min(factor, (made.fixed - more.fixed) / (more.toll - made.toll))
    repairs = _repairs(instance, prices, factor, tolerance) if factor < 1 else ()
    credited = max([exact, *(evaluate(instance, prices=other).revenue for other in repairs)])
    return Takings(exact, credited, certain, tuple(doubtful), tolerance)


def within_limits(instance: Instance, prices: Prices, tolerance: Fraction = TOLERANCE) -> Prices:
    """Move each price that passes a limit by at most the tolerance onto that limit."""
    moved = list(prices)
    for edge, terms in enumerate(instance.terms):
        limit = terms.min_price if prices[edge] < terms.min_price else terms.max_price
        if limit and not terms.allows(prices[edge]) and abs(prices[edge] / limit - 1) <= tolerance:
            moved[edge] = limit
    return tuple(moved)


def _choices(instance: Instance, prices: Prices, scale: Fraction) -> Iterator[_Choice]:
    """What each buyer picks once `prices` are multiplied by `scale`, at its cost before that."""
    outcome = evaluate(instance, prices=[price * scale for price in prices])
    for buyer, purchase in zip(instance.buyers, outcome.purchases, strict=True):
        if purchase.buys and purchase.cost is not None:
            paid = purchase.revenue / buyer.count
            yield _Choice(paid / scale, purchase.cost - paid)
        else:
            yield _Choice(Fraction(0), buyer.budget)


def _repairs(
    instance: Instance, prices: Prices, factor: Fraction, tolerance: Fraction
) -> Iterator[list[Fraction]]:
    """Allowed prices within the tolerance of `prices`, which may win the lost buyers back.

    A price at its minimum cannot follow the others down. So there they are also lowered as far as
    may be, and are read as the short fractions that they are near.
    """
    floors = [instance.terms_of(edge).min_price for edge in range(len(prices))]
    for lower in (factor, 1 / (1 + tolerance)) if any(floors) else (factor,):
        yield [max(price * lower, floor) for price, floor in zip(prices, floors, strict=True)]
    if any(floors):
        short = (price.limit_denominator(10**6) for price in prices)
        yield [
            near if abs(near - price) <= tolerance * price and terms.allows(near) else price
            for near, price, terms in zip(short, prices, instance.terms, strict=True)
        ]


def _are_doubles(numbers: Iterable[Fraction]) -> bool:
    return all(n.denominator.bit_count() == 1 and n.numerator.bit_length() <= 53 for n in numbers)
