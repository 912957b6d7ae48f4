"""The one door through which users' edges and buyers become an `Instance`."""

import difflib
import math
import os
from collections.abc import Hashable, Iterable, Mapping, Set
from fractions import Fraction
from typing import Any

from .errors import InputError, quote
from .instance import Buyer, Instance
from .numbers import parse_amount

# These cover every float, and keep what is computed from an instance within `MAX_DIGITS`.
MAX_MAGNITUDE = 400
MAX_COMMON_DENOMINATOR = 1_000
_LARGEST = 10**MAX_MAGNITUDE
_FINEST = 10**MAX_COMMON_DENOMINATOR


class InstanceBuilder:
    """Collects vertices and edges, then buyers. `place` says where an item stands in the input."""

    def __init__(self, network_name: str = "the network") -> None:
        self.notices: list[str] = []
        self.network_name = network_name
        self._vertices: dict[Hashable, int] = {}
        self._edges: dict[tuple[int, int], None] = {}
        self._buyers: list[Buyer] = []
        self._repeats: list[str] = []
        self._loops: list[str] = []
        self._denominators = {"budget": 1, "count": 1}
        self._amounts: dict[tuple[str, object], Fraction] = {}

    def add_vertex(self, label: object, place: str) -> int:
        try:
            return self._vertices.setdefault(label, len(self._vertices))
        except TypeError:
            raise InputError(f"{place}: {quote(label)} cannot name a vertex") from None

    def add_edge(self, first: object, second: object, place: str) -> None:
        u, v = self.add_vertex(first, place), self.add_vertex(second, place)
        if u == v:
            self._loops.append(place)
        elif (u, v) in self._edges or (v, u) in self._edges:
            self._repeats.append(place)
        else:
            self._edges[u, v] = None

    def add_buyer(
        self, source: object, target: object, budget: object, count: object, place: str
    ) -> None:
        self._buyers.append(
            Buyer(
                self.vertex(source, place),
                self.vertex(target, place),
                self._amount(budget, "budget", place),
                self._amount(count, "count", place),
            )
        )

    def build(self) -> Instance:
        notices = list(self.notices)
        if self._repeats:
            notices.append(
                f"{plural(len(self._repeats), 'repeated edge')} merged with the first listing, "
                f"starting at {self._repeats[0]}"
            )
        if self._loops:
            notices.append(
                f"{plural(len(self._loops), 'edge')} from a vertex to itself left out, "
                f"starting at {self._loops[0]}"
            )
        return Instance(
            tuple(self._vertices), tuple(self._edges), tuple(self._buyers), tuple(notices)
        )

    def vertex(self, label: object, place: str) -> int:
        """The number of a vertex that has been added."""
        try:
            return self._vertices[label]
        except (KeyError, TypeError):
            hint = suggestion(str(label), map(str, self._vertices))
            if any(str(label) == str(known) for known in self._vertices):
                hint = f" One prints the same, but is no {type(label).__name__}."
            raise InputError(
                f"{place}: no vertex {quote(label)} in {self.network_name}.{hint}"
            ) from None

    def _amount(self, value: object, kind: str, place: str) -> Fraction:
        """Large tables repeat a few amounts, so each text is read once."""
        if type(value) not in (str, int):
            return self._read_amount(value, kind, place)
        if (kind, value) not in self._amounts:
            self._amounts[kind, value] = self._read_amount(value, kind, place)
        return self._amounts[kind, value]

    def _read_amount(self, value: object, kind: str, place: str) -> Fraction:
        amount = parse_amount(value, f"{place}, {kind}")
        numerator, denominator = amount.as_integer_ratio()
        if numerator > _LARGEST or denominator > _LARGEST:
            raise InputError(
                f"{place}, {kind}: as a fraction it may have at most {MAX_MAGNITUDE} digits "
                "above the line and as many below"
            )
        self._denominators[kind] = math.lcm(self._denominators[kind], denominator)
        if self._denominators[kind] > _FINEST:
            raise InputError(
                f"{place}, {kind}: the common denominator of the {kind}s passes "
                f"{MAX_COMMON_DENOMINATOR:,} digits. Round them to decimals."
            )
        return amount


