"""Opening instances, prices and certificates, in whichever format each file turns out to be."""

from collections.abc import Mapping
from typing import Literal

from ..model.certificate import Certificate
from ..model.errors import InputError, quote
from ..model.instance import Instance, Prices
from ..model.numbers import Number
from .certificate import certificate_from_document
from .content import Document, read_content
from .documents import add_document, add_document_buyers, prices_from_document
from .fields import required
from .graphs.graph import Graph, add_graph, vertex_names
from .graphs.node_link import is_node_link, read_node_link
from .json_text import parse_json_text
from .names import FileBuilder
from .options import Reading, reading_options
from .prices import PriceRow, matched_prices
from .source import FilePath, decode, load
from .tables.columns import BUYERS, EDGES, PRICES, Shape, buyer_shape, find_header
from .tables.demand import add_matrix_buyers
from .tables.edges import add_edges
from .tables.grid import Fits, Grid
from .tables.lists import add_buyers, names_in_output, table_prices
from .tables.matrix import Matrix, header_index, read_matrix


def read_instance(
    path: FilePath,
    buyers: FilePath | None = None,
    *,
    budgets: FilePath | None = None,
    counts: FilePath | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | Mapping[str, str] | None = None,
    header: bool | None = None,
    directed: bool = False,
    min_price: Number | None = None,
    max_price: Number | None = None,
) -> Instance:
    """Read an instance file, or a network with a table of `buyers` or matrices of them.

    The path `-` is standard input. Labels are all `str`. `Instance.notices` says which columns
    were used, and whatever was skipped or assumed.

    The other arguments settle what a file leaves open, as the command's options do: its code
    page, its decimal mark, `columns={"budget": "Fare"}`, the sheet of a workbook (or one for each
    table, `{"buyers": "2016"}`), and whether the table of edges starts with a header.

    `directed` keeps the edges' directions. `min_price` and `max_price` are the limits of each edge
    that lacks its own. With `columns={"budget": ""}` the buyers always travel.
    """
    reading = reading_options(
        encoding, decimal, columns, sheet, header, directed, min_price, max_price
    )
    return instance_from_files(path, buyers, budgets, counts, reading)


def read_prices(
    path: FilePath,
    instance: Instance,
    *,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    columns: Mapping[str, str | int] | None = None,
    sheet: str | Mapping[str, str] | None = None,
) -> Prices:
    """Read a price for each edge from a result, a certificate, a list, a table or a graph file.

    The other arguments are those of `read_instance`.
    """
    return prices_from_file(path, instance, reading_options(encoding, decimal, columns, sheet))


def read_certificate(path: FilePath, *, encoding: str | None = None) -> Certificate:
    """Read a certificate. Only its shape is checked: `check` says whether it is true."""
    return certificate_from_file(path, reading_options(encoding))


def instance_from_files(
    path: FilePath,
    buyers: FilePath | None,
    budgets: FilePath | None,
    counts: FilePath | None,
    reading: Reading,
) -> Instance:
    if buyers is not None and budgets is not None:
        raise InputError("give either a table of buyers or --budgets, not both")
    if counts is not None and budgets is None:
        raise InputError("--counts needs --budgets, the matrix of what those buyers would pay")
    builder, own_buyers = _network(path, reading)
    if own_buyers and (buyers is not None or budgets is not None):
        reading.notices.append(f"{builder.network_name}: its own buyers are replaced")
    if budgets is not None:
        fares = _matrix(budgets, "budgets", builder, reading)
        trips = None if counts is None else _matrix(counts, "counts", builder, reading)
        add_matrix_buyers(builder, fares, trips)
    elif buyers is not None:
        _add_buyers(builder, buyers, reading)
    elif own_buyers is not None:
        add_document_buyers(builder, own_buyers, builder.network_name, reading)
    else:
        reading.notices.append(
            f"{builder.network_name} has no buyers. Give a table of them too, or --budgets."
        )
    return builder.build()


def network_from_file(path: FilePath, reading: Reading) -> Instance:
    """The vertices and edges alone."""
    return _network(path, reading)[0].build()


def prices_from_file(path: FilePath, instance: Instance, reading: Reading) -> Prices:
    source = load(path)
    content = read_content(source, "prices", _has_header(PRICES, reading), reading)
    if isinstance(content, Grid):
        return table_prices(content, instance, reading)
    if isinstance(content, Document):
        document = content.value
        if not isinstance(document, dict) or "prices" in document or not is_node_link(document):
            return prices_from_document(document, instance, source.name)
        content = read_node_link(document, source.name)
    known = names_in_output(instance)
    names = {key: known.get(name, name) for key, name in vertex_names(content).items()}
    rows = []
    for u, v, attributes, place, _ in content.links:
        if (price := attributes.get("price")) is None:
            raise InputError(f'{place}: edge {quote(u)} - {quote(v)} has no "price"')
        rows.append(PriceRow(names[u], names[v], price, place, attributes.get("edge")))
    return matched_prices(instance, rows, source.name)


def certificate_from_file(path: FilePath, reading: Reading) -> Certificate:
    source = load(path)
    document = parse_json_text(decode(source, reading), source.name)
    return certificate_from_document(document, source.name)


def _has_header(shape: Shape, reading: Reading) -> Fits:
    return lambda rows: find_header(rows, shape, reading.columns) is not None


def _network(path: FilePath, reading: Reading) -> tuple[FileBuilder, object]:
    """A builder that holds the vertices and edges, and the file's unread "buyers" if it has any."""
    source = load(path)
    builder = FileBuilder(source.name)
    builder.notices, builder.directed = reading.notices, reading.directed
    builder.limit_prices(reading.min_price, reading.max_price)
    content = read_content(source, "edges", _has_header(EDGES, reading), reading)
    if isinstance(content, Grid):
        add_edges(builder, content, reading)
        return builder, None
    if isinstance(content, Graph):
        add_graph(builder, content, reading)
        return builder, None
    document = {"edges": content.value} if isinstance(content.value, list) else content.value
    if isinstance(document, dict) and is_node_link(document):
        add_graph(builder, read_node_link(document, source.name), reading)
        return builder, document.get("buyers")
    return builder, add_document(builder, document, source.name, reading)


def _add_buyers(builder: FileBuilder, path: FilePath, reading: Reading) -> None:
    source = load(path)
    content = read_content(source, "buyers", _has_header(buyer_shape(reading), reading), reading)
    if isinstance(content, Graph):
        raise InputError(f"{source.name}: this is a network, where the buyers were expected")
    if isinstance(content, Grid):
        add_buyers(builder, content, reading)
    else:
        rows = content.value
        rows = required(rows, "buyers", source.name) if isinstance(rows, dict) else rows
        add_document_buyers(builder, rows, source.name, reading)


def _matrix(path: FilePath, kind: str, builder: FileBuilder, reading: Reading) -> Matrix:
    source = load(path)
    grid = read_content(
        source, kind, lambda rows: header_index(rows, builder.find) is not None, reading
    )
    if not isinstance(grid, Grid):
        raise InputError(f"{source.name}: the {kind} must be a matrix in CSV, TSV or xlsx")
    if find_header(grid.rows[:1], BUYERS, {}) is not None and not any(
        map(builder.find, grid.rows[0].cells)
    ):
        raise InputError(
            f"{source.name}: this is a table of buyers and no matrix, so give it without --{kind}"
        )
    return read_matrix(grid, builder.find, reading)
