"""A finite range for each price, such that some optimum lies within all of them."""

import math
from fractions import Fraction

from .legs import Leg, detours
from .market import Market


class Ranges:
    """A price can be lowered for as long as no path through its edge costs less than the largest
    budget, or the fixed length, of a route that holds it. That changes no cost that is paid or
    fixed. Likewise, a fixed price may stand at twice the largest amount if it is higher still.
    """

    def __init__(self, market: Market) -> None:
        amounts = [demand.budgets[0] for demand in market.demands]
        amounts += [length for _, length in market.fixed_routes]
        self.unit = max(filter(None, amounts), default=Fraction(1))
        spare = [demand.budgets[0] - demand.least_cost for demand in market.demands]
        wanted = [*zip(market.routes, spare, strict=True), *market.fixed_routes]
        rooms: dict[Leg, Fraction] = {}
        for route, room in sorted(wanted, key=lambda pair: pair[1]):
            rooms.update(dict.fromkeys(route, room))

        lowest = [cost + low for cost, low in zip(market.fixed_costs, market.lows, strict=True)]
        rises = [Fraction(0)] * market.size
        for leg, room in rooms.items():
            for edge, detour in detours(leg, lowest).items():
                rises[edge] = max(rises[edge], room - detour if detour else room)
        if step := market.step:
            rises = [math.ceil(rise / step) * step for rise in rises]
        self.low = list(market.lows)
        self.high = [
            low + rise if high is None else min(low + rise, high)
            for low, high, rise in zip(market.lows, market.highs, rises, strict=True)
        ]
        for edge, price in market.fixed.items():
            self.low[edge] = self.high[edge] = max(min(price, 2 * self.unit), market.lows[edge])

    def scaled(self, amount: Fraction) -> float:
        return float(amount / self.unit)
