"""Opening the files that give buyers."""

from ...documents.fields import required
from ...documents.source import FilePath, load
from ...model.errors import InputError
from ..content import read_content
from ..graphs.graph import GraphFile
from ..json_instance import add_document_buyers
from ..naming.builder import FileBuilder
from ..options import Reading
from ..tables.columns import TRAVELLERS, buyer_schema, find_header
from ..tables.grid import CellGrid, Row
from ..tables.lists import add_buyers
from ..tntp.text import TntpFile
from ..tntp.trips import add_drivers, read_trips
from .area import header_index
from .list_or_matrix import is_list
from .matrix import read_matrix
from .pairs import SCHEMAS, PairTable, read_list


def add_buyers_from_file(
    builder: FileBuilder, path: FilePath, has_fares: bool, reading: Reading
) -> None:
    def fits(rows: list[Row]) -> bool:
        return find_header(rows, buyer_schema(reading), reading.columns) is not None

    source = load(path)
    content = read_content(source, "buyers", fits, reading)
    if isinstance(content, GraphFile):
        raise InputError(f"{source.name}: this is a network, where the buyers were expected")
    if isinstance(content, TntpFile):
        add_drivers(builder, content, reading)
    elif isinstance(content, CellGrid):
        rows = content.rows
        if has_fares and not fits(rows) and find_header(rows, TRAVELLERS, {}) is not None:
            raise InputError(
                f"{source.name}: no budget column. To take the feed's fares, give this file "
                "with --counts. Or else give --columns budget=NAME."
            )
        add_buyers(builder, content, reading)
    else:
        value = content.value
        listed = required(value, "buyers", source.name) if isinstance(value, dict) else value
        add_document_buyers(builder, listed, source.name, reading)


def pairs_from_file(path: FilePath, kind: str, builder: FileBuilder, reading: Reading) -> PairTable:
    """The "budgets" or the "counts"."""
    lookup, schema = builder.lookup, SCHEMAS[kind]

    def fits(rows: list[Row]) -> bool:
        return header_index(rows, lookup.knows) is not None

    source = load(path)
    grid = read_content(source, kind, fits, reading)
    if isinstance(grid, TntpFile) and kind == "counts":
        return read_trips(grid, builder, reading)
    if not isinstance(grid, CellGrid):
        raise InputError(f"{source.name}: the {kind} must be a table in CSV, TSV or xlsx")
    read = read_list if is_list(grid, schema, lookup, reading) else read_matrix
    return read(grid, kind, lookup, reading)
