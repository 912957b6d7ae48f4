"""From the search's floats to prices on a grid, and to short exact prices."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...model.instance import Prices
from .arrays import Floats
from .market import Market

MAX_DENOMINATOR = 1_000
"""The finest share of the market's unit that is tried for a corner's exact prices."""
LOSS = 1e-5
"""The share of the revenue that shorter decimals may cost, where there is no such corner."""


def snapped(market: Market, prices: Floats) -> Floats:
    """The best of some roundings of `prices` and, unless there is a grid, `prices` themselves."""
    if market.on_grid:
        spacings = [1.0]
        candidates = [np.floor(prices)]
    else:
        power = _decimal_exponent(market.unit * Fraction(float(prices.mean()) or 1))
        spacings = [float(Fraction(10) ** (power - k) / market.unit) for k in range(3)]
        spacings = [spacing for spacing in (*spacings, 1.0) if spacing >= 1]
        candidates = [prices]
    for spacing in spacings:
        candidates += [
            spacing * np.rint(prices / spacing),
            spacing * _by_depth(market, prices / spacing, 0.5),
        ]
    if market.on_grid:
        candidates += [_by_depth(market, prices, offset) for offset in (0.1, 0.3, 0.7, 0.9)]
    most = market.in_units(market.limits.highest)
    return max((np.clip(each, market.lowest, most) for each in candidates), key=market.revenue)


def _by_depth(market: Market, prices: Floats, offset: float) -> Floats:
    """Whole prices got by rounding distances from the root, so errors do not add up on a path."""
    depths, tail, head = market.depths(prices), market.tail, market.head
    whole = np.floor(depths + offset)
    spare = np.maximum(prices - np.abs(depths[head] - depths[tail]), 0)
    return np.asarray(np.abs(whole[head] - whole[tail]) + np.rint(spare))


def exact_prices(market: Market, prices: Floats) -> Prices:
    """The shortest exact prices near `prices` under which everyone who bought still buys.

    With fixed costs they must also keep the revenue, which a tie that goes the other way can lose.
    """
    router, journeys = market.router, market.journeys(prices)
    rows = market.instance_row[market.buying(journeys.costs[market.trip])].tolist()
    least = Fraction(market.earned(journeys) * (1 - 2 * LOSS)) * market.worth
    tried = []
    for exact in _candidates(market, prices):
        bills = router.bills(exact)
        lost = [row for row in rows if bills.paid[row] is None]
        revenue = router.revenue(exact)
        if not lost and (revenue >= least or not router.has_fixed_costs):
            return exact
        tried.append((revenue, exact))
    # Only where floats cannot hold the amounts. Lowering prices raises no cost.
    buyers, lowest = router.instance.buyers, market.limits.lowest
    ratios = (Fraction(bills.costs[row] or 0, bills.scale) / buyers[row].budget for row in lost)
    ratio, grid = max(ratios, default=Fraction(1)), market.limits.step and market.unit
    lowered = tuple(max(_floor(p / ratio, grid), low) for p, low in zip(exact, lowest, strict=True))
    return max([(router.revenue(lowered), lowered), *tried], key=lambda pair: pair[0])[1]


def _candidates(market: Market, prices: Floats) -> Iterator[Prices]:
    """Exact prices that look right in floating point, the most hopeful first."""
    whole = np.rint(prices)
    tidy = np.where(np.abs(prices - whole) < 1e-6, whole, prices)
    # A huge price can hide a small one that takes a buyer just past her budget.
    trimmed = np.where(tidy > 2**30, np.floor(tidy * (1 - 1e-11)), tidy)
    if market.on_grid:
        yield from (_multiples(market, np.rint(near), 1) for near in (tidy, trimmed))
        return
    revenue = market.revenue(prices)
    parts = _common_denominator(prices)
    if parts and market.revenue(np.rint(prices * parts) / parts) >= revenue * (1 - 3e-7):
        yield _multiples(market, np.rint(prices * parts), parts)
    if market.router.has_fixed_costs:
        # Where two paths tie, the one that pays more gains more when all prices shrink alike.
        for share in (LOSS / 100, LOSS / 4):
            shrunk = prices - share * (prices - market.lowest)
            yield _decimals(market, shrunk, revenue * (1 - 2 * share))
        return
    costs = market.costs(prices)
    overshoot = (costs / market.budgets)[market.buying(costs)].max(initial=1)
    for near in (trimmed * (1 + 1e-14), prices * (1 - 1e-14) / overshoot):
        yield _decimals(market, near, revenue * (1 - LOSS))


def _multiples(market: Market, whole: Floats, parts: int) -> Prices:
    unit = market.unit / parts
    return market.in_edge_order([int(number) * unit for number in whole.tolist()])


def _common_denominator(prices: Floats) -> int | None:
    parts = 1
    while (errors := np.abs(prices * parts - np.rint(prices * parts)) > 3e-7 * parts).any():
        fraction = Fraction(float(prices[errors.argmax()] * parts))
        factor = fraction.limit_denominator(MAX_DENOMINATOR // parts).denominator
        if factor == 1:
            return None
        parts *= factor
    return parts


def _decimals(market: Market, prices: Floats, least: float) -> Prices:
    """`prices` cut to the fewest significant digits that earn `least`."""
    shift = _decimal_exponent(market.unit)
    mantissa = float(market.unit / Fraction(10) ** shift)
    scaled = prices * mantissa
    small = market.budgets.min() * mantissa / 10
    leading = np.floor(np.log10(np.maximum(scaled, small))).astype(np.intp)
    for digits in range(1, 14):
        exponents = leading - digits + 1
        whole = np.floor(scaled / 10.0**exponents)
        if market.revenue(np.maximum(whole * 10.0**exponents / mantissa, market.lowest)) >= least:
            break
    units = {power: Fraction(10) ** (power + shift) for power in set(exponents.tolist())}
    pairs = zip(whole.tolist(), exponents.tolist(), strict=True)
    return market.in_edge_order([int(number) * units[power] for number, power in pairs])


def _floor(price: Fraction, grid: Fraction | None) -> Fraction:
    """Round down to the grid, or else to twelve digits."""
    grid = grid or Fraction(10) ** (_decimal_exponent(price or Fraction(1)) - 11)
    return price // grid * grid


def _decimal_exponent(number: Fraction) -> int:
    return math.floor(math.log10(number.numerator) - math.log10(number.denominator))
