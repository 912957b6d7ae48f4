"""Reading node-link JSON, as networkx, D3, Cytoscape and their like write it."""

from typing import Any

from ...documents.fields import as_list, as_name, as_object, required
from ...documents.json_text import describe
from ...model.errors import InputError
from .graph import GraphFile, GraphLink

_END_NAMES = (("source", "target"), ("from", "to"))


def as_node_link(document: object) -> dict[str, Any] | None:
    """The object with "nodes" and their links, if the document is a graph and no instance."""
    if isinstance(document, dict) and "edges" not in document and "nodes" not in document:
        inner = document.get("elements", document.get("graph"))
        document = document | inner if isinstance(inner, dict) else inner
    if isinstance(document, list):
        document = _grouped(document)
    if not isinstance(document, dict):
        return None
    if _graphology_type(document):  # It may leave out its nodes.
        document.setdefault("nodes", [])
    nodes, links = document.get("nodes"), document.get(_links_key(document))
    if not isinstance(nodes, list | dict) or not isinstance(links, list):
        return None
    if links and isinstance(links[0], list):
        # An instance may have a stray "nodes" key.
        is_graph = "links" in document or ("buyers" not in document and _covers(nodes, links))
    else:
        is_graph = all(isinstance(link, dict) and _end_names(_flat(link)) for link in links[:1])
    return document if is_graph else None


def read_node_link(document: dict[str, Any], name: str, notices: list[str]) -> GraphFile:
    """Links name a node by its id, its position, or its "name" if it has no id."""
    key, nodes = _links_key(document), _nodes(document["nodes"])
    places = [f"{name}, {key}[{number}]" for number in range(len(document[key]))]
    links = list(map(_link, as_list(document[key], f"{name}, {key}"), places))
    ends = [end for source, target, _ in links for end in (source, target)]
    are_numbers = all(type(end) is int for end in ends)
    graph, ids = GraphFile(name), []
    for number, node in enumerate(nodes):
        place = f"{name}, nodes[{number}]"
        label = node.get("label", node.get("name"))
        label = str(label) if type(label) in (str, int) else None
        graph.labels_are_names |= "id" not in node
        ids.append(_id(node.get("id", number if are_numbers or label is None else label), place))
        graph.add_node(ids[-1], label, node, place)

    could_be_positions = are_numbers and _could_be_positions(ends, ids)
    by_position = could_be_positions and not set(map(str, ends)).issubset(ids)
    if by_position:
        notices.append(f"{name}: its {key} give the positions of nodes, from 0, and not their ids")
    elif could_be_positions and any(isinstance(node.get("id"), str) for node in nodes):
        notices.append(f"{name}: took the numbers in its {key} for ids, and not for positions")
    for (source, target, attributes), record, place in zip(
        links, document[key], places, strict=True
    ):
        u, v = (ids[end] if by_position else _id(end, place) for end in (source, target))
        graph.links.append(GraphLink(u, v, attributes, place, _is_directed(record, document)))
    return graph


def _is_directed(link: object, document: dict[str, Any]) -> bool | None:
    """What the link says, or else the graph. None if neither does.

    graphology has "undirected" on a link and "type" in its options. networkx and the JSON Graph
    Format have "directed".
    """
    own = link if isinstance(link, dict) else {}
    kind = _graphology_type(document)
    if kind == "undirected" or own.get("undirected") is True:
        return False
    if kind:
        return True
    flags = (record.get("directed") for record in (own, document))
    return next((flag for flag in flags if isinstance(flag, bool)), None)


def _graphology_type(document: dict[str, Any]) -> str | None:
    options = document.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    return kind if kind in ("directed", "undirected", "mixed") else None


def _could_be_positions(ends: list[int], ids: list[str]) -> bool:
    """Whether these numbers fit as positions, and would mean something else as ids."""
    return all(0 <= end < len(ids) for end in ends) and any(ids[end] != str(end) for end in ends)


def _covers(listed: Any, links: list[Any]) -> bool:
    """Whether the first link leads between these nodes."""
    nodes = _nodes(listed)
    known = {str(node.get(key)) for node in nodes for key in ("id", "name", "label")}
    return all(
        str(end) in known or (type(end) is int and 0 <= end < len(nodes)) for end in links[0][:2]
    )


def _grouped(elements: list[Any]) -> dict[str, Any] | None:
    """Cytoscape may keep nodes and edges in one list."""
    if not elements or not all(isinstance(e, dict) and "data" in e for e in elements):
        return None
    groups: dict[str, Any] = {"nodes": [], "edges": []}
    for element in elements:
        groups["edges" if {"source", "target"}.issubset(_flat(element)) else "nodes"].append(
            element
        )
    return groups


def _nodes(listed: list[Any] | dict[str, Any]) -> list[dict[str, Any]]:
    if isinstance(listed, dict):
        listed = [{**(v if isinstance(v, dict) else {}), "id": key} for key, v in listed.items()]
    return [_node(value) if isinstance(value, dict) else {"id": value} for value in listed]


def _node(record: dict[str, Any]) -> dict[str, Any]:
    """graphology knows a node by its "key". An "id" among its attributes is the user's own."""
    node = _flat(record)
    if "key" in record and "id" not in record:
        return node | {"id": record["key"]}
    return {"id": node["key"], **node} if "key" in node else node


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """With the attributes that some programs keep in an inner object."""
    flat = dict(record)
    for key in ("data", "attributes", "metadata"):
        if isinstance(inner := record.get(key), dict):
            flat = inner | flat
    if isinstance(position := record.get("position"), dict):
        y = position.get("y")  # It runs down the screen.
        flat = {"x": position.get("x"), "y": f"-{y}".removeprefix("--")} | flat
    return flat


def _end_names(link: dict[str, Any]) -> tuple[str, str] | None:
    return next((names for names in _END_NAMES if names[0] in link), None)


def _link(value: object, place: str) -> tuple[Any, Any, dict[str, Any]]:
    """After its ends, a list may hold a key, a weight or attributes."""
    if not isinstance(value, list):
        link = _flat(record := as_object(value, place))
        ends = _end_names(record) or _end_names(link) or _END_NAMES[0]
        source, target = (required(link, end, place) for end in ends)
        return source, target, link
    if len(value) < 2 or any(isinstance(extra, str | list) for extra in value[2:]):
        raise InputError(f"{place}: expected a pair of vertices, found {describe(value)}")
    return value[0], value[1], next((extra for extra in value[2:] if isinstance(extra, dict)), {})


def _links_key(document: dict[str, Any]) -> str:
    return "edges" if document.get("edges") or "links" not in document else "links"


def _id(value: object, place: str) -> str:
    """networkx writes a tuple as a list, and D3 leaves the whole node in a link."""
    if isinstance(value, list):
        return f"({', '.join(as_name(part, place) for part in value)})"
    return as_name(required(value, "id", place) if isinstance(value, dict) else value, place)
