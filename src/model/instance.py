"""A network and its buyers."""

import hashlib
import json
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from .builder import InstanceBuilder
from .buyer import Buyer as Buyer
from .demand.access import place_gates
from .demand.unlimited import sufficient_budgets
from .errors import InputError
from .numbers import Number, parse_amount
from .terms import PLAIN, Terms

if TYPE_CHECKING:
    from .demand.elasticity import LinearDemand

Prices: TypeAlias = tuple[Fraction, ...]
"""One price per edge, in the order of `Instance.edges`."""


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
    observed: tuple[Buyer, ...] = field(default=(), compare=False, repr=False)
    """The rows as they were given, if an elasticity has expanded them into `buyers`."""
    elasticity: Fraction | None = field(default=None, compare=False, repr=False)

    @staticmethod
    def of(
        network: object,
        buyers: Iterable[object] | None = None,
        *,
        directed: bool = False,
        min_price: Number | None = None,
        max_price: Number | None = None,
        access_charges: bool = False,
        elasticity: Number | None = None,
        elasticity_steps: int | None = None,
    ) -> "Instance":
        """Build from a networkx graph or a list of label pairs, and rows of buyers.

        A row is `(source, target, budget)`, the same with a count, or a mapping with those keys.
        A data frame or a structured array has them as its columns.
        An `Instance` is returned as it is, or with `buyers` in place of its own.

        An edge's attributes `one_way`, `fixed_cost`, `min_price` and `max_price` are read, and a
        budget may be "unlimited". `directed` makes each edge one-way unless it says otherwise.
        `min_price` and `max_price` are the limits of every edge that lacks its own.
        `access_charges` gives each place where trips start or end a charge of its own.
        `elasticity` takes each row as a point on a straight demand curve, and expands it into at
        least `elasticity_steps` rows.
        """
        if (
            isinstance(network, Instance)
            and not directed
            and all(argument is None for argument in (buyers, min_price, max_price))
        ):
            instance = network
        else:
            instance = _from_objects(network, buyers, directed, min_price, max_price)
        if access_charges or (instance.access_edges and buyers is not None):
            instance = with_access_charges(instance, min_price, max_price)
        if elasticity is None and elasticity_steps is None:
            return instance
        from .demand.elasticity import LinearDemand

        return with_linear_demand(instance, LinearDemand.of(elasticity, elasticity_steps))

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


def reading_notices(network: object, instance: Instance) -> tuple[str, ...]:
    """The notices of an `instance` that was built from `network` out of the caller's sight."""
    return () if isinstance(network, Instance) else instance.notices


def _hexadecimal(number: Fraction) -> str:
    return f"{number.numerator:x}/{number.denominator:x}"


def _from_objects(
    network: object,
    buyers: Iterable[object] | None,
    directed: bool,
    min_price: Number | None,
    max_price: Number | None,
) -> Instance:
    from .tables.objects import add_buyers, add_network

    builder = InstanceBuilder()
    builder.directed = directed
    builder.limit_prices(min_price, max_price)
    if isinstance(network, Instance):
        _add_own_network(builder, network)
        add_buyers(builder, _own_rows(network) if buyers is None else buyers)
        new = _with_own_details(Instance(**builder.fields()), network)
        kept = replace(new, observed=network.observed, elasticity=network.elasticity)
        return kept if buyers is None else new
    add_network(builder, network)
    add_buyers(builder, () if buyers is None else buyers)
    return Instance(**builder.fields())


def _add_own_network(builder: InstanceBuilder, old: Instance) -> None:
    builder.notices += old.notices
    for label in old.labels:
        builder.add_vertex(label, "vertices")
    access = set(old.access_edges)
    for edge, (u, v) in enumerate(old.edges):
        terms = ({"one_way": False} if edge in access else {}) | old.terms_of(edge).given()
        key = old.multigraph_keys[edge] if old.multigraph_keys else None
        builder.add_edge(old.labels[u], old.labels[v], f"edges[{edge}]", terms, key)


def _own_rows(old: Instance) -> list[object]:
    labels = old.labels
    return [
        (labels[b.source], labels[b.target], "unlimited" if b.unlimited else b.budget, b.count)
        for b in old.buyers
    ]


def _with_own_details(new: Instance, old: Instance) -> Instance:
    gates = {old.edges[edge] for edge in old.access_edges}
    return replace(
        new,
        coordinates=old.coordinates,
        geographic=old.geographic,
        other_names=old.other_names,
        access_edges=tuple(edge for edge, ends in enumerate(new.edges) if ends in gates),
    )


def with_sufficient_budgets(instance: Instance, places: Mapping[int, str]) -> Instance:
    """`instance`, with the `sufficient_budgets` of the unlimited rows in `places`."""
    network = instance.labels, instance.edges, instance.terms
    return replace(instance, buyers=sufficient_budgets(*network, instance.buyers, places))


def with_linear_demand(instance: Instance, demand: "LinearDemand") -> Instance:
    """`instance`, with each row expanded into the steps of its demand curve."""
    if instance.observed:
        raise InputError("elasticity: this instance's rows are already the steps of demand curves")
    rows, notices = demand.expand(instance.buyers)
    expanded = replace(instance, buyers=rows, notices=(*instance.notices, *notices))
    return replace(expanded, observed=instance.buyers, elasticity=demand.elasticity)


def with_access_charges(
    instance: Instance, min_price: Number | None = None, max_price: Number | None = None
) -> Instance:
    """`instance` after `place_gates`. The new gates and edges come last, with these limits."""
    known = dict(instance.edges[edge] for edge in instance.access_edges)
    labels, added, buyers = place_gates(instance.names, known, instance.buyers)
    terms = Terms(
        min_price=Fraction(0) if min_price is None else parse_amount(min_price, "min_price"),
        max_price=None if max_price is None else parse_amount(max_price, "max_price"),
    )
    first = len(instance.edges)
    all_terms = (*map(instance.terms_of, range(first)), *[terms] * len(added))
    gated = replace(
        instance,
        labels=instance.labels + labels,
        edges=instance.edges + added,
        buyers=buyers,
        observed=place_gates(instance.names, known, instance.observed)[2],
        terms=all_terms if any(each != PLAIN for each in all_terms) else (),
        coordinates=instance.coordinates and instance.coordinates + (None,) * len(added),
        access_edges=(*instance.access_edges, *range(first, first + len(added))),
        multigraph_keys=instance.multigraph_keys and instance.multigraph_keys + (0,) * len(added),
    )
    unlimited = {row: "access charges" for row, b in enumerate(buyers) if b.unlimited}
    return with_sufficient_budgets(gated, unlimited)
