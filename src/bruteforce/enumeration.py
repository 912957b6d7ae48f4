"""The optimum by trying every candidate, with no solver. For about six edges and six buyers.

Fix who buys and by which path. Revenue is then linear, on a polyhedron of prices, and greatest at
one of its vertices. Each face of such a polyhedron lies in one of these planes: a price is at a
limit, a path costs a budget or a fixed length, or two arcs cost the same. So it is enough to try
every point in which as many independent planes meet as there are prices. With a step, the
candidates are all its multiples.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, combinations, product
from typing import TypeAlias

from ..model.instance import Prices
from .claims import Failed, Finished, Found, Report
from .legs import Arc, Maze, edges_of, total
from .market import Market
from .ranges import Ranges

MOST_MULTIPLES = 10**7
"""Trying so many lists of prices takes several minutes."""

Plane: TypeAlias = tuple[int, ...]
"""(c, a₁, …, aₙ) stands for c + a₁p₁ + … + aₙpₙ = 0."""


def search(
    market: Market, start: Prices | None, report: Report, deadline: float
) -> Finished | Failed:
    routes = [*market.routes, *(route for route, _ in market.fixed_routes)]
    used = {edge for route in routes for leg in route for edge in edges_of(leg)}
    free = sorted(e for e in used - set(market.fixed) if market.lows[e] != market.highs[e])
    settled = [market.fixed.get(edge, low) for edge, low in enumerate(market.lows)]
    candidates: Iterator[Sequence[Fraction]]
    if step := market.step:
        ranges = Ranges(market)
        ends = [(ranges.low[edge] // step, ranges.high[edge] // step + 1) for edge in free]
        if math.prod(stop - first for first, stop in ends) > MOST_MULTIPLES:
            return Failed('the step leaves too many prices to try. Use "ortools" or "z3".')
        candidates = ([n * step for n in point] for point in product(*(range(*e) for e in ends)))
    else:
        listed = [[leg for leg in route if not isinstance(leg, Maze)] for route in routes]
        if sum(map(len, listed)) < sum(map(len, routes)):
            return Failed('a buyer has too many paths to list. Use "ortools" or "z3".')
        candidates = _vertices(_planes(market, listed, free, settled), len(free))

    best = None if start is None else market.revenue(start)
    for values in candidates:
        chosen = dict(zip(free, values, strict=True))
        prices = tuple(chosen.get(edge, price) for edge, price in enumerate(settled))
        if market.allows(prices):
            revenue = market.revenue(prices)
            if best is None or revenue > best:
                best = revenue
                report(Found(prices))
    return Finished(best)


def _planes(
    market: Market, routes: list[list[tuple[Arc, ...]]], free: list[int], settled: list[Fraction]
) -> list[Plane]:
    """Their unknowns are the prices of the `free` edges. The others have `settled` prices."""
    known = [
        cost + (0 if edge in free else settled[edge])
        for edge, cost in enumerate(market.fixed_costs)
    ]

    def plane(plus: Arc, minus: Arc = (), amount: Fraction = Fraction(0)) -> Plane:
        """The edges of `plus` cost `amount` more than those of `minus`."""
        rest = total(plus, known) - total(minus, known) - amount
        return (rest.numerator, *(((e in plus) - (e in minus)) * rest.denominator for e in free))

    planes = [
        plane((edge,), amount=known[edge] + limit)
        for edge in free
        for limit in (market.lows[edge], market.highs[edge])
        if limit is not None
    ]
    amounts = [demand.budgets for demand in market.demands]
    amounts += [(length,) for _, length in market.fixed_routes]
    for route, costs in zip(routes, amounts, strict=True):
        planes += [plane(a, b) for leg in route for a, b in combinations(leg, 2)]
        for arcs, cost in product(product(*route), costs):
            planes.append(plane(tuple(chain(*arcs)), amount=cost))
    return planes


def _vertices(planes: list[Plane], unknowns: int) -> Iterator[list[Fraction]]:
    tried = set()
    for point in _corners(planes, unknowns):
        if point not in tried:
            tried.add(point)
            yield [Fraction(value, point[0]) for value in point[1:]]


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