def plural(number: int, noun: str) -> str:
    """As in "1 edge" and "2,000 edges"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to `word`, or nothing if none is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(word.casefold()[:200], by_folded, n=1)
    return f" Did you mean {quote(by_folded[close[0]])}?" if close else ""


def build_instance(network: object, buyers: Iterable[object] | None) -> Instance:
    """See `Instance.of`."""
    if isinstance(network, Instance) and buyers is None:
        return network
    builder = InstanceBuilder()
    vertices: Iterable[object] = ()
    edges = network
    if isinstance(network, Instance):
        vertices = network.labels
        edges = [(network.labels[u], network.labels[v]) for u, v in network.edges]
        builder.notices += network.notices
    elif hasattr(network, "nodes") and hasattr(network, "edges"):
        vertices, edges = network.nodes, list(network.edges())
    elif isinstance(network, Set):  # A graph's view of its edges is a mapping too.
        edges = [edge[:2] for edge in network] if isinstance(network, Mapping) else network
    for vertex in vertices:
        builder.add_vertex(vertex, "vertices")
    for number, edge in enumerate(_rows(edges, "network", "a networkx graph or a list of edges")):
        place = f"edges[{number}]"
        first, second = _edge_fields(edge, place)
        builder.add_edge(first, second, place)
    for number, row in enumerate(_rows(() if buyers is None else buyers, "buyers", "a list")):
        place = f"buyers[{number}]"
        source, target, budget, count = _buyer_fields(row, place)
        builder.add_buyer(source, target, budget, count, place)
    return builder.build()


def _rows(table: Any, place: str, expected: str) -> list[object]:
    """The rows of any iterable, a data frame or a structured array."""
    if isinstance(table, str | os.PathLike):
        raise InputError(
            f"{place}: expected {expected}, found {quote(table)}. "
            "To read files, use cactoll.read_instance."
        )
    if hasattr(table, "itertuples"):
        columns, table = list(table.columns), table.itertuples(index=False, name=None)
        if any(isinstance(column, str) for column in columns):
            table = [dict(zip(columns, row, strict=True)) for row in table]
    elif names := getattr(getattr(table, "dtype", None), "names", None):
        table = [dict(zip(names, row, strict=True)) for row in table.tolist()]
    return _items(table, place, expected)


def _by_name(row: Any) -> Mapping[Any, object]:
    """The fields of a mapping, a named tuple or a data frame's row. Other rows have none."""
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    return dict(row) if hasattr(row, "keys") else {}


def _edge_fields(row: object, place: str) -> list[object]:
    fields = _by_name(row)
    for ends in (("u", "v"), ("source", "target")):
        if all(end in fields for end in ends):
            return [fields[end] for end in ends]
    if isinstance(row, Mapping):
        row = list(row.values())
    elif isinstance(row, tuple) and len(row) == 3 and isinstance(row[2], Mapping):
        row = row[:2]  # The third is networkx's attributes.
    return _items(row, place, "a pair of vertices", (2,))


def _buyer_fields(row: object, place: str) -> list[object]:
    """By name where there are names, unless they are those of the caller's own named tuple."""
    fields = _by_name(row)
    has_own_names = isinstance(row, tuple) and fields.keys().isdisjoint(
        ("Index", "budget", "count")
    )
    if has_own_names or not (fields or isinstance(row, Mapping)):
        return [*_items(row, place, "(source, target, budget) and maybe a count", (3, 4)), 1][:4]
    for key in ("source", "target", "budget"):
        if key not in fields:
            raise InputError(
                f'{place}: "{key}" is missing. Name the fields source, target, budget and count.'
            )
    return [fields["source"], fields["target"], fields["budget"], fields.get("count", 1)]


def _items(value: object, place: str, expected: str, sizes: tuple[int, ...] = ()) -> list[object]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        items = list(value)
        if not sizes or len(items) in sizes:
            return items
    raise InputError(f"{place}: expected {expected}, found {quote(value)}")
