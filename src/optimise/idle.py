"""Post-processing: sensible prices for the edges that no paying buyer uses."""

from fractions import Fraction
from statistics import median_low

from ..model.instance import Prices
from ..model.limits import Limits
from ..model.numbers import to_integers
from .budget import Budget
from .router import Bills, Router


def price_idle_edges(router: Router, limits: Limits, bills: Bills, budget: Budget) -> Bills:
    """Give each idle edge the median positive price of the others. Revenue does not fall.

    An idle edge may have to cost more, so that nobody takes it as a short cut. It then costs at
    most what a way round it costs. Prices on a grid stay there, and all stay within their limits.
    Raises `OutOfTime` if `budget` expires.
    """
    prices, (counts, _) = bills.prices, router.counts
    paying = [bool(paid and count) for paid, count in zip(bills.paid, counts, strict=True)]
    used = [bool(load) for load in bills.routing.loads(paying)]
    idle = [e for e, low in enumerate(limits.lowest) if not used[e] and low != limits.highest[e]]
    if not idle:
        return bills
    typical = median_low([p for p, u in zip(prices, used, strict=True) if u and p] or [Fraction(0)])
    detours = _detours(router, prices, used, idle, budget)
    # Idle edges can also make a short cut together. If that loses revenue, those stay as they are.
    for is_bold in (True, False):
        tidy = list(prices)
        for edge in idle:
            needed = detours.get(edge, Fraction(0) if is_bold else prices[edge])
            if limits.step:
                needed = -(-needed // limits.step) * limits.step
            tidy[edge] = limits.nearest(edge, max(typical, min(prices[edge], needed)))
        if (tidied := router.bills(tuple(tidy), budget)).revenue >= bills.revenue:
            return tidied
    return bills


def _detours(
    router: Router, prices: Prices, used: list[bool], idle: list[int], budget: Budget
) -> dict[int, Fraction]:
    """For idle edges, a price at which the used edges serve as well. On a cactus, for all."""
    size = len(prices)
    amounts, scale = to_integers((*prices, *router.fixed_costs))
    weights = [amounts[e] + amounts[size + e] if used[e] else None for e in range(size)]
    found: dict[int, int] = {}
    if router.cactus:
        for block in router.cactus.tree.blocks:
            found |= dict.fromkeys(block.edges, sum(weights[edge] or 0 for edge in block.edges))
    else:
        wanted = set(idle)
        arcs = [(u, v, edge) for u, v, edge in router.instance.arcs() if edge in wanted]
        distances = router.arcs.distances(weights, ((u, v) for u, v, _ in arcs), budget)
        for u, v, edge in arcs:
            if (u, v) in distances:
                found[edge] = max(found.get(edge, 0), distances[u, v])
    return {e: Fraction(found[e] - amounts[size + e], scale) for e in idle if e in found}
