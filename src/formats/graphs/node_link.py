"""Reading node-link JSON, as networkx and D3 write it."""

from typing import Any

from ..fields import as_list, as_name, as_object, required
from .graph import Graph, Link


def is_node_link(document: dict[str, Any]) -> bool:
    """An instance may have a stray "nodes" key, but its edges are pairs."""
    edges = document.get(_links_key(document))
    return (
        isinstance(document.get("nodes"), list)
        and isinstance(edges, list)
        and all(isinstance(edge, dict) and "source" in edge for edge in edges[:1])
    )


def read_node_link(document: dict[str, Any], name: str) -> Graph:
    """Links name a node by its "id". If it has none they use its position, or else its "name"."""
    key = _links_key(document)
    graph, directed = Graph(name), document.get("directed")
    for number, value in enumerate(as_list(document[key], f"{name}, {key}")):
        place = f"{name}, {key}[{number}]"
        link = as_object(value, place)
        source, target = (_id(required(link, end, place), place) for end in ("source", "target"))
        graph.links.append(Link(source, target, link, place, directed))
    by_position = all(type(link["source"]) is int for link in document[key])
    for number, value in enumerate(document["nodes"]):
        place = f"{name}, nodes[{number}]"
        node = value if isinstance(value, dict) else {"id": value}
        label = node.get("label", node.get("name"))
        label = str(label) if type(label) in (str, int) else None
        if "id" not in node:
            graph.labels_are_names = True
        identifier = node.get("id", number if by_position or label is None else label)
        graph.add_node(_id(identifier, place), label, node, place)
    return graph


def _links_key(document: dict[str, Any]) -> str:
    return "edges" if document.get("edges") or "links" not in document else "links"


def _id(value: object, place: str) -> str:
    """networkx writes a tuple as a list, and D3 leaves the whole node in a link."""
    if isinstance(value, list):
        return f"({', '.join(as_name(part, place) for part in value)})"
    return as_name(required(value, "id", place) if isinstance(value, dict) else value, place)
