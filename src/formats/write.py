"""Saving instances, results and certificates."""

import csv
import io
from pathlib import Path

from ..model.certificate import Certificate
from ..model.errors import InputError, printable
from ..model.instance import Instance
from ..model.result import Result
from .certificate import certificate_document
from .documents import instance_document, named_edges, result_document
from .fields import price_records
from .graphs.graphml_writer import graphml_text
from .json_text import json_text
from .naming.spelling import inert
from .output import RESULT_SUFFIXES, result_suffix, write_whole
from .source import FilePath
from .tables.amounts import is_ambiguous


def write_instance(instance: Instance, path: FilePath) -> None:
    """Save `instance` as JSON. It reads back equal, with `Instance.names` as its labels."""
    write_document(instance_document(instance), path)


def write_result(result: Result, path: FilePath) -> None:
    """Save `result` as JSON, CSV, TSV or GraphML, by the extension. `read_prices` reads each."""
    suffix = result_suffix(path)
    if suffix == ".json":
        write_document(result_document(result), path)
    elif suffix == ".graphml":
        write_whole(path, graphml_text(result))
    else:
        write_whole(path, _table_text(result, "," if suffix == ".csv" else "\t"))


def write_certificate(certificate: Certificate, path: FilePath) -> None:
    """Save `certificate` as JSON."""
    write_whole(path, json_text(certificate_document(certificate)))


def write_document(document: dict[str, object], path: FilePath) -> None:
    """Save JSON, but not under an extension that promises something else."""
    if Path(path).suffix.lower() in (*RESULT_SUFFIXES[1:], ".gml", ".xlsx"):
        raise InputError(f"{printable(str(path))}: this is written as JSON, so end it in .json")
    write_whole(path, json_text(document))


def _table_text(result: Result, separator: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    instance, access = result.instance, set(result.instance.access_edges)
    header = ["u", "v", "price", *["edge"] * instance.has_parallel_edges, *["kind"] * bool(access)]
    writer.writerow(header)
    for edge, record in enumerate(price_records(named_edges(instance), result.prices)):
        record["kind"] = "edge"
        if edge in access:
            record |= {"v": record["u"], "edge": "", "kind": "access charge"}
        u, v, price, *others = (str(record[key]) for key in header)
        # 1.125 is over a thousand in much of Europe, and 1.1250 nowhere.
        writer.writerow((inert(u), inert(v), price + "0" * is_ambiguous(price), *others))
    return text.getvalue()
