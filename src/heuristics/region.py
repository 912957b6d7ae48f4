"""The problem that is left when all but a few edges keep their prices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .market import Market
from .network import Floats, Indices, Network, Routing, rounded, running_sums


class Region(NamedTuple):
    """Costs as sums of linear forms in the free prices, with no graph left.

    Buyers who pass the free edges' blocks alike make a group. A crossing is a pair of vertices on
    one of those cycles. Form g is group g's way over bridges, and after the groups' forms come
    the two arcs of each crossing. A group pays its own form and the cheaper arc of its crossings.
    """

    uses: NDArray[np.float32]
    """1 for each free edge and each form that holds it."""
    fixed: Floats
    """The constant term of each form."""
    crossing_start: Indices
    crossing_groups: Indices
    """Crossing c is passed by `crossing_groups[crossing_start[c] : crossing_start[c + 1]]`."""
    group_crossing_start: Indices
    group_crossings: Indices
    """The same the other way round. An arc's form has no crossings."""
    group_start: Indices
    """The rows of each group, richest first. The last is a sentinel that never buys."""
    room: Floats
    """What each row has left to spend in the region."""
    slack: Floats
    worth: Floats
    """Budget times count."""
    sold: Floats
    paid: Floats
    """How many buyers come before each row in its group, and what they pay outside the region."""


def region_of(market: Market, prices: Floats, edges: Indices) -> Region:
    """The region in which `edges` are free. Takes time linear in the market and in the result."""
    network = market.network
    starts, block_of = np.unique(network.first[network.head[edges]], return_inverse=True)
    blocks = [slice(start, network.last[network.head[start]]) for start in starts]
    zone_of, places = _zones(network, blocks)
    source, target = zone_of[market.trips.source], zone_of[market.trips.target]
    pairs = np.minimum(source, target) * places.shape[1] + np.maximum(source, target)

    outside = prices.copy()
    for block in blocks:
        outside[block] = 0
    rows = np.flatnonzero((source != target)[market.trip])
    spent = Routing(network, market.trips[market.trip[rows]], outside).costs
    able = spent <= market.budgets[rows] + market.slack[rows]
    rows, spent = rows[able], spent[able]
    pairs, group = np.unique(pairs[market.trip[rows]], return_inverse=True)

    held = prices.copy()
    held[edges] = 0
    ends = [places[:, zone] for zone in np.divmod(pairs, places.shape[1])]
    forms = _forms(blocks, block_of, edges, held, np.minimum(*ends), np.maximum(*ends))
    return Region(*forms, *_demand(market, rows, spent, group, len(pairs)))


def _zones(network: Network, blocks: list[slice]) -> tuple[Indices, Indices]:
    """Sort the vertices by where they attach to each block.

    Returns each vertex's zone, and for each block and zone the place on the block, 0 at its top.
    """
    members = [np.unique(network.head[block]) for block in blocks]
    limits = [np.append(vertices, network.past[vertices[-1]]) for vertices in members]
    cuts = np.unique(np.concatenate([[0, len(network.top)], *limits]))
    places = np.array([np.searchsorted(limit, cuts[:-1], "right") % len(limit) for limit in limits])
    # Two stretches that agree on the innermost block around them agree on every block.
    inside = places > 0
    innermost = len(blocks) - 1 - np.argmax(inside[::-1], axis=0)
    keys = (
        innermost * len(network.top) + places[innermost, np.arange(len(innermost))]
    ) * inside.any(0)
    _, examples, zones = np.unique(keys, return_index=True, return_inverse=True)
    return np.repeat(zones, np.diff(cuts)), places[:, examples]


def _forms(
    blocks: list[slice],
    block_of: Indices,
    edges: Indices,
    held: Floats,
    low: Indices,
    high: Indices,
) -> tuple[NDArray[np.float32], Floats, Indices, Indices, Indices, Indices]:
    """The first six fields of `Region`, given where each group enters and leaves each block."""
    groups = low.shape[1]
    parts, fixed = [], [np.zeros(groups)]
    sizes, passing = [np.zeros(1, np.intp)], [np.zeros(0, np.intp)]
    forms = groups
    for number, block in enumerate(blocks):
        free = np.flatnonzero(block_of == number)
        length = block.stop - block.start
        if length == 1:
            parts.append((free, 0, (low[number] != high[number])[None]))
            continue
        through = np.flatnonzero(low[number] != high[number])
        keys = low[number, through] * length + high[number, through]
        crossings, size = np.unique(keys, return_counts=True)
        sizes.append(size)
        passing.append(through[np.argsort(keys, kind="stable")])
        enter, leave = np.divmod(crossings, length)
        place = (edges[free] - block.start)[:, None]
        direct = (enter <= place) & (place < leave)
        parts.append((free, forms, np.stack((direct, ~direct), 2).reshape(len(free), -1)))
        along = running_sums(held[block])
        arc = along[leave] - along[enter]
        fixed.append(rounded(np.stack((arc, along[-1] - arc), 1)).ravel())
        forms += 2 * len(crossings)
    uses = np.zeros((len(edges), forms), np.float32)
    for free, start, part in parts:
        uses[free, start : start + part.shape[1]] = part
    starts, passers = np.cumsum(np.concatenate(sizes)), np.concatenate(passing)
    order = np.argsort(passers, kind="stable")
    inverse = np.searchsorted(passers[order], np.arange(forms + 1))
    passed = np.searchsorted(starts, order, "right") - 1
    return uses, np.concatenate(fixed), starts, passers, inverse, passed


def _demand(
    market: Market, rows: Indices, spent: Floats, group: Indices, groups: int
) -> tuple[Indices, Floats, Floats, Floats, Floats, Floats]:
    """The other fields of `Region`."""
    room = np.concatenate((market.budgets[rows] - spent, np.full(groups, -np.inf)))
    group = np.concatenate((group, np.arange(groups)))
    order = np.lexsort((-room, group))
    start = np.searchsorted(group[order], np.arange(groups + 1))

    def arranged(values: Floats) -> Floats:
        return np.concatenate((values, np.zeros(groups)))[order]

    def before(values: Floats) -> Floats:
        sums = running_sums(arranged(values))
        return rounded(sums[:-1] - sums[start[group[order]]])

    counts = market.counts[rows]
    slack, worth = arranged(market.slack[rows]), arranged(counts * market.budgets[rows])
    return start, room[order], slack, worth, before(counts), before(counts * spent)
