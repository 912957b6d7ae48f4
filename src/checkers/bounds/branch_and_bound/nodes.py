"""What the branchings on the way to a node say about the prices, routes and costs in it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from operator import gt
from typing import NamedTuple

from ....model.cases import CaseProof, Split
from .listing import FalseProof
from .scaled import Scaled


@dataclass(frozen=True, slots=True)
class Node:
    closed: int
    """A bit for each path that is not the route of its subpath."""
    above: tuple[int, ...]
    """Each pair costs more than this..."""
    most: tuple[int, ...]
    """...and at most this."""
    low: dict[int, int]
    high: dict[int, int]
    strict: frozenset[int] = frozenset()
    """The edges whose price is over `low`."""


class Route(NamedTuple):
    """What is known of a subpath's route."""

    open: tuple[int, ...]
    shared: frozenset[int]
    """The edges that all open paths take."""
    rest: int
    """The route costs at least this more than the prices of those edges."""


class Range(NamedTuple):
    """Of a pair's cost."""

    above: int
    least: int
    most: int
    fixed: int
    """At least so much of the cost does not go to the seller."""


class Branching:
    def __init__(self, scaled: Scaled, proof: CaseProof) -> None:
        self._scaled, self._tolls_only = scaled, proof.tolls_only
        self._stepped = proof.step is not None
        self._masks = [(1 << paths.stop) - (1 << paths.start) for paths in scaled.subpaths]
        self._around, self._route = cache(self._paths_around), cache(self._route_among)

    def root(self) -> Node:
        """Only paths that are dearer than another at all prices are closed."""
        scaled, closed = self._scaled, 0
        for paths in scaled.subpaths:
            most = min(scaled.cost(path, scaled.high) for path in paths)
            closed |= sum(1 << path for path in paths if scaled.cost(path, scaled.low) > most)
        above = (-1,) * len(scaled.pairs)
        return self._pruned(Node(closed, above, tuple(scaled.most), scaled.low, scaled.high))

    def children(self, node: Node, split: Split) -> tuple[Node, Node]:
        """The one in which the statement holds, and the one in which it fails."""
        scaled = self._scaled
        match split:
            case Split(int(row), None, None, None, None) if row in scaled.pair_of:
                pair, budget = scaled.pair_of[row], scaled.budgets[row]
                most = _with(node.most, pair, min(node.most[pair], budget))
                above = _with(node.above, pair, max(node.above[pair], budget))
                return replace(node, most=most), replace(node, above=above)
            case Split(None, int(part), int(edge), None, None) if 0 <= part < len(scaled.subpaths):
                takes = avoids = node.closed
                for path in scaled.subpaths[part]:
                    if edge in scaled.paths[path]:
                        avoids |= self._around(path)
                    else:
                        takes |= self._around(path)
                return replace(node, closed=takes), replace(node, closed=avoids)
            case Split(None, None, int(edge), int(steps), None) if edge in node.low:
                if self._stepped:
                    return self._by_price(node, edge, steps * scaled.step)
            case Split(None, None, int(edge), None, Fraction() as price) if edge in node.low:
                if self._tolls_only and not self._stepped:
                    return self._by_price(node, edge, price // scaled.unit)
        raise FalseProof("one of its branchings is no statement about this instance")

    def known(self, node: Node) -> tuple[list[Route], list[Range]] | None:
        """Of each subpath and each pair. None if the node is empty on its face."""
        if any(not mask & ~node.closed for mask in self._masks):
            return None
        routes = [self._route(part, mask & ~node.closed) for part, mask in enumerate(self._masks)]
        ranges = []
        for parts, above, most in zip(self._scaled.pairs, node.above, node.most, strict=True):
            fixed = sum(routes[part].rest for part in parts)
            ranges.append(Range(above, max(above + self._stepped, fixed), most, fixed))
        if self._tolls_only:
            for pair, known in enumerate(zip(routes, ranges, strict=True)):
                routes[pair], ranges[pair] = self._narrowed(node, pair, *known)
        if any(costs.least > costs.most for costs in ranges):
            return None
        return None if any(map(gt, node.low.values(), node.high.values())) else (routes, ranges)

    def _by_price(self, node: Node, edge: int, price: int) -> tuple[Node, Node]:
        under = replace(node, high=node.high | {edge: min(node.high[edge], price)})
        if price < node.low[edge]:
            over = node
        elif self._stepped:
            over = replace(node, low=node.low | {edge: price + self._scaled.step})
        else:
            over = replace(node, low=node.low | {edge: price}, strict=node.strict | {edge})
        return self._pruned(under), self._pruned(over)

    def _pruned(self, node: Node) -> Node:
        """With `tolls_only`, close each path to which another is preferred at all the prices."""
        if not self._tolls_only:
            return node
        closed = node.closed
        for paths in self._scaled.subpaths:
            for path in paths:
                if not closed >> path & 1 and any(self._beats(node, q, path) for q in paths):
                    closed |= 1 << path
        return replace(node, closed=closed)

    def _beats(self, node: Node, rival: int, path: int) -> bool:
        """It is cheaper, or no dearer and pays the seller more."""
        paths, fixed = self._scaled.paths, self._scaled.fixed
        own = [edge for edge in paths[path] if edge not in paths[rival]]
        lead = fixed[path] - fixed[rival] + sum(map(node.low.__getitem__, own))
        lead -= sum([node.high[edge] for edge in paths[rival] if edge not in paths[path]])
        if lead == 0:
            return fixed[rival] < fixed[path] or not node.strict.isdisjoint(own)
        return lead > 0

    def _narrowed(self, node: Node, pair: int, route: Route, costs: Range) -> tuple[Route, Range]:
        """A pair costs no less than at the node's lowest prices, nor more than at its highest."""
        scaled = self._scaled
        most = min(scaled.cost(path, node.high) for path in scaled.subpaths[pair])
        least, is_passed = min(
            (scaled.cost(path, node.low), not node.strict.isdisjoint(scaled.paths[path]))
            for path in route.open
        )
        above = max(costs.above, least) if is_passed else costs.above
        return (
            Route(route.open, route.shared, least - sum(node.low[e] for e in route.shared)),
            Range(above, max(costs.least, least), min(costs.most, most), costs.fixed),
        )

    def _paths_around(self, path: int) -> int:
        """`path`, and all of which it is a stretch. If it is no route, then neither are they."""
        arcs = self._scaled.arcs
        return sum(1 << other for other, around in enumerate(arcs) if arcs[path] <= around)

    def _route_among(self, subpath: int, unclosed: int) -> Route:
        scaled = self._scaled
        paths = tuple(path for path in scaled.subpaths[subpath] if unclosed >> path & 1)
        shared = frozenset.intersection(*(frozenset(scaled.paths[path]) for path in paths))
        return Route(paths, shared, min(scaled.fixed[path] for path in paths))


def _with(values: tuple[int, ...], place: int, value: int) -> tuple[int, ...]:
    return (*values[:place], value, *values[place + 1 :])
