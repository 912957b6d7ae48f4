"""A network and its buyers."""

import hashlib
import json
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from .numbers import Number
from .terms import PLAIN, Terms

Prices: TypeAlias = tuple[Fraction, ...]
"""One price per edge, in the order of `Instance.edges`."""


@dataclass(frozen=True, slots=True)
class Buyer:
    """`count` equal buyers, who each pay up to `budget` for a path between two vertex numbers."""

    source: int
    target: int
    budget: Fraction
    count: Fraction = Fraction(1)
    unlimited: bool = False
    """Whether they always travel. `budget` is then the most that their trip can cost."""


@dataclass(frozen=True)
class Instance:
    """A network, not necessarily connected or a cactus, and its buyers.

    Vertices, edges and buyer rows are numbered from 0 in input order. Edges and buyers refer to
    vertices by number, and `labels[v]` is what the user calls vertex v. `Instance.of` builds one
    from labels and validates it; the constructor trusts its arguments.
    """

    labels: tuple[Hashable, ...]
    edges: tuple[tuple[int, int], ...]
    buyers: tuple[Buyer, ...]
    notices: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """What was adjusted or assumed while reading, for the user to see."""
    terms: tuple[Terms, ...] = ()
    """One for each edge, or none if all are plain. Only these can tell parallel edges apart."""
    coordinates: tuple[tuple[float, float] | None, ...] = field(
        default=(), compare=False, repr=False
    )
    """For drawing: how far east and north each vertex is, or nothing if none is known."""
    geographic: bool = field(default=False, compare=False, repr=False)
    """Whether `coordinates` are degrees of longitude and latitude."""
    access_edges: tuple[int, ...] = field(default=(), compare=False, repr=False)
    """The edges that stand for a charge at their first vertex. The second is its gate."""
    multigraph_keys: tuple[Hashable, ...] = field(default=(), compare=False, repr=False)
    """Each edge's key, if the network was a networkx multigraph."""
    other_names: tuple[tuple[str, str, str], ...] = field(default=(), compare=False, repr=False)
    """What else a file calls a vertex: (kind, text, name), as in ("id", "7", "Mill")."""

    @staticmethod
    def of(
        network: object,
        buyers: Iterable[object] | None = None,
        *,
        directed: bool = False,
        min_price: Number | None = None,
        max_price: Number | None = None,
        access_charges: bool = False,
    ) -> "Instance":
        """Build from a networkx graph or a list of label pairs, and rows of buyers.

        A row is `(source, target, budget)`, the same with a count, or a mapping with those keys.
        A data frame or a structured array has them as its columns.
        An `Instance` is returned as it is, or with `buyers` in place of its own.

        An edge's attributes `one_way`, `fixed_cost`, `min_price` and `max_price` are read, and a
        budget may be "unlimited". `directed` makes each edge one-way unless it says otherwise.
        `min_price` and `max_price` are the limits of every edge that lacks its own.
        `access_charges` gives each place where trips start or end a charge of its own.
        """
        from .access import with_access_charges
        from .objects import build_instance

        instance = build_instance(network, buyers, directed, min_price, max_price)
        if access_charges or (instance.access_edges and buyers is not None):
            return with_access_charges(instance, min_price, max_price)
        return instance

    def terms_of(self, edge: int) -> Terms:
        return self.terms[edge] if self.terms else PLAIN

    def arcs(self) -> Iterator[tuple[int, int, int]]:
        """(from, to, edge) for each direction in which an edge may be taken."""
        for edge, (u, v) in enumerate(self.edges):
            yield u, v, edge
            if not self.terms_of(edge).one_way:
                yield v, u, edge

    @cached_property
    def is_plain(self) -> bool:
        """Whether this is the paper's model, though perhaps not on a cactus."""
        return not self.terms and not any(buyer.unlimited for buyer in self.buyers)

    @cached_property
    def has_parallel_edges(self) -> bool:
        """Whether two edges join the same vertices, in either direction."""
        return bool(self.terms) and len(set(map(frozenset, self.edges))) < len(self.edges)

    @cached_property
    def edge_keys(self) -> tuple[tuple[Hashable, ...], ...]:
        """Each edge under the user's labels: (u, v), or (u, v, key) if two lead the same way.

        The key is that of a networkx multigraph, or else counts from 0 among such edges.
        """
        pairs = [(self.labels[u], self.labels[v]) for u, v in self.edges]
        taken: dict[tuple[int, int], int] = {}
        keys: list[Hashable] = []
        for edge, (u, v) in enumerate(self.edges if self.terms else ()):
            ways = [(u, v)] if self.terms[edge].one_way else [(u, v), (v, u)]
            keys.append(key := max(taken.get(way, 0) for way in ways))
            taken.update(dict.fromkeys(ways, key + 1))
        if not any(keys):
            return tuple(pairs)
        return tuple(
            (*pair, key) for pair, key in zip(pairs, self.multigraph_keys or keys, strict=True)
        )

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each label as files spell it. Labels that print alike get a suffix, as in `1#2`."""
        texts = [str(label) for label in self.labels]
        reserved, names = set(texts), dict[str, None]()
        for text in texts:
            name, copy = text, 1
            while name in names or (copy > 1 and name in reserved):
                copy += 1
                name = f"{text}#{copy}"
            names[name] = None
        return tuple(names)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the edges and buyers in order, which ties a certificate to its instance."""
        names = self.names
        edges = [sorted((names[u], names[v])) for u, v in self.edges]
        buyers = [
            [names[b.source], names[b.target], _hexadecimal(b.budget), _hexadecimal(b.count)]
            for b in self.buyers
        ]
        for edge, terms in enumerate(self.terms):
            amounts = (terms.fixed_cost, terms.min_price, terms.max_price)
            edges[edge] += ["" if amount is None else _hexadecimal(amount) for amount in amounts]
            edges[edge] += [names[self.edges[edge][0]]] if terms.one_way else []
        for row, buyer in zip(buyers, self.buyers, strict=True):
            if buyer.unlimited:
                row[2] = "unlimited"
        text = json.dumps([edges, buyers], separators=(",", ":"))
        return "sha256:" + hashlib.sha256(text.encode("ascii")).hexdigest()


def _hexadecimal(number: Fraction) -> str:
    return f"{number.numerator:x}/{number.denominator:x}"
