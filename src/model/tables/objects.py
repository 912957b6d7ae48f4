"""Instances from Python's own objects: networkx graphs, lists, arrays and data frames."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from contextlib import suppress
from typing import Any, TypeAlias

from ..builder import InstanceBuilder, plural
from ..errors import InputError, quote
from ..terms import TERM_NAMES
from .frame_headers import BUYER_ROLES, EDGE_ROLES, is_missing, rows_by_role

_Edge: TypeAlias = tuple[object, object, dict[str, object], Hashable]
"""Two labels, the terms, and the key in a multigraph."""

_DEGREES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))


def add_network(builder: InstanceBuilder, network: Any) -> None:
    """Add the vertices and edges of a graph, or a table of edges. See `Instance.of`."""
    has_directions = hasattr(network, "is_directed") and network.is_directed()
    if hasattr(network, "nodes") and hasattr(network, "edges"):
        for vertex in network.nodes:
            builder.add_vertex(vertex, "vertices")
            if isinstance(network.nodes, Mapping):
                locate_by_attributes(builder, vertex, network.nodes[vertex], "vertices")
        network = network.edges if isinstance(network.edges, Mapping) else network.edges()
    two_way = 0
    for number, (u, v, fields, key) in enumerate(_edges(network, builder.notices)):
        builder.add_edge(u, v, f"edges[{number}]", fields, key)
        two_way += "one_way" not in fields
    if has_directions and two_way and not builder.directed:
        builder.notices.append(
            f"the graph is directed, but {plural(two_way, 'edge')} will be taken both ways. "
            "To keep the directions, use Instance.of(graph, buyers, directed=True)."
        )


def locate_by_attributes(
    builder: InstanceBuilder, vertex: object, attributes: Mapping[Any, Any], place: str
) -> None:
    """Take a vertex's coordinates from the attributes that commonly hold them, if it has any."""
    named = {str(name).lower(): value for name, value in attributes.items()}
    for names in (*_DEGREES, ("x", "y"), ("pos",)):
        with suppress(KeyError, TypeError, ValueError, OverflowError):
            values = [named[name] for name in names]
            east, north = map(float, values if len(values) == 2 else tuple(values[0])[:2])
            builder.locate(vertex, east, north, place)
            builder.geographic |= names in _DEGREES
            return


def _edges(network: Any, notices: list[str]) -> Iterator[_Edge]:
    if isinstance(network, Set) and isinstance(network, Mapping):  # A graph's view of its edges.
        for (u, v, *key), attributes in network.items():
            yield u, v, _term_fields(attributes), key[0] if key else None
    else:
        expected = "a networkx graph or a list of edges"
        rows = _rows(network, "network", expected, EDGE_ROLES, notices)
        for number, row in enumerate(rows):
            edge = _edge_fields(row, place := f"edges[{number}]")
            if any(map(is_missing, edge[:2])):
                raise InputError(f"{place}: a vertex is missing")
            yield edge


def add_buyers(builder: InstanceBuilder, buyers: Iterable[object]) -> None:
    for number, row in enumerate(_rows(buyers, "buyers", "a list", BUYER_ROLES, builder.notices)):
        place = f"buyers[{number}]"
        source, target, budget, count = _buyer_fields(row, place)
        builder.add_buyer(source, target, budget, count, place)


def _rows(
    table: Any, place: str, expected: str, roles: tuple[str, ...], notices: list[str]
) -> list[object]:
    """The rows of any iterable, a data frame or a structured array."""
    if isinstance(table, str | os.PathLike):
        raise InputError(
            f"{place}: expected {expected}, found {quote(table)}. "
            "To read files, use cactoll.read_instance."
        )
    if hasattr(table, "itertuples"):
        columns, table = list(table.columns), table.itertuples(index=False, name=None)
        if any(isinstance(column, str) for column in columns):
            table = rows_by_role(columns, table, roles, place, notices)
    elif names := getattr(getattr(table, "dtype", None), "names", None):
        table = rows_by_role(names, table.tolist(), roles, place, notices)
    return _items(table, place, expected)


def _by_name(row: Any) -> Mapping[Any, object]:
    """The fields of a mapping, a named tuple or a data frame's row. Other rows have none."""
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    return dict(row) if hasattr(row, "keys") else {}


def _edge_fields(row: Any, place: str) -> _Edge:
    fields = _by_name(row)
    for first, second in (("u", "v"), ("source", "target")):
        if first in fields and second in fields:
            return fields[first], fields[second], _term_fields(fields), None
    if isinstance(row, Mapping):
        row = [value for name, value in row.items() if name not in TERM_NAMES]
    elif isinstance(row, tuple | list) and len(row) == 3 and isinstance(row[2], Mapping):
        *row, fields = row  # The third is networkx's attributes.
    u, v = _items(row, place, "a pair of vertices", (2,))
    return u, v, _term_fields(fields), None


def _term_fields(fields: Mapping[Any, object]) -> dict[str, object]:
    return {name: fields[name] for name in TERM_NAMES if not is_missing(fields.get(name))}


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
