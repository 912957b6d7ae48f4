"""Telling what a file is, and parsing it as that."""

import re
from dataclasses import dataclass

from ..documents.json_text import parse_json_text
from ..documents.source import Source, decode
from ..model.errors import InputError
from .archive import Archive, is_archive
from .graphs.gml import read_gml
from .graphs.graph import GraphFile
from .graphs.graphml import read_graphml
from .options import Reading
from .tables.delimited import split_text
from .tables.grid import CellGrid, Fits
from .tntp.text import TntpFile, read_tntp

_FORMATS = {".json": "json", ".gml": "gml", ".graphml": "xml", ".xml": "xml", ".tntp": "tntp"}
_TABLE_SUFFIXES = (".csv", ".tsv")
_STARTS = {
    "json": re.compile(r'\s*+(?:\{\s*+["}]|\[\s*+[\[\]{"])'),
    "xml": re.compile(r"\s*+<(?:\?xml|!|graphml|html)"),
    "tntp": re.compile(r"(?i)(?:\s*+(?:~|<(?!END OF))[^\r\n]*+)*+\s*+<END OF METADATA>"),
    "gml": re.compile(r"(?:\s*+(?:#|Creator\b|Version\b).*+)*+\s*+graph\s*+\["),
}
_LIKE_JSON = re.compile(r"\s*+(?:[\[{]|//|/\*|```json)")
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)")


@dataclass(frozen=True)
class JsonDocument:
    """Parsed JSON."""

    value: object


def read_content(
    source: Source, kind: str, fits: Fits, reading: Reading
) -> JsonDocument | GraphFile | CellGrid | TntpFile:
    """The file, which should hold the table of this `kind`. A grid has at least one row."""
    if is_archive(source):
        from .workbook.sheets import read_sheet  # It loads openpyxl.

        grid = read_sheet(Archive(source), kind, fits, reading)
    else:
        declared = _DECLARED_ENCODING.match(source.data)
        text = decode(source, reading, declared[1].decode() if declared else None)
        match _format(text, source.suffix):
            case "json":
                return JsonDocument(parse_json_text(text, source.name))
            case "xml":
                return read_graphml(text, source.name)
            case "gml":
                return read_gml(text, source.name)
            case "tntp":
                return read_tntp(text, source.name)
        grid = split_text(text, source.name, fits)
    if not grid.rows:
        raise InputError(f"{grid.name}: empty, where the {kind} were expected")
    return grid


def _format(text: str, suffix: str) -> str:
    """A clear start decides, then the extension. Broken JSON must not pass for an edge list."""
    for name, start in _STARTS.items():
        if start.match(text):
            return name
    if suffix not in (*_FORMATS, *_TABLE_SUFFIXES) and _LIKE_JSON.match(text):
        return "json"
    return _FORMATS.get(suffix, "table")
