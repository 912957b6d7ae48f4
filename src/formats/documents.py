"""Instances, results and prices as JSON documents."""

from ..model.errors import quote
from ..model.instance import Instance, Prices
from ..model.numbers import format_number
from ..model.prices import as_prices, prices_by_ends
from ..model.result import Result
from .fields import (
    as_list,
    as_name,
    as_object,
    as_scalar,
    check_format,
    format_tag,
    price_record,
    price_records,
    required,
)
from .json_text import parse_json
from .names import FileBuilder, by_spelling, composed
from .tables.headers import amount_columns

__all__ = [
    "add_document",
    "add_document_buyers",
    "instance_document",
    "instance_from_document",
    "named_edges",
    "parse_json",
    "prices_from_document",
    "result_document",
]


def named_edges(instance: Instance) -> list[tuple[str, str]]:
    names = instance.names
    return [(names[u], names[v]) for u, v in instance.edges]


def instance_document(instance: Instance) -> dict[str, object]:
    """Plain JSON values. "vertices" appears only if the edges alone would give other ones."""
    names = instance.names
    document: dict[str, object] = {}
    met = dict.fromkeys(vertex for edge in instance.edges for vertex in edge)
    if list(met) != list(range(len(names))) or len(set(map(composed, names))) < len(names):
        document["vertices"] = list(names)
    document["edges"] = [list(edge) for edge in named_edges(instance)]
    document["buyers"] = [
        {
            "source": names[buyer.source],
            "target": names[buyer.target],
            "budget": format_number(buyer.budget),
            "count": format_number(buyer.count),
        }
        for buyer in instance.buyers
    ]
    return document


def instance_from_document(document: object, place: str) -> Instance:
    """The instance in a parsed document. Its labels are all `str`."""
    builder = FileBuilder('"edges"')
    add_document(builder, document, place)
    add_document_buyers(builder, as_object(document, place).get("buyers", []), place)
    return builder.build()


def add_document(builder: FileBuilder, document: object, place: str) -> None:
    """Add the vertices and edges of an instance document."""
    record = as_object(document, place, 'an object with "edges" and "buyers"')
    check_format(record, ("instance",), place)
    for number, vertex in enumerate(as_list(record.get("vertices", []), f"{place}, vertices")):
        where = f"{place}, vertices[{number}]"
        builder.declare(as_name(vertex, where), where)
    for number, edge in enumerate(as_list(required(record, "edges", place), f"{place}, edges")):
        where = f"{place}, edges[{number}]"
        u, v = edge if isinstance(edge, list) and len(edge) == 2 else _ends(edge, where)
        builder.add_edge(as_name(u, where), as_name(v, where), where)


def _ends(edge: object, place: str) -> tuple[object, object]:
    record = as_object(edge, place, "a pair of vertices")
    first, second = ("source", "target") if "source" in record else ("u", "v")
    return required(record, first, place), required(record, second, place)


def add_document_buyers(builder: FileBuilder, buyers: object, place: str) -> None:
    """Add the rows under an instance document's "buyers"."""
    seen_keys = {"source", "target", "budget"}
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
        builder.add_buyer(
            as_name(required(record, "source", where), where),
            as_name(required(record, "target", where), where),
            as_scalar(required(record, "budget", where), f"{where}, budget"),
            as_scalar(record.get("count", 1), f"{where}, count"),
            where,
        )


def result_document(result: Result) -> dict[str, object]:
    """Plain JSON values."""
    document: dict[str, object] = {"format": format_tag("result"), "method": result.method}
    if result.status is not None:
        document["status"] = result.status
    if result.status is not None or result.arithmetic != "exact":
        document["arithmetic"] = result.arithmetic
    return document | {
        "revenue": format_number(result.revenue),
        "upper_bound": format_number(result.upper_bound),
        "prices": price_records(named_edges(result.instance), result.prices),
    }


def prices_from_document(document: object, instance: Instance, place: str) -> Prices:
    """The prices in a result, a certificate, any object with "prices", or a bare list."""
    if not isinstance(document, list):
        record = as_object(document, place, 'an object with "prices"')
        check_format(record, ("result", "certificate"), place)
        document = required(record, "prices", place)
    place = f"{place}, prices"
    listed = as_list(document, place)
    if not listed or not isinstance(listed[0], dict):
        for number, price in enumerate(listed):
            as_scalar(price, f"{place}[{number}]")
        return as_prices(instance, listed, place)
    names, rows = by_spelling(instance.names), []
    for number, row in enumerate(listed):
        u, v, price = price_record(row, where := f"{place}[{number}]")
        rows.append((names.get(u, u), names.get(v, v), price, where))
    return prices_by_ends(instance, instance.names, rows, place)
