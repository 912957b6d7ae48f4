"""A large neighbourhood (Shaw, 1998): the subproblem when all but a few edges keep their prices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indices, Records, rounded, running_sums
from ..model import RevenueModel
from .prefix_sums import CactusArrays, PrefixSums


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
    link_start: Indices
    links: Indices
    """`links[link_start[f] : link_start[f + 1]]` joins a group to the first arcs of its crossings,
    and a first arc to the groups that cross."""
    group_start: Indices
    demand: Records
    """As `RevenueModel.demand_curves` gives them."""
    lowest: Floats
    highest: Floats


def region_of(
    model: RevenueModel, cactus: CactusArrays, pairs: Indices, prices: Floats, edges: Indices
) -> Region:
    """The region in which `edges` are free, in time near-linear in the instance and the result."""
    starts, block_of = np.unique(cactus.first[cactus.head[edges]], return_inverse=True)
    blocks = [slice(start, cactus.last[cactus.head[start]]) for start in starts]
    zone_of, places = _zones(cactus, blocks)
    source, target = zone_of[pairs[:2]]

    outside = prices.copy()
    for block in blocks:
        outside[block] = 0
    steps = np.flatnonzero((source != target)[model.pair])
    spent = PrefixSums(cactus, pairs.take(model.pair[steps], axis=1), outside).costs
    able = spent <= model.budgets[steps] + model.tolerance[steps]
    steps, spent = steps[able], spent[able]
    source, target, zones = source[model.pair[steps]], target[model.pair[steps]], places.shape[1]
    keys = np.minimum(source, target) * zones + np.maximum(source, target)
    groups, group = np.unique(keys, return_inverse=True)

    held = prices.copy()
    held[edges] = 0
    forms = _forms(blocks, block_of, edges, held, places[:, np.array(np.divmod(groups, zones))])
    grouped = model.demand_curves(steps, spent, group, len(groups))
    return Region(*forms, *grouped, model.lowest[edges], model.highest[edges])


def _zones(cactus: CactusArrays, blocks: list[slice]) -> tuple[Indices, Indices]:
    """Sort the vertices into zones by where they attach to each block.

    Returns each vertex's zone, and for each block and zone the place on the block, 0 at its top.
    """
    members = [np.unique(cactus.head[block]) for block in blocks]
    limits = [np.append(vertices, cactus.past[vertices[-1]]) for vertices in members]
    cuts = np.unique(np.concatenate([[0, len(cactus.top)], *limits]))
    places = np.array([np.searchsorted(limit, cuts[:-1], "right") % len(limit) for limit in limits])
    # Stretches that hang from the same vertex of the innermost block agree on every block.
    anchors = np.zeros(len(cuts) - 1, np.intp)
    for vertices, place in zip(members, places, strict=True):
        anchors = np.maximum(anchors, np.where(place, vertices[place - 1], 0))
    _, examples, zones = np.unique(anchors, return_index=True, return_inverse=True)
    return np.repeat(zones, np.diff(cuts)), places[:, examples]


def _forms(
    blocks: list[slice], block_of: Indices, edges: Indices, held: Floats, places: Indices
) -> tuple[NDArray[np.float32], Floats, Indices, Indices]:
    """`uses`, `fixed` and the links, given the places of each group's ends on each block."""
    forms = places.shape[2]
    parts, fixed = [], [np.zeros(forms)]
    groups, arcs = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    for number, block in enumerate(blocks):
        free, length = np.flatnonzero(block_of == number), block.stop - block.start
        one, other = places[number]
        if length == 1:
            parts.append((free, 0, (one != other)[None]))
            continue
        through = np.flatnonzero(one != other)
        keys = np.minimum(one, other) * length + np.maximum(one, other)
        crossings, crossing = np.unique(keys[through], return_inverse=True)
        groups.append(through)
        arcs.append(forms + 2 * crossing)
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
    origins = np.concatenate(groups + arcs)
    order = np.argsort(origins, kind="stable")
    link_start = np.searchsorted(origins[order], np.arange(forms + 1))
    return uses, np.concatenate(fixed), link_start, np.concatenate(arcs + groups)[order]
