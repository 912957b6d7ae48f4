"""Sensible prices for the edges that no paying buyer uses."""

from fractions import Fraction
from itertools import accumulate
from statistics import median_low

from ..model.instance import Prices
from ..model.numbers import to_integers
from ..reference.distances import Routes


def price_idle_edges(routes: Routes, prices: Prices) -> Prices:
    """Give each idle edge the median positive price of the others. Revenue does not fall.

    On a cycle an idle edge may have to cost more, so that nobody takes it as a short cut. It then
    costs at most what the cycle's used edges cost together. Every new price is an old one or a sum
    of old ones, so prices on a grid stay there.
    """
    buyers = routes.tree.instance.buyers
    budgets, budget_scale = to_integers(buyer.budget for buyer in buyers)
    whole, scale = to_integers(prices, budget_scale)
    factor = scale // budget_scale
    paying = [
        row
        for row, cost in enumerate(routes.costs(whole))
        if cost and cost <= budgets[row] * factor and buyers[row].count
    ]
    used = _used_edges(routes, whole, paying)
    typical = median_low([whole[edge] for edge in used if whole[edge]] or [0])
    tidy = list(prices)
    for block in routes.tree.blocks:
        rest = sum(whole[edge] for edge in block.edges if edge in used)
        for edge in block.edges:
            if edge not in used:
                tidy[edge] = Fraction(max(typical, min(whole[edge], rest)), scale)
    return tuple(tidy)


def _used_edges(routes: Routes, prices: list[int], rows: list[int]) -> set[int]:
    """The edges on one cheapest route of each of `rows`, in linear time."""
    tree = routes.tree
    climbing = [0] * len(tree.instance.labels)
    arcs: list[list[tuple[int, int]]] = [[] for _ in tree.blocks]
    for row in rows:
        buyer, meeting = tree.instance.buyers[row], routes.meetings[row]
        assert meeting is not None
        for start, end in ((buyer.source, meeting.left), (buyer.target, meeting.right)):
            climbing[start] += 1
            climbing[end] -= 1
        if meeting.cycle is not None:
            places = tree.main_block[meeting.left][1], tree.main_block[meeting.right][1]
            arcs[meeting.cycle].append((min(places), max(places)))

    used: set[int] = set()
    for block, pairs in zip(reversed(tree.blocks), reversed(arcs), strict=True):
        for place, vertex in enumerate(block.vertices):
            if place and climbing[vertex]:
                climbing[block.top] += climbing[vertex]
                pairs.append((0, place))
        along = [0, *accumulate(prices[edge] for edge in block.edges)]
        changes = [0] * len(along)
        for enter, leave in pairs:
            direct = not block.is_cycle or 2 * (along[leave] - along[enter]) <= along[-1]
            changes[0] += not direct
            changes[enter] += 1 if direct else -1
            changes[leave] -= 1 if direct else -1
        used.update(e for e, load in zip(block.edges, accumulate(changes), strict=False) if load)
    return used
