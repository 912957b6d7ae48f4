"""The recursive decomposition: its five invariants, the border, and each buyer's level.

The constants are those of docs/reference/certificate.md.
"""

from collections import Counter
from collections.abc import Iterator

from ..common.claims import Claims, LevelClaims, once_per_level
from ..common.findings import Remark, Violation, violation
from ..common.graphs import Graph, grouped, pieces, trail
from ..common.optima import Findings


def check_fragment_partition(level: LevelClaims) -> Findings:
    """The fragments partition the edges, and refine the level before, or are the components."""
    fragments, edges = level.claimed.fragments, level.instance.edges
    times = Counter(edge for fragment in fragments for edge in fragment)
    for edge in range(len(edges)):
        if times[edge] != 1:
            yield violation("an edge is not in exactly one fragment", edge=edge, times=times[edge])
    if previous := level.previous:
        for number, (first, *others) in enumerate(fragments):
            for edge in others:
                if previous.fragment_of.get(edge) != previous.fragment_of.get(first):
                    message = "a fragment joins edges that the level before had parted"
                    yield violation(message, fragment=number, edges=(first, edge))
        return
    first_edge: dict[int, int] = {}
    for edge, (vertex, _) in enumerate(edges):
        first = first_edge.setdefault(level.run.cactus.root_of[vertex], edge)
        if level.fragment_of[edge] != level.fragment_of[first]:
            yield violation("the first level splits a connected component", edges=(first, edge))


@once_per_level
def _parts(level: LevelClaims) -> dict[int, list[int]]:
    """For each fragment, the fragments of the next level that it is split into."""
    following = level.following.claimed.fragments
    return grouped((level.fragment_of[edges[0]], part) for part, edges in enumerate(following))


def check_part_count(level: LevelClaims) -> Findings:
    """Invariant 1: a fragment is split into at most 3k parts."""
    for fragment, parts in _parts(level).items():
        if len(parts) > 3 * level.run.k:
            message = "a fragment is split into too many parts"
            yield violation(message, fragment=fragment, parts=len(parts), bound=3 * level.run.k)


