"""Writing a table as CSV, TSV or xlsx, so that no spreadsheet runs a name."""

import csv
import io
import os
from fractions import Fraction

from ..documents.output import check_writable, chosen_suffix, write_whole
from ..documents.source import FilePath
from ..importers.naming.spelling import escape_name
from ..importers.tables.amounts import is_ambiguous
from ..model.errors import printable
from ..model.numbers import format_number
from ..model.tables.frames import Columns

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


def check_table_path(path: FilePath) -> None:
    """Raise `InputError` if `write_table` would refuse `path`, by its extension or its place."""
    check_writable(path)
    chosen_suffix(path, TABLE_SUFFIXES)


def write_table(path: FilePath, title: str, columns: Columns, exact: bool = False) -> None:
    """Text holds every amount exactly. A workbook does if it is to be `exact`."""
    suffix = chosen_suffix(path, TABLE_SUFFIXES)
    if suffix == ".xlsx":
        from .workbook import workbook_bytes

        write_whole(path, workbook_bytes(title, columns, exact, printable(os.fspath(path))))
        return
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if suffix == ".csv" else "\t", lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(_text, row) for row in zip(*columns.values(), strict=True))
    write_whole(path, text.getvalue())


def _text(value: object) -> str:
    if isinstance(value, Fraction):
        # 1.125 is over a thousand in much of Europe, and 1.1250 nowhere.
        return (number := format_number(value)) + "0" * is_ambiguous(number)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else escape_name(str(value))
