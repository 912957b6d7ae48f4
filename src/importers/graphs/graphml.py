"""Reading GraphML."""

import re
from collections import ChainMap
from dataclasses import dataclass, field
from xml.parsers import expat

from ...documents.limits import MAX_NESTING
from ...model.errors import InputError, quote
from .graph import GraphFile, GraphLink

_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[\w.:-]++;")
_CONTAINERS = ("data", "default", "desc")
_DIRECTIONS = {
    **dict.fromkeys(("directed", "true", "1"), True),
    **dict.fromkeys(("undirected", "false", "0"), False),
}


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    place: str
    edge_default: str
    """What the nearest enclosing graph says of directions."""
    is_foreign: bool
    """Whether it lies inside a value, where a tag such as <node> is another program's own."""
    text: list[str] = field(default_factory=list)
    inner_text: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)
    """A node's or an edge's values, by their key's id."""

    def require(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise InputError(f'{self.place}: this <{self.tag}> has no "{attribute}"')
        return self.attributes[attribute]


def read_graphml(text: str, name: str) -> GraphFile:
    """Nested graphs are flattened."""
    elements = _elements(text, name)
    keys = [element for element in elements if element.tag == "key"]
    nodes, edges = _Keys(keys, "node"), _Keys(keys, "edge")
    graph = GraphFile(name)
    for element in elements:
        if element.tag == "node":
            values = nodes.values(element)
            label = values.get("label") or values.get("name") or element.data.get("")
            graph.add_node(element.require("id"), label, values, element.place)
        elif element.tag == "edge":
            ends = element.require("source"), element.require("target")
            directed = _DIRECTIONS.get(element.attributes.get("directed", element.edge_default))
            graph.links.append(GraphLink(*ends, edges.values(element), element.place, directed))
    return graph


class _Keys:
    """The attributes that are declared for nodes, or for edges."""

    def __init__(self, keys: list[_Element], tag: str) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        for key in keys:
            if key.attributes.get("for", "all") in (tag, "all"):
                name = key.attributes.get("attr.name", key.require("id")).lower()
                self._names[key.require("id")] = name
                if "default" in key.data:
                    self._defaults.setdefault(name, key.data["default"])

    def values(self, element: _Element) -> ChainMap[str, str]:
        """By name in lower case. An undeclared key is its own name."""
        own = {key.lower(): text for key, text in element.data.items() if key not in self._names}
        own |= {self._names[key]: text for key, text in element.data.items() if key in self._names}
        return ChainMap(own, self._defaults)


def _keep_drawing(node: _Element, element: _Element, content: str) -> None:
    """The label and the position as yEd keeps them, with y running down the screen."""
    if element.tag == "NodeLabel":
        node.data.setdefault("", content)
    elif element.tag == "Geometry" and {"x", "y"}.issubset(element.attributes):
        node.data.setdefault("x", element.attributes["x"])
        node.data.setdefault("y", f"-{element.attributes['y']}".removeprefix("--"))


def _elements(text: str, name: str) -> list[_Element]:
    """The keys, graphs, nodes and edges in order. A file that declares an entity is refused."""
    parser = expat.ParserCreate("utf-8")
    stack: list[_Element] = []
    found: list[_Element] = []
    top_graphs = 0

    def here() -> str:
        return f"{name}, line {parser.CurrentLineNumber}"

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal top_graphs
        local = tag.rpartition(":")[2]
        if not stack and local != "graphml":
            raise InputError(f"{here()}: this is XML, but its root is {quote(tag)}, not GraphML's")
        if len(stack) == MAX_NESTING:
            raise InputError(f"{here()}: GraphML may be nested at most {MAX_NESTING} deep")
        is_foreign = bool(stack) and (stack[-1].is_foreign or stack[-1].tag in _CONTAINERS)
        edge_default = attributes.get("edgedefault", stack[-1].edge_default if stack else "")
        element = _Element(local, attributes, here(), edge_default, is_foreign)
        if not is_foreign:
            if local == "hyperedge":
                raise InputError(f"{here()}: a hyperedge cannot be priced. Replace it by edges.")
            top_graphs += local == "graph" and len(stack) == 1
            if local in ("key", "graph", "node", "edge"):
                found.append(element)
        stack.append(element)

    def end(tag: str) -> None:
        element = stack.pop()
        content = "".join(element.text).strip()
        if element.is_foreign:
            stack[-1].inner_text += [content] if content else element.inner_text
            for owner in [e for e in stack if e.tag == "node" and not e.is_foreign][-1:]:
                _keep_drawing(owner, element, content)
        elif element.tag == "data":
            stack[-1].data[element.require("key")] = content or " ".join(element.inner_text)
        elif element.tag == "default":
            stack[-1].data["default"] = content

    def refuse_entity(*_: object) -> None:
        raise InputError(f"{here()}: XML entities are not expanded. Save the file without them.")

    def doctype(*_: object) -> None:
        """After a doctype, expat would drop an unknown entity from an attribute without a word."""
        if _ENTITY.search(text):
            refuse_entity()

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda content: stack[-1].text.append(content)
    parser.EntityDeclHandler, parser.StartDoctypeDeclHandler = refuse_entity, doctype
    try:
        parser.Parse(text.lstrip().encode("utf-8"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{name}, line {error.lineno}: not valid XML: {cause}") from None
    if top_graphs != 1:
        raise InputError(f"{name}: expected one <graph>, found {top_graphs}")
    return found