def _largest_part(edges: int, k: int) -> int:
    return min(edges - 1, 4 * -(-edges // k)) if edges > 2 else edges


def check_part_size(level: LevelClaims) -> Findings:
    """Invariant 2: a part of a fragment of e ≥ 3 edges has at most min(e − 1, 4⌈e/k⌉) edges."""
    for fragment, parts in _parts(level).items():
        bound = _largest_part(len(level.claimed.fragments[fragment]), level.run.k)
        for part in parts:
            if (size := len(level.following.claimed.fragments[part])) > bound:
                message = "a part of a fragment has too many edges"
                yield violation(message, fragment=fragment, part=part, edges=size, bound=bound)


@once_per_level
def _true_border(level: LevelClaims) -> set[int]:
    if level.is_last:
        return set(level.fragments_at)
    return {vertex for vertex, parts in level.following.fragments_at.items() if len(parts) > 1}


def _crowded(level: LevelClaims, border: set[int], bound: int) -> Iterator[Violation]:
    held = Counter(fragment for vertex in border for fragment in level.fragments_at[vertex])
    for fragment, vertices in sorted(held.items()):
        if vertices > bound:
            message = "a fragment holds too many border vertices"
            yield violation(message, fragment=fragment, vertices=vertices, bound=bound)


def check_border_count(level: LevelClaims) -> Findings:
    """Invariant 3: a fragment holds at most 26k border vertices of its level."""
    yield from _crowded(level, _true_border(level), 26 * level.run.k)


def check_old_border_count(level: LevelClaims) -> Findings:
    """A fragment holds at most 18k border vertices of the level before."""
    if level.previous:
        yield from _crowded(level, _true_border(level.previous), 18 * level.run.k)


def check_associated_edges(level: LevelClaims) -> Findings:
    """Invariant 4: the two topmost edges of each cycle are in one fragment."""
    for cycle in level.run.cactus.cycles:
        pair = cycle.edges[0], cycle.edges[-1]
        if level.fragment_of[pair[0]] != level.fragment_of[pair[1]]:
            message = "two associated edges are in different fragments"
            yield violation(message, edges=sorted(pair), top=level.instance.names[cycle.top])


def check_connected_fragments(level: LevelClaims) -> Findings:
    """Invariant 5: every fragment is connected."""
    for number, fragment in enumerate(level.claimed.fragments):
        if apart := unjoined_edges(level, fragment):
            yield violation(
                "no path in a fragment joins two of its edges", fragment=number, edges=apart
            )


def unjoined_edges(level: LevelClaims, edges: tuple[int, ...]) -> tuple[int, int] | None:
    """Two of `edges` that no path within them joins."""
    if len(edges) == 1:
        return None
    ends = level.instance.edges
    reached = level.graph(edges).flood(ends[edges[0]])
    return next(((edges[0], edge) for edge in edges if ends[edge][0] not in reached), None)


def most_levels(edges: int, k: int, *, plain_retry: bool = False) -> int:
    """A bound on L that is logarithmic in m for every k. See proofs_notes/decomposition.md.

    Each round takes the largest fragment from `edges` to `part`, in one level. With k = 2 or 3, a
    run that retries a split only when the fragment comes back whole may need up to five.
    """
    levels = 1
    while edges > 2:
        quota = -(-edges // max(k, 4))
        part = min(edges - 1, 4 * quota, max(edges - quota, 3 * quota - 1))
        allowed = 1 if k >= 4 or not plain_retry else 3 if edges < 18 * k else 5
        levels, edges = levels + min(allowed, edges - part), part
    return levels


def check_level_count(run: Claims) -> Findings:
    """The levels end once no fragment has three edges, and there are logarithmically many."""
    levels, edges = len(run.levels), len(run.instance.edges)
    sharp, loose = most_levels(edges, run.k), most_levels(edges, run.k, plain_retry=True)
    if levels > loose:
        yield violation("there are too many levels", levels=levels, bound=loose)
    elif levels > sharp:
        yield Remark(
            f"L = {levels} is over the sharp bound of {sharp}, and within the {loose} that the "
            "plain retry allows for k = 2 and 3"
        )
    else:
        yield Remark(f"L = {levels} is within the sharp bound of {sharp}")
    for level in run.levels:
        largest = max(level.claimed.fragments, key=len, default=())
        if level.is_last and len(largest) > 2:
            message = "the last level has a fragment of more than two edges"
            yield violation(message, level=level.number, edges=largest)
        if not level.is_last and len(largest) <= 2:
            yield violation("the levels go on after the last one", level=level.number)


def check_shared_vertices(level: LevelClaims) -> Findings:
    """The s parts of a fragment share at most 2s − 2 vertices."""
    following = level.following.claimed.fragments
    for fragment, parts in _parts(level).items():
        times = Counter(vertex for part in parts for vertex in level.vertices(following[part]))
        shared = sorted(vertex for vertex in times if times[vertex] > 1)
        if len(shared) > 2 * len(parts) - 2:
            message = "the parts of a fragment share too many vertices"
            yield violation(
                message, fragment=fragment, parts=len(parts), vertices=level.named(shared)
            )


def check_border(level: LevelClaims) -> Findings:
    """The border is the vertices that the next level's fragments share; at last, all of them."""
    for vertex in sorted(level.border ^ _true_border(level)):
        fault = "is no border vertex" if vertex in level.border else "is missing from the border"
        yield violation(f"a vertex {fault}", vertex=level.instance.names[vertex])


@once_per_level
def _together(level: LevelClaims) -> set[int]:
    """The rows whose two ends lie in one fragment."""
    holders = level.fragments_at
    return {
        row
        for row, buyer in enumerate(level.instance.buyers)
        if buyer.source in holders
        and not holders[buyer.source].isdisjoint(holders.get(buyer.target, ()))
    }


def check_buyer_levels(level: LevelClaims) -> Findings:
    """Each buyer is on the last level that has both her ends in one fragment."""
    due = _together(level) - (set() if level.is_last else _together(level.following))
    for row in sorted(due.symmetric_difference(level.claimed.buyers)):
        fault = "is missing from her level" if row in due else "belongs to another level, or none"
        yield violation(f"a buyer {fault}", buyer=row)


def check_border_paths(level: LevelClaims) -> Findings:
    """Every path of every buyer on a level meets a border vertex."""
    border = level.border
    inland = [edge for edge in level.instance.edges if border.isdisjoint(edge)]
    piece = pieces(inland)
    for row in level.claimed.buyers:
        u, v = level.instance.buyers[row].source, level.instance.buyers[row].target
        if u not in border and piece.get(u, u) == piece.get(v, v):
            path = level.named(trail(Graph(inland).flood([v]), u))
            yield violation("a buyer has a path that meets no border vertex", buyer=row, path=path)
