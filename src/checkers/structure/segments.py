"""Segments, and the inner segments and outer extensions that make up a fragment's skeleton."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from ...model.instance import Prices
from ...model.numbers import to_integers
from ..common.claims import LevelClaims, once_per_level
from ..common.findings import violation
from ..common.graphs import Graph, grouped, pieces
from ..common.optima import Findings
from .decomposition import unjoined_edges


@dataclass(frozen=True)
class Segment:
    """A claimed segment. Its ends are its vertices that are on the border or in another one."""

    edges: tuple[int, ...]
    graph: Graph
    ends: tuple[int, ...]

    @property
    def is_cyclic(self) -> bool:
        return len(self.edges) >= len(self.graph.neighbours)

    def own(self, prices: Prices) -> Prices:
        """This segment's part of the prices of all edges."""
        return tuple(prices[edge] for edge in self.edges)

    def length(self, own_prices: Sequence[Fraction]) -> Fraction:
        """The cost of a cheapest path between the ends, inside the segment."""
        if len(own_prices) == 1:
            return own_prices[0]
        weights, scale = to_integers(own_prices)
        if self.is_cyclic:
            return Fraction(self.graph.distances(weights, self.ends[0])[self.ends[1]], scale)
        return Fraction(sum(weights), scale)


@dataclass(frozen=True)
class OuterExtension:
    """What is left of a split cycle without `arc`, the edges that `fragment` has of it."""

    fragment: int
    ends: tuple[int, int]
    arc: tuple[int, ...]


@once_per_level
def segments_of(level: LevelClaims) -> list[Segment]:
    graphs = [level.graph(edges) for edges in level.claimed.segments]
    times = Counter(vertex for graph in graphs for vertex in graph.neighbours)
    return [
        Segment(
            edges, graph, tuple(v for v in graph.neighbours if times[v] > 1 or v in level.border)
        )
        for edges, graph in zip(level.claimed.segments, graphs, strict=True)
    ]


@once_per_level
def segment_around(level: LevelClaims) -> dict[int, int]:
    """The segment of each skeleton vertex that is not an end."""
    return {
        vertex: number
        for number, segment in enumerate(segments_of(level))
        for vertex in segment.graph.neighbours
        if vertex not in segment.ends
    }


@once_per_level
def split_cycles(level: LevelClaims) -> list[list[OuterExtension]]:
    """For each cycle that lies in several fragments, the outer extension that it gives each."""
    found = []
    for cycle in level.run.cactus.cycles:
        owners = [level.fragment_of[edge] for edge in cycle.edges]
        start = next((i for i, owner in enumerate(owners) if owner != owners[i - 1]), None)
        if start is None:
            continue
        size, corners = len(owners), (cycle.top, *cycle.lower, cycle.top)
        extensions = []
        for owner, run in groupby((*range(start, size), *range(start)), owners.__getitem__):
            places = list(run)
            ends = corners[places[0]], corners[places[-1] + 1]
            extensions.append(OuterExtension(owner, ends, tuple(cycle.edges[i] for i in places)))
        found.append(extensions)
    return found


@once_per_level
def outer_extensions(level: LevelClaims) -> list[list[OuterExtension]]:
    """The outer extensions of each fragment."""
    found: list[list[OuterExtension]] = [[] for _ in level.claimed.fragments]
    for cycle in split_cycles(level):
        for extension in cycle:
            found[extension.fragment].append(extension)
    return found


@once_per_level
def inner_segments(level: LevelClaims) -> dict[int, list[int]]:
    """The segments of each fragment that has any."""
    segments = level.claimed.segments
    return grouped((level.fragment_of[edges[0]], number) for number, edges in enumerate(segments))


def outer_lengths(level: LevelClaims, prices: Prices) -> dict[OuterExtension, Fraction]:
    """What each outer extension costs, in time linear in the cycles' edges."""
    lengths = {}
    for cycle in split_cycles(level):
        arcs = [sum((prices[edge] for edge in extension.arc), Fraction(0)) for extension in cycle]
        total = sum(arcs)
        lengths.update({extension: total - arc for extension, arc in zip(cycle, arcs, strict=True)})
    return lengths


