"""A network and its buyers."""

import hashlib
import json
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

Prices: TypeAlias = tuple[Fraction, ...]
"""One price per edge, in the order of `Instance.edges`."""


@dataclass(frozen=True, slots=True)
class Buyer:
    """`count` equal buyers, who each pay up to `budget` for a path between two vertex numbers."""

    source: int
    target: int
    budget: Fraction
    count: Fraction = Fraction(1)


@dataclass(frozen=True)
class Instance:
    """A simple graph, not necessarily connected or a cactus, and its buyers.

    Vertices, edges and buyer rows are numbered from 0 in input order. Edges and buyers refer to
    vertices by number, and `labels[v]` is what the user calls vertex v. `Instance.of` builds one
    from labels and validates it; the constructor trusts its arguments.
    """

    labels: tuple[Hashable, ...]
    edges: tuple[tuple[int, int], ...]
    buyers: tuple[Buyer, ...]
    notices: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """What was adjusted or assumed while reading, for the user to see."""

    @staticmethod
    def of(network: object, buyers: Iterable[object] | None = None) -> "Instance":
        """Build from a networkx graph or a list of label pairs, and rows of buyers.

        A row is `(source, target, budget)`, the same with a count, or a mapping with those keys.
        A data frame or a structured array has them as its columns.
        An `Instance` is returned as it is, or with `buyers` in place of its own.
        """
        from .builder import build_instance

        return build_instance(network, buyers)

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
        text = json.dumps([edges, buyers], separators=(",", ":"))
        return "sha256:" + hashlib.sha256(text.encode("ascii")).hexdigest()


def _hexadecimal(number: Fraction) -> str:
    return f"{number.numerator:x}/{number.denominator:x}"
