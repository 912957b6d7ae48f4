"""Opening instances and prices, in whichever format each file turns out to be."""

from collections.abc import Iterator
from typing import NamedTuple

from ..documents.source import FilePath, Source, collector_paused, load
from ..model.errors import InputError, quote
from ..model.instance import Instance, Prices, with_access_charges, with_linear_demand
from .content import JsonDocument, read_content
from .demand.pairing import Budgets, add_counted_buyers, add_paired_buyers
from .demand.sources import add_buyers_from_file, pairs_from_file
from .graphs.graph import GraphFile, add_graph, vertex_names
from .graphs.node_link import as_node_link, read_node_link
from .gtfs.feed import Feed, open_input
from .gtfs.network import add_feed
from .json_instance import add_document, add_document_buyers
from .json_prices import prices_from_document
from .naming.builder import FileBuilder
from .naming.spelling import names_in_output
from .options import Reading
from .prices import PriceRow, matched_prices
from .tables.columns import EDGES, PRICES, TableSchema, find_header
from .tables.edges import add_edges
from .tables.grid import CellGrid, Fits
from .tables.lists import table_prices
from .tntp.network import tntp_network
from .tntp.text import TntpFile


@collector_paused()
def instance_from_files(
    path: FilePath | Source,
    buyers: FilePath | None,
    budgets: FilePath | None,
    counts: FilePath | None,
    reading: Reading,
) -> Instance:
    if buyers is not None and budgets is not None:
        raise InputError("give either a table of buyers or --budgets, not both")
    if buyers is not None and counts is not None:
        raise InputError("give either a table of buyers or --counts, not both")
    builder, own_buyers, fares = _network(path, reading)
    if own_buyers and (buyers, budgets, counts) != (None, None, None):
        reading.notices.append(f"{builder.network_name}: its own buyers are replaced")
    tables = {
        kind: pairs_from_file(file, kind, builder, reading)
        for kind, file in (("budgets", budgets), ("counts", counts))
        if file is not None
    }
    if budgets is not None:
        if counts is None and tables["budgets"].pair_places:
            raise InputError(
                f"{tables['budgets'].name}: this is a table of buyers and no matrix, "
                "so give it without --budgets"
            )
        if reading.has_unlimited_budgets:
            raise InputError("give either --budgets or --columns budget=, not both")
        add_paired_buyers(builder, tables["budgets"], tables.get("counts"))
    elif counts is not None:
        if reading.has_unlimited_budgets:
            add_counted_buyers(builder, tables["counts"], lambda *_: "unlimited")
        elif fares is None:
            raise InputError("--counts needs --budgets, the matrix of what those buyers would pay")
        else:
            add_counted_buyers(builder, tables["counts"], fares)
    elif buyers is not None:
        add_buyers_from_file(builder, buyers, fares is not None, reading)
    elif own_buyers is not None:
        add_document_buyers(builder, own_buyers, builder.network_name, reading)
    else:
        option = "--counts" if fares else "--budgets"
        reading.notices.append(
            f"{builder.network_name} has no buyers. Give a table of them too, or {option}."
        )
    if builder.has_one_way_edges:
        reading.notices.extend(
            f"{table.name}: some edges are one-way, so its rows are taken to be origins"
            for table in tables.values()
            if table.row_places
        )
    instance = builder.build()
    if reading.access_charges or instance.access_edges:
        instance = with_access_charges(instance, reading.min_price, reading.max_price)
    return with_linear_demand(instance, reading.demand) if reading.demand else instance


def network_from_file(path: FilePath, reading: Reading) -> Instance:
    """The vertices and edges alone."""
    return _network(path, reading).builder.build()


def prices_from_file(path: FilePath, instance: Instance, reading: Reading) -> Prices:
    source = load(path)
    content = read_content(source, "prices", _has_header(PRICES, reading), reading)
    if isinstance(content, CellGrid):
        return table_prices(content, instance, reading)
    if isinstance(content, TntpFile):
        raise InputError(f"{source.name}: this is TNTP, where the prices were expected")
    if isinstance(content, JsonDocument):
        document = content.value
        graph = as_node_link(document)
        if graph is None or "prices" in graph:
            return prices_from_document(document, instance, source.name)
        content = read_node_link(graph, source.name, reading.notices)
    return matched_prices(instance, _graph_prices(content, instance), source.name)


def _graph_prices(graph: GraphFile, instance: Instance) -> Iterator[PriceRow]:
    known = names_in_output(instance.names)
    names = {key: known.get(name, name) for key, name in vertex_names(graph).items()}
    for u, v, attributes, place, _ in graph.links:
        if (price := attributes.get("price")) is None:
            raise InputError(f'{place}: edge {quote(u)} - {quote(v)} has no "price"')
        yield PriceRow(names[u], names[v], price, place, attributes.get("edge"))
    for key, attributes in graph.attributes.items():
        if (charge := attributes.get("access_charge")) is not None:
            yield PriceRow(names[key], names[key], charge, f"{graph.name}, node {quote(key)}")


def _has_header(schema: TableSchema, reading: Reading) -> Fits:
    return lambda rows: find_header(rows, schema, reading.columns) is not None


class _Network(NamedTuple):
    builder: FileBuilder
    """It holds the vertices and edges."""
    buyers: object = None
    """The file's unread "buyers", if it has any."""
    fares: Budgets | None = None


def _network(path: FilePath | Source, reading: Reading) -> _Network:
    source = open_input(path, reading)
    builder = FileBuilder(source.name)
    builder.notices, builder.directed = reading.notices, reading.directed
    builder.limit_prices(reading.min_price, reading.max_price)
    if isinstance(source, Feed):
        _refuse_tntp_options(source.name, reading)
        return _Network(builder, fares=add_feed(builder, source, reading))
    if reading.routes:
        raise InputError(f"--routes: {source.name} is no GTFS feed, and so has no routes")
    content = read_content(source, "edges", _has_header(EDGES, reading), reading)
    if isinstance(content, TntpFile):
        return _Network(tntp_network(content, reading))
    _refuse_tntp_options(source.name, reading)
    if isinstance(content, CellGrid):
        add_edges(builder, content, reading)
        return _Network(builder)
    if isinstance(content, GraphFile):
        add_graph(builder, content, reading)
        return _Network(builder)
    if (graph := as_node_link(content.value)) is not None:
        add_graph(builder, read_node_link(graph, source.name, reading.notices), reading)
        return _Network(builder, graph.get("buyers"))
    document = {"edges": content.value} if isinstance(content.value, list) else content.value
    return _Network(builder, add_document(builder, document, source.name, reading))


def _refuse_tntp_options(name: str, reading: Reading) -> None:
    if reading.tolls or reading.value_of_time is not None:
        raise InputError(
            f"--tolls and --value-of-time are for a TNTP network, and {name} is none. "
            "Give its edges a fixed_cost, and a max_price of 0 where they are free."
        )
