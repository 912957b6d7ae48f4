"""The optimum by trying every candidate, with no solver. For about six edges and six buyers.

Fix who buys and by which path. Revenue is then linear, on a polyhedron of prices, and greatest at
one of its vertices. Each face of such a polyhedron lies in one of these planes: an edge is free, a
path costs a budget or a fixed length, or two arcs cost the same. So it is enough to try every
point in which as many independent planes meet as there are prices.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, product
from typing import TypeAlias

from ..model.instance import Prices
from .cactus import Arc
from .claims import Finished, Found, Report
from .market import Market

Plane: TypeAlias = tuple[int, ...]
"""(c, a₁, …, aₙ) stands for c + a₁p₁ + … + aₙpₙ = 0."""


def search(market: Market, start: Prices | None, report: Report, deadline: float) -> Finished:
    routes = [*market.routes, *(route for route, _ in market.fixed_routes)]
    used = {edge for route in routes for leg in route for arc in leg for edge in arc}
    free = sorted(used - set(market.fixed))

    def plane(plus: Arc, minus: Arc = (), amount: Fraction = Fraction(0)) -> Plane:
        """The edges of `plus` cost `amount` more than those of `minus`."""
        signs = dict.fromkeys(plus, 1) | dict.fromkeys(minus, -1)
        rest = sum(sign * market.fixed.get(edge, 0) for edge, sign in signs.items()) - amount
        return (rest.numerator, *(signs.get(edge, 0) * rest.denominator for edge in free))

    planes = [plane((edge,)) for edge in free]
    amounts = [demand.budgets for demand in market.demands]
    amounts += [(length,) for _, length in market.fixed_routes]
    for route, costs in zip(routes, amounts, strict=True):
        planes += [plane(leg[0], leg[1]) for leg in route if len(leg) == 2]
        for arcs, cost in product(product(*route), costs):
            planes.append(plane(tuple(chain(*arcs)), amount=cost))

    best = None if start is None else market.revenue(start)
    tried = set()
    for point in _corners(planes, len(free)):
        if point in tried:
            continue
        tried.add(point)
        values = (Fraction(value, point[0]) for value in point[1:])
        chosen = dict(zip(free, values, strict=True)) | market.fixed
        prices = tuple(chosen.get(edge, Fraction(0)) for edge in range(market.size))
        if market.allows(prices):
            revenue = market.revenue(prices)
            if best is None or revenue > best:
                best = revenue
                report(Found(prices))
    return Finished(best)


def _corners(planes: list[Plane], unknowns: int) -> Iterator[tuple[int, ...]]:
    """Each non-negative point that some of the planes determine, as (d, d·p₁, …, d·pₙ).

    This is Gaussian elimination over every choice of pivot rows. A plane that has been tried as
    the pivot for an unknown is left out of the later tries, which would only repeat its points.
    """
    stack: list[tuple[list[Plane], tuple[Plane, ...]]] = [(planes, ())]
    while stack:
        planes, pivots = stack.pop()
        if len(pivots) == unknowns:
            if point := _back_substitute(pivots):
                yield point
            continue
        planes = list(dict.fromkeys(_reduced(p) for p in planes if _can_hold(p)))
        level = [plane[:-1] for plane in planes if not plane[-1]]
        sloped = [plane for plane in planes if plane[-1]]
        for position, pivot in enumerate(sloped):
            rest = [
                tuple(
                    a * pivot[-1] - b * plane[-1] for a, b in zip(plane[:-1], pivot, strict=False)
                )
                for plane in sloped[:position]
            ]
            stack.append((level + rest, (pivot, *pivots)))


def _can_hold(plane: Plane) -> bool:
    """Whether the plane says something about the prices that non-negative ones can satisfy."""
    return any(a and a * plane[0] <= 0 for a in plane[1:])


def _reduced(plane: Plane) -> Plane:
    divisor = math.gcd(*plane) * (1 if next(filter(None, reversed(plane))) > 0 else -1)
    return tuple(a // divisor for a in plane)


def _back_substitute(pivots: tuple[Plane, ...]) -> tuple[int, ...] | None:
    point = [1]
    for pivot in pivots:
        value = -sum(a * x for a, x in zip(pivot, point, strict=False))
        if value < 0:
            return None
        point = [*(x * pivot[-1] for x in point), value]
    return _reduced(tuple(point))
