"""Reading and writing GraphML."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from ...model.errors import InputError, quote
from ...model.numbers import format_number
from ...model.result import Result
from ..limits import MAX_NESTING
from ..names import inert
from .graph import Graph, Link

_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[\w.:-]++;")
_NOT_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    place: str
    text: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)
    """A node's or an edge's values, by their key's id."""

    def require(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise InputError(f'{self.place}: this <{self.tag}> has no "{attribute}"')
        return self.attributes[attribute]


def read_graphml(text: str, name: str) -> Graph:
    """Nested graphs are flattened. Of the attributes, only labels and prices are read."""
    elements = _elements(text, name)
    keys = [element for element in elements if element.tag == "key"]

    def value(element: _Element, wanted: str) -> str | None:
        for key in named.get(wanted, ()):
            if key.attributes.get("for", "all") in (element.tag, "all"):
                found = element.data.get(key.require("id"), key.data.get("default"))
                if found is not None:
                    return found
        return None

    named: dict[str, list[_Element]] = {}
    for key in keys:
        named.setdefault(key.attributes.get("attr.name", key.require("id")).lower(), []).append(key)
    graph = Graph(name)
    for element in elements:
        if element.tag == "node":
            label = value(element, "label") or value(element, "name") or element.data.get("")
            graph.add_node(element.require("id"), label, element.place)
        elif element.tag == "edge":
            ends = element.require("source"), element.require("target")
            graph.links.append(Link(*ends, value(element, "price"), element.place))
        elif element.tag == "graph":
            graph.directed |= element.attributes.get("edgedefault") == "directed"
    return graph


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
        element = _Element(tag.rpartition(":")[2], attributes, here())
        if not stack and element.tag != "graphml":
            raise InputError(f"{here()}: this is XML, but its root is {quote(tag)}, not GraphML's")
        if len(stack) == MAX_NESTING:
            raise InputError(f"{here()}: GraphML may be nested at most {MAX_NESTING} deep")
        if element.tag == "hyperedge":
            raise InputError(f"{here()}: a hyperedge cannot be priced. Replace it by edges.")
        top_graphs += element.tag == "graph" and len(stack) == 1
        if element.tag in ("key", "graph", "node", "edge") and stack[-1].tag != "data":
            found.append(element)
        stack.append(element)

    def end(tag: str) -> None:
        element = stack.pop()
        content = "".join(element.text).strip()
        if element.tag == "data":
            stack[-1].data[element.require("key")] = content
        elif element.tag == "default":
            stack[-1].data["default"] = content
        elif element.tag == "NodeLabel":  # Where yEd keeps a label.
            for owner in [outer for outer in stack if outer.tag == "node"][-1:]:
                owner.data.setdefault("", content)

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


def graphml_text(result: Result) -> str:
    """The network with an exact `price` on each edge, and a rounded one for drawing programs."""
    ids = [
        quoteattr(inert(name) if name.startswith("'") or _NOT_IN_XML.search(name) else name)
        for name in result.instance.names
    ]
    summary = {
        "method": result.method,
        "revenue": format_number(result.revenue),
        "upper_bound": format_number(result.upper_bound),
    }
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f' <key id="{key}" for="graph" attr.name="{key}" attr.type="string"/>'
            for key in summary
        ),
        ' <key id="price" for="edge" attr.name="price" attr.type="string"/>',
        ' <key id="rounded" for="edge" attr.name="rounded_price" attr.type="double"/>',
        ' <graph edgedefault="undirected">',
        *(f'  <data key="{key}">{escape(text)}</data>' for key, text in summary.items()),
        *(f"  <node id={identifier}/>" for identifier in ids),
    ]
    for (u, v), price in zip(result.instance.edges, result.prices, strict=True):
        data = f'<data key="price">{format_number(price)}</data>'
        if price < 1e308:
            data += f'<data key="rounded">{float(price)}</data>'
        lines.append(f"  <edge source={ids[u]} target={ids[v]}>{data}</edge>")
    return "\n".join([*lines, " </graph>", "</graphml>", ""])
