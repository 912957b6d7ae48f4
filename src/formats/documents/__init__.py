"""Instances, results and prices as JSON documents."""

from ..json_text import parse_json
from .instance import (
    add_document,
    add_document_buyers,
    instance_document,
    instance_from_document,
    named_edges,
    written_position,
    written_terms,
)
from .result import prices_from_document, result_document

__all__ = [
    "add_document",
    "add_document_buyers",
    "instance_document",
    "instance_from_document",
    "named_edges",
    "parse_json",
    "prices_from_document",
    "result_document",
    "written_position",
    "written_terms",
]
