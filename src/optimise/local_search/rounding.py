"""Rounding heuristics, and rational reconstruction of a vertex from its floating-point prices."""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...model.instance import Prices
from ..arrays import Floats
from ..budget import Budget
from ..digits import decimal_exponent
from ..router import Bills
from .model import PairCosts, RevenueModel

MAX_DENOMINATOR = 1_000
"""The finest share of the model's unit that is tried for a vertex's exact prices."""
LOSS = 1e-5
"""The share of the revenue that shorter decimals may cost, where there is no such vertex."""


def snapped(model: RevenueModel, prices: Floats, budget: Budget) -> Floats:
    """The best of some roundings of `prices` and, unless there is a grid, `prices` themselves."""
    if model.on_grid:
        spacings = [1.0]
        candidates = [np.floor(prices)]
    else:
        power = decimal_exponent(model.unit * Fraction(float(prices.mean()) or 1))
        spacings = [float(Fraction(10) ** (power - k) / model.unit) for k in range(3)]
        spacings = [spacing for spacing in (*spacings, 1.0) if spacing >= 1]
        candidates = [prices]
    for spacing in spacings:
        candidates.append(spacing * np.rint(prices / spacing))
        offsets = (0.5, 0.1, 0.3, 0.7, 0.9) if model.on_grid else (0.5,)
        candidates += [spacing * _by_depth(model, prices / spacing, each) for each in offsets]
    allowed = [np.clip(each, model.lowest, model.max_prices) for each in candidates]
    if budget.expired and not model.on_grid:
        return allowed[0]
    return max(allowed, key=model.revenue)


def _by_depth(model: RevenueModel, prices: Floats, offset: float) -> Floats:
    """Whole prices got by rounding distances from the root, so errors do not add up on a path."""
    depths, tail, head = model.depths(prices), model.tail, model.head
    whole = np.floor(depths + offset)
    spare = np.maximum(prices - np.abs(depths[head] - depths[tail]), 0)
    return np.asarray(np.abs(whole[head] - whole[tail]) + np.rint(spare))


def exact_prices(model: RevenueModel, prices: Floats, budget: Budget) -> Bills:
    """The shortest exact prices near `prices` under which everyone who bought still buys.

    With fixed costs they must also keep the revenue, which a tie that goes the other way can lose.
    Raises `OutOfTime` if `budget` expires during a long evaluation.
    """
    router, costs = model.router, model.pair_costs(prices)
    rows = model.instance_row[model.buying(costs.total[model.pair])].tolist()
    least = Fraction(model.earned(costs) * (1 - 2 * LOSS)) * model.worth
    tried = []
    for exact in _candidates(model, prices, costs):
        bills = router.bills(exact, budget)
        lost = [row for row in rows if bills.paid[row] is None]
        if not lost and (bills.revenue >= least or not router.has_fixed_costs):
            return bills
        tried.append(bills)
    # Only where floats cannot hold the amounts. Lowering prices raises no cost.
    buyers, lowest = router.instance.buyers, model.limits.lowest
    ratios = (Fraction(bills.costs[row] or 0, bills.scale) / buyers[row].budget for row in lost)
    ratio, grid = max(ratios, default=Fraction(1)), model.limits.step and model.unit
    lowered = tuple(max(_floor(p / ratio, grid), low) for p, low in zip(exact, lowest, strict=True))
    return max([router.bills(lowered, budget), *tried], key=lambda bills: bills.revenue)


def _candidates(model: RevenueModel, prices: Floats, costs: PairCosts) -> Iterator[Prices]:
    """Exact prices that look right in floating point, the most hopeful first."""
    whole = np.rint(prices)
    tidy = np.where(np.abs(prices - whole) < 1e-6, whole, prices)
    # A huge price can hide a small one that takes a buyer just past her budget.
    trimmed = np.where(tidy > 2**30, np.floor(tidy * (1 - 1e-11)), tidy)
    if model.on_grid:
        yield from (_multiples(model, np.rint(near), 1) for near in (tidy, trimmed))
        return
    revenue = model.earned(costs)
    parts = _common_denominator(prices)
    if parts and model.revenue(np.rint(prices * parts) / parts) >= revenue * (1 - 3e-7):
        yield _multiples(model, np.rint(prices * parts), parts)
    if model.router.has_fixed_costs:
        # Where two paths tie, the one that pays more gains more when all prices shrink alike.
        for share in (LOSS / 100, LOSS / 4):
            shrunk = prices - share * (prices - model.lowest)
            yield _decimals(model, shrunk, revenue * (1 - 2 * share))
        return
    total = costs.total[model.pair]
    overshoot = (total / model.budgets)[model.buying(total)].max(initial=1)
    for near in (trimmed * (1 + 1e-14), prices * (1 - 1e-14) / overshoot):
        yield _decimals(model, near, revenue * (1 - LOSS))


def _multiples(model: RevenueModel, whole: Floats, parts: int) -> Prices:
    unit = model.unit / parts
    return model.in_edge_order([int(number) * unit for number in whole.tolist()])


def _common_denominator(prices: Floats) -> int | None:
    parts = 1
    while (errors := np.abs(prices * parts - np.rint(prices * parts)) > 3e-7 * parts).any():
        fraction = Fraction(float(prices[errors.argmax()] * parts))
        factor = fraction.limit_denominator(MAX_DENOMINATOR // parts).denominator
        if factor == 1:
            return None
        parts *= factor
    return parts


def _decimals(model: RevenueModel, prices: Floats, least: float) -> Prices:
    """`prices` cut to significant digits, as few as bisection finds to earn `least`."""
    shift = decimal_exponent(model.unit)
    mantissa = float(model.unit / Fraction(10) ** shift)
    scaled = prices * mantissa
    small = model.budgets.min() * mantissa / 10
    leading = np.floor(np.log10(np.maximum(scaled, small))).astype(np.intp)

    def is_enough(digits: int) -> bool:
        last = 10.0 ** (leading - digits + 1)
        cut = np.floor(scaled / last) * last / mantissa
        return model.revenue(np.maximum(cut, model.lowest)) >= least

    exponents = leading - bisect_left(range(13), True, 1, key=is_enough) + 1
    whole = np.floor(scaled / 10.0**exponents)
    units = {power: Fraction(10) ** (power + shift) for power in set(exponents.tolist())}
    pairs = zip(whole.tolist(), exponents.tolist(), strict=True)
    return model.in_edge_order([int(number) * units[power] for number, power in pairs])


def _floor(price: Fraction, grid: Fraction | None) -> Fraction:
    """Round down to the grid, or else to twelve digits."""
    grid = grid or Fraction(10) ** (decimal_exponent(price or Fraction(1)) - 11)
    return price // grid * grid
