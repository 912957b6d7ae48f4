"""Saving a result in the format that the file's extension names."""

import csv
import io

from ..documents.fields import price_records
from ..documents.instance import named_edges
from ..documents.output import result_suffix, write_whole
from ..documents.result import result_document
from ..documents.source import FilePath
from ..documents.write import write_document
from ..importers.naming.spelling import inert
from ..importers.tables.amounts import is_ambiguous
from ..model.result import Result
from .graphml import graphml_text


def write_result(result: Result, path: FilePath) -> None:
    """Save `result` as JSON, CSV, TSV or GraphML, by the extension. `read_prices` reads each."""
    suffix = result_suffix(path)
    if suffix == ".json":
        write_document(result_document(result), path)
    elif suffix == ".graphml":
        write_whole(path, graphml_text(result))
    else:
        write_whole(path, _table_text(result, "," if suffix == ".csv" else "\t"))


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
