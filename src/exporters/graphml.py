"""Writing a result as GraphML."""

import re
from collections.abc import Mapping
from xml.sax.saxutils import escape, quoteattr

from ..documents.instance import written_position, written_terms
from ..importers.naming.spelling import escape_name
from ..model.numbers import format_number
from ..model.result import Result

_NOT_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TYPES = {str: "string", float: "double", int: "long", bool: "boolean"}
_KEY_NAMES = {"rounded": "rounded_price"}


def graphml_text(result: Result) -> str:
    """The network with an exact `price` on each edge, and a rounded one for drawing programs."""
    instance = result.instance
    ids = [
        quoteattr(escape_name(name) if name.startswith("'") or _NOT_IN_XML.search(name) else name)
        for name in instance.names
    ]
    keys: dict[str, str] = {}

    def declare(owner: str, key: str, kind: type) -> None:
        keys[key] = (
            f' <key id="{key}" for="{owner}" attr.name="{_KEY_NAMES.get(key, key)}" '
            f'attr.type="{_TYPES[kind]}"/>'
        )

    def data(owner: str, values: Mapping[str, object]) -> str:
        for key, value in values.items():
            if key not in keys:
                declare(owner, key, type(value))
        return "".join(f'<data key="{key}">{_text(value)}</data>' for key, value in values.items())

    summary = {
        "method": result.method,
        "revenue": format_number(result.revenue),
        "upper_bound": format_number(result.upper_bound),
    }
    body = [f"  {data('graph', {key: text})}" for key, text in summary.items()]
    # Programs that load an undirected graph forget which end is the source.
    is_directed = any(terms.one_way for terms in instance.terms)
    declare("edge", "price", str)
    declare("edge", "rounded", float)
    access = {edge: instance.edges[edge] for edge in instance.access_edges}
    gates = {gate for _, gate in access.values()}
    charges = {
        station: {"access_charge": format_number(result.prices[edge])}
        for edge, (station, _) in access.items()
    }
    for vertex, identifier in enumerate(ids):
        if vertex in gates:
            continue
        inner = data("node", {**written_position(instance, vertex), **charges.get(vertex, {})})
        body.append(f"  <node id={identifier}" + (f">{inner}</node>" if inner else "/>"))
    for edge, ((u, v), price) in enumerate(zip(instance.edges, result.prices, strict=True)):
        if edge in access:
            continue
        values: dict[str, object] = {"price": format_number(price)}
        if price < 1e308:
            values["rounded"] = float(price)
        if instance.has_parallel_edges:
            values["edge"] = edge
        values |= ({"one_way": False} if is_directed else {}) | written_terms(instance, edge)
        body.append(f"  <edge source={ids[u]} target={ids[v]}>{data('edge', values)}</edge>")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *keys.values(),
        f' <graph edgedefault="{"directed" if is_directed else "undirected"}">',
        *body,
    ]
    return "\n".join([*lines, " </graph>", "</graphml>", ""])


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else escape(str(value))
