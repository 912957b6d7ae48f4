"""The best price to put on every edge of a set: a baseline, and the search's starting point."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction

from ..model.instance import Prices
from ..model.numbers import to_integers
from .distances import Routes


def best_single_price(
    routes: Routes,
    edges: Collection[int] | None = None,
    rows: Sequence[int] | None = None,
    step: Fraction | None = None,
) -> Prices:
    """The best prices that are equal on `edges` and zero elsewhere, for the buyers in `rows`.

    Both default to all. Under one price a buyer takes a route with the fewest priced edges, so
    the best price is some budget divided by such a number, and rounded down to `step` if given.
    """
    instance = routes.tree.instance
    priced = [int(edges is None or edge in edges) for edge in range(len(instance.edges))]
    rows = range(len(instance.buyers)) if rows is None else rows
    amounts = (instance.buyers[row].budget for row in rows)
    budgets, scale = to_integers((amount / step for amount in amounts) if step else amounts)
    counts, _ = to_integers(instance.buyers[row].count for row in rows)
    demand: dict[tuple[int, int], int] = defaultdict(int)
    for budget, count, hops in zip(budgets, counts, routes.costs(priced, rows), strict=True):
        if hops:
            most = (budget // (hops * scale) * scale, 1) if step else (budget, hops)
            demand[most] += hops * count

    # Ratios with denominators up to m differ by at least 1/m², so this integer key sorts exactly.
    spread = len(priced) ** 2
    best_budget, best_hops, best_sold, sold = 0, 1, 0, 0
    for budget, hops in sorted(demand, key=lambda key: -(key[0] * spread // key[1])):
        sold += demand[budget, hops]
        if budget * sold * best_hops > best_budget * best_sold * hops:
            best_budget, best_hops, best_sold = budget, hops, sold
    choices = Fraction(0), Fraction(best_budget, best_hops * scale) * (step or 1)
    return tuple(choices[flag] for flag in priced)
