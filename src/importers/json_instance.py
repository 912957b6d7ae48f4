"""Instances as JSON documents."""

from collections.abc import Iterator
from typing import Any

from ..documents.fields import (
    as_list,
    as_name,
    as_object,
    as_objects,
    as_scalar,
    check_format,
    required,
)
from ..model.errors import quote
from ..model.instance import Instance
from ..model.tables.headers import amount_columns
from ..model.tables.objects import locate_by_attributes
from .attributes import TermReader
from .graphs.netpricing import is_netpricing, netpricing_as_instance
from .naming.builder import FileBuilder
from .options import Reading


def instance_from_document(document: object, place: str) -> Instance:
    """The instance in a parsed document. Its labels are all `str`."""
    builder, reading = FileBuilder('"edges"'), Reading()
    builder.notices = reading.notices
    buyers = add_document(builder, document, place, reading)
    add_document_buyers(builder, [] if buyers is None else buyers, place, reading)
    return builder.build()


def add_document(builder: FileBuilder, document: object, place: str, reading: Reading) -> object:
    """Add the vertices and edges of an instance document. Return its unread buyers, or None."""
    record = as_object(document, place, 'an object with "edges" and "buyers"')
    if is_netpricing(record):
        record = netpricing_as_instance(record, place)
    check_format(record, ("instance",), place)
    for name, attributes, where in _vertices(record.get("vertices", []), f"{place}, vertices"):
        builder.declare(name, where)
        locate_by_attributes(builder, name, attributes, where)
    for row, where in as_objects(record.get("access_edges", []), f"{place}, access_edges"):
        station, gate = (as_name(required(row, key, where), where) for key in ("station", "gate"))
        builder.gates[station, gate] = where
    terms = TermReader(reading)
    for number, edge in enumerate(as_list(required(record, "edges", place), f"{place}, edges")):
        where = f"{place}, edges[{number}]"
        u, v, attributes = _edge(edge, where)
        ends, fields = (as_name(u, where), as_name(v, where)), terms.read(attributes, where)
        if ends in builder.gates:
            fields["one_way"] = False
        builder.add_edge(*ends, where, fields)
    terms.finish(place)
    if _is_list_of_vertices(located := record.get("coordinates")):
        for name, attributes, where in _vertices(located, f"{place}, coordinates"):
            locate_by_attributes(builder, builder.lookup.require(name, where), attributes, where)
    return record.get("buyers")


def _is_list_of_vertices(value: object) -> bool:
    """Unknown keys are ignored, so a file may have "coordinates" of another shape."""
    return isinstance(value, list) and all(isinstance(row, dict) and "id" in row for row in value)


def _vertices(listed: object, place: str) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The name, attributes and place of each vertex, which is a name or an object."""
    for number, vertex in enumerate(as_list(listed, place)):
        where = f"{place}[{number}]"
        record = vertex if isinstance(vertex, dict) else {"id": vertex}
        key = "name" if "name" in record and "id" not in record else "id"
        yield as_name(required(record, key, where), where), record, where


def _edge(edge: object, place: str) -> tuple[object, object, dict[str, Any]]:
    if isinstance(edge, list):
        if len(edge) == 2:
            return edge[0], edge[1], {}
        if len(edge) == 3 and isinstance(edge[2], dict):  # As networkx lists edges with their data.
            return edge[0], edge[1], edge[2]
    record = as_object(edge, place, "a pair of vertices")
    pairs = (("u", "v"), ("source", "target"), ("from", "to"))
    first, second = next((pair for pair in pairs if pair[0] in record), pairs[0])
    return required(record, first, place), required(record, second, place), record


def add_document_buyers(builder: FileBuilder, buyers: object, place: str, reading: Reading) -> None:
    """Add the rows under an instance document's "buyers"."""
    seen_keys, rows = {"source", "target", "budget"}, []
    for number, row in enumerate(as_list(buyers, f"{place}, buyers")):
        where = f"{place}, buyers[{number}]"
        if isinstance(row, list) and len(row) in (3, 4):
            row = dict(zip(("source", "target", "budget", "count"), row, strict=False))
        record = as_object(row, where, 'an object with "source", "target" and "budget"')
        if "count" not in record and (keys := [key for key in record if key not in seen_keys]):
            seen_keys.update(keys)
            builder.notices += [
                f'{where}: ignored {quote(keys[index])}. The key for a number of buyers is "count".'
                for index in amount_columns(keys, "count")
            ]
        source = as_name(required(record, "source", where), where)
        rows.append((source, as_name(required(record, "target", where), where), record, where))
    texts = {end for row in rows for end in row[:2]}
    lookup = builder.lookup.for_table(texts, place, builder.notices)
    if not all(map(lookup.knows, texts)):
        lookup.require_known((end, row[3]) for row in rows for end in row[:2])
    for first, second, record, where in rows:
        source, target = lookup.require(first, where), lookup.require(second, where)
        budget = "unlimited" if reading.has_unlimited_budgets else required(record, "budget", where)
        count = as_scalar(record.get("count", 1), f"{where}, count")
        if builder.keeps(source, target, where):
            builder.add_buyer(source, target, as_scalar(budget, f"{where}, budget"), count, where)
