"""A network with ids and labels, and the choice between them as the names of its vertices."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.builder import plural, suggestion
from ...model.errors import InputError, quote
from ...model.tables.objects import locate_by_attributes
from ..attributes import TermReader
from ..missing import MISSING_MARKS, NOT_A_NUMBER
from ..naming.builder import FileBuilder
from ..naming.spelling import unescape_name
from ..options import Reading

_SERIAL = re.compile(r"[n:0-9]+")


class GraphLink(NamedTuple):
    source: str
    target: str
    attributes: Mapping[str, object]
    place: str
    directed: bool | None = None
    """None if the file does not say."""


@dataclass
class GraphFile:
    name: str
    labels_are_names: bool = False
    """Whether the format keeps ids for its own use, as GML does."""
    labels: dict[str, str | None] = field(default_factory=dict)
    """By id, as are `attributes`."""
    attributes: dict[str, Mapping[str, object]] = field(default_factory=dict)
    links: list[GraphLink] = field(default_factory=list)

    def add_node(
        self, identifier: str, label: str | None, attributes: Mapping[str, object], place: str
    ) -> None:
        if identifier in self.labels:
            raise InputError(f"{place}: a second node has the id {quote(identifier)}")
        self.labels[identifier], self.attributes[identifier] = label, attributes


def vertex_names(graph: GraphFile) -> dict[str, str]:
    """The name for each id. Labels replace serial numbers, and a repeated label gets `#id`."""
    labels = graph.labels or {end: None for link in graph.links for end in link[:2]}
    for link in graph.links:
        for end in link[:2]:
            if end not in labels:
                hint = suggestion(end, labels)
                raise InputError(f"{link.place}: no node has the id {quote(end)}.{hint}")
    if not graph.labels_are_names and (
        not all(map(_SERIAL.fullmatch, labels))
        or any(label in labels and label != key for key, label in labels.items())
    ):
        return {key: key for key in labels}
    names = {key: label or key for key, label in labels.items()}
    uses = Counter(names.values())
    for key, name in names.items():
        if uses[name] > 1:
            name += f"#{key}"
            while name in uses:
                name += "#"
            names[key], uses[name] = name, 1
    return names


def add_graph(builder: FileBuilder, graph: GraphFile, reading: Reading) -> None:
    """Buyers may then use ids or labels, but no ids that the format keeps for itself and clash."""
    names = vertex_names(graph)
    if graph.links and all("rounded_price" in link.attributes for link in graph.links):
        names = {
            key: unescape_name(name) for key, name in names.items()
        }  # It is one of our results.
    for key, name in names.items():
        builder.declare(name, graph.name)
        locate_by_attributes(builder, name, graph.attributes.get(key, {}), graph.name)
    _add_links(builder, graph, names, reading)
    taken = set(names.values())
    if not any(key in taken and key != name for key, name in names.items()):
        builder.other_names += [("id", key, name) for key, name in names.items() if key != name]
    labelled = [("label", label, names[key]) for key, label in graph.labels.items() if label]
    if any(label != name for _, label, name in labelled):
        builder.other_names += labelled

    if any(name not in (key, unescape_name(key)) for key, name in names.items()):
        notice = f"{graph.name}: vertices are named by their labels"
        if repeated := [n for key, n in names.items() if n not in (key, graph.labels[key])]:
            notice += (
                f"; {plural(len(repeated), 'repeated label')} got the node's id added, "
                f"as in {quote(repeated[0])}"
            )
        builder.notices.append(notice)


def _add_links(
    builder: FileBuilder, graph: GraphFile, names: dict[str, str], reading: Reading
) -> None:
    """`--directed` keeps the file's directions, so what the file calls undirected stays so."""
    reader, directions = TermReader(reading, MISSING_MARKS | NOT_A_NUMBER), set()
    for link in graph.links:
        terms = reader.read(link.attributes, link.place)
        if "one_way" not in terms:
            directions.add(link.directed)
            if reading.directed and link.directed is False:
                terms["one_way"] = False
        builder.add_edge(names[link.source], names[link.target], link.place, terms)
    reader.finish(graph.name)
    if True in directions and not reading.directed:
        builder.notices.append(
            f"{graph.name}: directions are ignored; every edge goes both ways, "
            "unless it is marked one_way or you give --directed"
        )
    if directions == {False} and reading.directed:
        builder.notices.append(
            f"{graph.name}: the file says that its edges are undirected, so --directed leaves them"
        )
