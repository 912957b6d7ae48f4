"""What a study reports beside the revenue: who buys, and whether the prices survive being charged.

Optimal prices sit on ties, between a cost and a budget or between two routes. Rounding a price up
breaks its ties against the seller. Taking the same share off every price breaks them all for the
seller, and by a margin, which is why a small discount is the cure.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ..model.demand.elasticity import demand_at
from ..model.evaluation import Evaluation
from ..model.instance import Instance, Prices
from ..model.limits import Limits
from ..model.numbers import to_integers
from ..model.result import Result
from ..optimise.router import Router

CENT = Fraction(1, 100)
NOTABLE_LOSS = Fraction(1, 100)
"""The share of the revenue that a change must cost to be worth a warning."""
DISCOUNTS = tuple(Fraction(thousandths, 1000) for thousandths in (1, 5, 10, 20, 50))
WORK = 6_000_000
"""What the trials may do in all, in the units of `_work`: a few seconds."""
HURRIED_WORK = 1_000_000
"""The same after a time limit or Ctrl-C: about half a second."""


@dataclass(frozen=True)
class Totals:
    """Sums over the buyers. Where an elasticity expanded the rows, the last two are from before."""

    buying: Fraction | None
    """None, like `paying`, if there was no time to count."""
    paying: Fraction | None
    """Those whose path has a price above 0."""
    trips: Fraction
    budgets: Fraction | None
    """None if some buyer's budget is unlimited."""


@dataclass(frozen=True)
class Discount:
    """Every price less `share` of it, and rounded down to the unit."""

    share: Fraction
    revenue: Fraction
    raised: Fraction
    """The revenue if those prices then rise by the unit."""

    @property
    def least(self) -> Fraction:
        return min(self.revenue, self.raised)


@dataclass(frozen=True)
class Sensitivity:
    """The exact revenue under small changes, each of which stays within the edges' limits."""

    unit: Fraction
    rounded: Fraction
    """With every price at the nearest multiple of the unit."""
    raised: Fraction
    """With one unit more on every price above 0."""
    discount: Discount | None = None
    """If either loses notably: the best discount tried, where that loses less."""


@dataclass(frozen=True)
class Study:
    instance: Instance
    revenue: Fraction
    totals: Totals
    sensitivity: Sensitivity | None
    """None if there was no time to try."""
    on_lines: Fraction | None = None
    """With an elasticity, and time to try: the revenue on the straight lines, without steps."""


def study(
    outcome: Result | Evaluation, step: Fraction | None = None, hurried: bool = False
) -> Study:
    """Its work is counted and not timed, so that two runs agree."""
    instance, prices = outcome.instance, outcome.prices
    router = Router(instance)
    # The prices themselves take one evaluation, their two changes two, and each discount two more.
    evaluations = HURRIED_WORK // _work(router) if hurried else max(5, WORK // _work(router))
    totals = _totals(instance, router.bills(prices).paid if evaluations else None)
    if evaluations < 3:
        return Study(instance, outcome.revenue, totals, None)
    sensitivity = _sensitivity(router, prices, _unit(prices, step), (evaluations - 3) // 2)
    on_lines = _revenue_on_lines(instance, prices)
    return Study(instance, outcome.revenue, totals, sensitivity, on_lines)


def is_notable(revenue: Fraction, changed: Fraction) -> bool:
    return changed < revenue * (1 - NOTABLE_LOSS)


def _unit(prices: Prices, step: Fraction | None) -> Fraction:
    """A cent, or a finer step. Prices that are all under a cent are in some larger unit."""
    unit, highest = min(step or CENT, CENT), max(prices, default=0)
    while 0 < highest < unit:
        unit /= 100
    return unit


def _totals(instance: Instance, paid: Sequence[int | None] | None) -> Totals:
    buying = paying = None
    if paid is not None:
        bills = list(zip(instance.buyers, paid, strict=True))
        buying = _sum(buyer.count for buyer, bill in bills if bill is not None)
        paying = _sum(buyer.count for buyer, bill in bills if bill)
    rows = instance.observed or instance.buyers
    counts, count_scale = to_integers(buyer.count for buyer in rows)
    budgets, budget_scale = to_integers(buyer.budget for buyer in rows)
    worth = sum(count * budget for count, budget in zip(counts, budgets, strict=True))
    is_limited = not any(buyer.unlimited and buyer.count for buyer in rows)
    return Totals(
        buying,
        paying,
        trips=Fraction(sum(counts), count_scale),
        budgets=Fraction(worth, count_scale * budget_scale) if is_limited else None,
    )


def _sum(numbers: Iterable[Fraction]) -> Fraction:
    whole, scale = to_integers(numbers)
    return Fraction(sum(whole), scale)


def _revenue_on_lines(instance: Instance, prices: Prices) -> Fraction | None:
    if (elasticity := instance.elasticity) is None:
        return None
    everyone = tuple(replace(row, unlimited=True) for row in instance.observed)
    bills = Router(replace(instance, buyers=everyone)).bills(prices)
    return _sum(
        Fraction(paid, bills.scale) * demand_at(row, elasticity, Fraction(cost, bills.scale))
        for row, cost, paid in zip(instance.observed, bills.costs, bills.paid, strict=True)
        if cost and paid
    )


def _work(router: Router) -> int:
    """Of one evaluation. Off a cactus there is a search over the edges from every source."""
    instance = router.instance
    searches = 0 if router.cactus else len({buyer.source for buyer in instance.buyers})
    return 1 + 4 * len(instance.buyers) + (20 + searches) * len(instance.edges)


def _sensitivity(router: Router, prices: Prices, unit: Fraction, discounts: int) -> Sensitivity:
    revenue, limits = router.revenue(prices), Limits.of(router.instance)

    def changed(old: Prices, change: Callable[[Fraction], Fraction]) -> Prices:
        return tuple(limits.nearest(e, change(p)) if p else p for e, p in enumerate(old))

    def after_a_rise(old: Prices) -> Fraction:
        return router.revenue(changed(old, lambda price: price + unit))

    def discounted(share: Fraction) -> Discount:
        lower = changed(prices, lambda price: price * (1 - share) // unit * unit)
        return Discount(share, router.revenue(lower), after_a_rise(lower))

    rounded = changed(prices, lambda price: math.floor(price / unit + Fraction(1, 2)) * unit)
    found = Sensitivity(unit, router.revenue(rounded), after_a_rise(prices))
    least = min(found.rounded, found.raised)
    for share in DISCOUNTS[:discounts] if is_notable(revenue, least) else ():
        if revenue * (1 - share) <= least:
            break
        if (discount := discounted(share)).least > least:
            found, least = replace(found, discount=discount), discount.least
    return found