def check_segment_partition(level: LevelClaims) -> Findings:
    """The segments partition the skeleton. Each is connected, and shares only its two ends."""
    times = Counter(edge for segment in level.claimed.segments for edge in segment)
    for edge in sorted(level.skeleton | set(times)):
        if times[edge] != (edge in level.skeleton):
            message = "an edge is in one segment if it is in the skeleton, and else in none"
            yield violation(
                message, edge=edge, in_skeleton=edge in level.skeleton, times=times[edge]
            )
    for number, segment in enumerate(segments_of(level)):
        if apart := unjoined_edges(level, segment.edges):
            yield violation("a segment is not connected", segment=number, edges=apart)
        if len(segment.ends) != 2:
            message = "a segment does not have exactly two ends"
            yield violation(message, segment=number, ends=level.named(segment.ends))


def check_segments(level: LevelClaims) -> Findings:
    """The segments are what compressing the skeleton leaves."""
    # In a cactus, parallel edges merge into a bridge, which is never parallel to anything again.
    merged = [[edge] for edge in level.claimed.skeleton]
    if not level.is_last:
        merged = _in_series(level, _in_parallel(level, _in_series(level, merged)))
    claimed = {frozenset(edges) for edges in level.claimed.segments}
    for edges in merged:
        if frozenset(edges) not in claimed:
            yield violation("compression gives a segment that is not listed", edges=sorted(edges))


def _touching(level: LevelClaims, groups: list[list[int]]) -> dict[int, list[int]]:
    return grouped((v, n) for n, edges in enumerate(groups) for v in level.vertices(edges))


def _in_series(level: LevelClaims, groups: list[list[int]]) -> list[list[int]]:
    joints = (at for vertex, at in _touching(level, groups).items() if vertex not in level.border)
    return _merge(groups, ((at[0], at[1]) for at in joints if len(at) == 2))


def _in_parallel(level: LevelClaims, groups: list[list[int]]) -> list[list[int]]:
    touching = _touching(level, groups)
    ends = grouped(
        (n, vertex) for vertex, at in touching.items() if len(at) > 1 or vertex in level.border
        for n in at
    )  # fmt: skip
    part_of = level.following.fragment_of
    alike = grouped(((part_of[groups[n][0]], *pair), n) for n, pair in ends.items())
    return _merge(groups, ((both[0], both[1]) for both in alike.values() if len(both) == 2))


def _merge(groups: list[list[int]], links: Iterable[tuple[int, int]]) -> list[list[int]]:
    leader = pieces(links)
    members = ((leader.get(n, n), edge) for n, edges in enumerate(groups) for edge in edges)
    return list(grouped(members).values())


def check_fragment_skeletons(level: LevelClaims) -> Findings:
    """Inner segments and outer extensions partition each fragment's skeleton.

    That is, each segment lies in one fragment, and each split cycle is made of whole segments.
    """
    for number, (first, *others) in enumerate(level.claimed.segments):
        for edge in others:
            if level.fragment_of[edge] != level.fragment_of[first]:
                message = "a segment lies in two fragments, so it is an inner segment of neither"
                yield violation(message, segment=number, edges=(first, edge))
    segment_of = {edge: n for n, edges in enumerate(level.claimed.segments) for edge in edges}
    for cycle in split_cycles(level):
        edges = {edge for extension in cycle for edge in extension.arc}
        for met, edge in {segment_of.get(edge): edge for edge in sorted(edges)}.items():
            if met is None or not edges.issuperset(level.claimed.segments[met]):
                message = "an outer extension is not made of whole segments"
                yield violation(message, edge=edge, segment=met)


def check_segment_count(level: LevelClaims) -> Findings:
    """A fragment with b border vertices has at most 5b − 8 inner segments and outer extensions."""
    for fragment, inner in inner_segments(level).items():
        border = len(level.vertices(level.claimed.fragments[fragment]) & level.border)
        outer, bound = len(outer_extensions(level)[fragment]), max(0, 5 * border - 8)
        if len(inner) + outer > bound:
            yield violation(
                "a fragment has too many inner segments and outer extensions",
                fragment=fragment,
                inner=len(inner),
                outer=outer,
                border_vertices=border,
                bound=bound,
            )


def check_single_involvement(level: LevelClaims) -> Findings:
    """No buyer has both her representatives strictly inside one segment."""
    around = segment_around(level)
    for row in level.claimed.buyers:
        buyer = level.instance.buyers[row]
        u, v = (level.representative.get(end, end) for end in (buyer.source, buyer.target))
        if u in around and around[u] == around.get(v):
            message = "a buyer is involved twice in one segment"
            yield violation(message, buyer=row, segment=around[u], vertices=level.named((u, v)))
