"""Whether a dualised constraint holds in the network, whatever the prices."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import Literal, TypeAlias, get_args

from ...model.bound import MAX_SEARCHED, ConstraintKind
from ...model.instance import Instance

Length: TypeAlias = tuple[Literal["distance", "arc"] | frozenset[int], int, int]
"""From u to v: the distance, the way forward round a cycle, or the way by one of some vertices."""

_KINDS = get_args(ConstraintKind)


class InvalidConstraint(Exception):
    """The message says why."""


class Network:
    """Any graph. One depth-first search, blind to directions, gives its cut vertices and cycles."""

    def __init__(self, instance: Instance) -> None:
        self._edges = instance.edges
        self._one_way = {edge for edge, terms in enumerate(instance.terms) if terms.one_way}
        size = len(instance.labels)
        around: list[list[int]] = [[] for _ in range(size)]
        for u, v in instance.edges:
            around[u].append(v)
            around[v].append(u)
        self._onward: list[list[int]] = [[] for _ in range(size)]
        for u, v, _ in instance.arcs():
            self._onward[u].append(v)
        self._searches_left = MAX_SEARCHED // max(1, size + len(instance.edges))
        self.component = [-1] * size
        self._parent = [-1] * size
        self._children: list[list[int]] = [[] for _ in range(size)]
        self._order: list[int] = []
        self._entry = [0] * size
        for root in range(size):
            stack = [(root, -1)]
            while stack:
                vertex, parent = stack.pop()
                if self.component[vertex] < 0:
                    self.component[vertex], self._parent[vertex] = root, parent
                    self._entry[vertex] = len(self._order)
                    self._order.append(vertex)
                    if parent >= 0:
                        self._children[parent].append(vertex)
                    stack += ((other, vertex) for other in around[vertex])

        # A subtree holds the entries from its own to `_last`, and its edges reach up to `_low`.
        self._last, self._low = list(self._entry), list(self._entry)
        for vertex in reversed(self._order):
            for other in around[vertex]:
                self._low[vertex] = min(self._low[vertex], self._entry[other])
            for child in self._children[vertex]:
                self._low[vertex] = min(self._low[vertex], self._low[child])
                self._last[vertex] = self._last[child]

    def distance(self, u: int, v: int) -> Length:
        """Where no edge is one-way, the two directions are one length."""
        return ("distance", u, v) if self._one_way or u < v else ("distance", v, u)

    def _by(self, u: int, middle: Sequence[int], v: int) -> Length:
        return frozenset(middle), *self.distance(u, v)[1:]

    def lengths(self, kind: str, vertices: Sequence[int]) -> tuple[Length, Length, Length]:
        """The constraint's x, y and z. Raises `InvalidConstraint` unless it always holds."""
        if kind not in _KINDS:
            raise InvalidConstraint(f"its kind is none of {', '.join(_KINDS)}")
        is_choice, different = kind in ("either", "separator"), len(set(vertices))
        needed = max(4, different) if is_choice else 2 if kind == "cycle" else 3
        if len(vertices) != needed or different != needed:
            raise InvalidConstraint(
                f"it needs {'4 or more' if is_choice else needed} different vertices"
            )
        if len({self.component[vertex] for vertex in vertices}) > 1:
            raise InvalidConstraint("no path joins its vertices")
        u, *middle, v = vertices
        if kind == "cycle":
            self._cycle_through(u, v)
            return ("arc", u, v), ("arc", v, u), self.distance(u, v)
        *others, w = middle
        if kind == "arc":
            place = self._cycle_through(u, v)
            size = len(place)
            if w not in place or (place[w] - place[u]) % size > (place[v] - place[u]) % size:
                raise InvalidConstraint("the way forward between its ends avoids the middle vertex")
            return ("arc", u, w), ("arc", w, v), ("arc", u, v)
        if kind == "separator" or (kind == "cut" and self._side(w, u) == self._side(w, v)):
            self._require_separator(u, middle, v)
        z = self._by(u, middle, v) if kind in ("via", "either") else self.distance(u, v)
        if is_choice:
            return self._by(u, others, v), self._by(u, [w], v), z
        return self.distance(u, w), self.distance(w, v), z

    def _require_separator(self, u: int, middle: Sequence[int], v: int) -> None:
        """Search from u, in the edges' directions, without entering `middle`."""
        if not self._searches_left:
            raise InvalidConstraint("the proof needs more searches than this network allows")
        self._searches_left -= 1
        seen, stack = {u, *middle}, [u]
        while stack:
            for other in self._onward[stack.pop()]:
                if other not in seen:
                    seen.add(other)
                    stack.append(other)
        if v in seen:
            raise InvalidConstraint("some path between its ends avoids the middle")

    def _side(self, cut: int, vertex: int) -> int:
        """Names the part that holds `vertex` once `cut` is removed from their component."""
        entry = self._entry
        if not entry[cut] < entry[vertex] <= self._last[cut]:
            return -1
        children = self._children[cut]
        child = children[bisect_right(children, entry[vertex], key=entry.__getitem__) - 1]
        return child if self._low[child] >= entry[cut] else -1

    def _cycle_through(self, u: int, v: int) -> dict[int, int]:
        """The places on the biconnected component with both vertices, which must be a cycle."""
        later = max(u, v, key=self._entry.__getitem__)
        place = self._cycles.get(self._block[later], {})
        if u not in place or v not in place:
            raise InvalidConstraint(
                "its ends are not on one cycle of two-way edges that shares none with another"
            )
        return place

    @cached_property
    def _block(self) -> list[int]:
        """For each vertex but a root, a name for the biconnected component of the edge above it."""
        block = list(range(len(self._order)))
        for vertex in self._order:
            parent = self._parent[vertex]
            if parent >= 0 and self._low[vertex] < self._entry[parent]:
                block[vertex] = block[parent]
        return block

    @cached_property
    def _cycles(self) -> dict[int, dict[int, int]]:
        members: dict[int, list[int]] = {}
        for edge, ends in enumerate(self._edges):
            members.setdefault(self._block[max(ends, key=self._entry.__getitem__)], []).append(edge)
        return {block: self._places(edges) for block, edges in members.items() if len(edges) > 2}

    def _places(self, edges: list[int]) -> dict[int, int]:
        """The vertices in forward order, or none if the rising `edges` are no two-way cycle."""
        meeting: dict[int, list[int]] = {}
        for edge in edges:
            for vertex in self._edges[edge]:
                meeting.setdefault(vertex, []).append(edge)
        if len(meeting) != len(edges) or self._one_way.intersection(edges):
            return {}
        edge = edges[0]
        vertex = min(self._edges[edge], key=lambda end: meeting[end][1])
        place: dict[int, int] = {}
        while vertex not in place:
            place[vertex] = len(place)
            edge = sum(meeting[vertex]) - edge
            vertex = sum(self._edges[edge]) - vertex
        return place
