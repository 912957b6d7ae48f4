"""Reading GML. Unlike networkx's reader, this takes repeated labels and parallel edges as found."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...documents.limits import MAX_NESTING
from ...model.errors import InputError, quote
from .graph import GraphFile, GraphLink

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_CHARACTER = re.compile(r"&#?\w{1,10};")


class _GmlList(NamedTuple):
    """A key with a bracketed list, and what that holds."""

    key: str
    place: str
    values: dict[str, list[str]]
    records: list["_GmlList"]

    def get(self, key: str) -> str | None:
        values = set(self.values.get(key, ()))
        if len(values) > 1:
            raise InputError(f'{self.place}: this {self.key} has two values for "{key}"')
        return values.pop() if values else None

    def attributes(self) -> dict[str, object]:
        """networkx writes a list by repeating its key."""
        return {key: each[0] if len(set(each)) == 1 else each for key, each in self.values.items()}

    def require(self, key: str) -> str:
        if (value := self.get(key)) is None:
            raise InputError(f'{self.place}: this {self.key} has no "{key}"')
        return value


def read_gml(text: str, name: str) -> GraphFile:
    graphs = [record for record in _parse(text, name).records if record.key == "graph"]
    if len(graphs) != 1:
        raise InputError(f'{name}: expected one "graph [ ... ]", found {len(graphs)}')
    graph = GraphFile(name, labels_are_names=True)
    directed = graphs[0].get("directed") == "1"
    for record in graphs[0].records:
        if record.key == "node":
            label = record.get("label") or record.get("name")
            attributes = record.attributes()
            for drawing in (inner for inner in record.records if inner.key == "graphics"):
                attributes = drawing.attributes() | attributes
            graph.add_node(record.require("id"), label, attributes, record.place)
        elif record.key == "edge":
            ends = record.require("source"), record.require("target")
            graph.links.append(GraphLink(*ends, record.attributes(), record.place, directed))
    return graph


def _parse(text: str, name: str) -> _GmlList:
    stack = [_GmlList("file", name, {}, [])]
    tokens = _tokens(text, name)
    for key, place in tokens:
        if key == "]" and len(stack) > 1:
            stack.pop()
            continue
        if not _KEY.fullmatch(key):
            raise InputError(f"{place}: not valid GML: expected a key, found {quote(key)}")
        value, _ = next(tokens, ("]", place))
        if value == "]":
            raise InputError(f"{place}: not valid GML: {quote(key)} has no value")
        if value != "[":
            value = _CHARACTER.sub(lambda match: html.unescape(match[0]), value.strip('"'))
            stack[-1].values.setdefault(key.lower(), []).append(value)
        elif len(stack) > MAX_NESTING:
            raise InputError(f"{place}: GML may be nested at most {MAX_NESTING} deep")
        else:
            stack.append(_GmlList(key.lower(), place, {}, []))
            stack[-2].records.append(stack[-1])
    if len(stack) > 1:
        raise InputError(f"{stack[-1].place}: not valid GML: this bracket is never closed")
    return stack[0]


def _tokens(text: str, name: str) -> Iterator[tuple[str, str]]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    line, counted = 1, 0
    for match in _TOKEN.finditer(text):
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        token, place = match[0], f"{name}, line {line}"
        if token.count('"') == 1 and token[0] == '"':
            raise InputError(f"{place}: not valid GML: this quotation mark is never closed")
        if token[0] != "#":
            yield token, place
