"""Saving a result in the format that the file's extension names."""

from collections.abc import Mapping

from ..documents.output import RESULT_SUFFIXES, chosen_suffix, write_whole
from ..documents.result import result_document
from ..documents.source import FilePath
from ..documents.write import write_document
from ..model.result import Result
from ..model.tables.frames import price_columns
from .graphml import graphml_text
from .table import write_table


def write_result(result: Result, path: FilePath) -> None:
    """Save as JSON, CSV, TSV, xlsx or GraphML, by the extension. `read_prices` reads each."""
    save_result(result, path, {})


def save_result(result: Result, path: FilePath, further_keys: Mapping[str, object]) -> None:
    """As `write_result`. JSON also gets the further keys."""
    suffix = chosen_suffix(path, RESULT_SUFFIXES)
    if suffix == ".json":
        write_document({**result_document(result), **further_keys}, path)
    elif suffix == ".graphml":
        write_whole(path, graphml_text(result))
    else:
        instance = result.instance
        write_table(path, "prices", price_columns(instance, instance.names, result.prices), True)
